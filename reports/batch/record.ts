import { join } from 'node:path';
import type { Neighbours } from '../../src/archive/days.js';
import type { DayRow } from '../network/days-table.js';
import { isIntact, type Seal } from './checksums.js';
import type { PieceOutcome, PieceRecord } from './pieces.js';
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

export interface DayOutcome extends PieceOutcome {
  readonly details?: DayDetails;
}

export interface DayRecord extends DayName, DayOutcome, PieceRecord {
  readonly observationPaths: readonly string[];
}

export const RECORD_PREFIX = 'day.';

export function recordName({ station, date }: DayName): string {
  return `${RECORD_PREFIX}${station}.${date}`;
}

export function samplesName({ station, date }: DayName): string {
  return `samples.${station}.${date}.bin`;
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
