import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { RESULT_LAYOUT } from '../../reports/folder/ownership.js';
import { clearDeadStages } from '../../reports/folder/staged-folder.js';
import type { DayRow } from '../../reports/network/days-table.js';
import { printable } from '../../reports/text/text.js';
import type { ProgressLine } from '../terminal.js';
import { removeTables } from './merge.js';
import type { Pool } from './pool.js';
import { type DayRecord, dayFolder, isFinished, recordName } from './record.js';
import type { DayOptions, PlannedDay } from './schedule.js';
import type { BatchState } from './state.js';

export interface DaysRun {
  readonly state: BatchState;
  readonly pool: Pool;
  readonly progress: ProgressLine;
  readonly options: DayOptions;
  readonly force: boolean;
  readonly quiet: boolean;
}

export interface DayCounts {
  analysed: number;
  skipped: number;
  failed: number;
}

export function describeDay({ station, date, status, message }: Omit<DayRow, 'status'> & { status: string }): string {
  return printable(`${station} ${date && `${date} `}${status}${message && `: ${message}`}`);
}

function describeDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

async function runOne(day: PlannedDay, { state, pool, progress, options }: DaysRun): Promise<DayRecord> {
  const { station, date, key } = day;
  const observationPaths = day.observations.map(({ path }) => path);
  const before = state.read<DayRecord>(recordName(day));
  const replaced =
    before?.status === 'ok' ? before.observationPaths.filter((path) => !observationPaths.includes(path)) : [];
  const replacedNames = replaced.filter((path) => existsSync(path)).map((path) => basename(path));
  if (replacedNames.length > 0) {
    progress.log(
      printable(
        `warning: ${station} ${date} was analysed from other files (${replacedNames.join(', ')}); that result is replaced.`,
      ),
    );
  }
  if (before?.status === 'ok' && before.key !== key) removeTables(state);
  state.remove(recordName(day));
  const outcome = await pool.run('runDay', { day, folder: state.folder, options }, (cause) => ({
    status: 'failed',
    message: `The day was not finished: ${cause}. Run again, with fewer --jobs if memory is short.`,
    sizes: {},
  }));
  const record: DayRecord = { station, date, ...outcome, key, observationPaths };
  state.write(recordName(day), record);
  return record;
}

/** Runs the days that are not finished with these inputs and options, and reports on each. */
export async function runDays(days: readonly PlannedDay[], run: DaysRun): Promise<DayCounts> {
  const { state, pool, progress } = run;
  const counts: DayCounts = { analysed: 0, skipped: 0, failed: 0 };
  const done = (): number => counts.analysed + counts.skipped + counts.failed;
  const report = (row: Parameters<typeof describeDay>[0], isNoteworthy: boolean): void => {
    if (isNoteworthy || !(run.quiet || progress.isShown))
      progress.log(`[${done()}/${days.length}] ${describeDay(row)}`);
  };
  const due = days.filter((day) => {
    const record = run.force ? undefined : state.read<DayRecord>(recordName(day));
    if (record?.key !== day.key || !isFinished(state.folder, record)) return true;
    counts.skipped++;
    report({ ...record, status: 'skipped', message: 'unchanged' }, false);
    return false;
  });

  const startMs = performance.now();
  const unfinished = new Set<PlannedDay>();
  progress.update(`${done()} of ${days.length} days done`);
  try {
    await pool.each(due, async (day) => {
      unfinished.add(day);
      const record = await runOne(day, run);
      if (record.status === 'ok') unfinished.delete(day);
      counts[record.status === 'ok' ? 'analysed' : 'failed']++;
      report(record, record.message !== '');
      const leftS = ((performance.now() - startMs) / 1000 / (done() - counts.skipped)) * (days.length - done());
      progress.update(
        `${done()} of ${days.length} days done, ${counts.failed} failed, ${describeDuration(leftS)} left`,
      );
    });
  } finally {
    // Threads that were stopped could not tidy up after themselves.
    await pool.close();
    for (const day of unfinished) {
      try {
        clearDeadStages(dayFolder(state.folder, day), RESULT_LAYOUT);
      } catch {
        // The day has its failure on record already, and its next run tries again.
      }
    }
  }
  return counts;
}
