import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { removeIfEmpty } from '../../reports/folder/folders.js';
import { blankFiles, ownFiles, RESULT_LAYOUT, removeFiles } from '../../reports/folder/ownership.js';
import { clearAllStages } from '../../reports/folder/staged-folder.js';
import type { DayRow } from '../../reports/network/days-table.js';
import type { Neighbours } from '../../src/archive/days.js';
import { isIntact, type Seal } from './checksums.js';
import type { BatchState } from './state.js';

export type DayName = Pick<DayRow, 'station' | 'date'>;

/** The options that decide which files a day has, and change no number. */
export interface Outputs {
  readonly keep: 'all' | 'summary';
  readonly report: boolean;
  readonly timing: boolean;
  readonly utcOffset?: string;
}

/** What format 2 knows of a finished day beyond its files. */
export interface DayDetails {
  readonly outputs: Outputs;
  readonly warningCodes: readonly string[];
  /** Of its samples, in the state's folder. */
  readonly samples: Seal;
  /** Its files' first and last epoch, and the neighbouring days to which it left some. */
  readonly edgesS: readonly number[];
  readonly takers: Neighbours;
}

/** What the batch's state keeps of a day. It is removed before the day runs, and written once the day is on the disk. */
export interface DayRecord extends DayName, Pick<DayRow, 'status' | 'message'>, Seal {
  readonly key: string;
  readonly observationPaths: readonly string[];
  readonly details?: DayDetails;
}

export type DayOutcome = Omit<DayRecord, keyof DayName | 'key' | 'observationPaths'>;

export function failure(message: string): DayOutcome {
  return { status: 'failed', message, sizes: {} };
}

export const RECORD_PREFIX = 'day.';

export function recordName({ station, date }: DayName): string {
  return `${RECORD_PREFIX}${station}.${date}`;
}

export function samplesName({ station, date }: DayName): string {
  return `samples.${station}.${date}.bin`;
}

/** Held while the day runs, so that two runs into one folder are never at the same day. */
export function dayClaim({ stateFolder }: BatchState, { station, date }: DayName): string {
  return join(stateFolder, `${station}.${date}.claim`);
}

export function dayFolder(folder: string, { station, date }: DayName): string {
  return join(folder, station, date);
}

/**
 * Whether the day succeeded, and its files are still as it left them. `pooled` reads only the files that the tables are
 * made from, and goes by the size of the others.
 */
export function isFinished(state: BatchState, record: DayRecord | undefined, depth: 'all' | 'pooled'): boolean {
  if (record?.status !== 'ok') return false;
  const { details } = record;
  const isToRead = (name: string): boolean =>
    depth === 'all' || name === 'summary.json' || (!details && name === 'gdop.csv');
  return (
    isIntact(dayFolder(state.folder, record), record, isToRead) &&
    (!details || isIntact(state.stateFolder, details.samples, () => true))
  );
}

/**
 * Removes a day's result, so that it cannot pass for that of a run that then fails. Damaged files go by the record.
 * The caller holds the day's claim.
 */
export function discardDay(state: BatchState, day: DayName): void {
  const folder = dayFolder(state.folder, day);
  const recorded = Object.keys(state.read<DayRecord>(recordName(day))?.sizes ?? {});
  if (existsSync(folder)) {
    clearAllStages(folder, RESULT_LAYOUT);
    removeFiles(folder, [
      ...ownFiles(folder, RESULT_LAYOUT),
      ...recorded.filter((name) => Object.hasOwn(RESULT_LAYOUT.marks, name)),
      ...blankFiles(folder, RESULT_LAYOUT),
    ]);
    removeIfEmpty(join(folder, 'figures'));
    removeIfEmpty(folder);
  }
  removeFiles(state.stateFolder, [samplesName(day)]);
  state.remove(recordName(day));
}
