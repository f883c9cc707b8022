import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { readStoredText } from '../stored/json.js';

/** What every format's `days.csv` says of a day. `station` is the name of its folder. A file that could not be read has no date. */
export interface DayRow {
  readonly station: string;
  readonly date: string;
  readonly status: 'ok' | 'failed' | 'missing';
  readonly message: string;
}

const STATUS_COLUMNS = ['station', 'date', 'status', 'message'] as const;
export const DAY_COLUMNS = [...STATUS_COLUMNS, 'epochs', 'missing_epochs'] as const;

/** Whether stored names can be joined to a path without leaving the batch's folder. */
export function isDayFolder({ station, date }: Pick<DayRow, 'station' | 'date'>): boolean {
  return /^\w[\w-]*$/.test(station) && /^\d{4}-\d\d-\d\d$/.test(date);
}

export function byStationAndDate(a: Pick<DayRow, 'station' | 'date'>, b: Pick<DayRow, 'station' | 'date'>): number {
  const order = (p: string, q: string): number => Number(p > q) - Number(p < q);
  return order(a.station, b.station) || order(a.date, b.date);
}

export async function readDaysTable(folder: string): Promise<DayRow[]> {
  const file = join(folder, 'days.csv');
  const text = readStoredText(file);
  const { parseString } = await import('fast-csv');
  const rows: DayRow[] = await parseString(text, { headers: true, ignoreEmpty: true })
    .toArray()
    .catch(() => []);
  const isWhole = (row: DayRow): boolean =>
    STATUS_COLUMNS.every((column) => column in row) && (row.status !== 'ok' || isDayFolder(row));
  if (rows.length > 0 && rows.every(isWhole)) return rows;
  throw new InputError('this is not a whole days.csv', 'Rebuild it with `gnss-select merge`', { file });
}
