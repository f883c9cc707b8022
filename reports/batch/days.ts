// A batch's station days, as pieces for the engine.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Options, Settings } from '../../src/options/options.js';
import { RESULT_LAYOUT } from '../folder/ownership.js';
import { DAY_TASK } from './day-task.js';
import type { Engine, Watcher } from './engine.js';
import type { DayIndex } from './history.js';
import { removeTables } from './merge.js';
import { type Piece, runPieces } from './pieces.js';
import { type DayRecord, dayFolder, type Outputs, recordName } from './record.js';
import type { Counts } from './results.js';
import { isCurrent, servingRecord } from './resume.js';
import type { PlannedDay } from './schedule.js';
import type { BatchState } from './state.js';

export interface DaysRun extends Engine {
  readonly state: BatchState;
  readonly options: Options;
  readonly settings: Settings;
  readonly outputs: Outputs;
  /** Of all the days that the folder's tables stand for. */
  readonly index: DayIndex;
}

interface DueDay {
  readonly day: PlannedDay;
  readonly outputs: Outputs;
}

function warnOfOtherFiles(before: DayRecord, paths: readonly string[], watcher: Watcher): void {
  const names = before.observationPaths
    .filter((path) => !paths.includes(path) && existsSync(path))
    .map((path) => basename(path));
  if (names.length === 0) return;
  const day = `${before.station} ${before.date}`;
  watcher.warn(`${day} was analysed from other files (${names.join(', ')}); that result is replaced.`);
}

function pieceOf({ day, outputs }: DueDay, run: DaysRun): Piece<DayRecord> {
  const { state, pool, options, settings } = run;
  const { station, date, key } = day;
  const neighbours = run.index.neighboursOf(day);
  const observationPaths = [...new Set(day.observations.map(({ path }) => path))];
  return {
    label: `${station} ${date}`,
    recordName: recordName(day),
    claimName: `${station}.${date}`,
    folder: dayFolder(state.folder, day),
    layout: RESULT_LAYOUT,
    isCurrent: (record) => isCurrent(record, day, neighbours),
    serving: (record) => servingRecord(state, record, outputs, settings),
    async run(before) {
      const outcome = await pool.run(DAY_TASK, { day, neighbours, folder: state.folder, options, outputs });
      if (before) warnOfOtherFiles(before, observationPaths, run.watcher);
      return { station, date, ...outcome, key, observationPaths };
    },
    failed: (outcome) => ({ station, date, ...outcome, key, observationPaths }),
  };
}

/** Finished days of earlier runs that share epochs with a day that has since come or gone. */
function outdatedNeighbours(earlier: readonly PlannedDay[], { state, index }: DaysRun): DueDay[] {
  return earlier.flatMap((day) => {
    const record = state.read<DayRecord>(recordName(day));
    if (record?.key !== day.key || !record.details || isCurrent(record, day, index.neighboursOf(day))) return [];
    return { day, outputs: record.details.outputs };
  });
}

/** Runs the days that are not finished with these inputs and options. */
export function runDays(days: readonly PlannedDay[], earlier: readonly PlannedDay[], run: DaysRun): Promise<Counts> {
  const due = [...outdatedNeighbours(earlier, run), ...days.map((day) => ({ day, outputs: run.outputs }))];
  // In the order of dates, a worker parses a merged navigation file once for all its stations.
  due.sort((a, b) => a.day.dayS - b.day.dayS);
  return runPieces(
    due.map((day) => pieceOf(day, run)),
    { ...run, hasOwnCode: run.settings.methodFiles.length > 0, removeTables: () => removeTables(run.state) },
  );
}
