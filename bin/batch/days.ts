import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { DayRow } from '../../reports/network/days-table.js';
import { printable } from '../../reports/text/text.js';
import type { Options, Settings } from '../../src/options/options.js';
import type { ProgressLine } from '../terminal.js';
import { awaitRelease, withClaim } from './claim.js';
import type { DayIndex } from './history.js';
import { removeTables } from './merge.js';
import type { Pool } from './pool.js';
import {
  type DayName,
  type DayOutcome,
  type DayRecord,
  dayClaim,
  discardDay,
  failure,
  type Outputs,
  recordName,
} from './record.js';
import { isCurrent, keepIfServing } from './resume.js';
import type { PlannedDay } from './schedule.js';
import type { BatchState } from './state.js';

export interface DaysRun {
  readonly state: BatchState;
  readonly pool: Pool;
  readonly progress: ProgressLine;
  readonly options: Options;
  readonly settings: Settings;
  readonly outputs: Outputs;
  /** Of all the days that the folder's tables stand for. */
  readonly index: DayIndex;
  readonly force: boolean;
  readonly quiet: boolean;
}

export interface DayCounts {
  analysed: number;
  skipped: number;
  failed: number;
}

interface DueDay {
  readonly day: PlannedDay;
  readonly outputs: Outputs;
}

type Described = DayName & Pick<DayRow, 'message'> & { readonly status: string };

export function describeDay({ station, date, status, message }: Described): string {
  return printable(`${station} ${date && `${date} `}${status}${message && `: ${message}`}`);
}

function describeDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function warnOfOtherFiles(before: DayRecord, paths: readonly string[], progress: ProgressLine): void {
  const names = before.observationPaths
    .filter((path) => !paths.includes(path) && existsSync(path))
    .map((path) => basename(path));
  if (names.length === 0) return;
  const day = `${before.station} ${before.date}`;
  progress.log(
    printable(`warning: ${day} was analysed from other files (${names.join(', ')}); that result is replaced.`),
  );
}

function tryToDiscard(state: BatchState, day: DayName): DayOutcome | undefined {
  try {
    state.guarded(() => discardDay(state, day));
    return undefined;
  } catch (error) {
    return failure((error as Error).message);
  }
}

/** Runs a day whose claim is held. `outdate` is called before the tables cease to be true. */
async function runOne({ day, outputs }: DueDay, run: DaysRun, outdate: () => void): Promise<DayRecord> {
  const { state, pool, options } = run;
  const { station, date, key } = day;
  const neighbours = run.index.neighboursOf(day);
  const observationPaths = [...new Set(day.observations.map(({ path }) => path))];
  const before = state.read<DayRecord>(recordName(day));
  if (before?.status === 'ok') {
    warnOfOtherFiles(before, observationPaths, run.progress);
    if (!isCurrent(before, day, neighbours)) outdate();
  }
  const advice =
    run.settings.methodFiles.length > 0
      ? 'See whether a --method-file ends the process, or leaves an error or a promise unhandled'
      : 'Run again, with fewer --jobs if memory is short';
  let outcome: DayOutcome | undefined;
  try {
    outcome =
      tryToDiscard(state, day) ??
      (await pool.run('runDay', { day, neighbours, folder: state.folder, options, outputs }, (cause) =>
        failure(`The day was not finished: ${cause}. ${advice}.`),
      ));
  } finally {
    // A thread that was stopped could not tidy up after itself.
    if (!outcome) await pool.close();
    if (outcome?.status !== 'ok') {
      tryToDiscard(state, day);
      if (before?.status === 'ok') outdate();
    }
  }
  const record: DayRecord = { station, date, ...outcome, key, observationPaths };
  state.write(recordName(day), record);
  return record;
}

/** The day's record, if an earlier run's result serves. */
function servingRecord({ day, outputs }: DueDay, { state, index, settings, force }: DaysRun): DayRecord | undefined {
  const record = force ? undefined : state.read<DayRecord>(recordName(day));
  if (!record || !isCurrent(record, day, index.neighboursOf(day))) return undefined;
  return state.guarded(() => keepIfServing(state, record, outputs, settings)) ? record : undefined;
}

/** Finished days of earlier runs that share epochs with a day that has since come or gone. */
function outdatedNeighbours(earlier: readonly PlannedDay[], { state, index }: DaysRun): DueDay[] {
  return earlier.flatMap((day) => {
    const record = state.read<DayRecord>(recordName(day));
    if (record?.key !== day.key || !record.details || isCurrent(record, day, index.neighboursOf(day))) return [];
    return { day, outputs: record.details.outputs };
  });
}

/** Runs the days that are not finished with these inputs and options, and reports on each. */
export async function runDays(
  days: readonly PlannedDay[],
  earlier: readonly PlannedDay[],
  run: DaysRun,
): Promise<DayCounts> {
  const { state, pool, progress, outputs } = run;
  const due = [...outdatedNeighbours(earlier, run), ...days.map((day) => ({ day, outputs }))];
  // In the order of dates, a worker parses a merged navigation file once for all its stations.
  due.sort((a, b) => a.day.dayS - b.day.dayS);
  const counts: DayCounts = { analysed: 0, skipped: 0, failed: 0 };
  let hasTables = true;
  const outdate = (): void => {
    if (hasTables) removeTables(state);
    hasTables = false;
  };
  let sinceMs = performance.now();
  const report = (kind: keyof DayCounts, row: Described): void => {
    counts[kind]++;
    const worked = counts.analysed + counts.failed;
    const done = worked + counts.skipped;
    const isNoteworthy = kind !== 'skipped' && row.message !== '';
    if (isNoteworthy || !(run.quiet || progress.isShown)) progress.log(`[${done}/${due.length}] ${describeDay(row)}`);
    if (worked === 0) sinceMs = performance.now();
    const leftS = ((performance.now() - sinceMs) / 1000 / worked) * (due.length - done);
    const outlook = worked > 0 ? `, ${counts.failed} failed, ${describeDuration(leftS)} left` : '';
    progress.update(`${done} of ${due.length} days done${outlook}`);
  };

  progress.update(`0 of ${due.length} days done`);
  await pool.each(due, async (task) => {
    const claim = dayClaim(state, task.day);
    for (;;) {
      // Lets signals and heartbeats through while days are only checked.
      await setImmediate();
      await awaitRelease(claim, pool.signal, () => progress.update(`Waiting for another run at ${task.day.station}`));
      const kept = servingRecord(task, run);
      if (kept) return report('skipped', { ...kept, status: 'skipped', message: 'unchanged' });
      const record = await withClaim(claim, async () => {
        const ran = await runOne(task, run, outdate);
        report(ran.status === 'ok' ? 'analysed' : 'failed', ran);
        return ran;
      });
      if (record) return;
    }
  });
  return counts;
}
