import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { DayRow } from '../../reports/network/days-table.js';

type DayName = Pick<DayRow, 'station' | 'date'>;

export interface DayOutcome extends Pick<DayRow, 'status' | 'message'> {
  /** The files written, and their sizes in bytes. */
  readonly sizes: Readonly<Record<string, number>>;
}

/** What the batch's state keeps of a day. It is removed before the day runs and written after, so it never lies. */
export interface DayRecord extends DayRow, DayOutcome {
  readonly key: string;
  readonly observationPaths: readonly string[];
}

export const RECORD_PREFIX = 'day.';

export function recordName({ station, date }: DayName): string {
  return `${RECORD_PREFIX}${station}.${date}`;
}

export function dayFolder(folder: string, { station, date }: DayName): string {
  return join(folder, station, date);
}

export function hasSizes(folder: string, sizes: DayOutcome['sizes']): boolean {
  try {
    return Object.entries(sizes).every(([name, size]) => statSync(join(folder, name)).size === size);
  } catch {
    return false;
  }
}

/** Whether the day succeeded, and its files are still as it left them. */
export function isFinished(folder: string, record: DayRecord | undefined): boolean {
  return record?.status === 'ok' && hasSizes(dayFolder(folder, record), record.sizes);
}
