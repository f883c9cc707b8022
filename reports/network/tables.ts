// A batch's CSV files. Stations' folder names, dates and ids need no quoting; messages do.
import { type ColumnName, columnsOf } from '../../src/results/columns.js';
import type { OpenFile } from '../tables/epoch-tables.js';
import { HEADERS } from '../tables/files.js';
import { comparisonsCsv, summaryCells, summaryCsv } from '../tables/summary-table.js';
import { csvText } from '../text/text.js';
import { DAY_COLUMNS } from './days-table.js';
import { type FinishedDay, type Network, type StationResult, subsetsOf } from './pooled.js';

/** Each file, and its first characters. */
export const NETWORK_TABLES: Readonly<Record<string, string>> = {
  'summary.csv': 'station,date,method,epochs,min,max,',
  'overall.csv': 'method,epochs,min,max,mean,std,p95,',
  'stations.csv': 'station,method,epochs,min,max,',
  'subsets.csv': 'subset,days,method,epochs,min,max,',
  'comparisons.csv': HEADERS.comparisons,
  'days.csv': 'station,date,status,message',
};

function line(cells: readonly (string | number)[]): string {
  return `${cells.join(',')}\n`;
}

/** A table whose cells may hold any text. */
export async function textCsv<Row>(columns: readonly (keyof Row & string)[], rows: readonly Row[]): Promise<Buffer> {
  const { format } = await import('fast-csv');
  const csv = format({ headers: [...columns], alwaysWriteHeaders: true, includeEndRowDelimiter: true });
  for (const row of rows) csv.write(columns.map((column) => csvText(String(row[column] ?? ''))));
  return Buffer.concat(await csv.end().toArray());
}

export function missingEpochsOf(days: readonly FinishedDay[]): number {
  return days.reduce((sum, { result }) => sum + (result.missingEpochs ?? 0), 0);
}

function stationLines({ station, finished, rows }: StationResult, columns: readonly ColumnName[]): string {
  const lines = rows().map((row) => {
    const days = finished.filter(({ result }) => result.methods.includes(row.method));
    return line([
      station,
      ...summaryCells(row, columns),
      days.length,
      missingEpochsOf(days),
      subsetsOf(days).join(' '),
    ]);
  });
  return lines.join('');
}

export async function writeNetworkTables(network: Network, open: OpenFile): Promise<void> {
  const { days, finished, overall, stations, bySubset } = network;
  const columns = columnsOf(overall);
  open('overall.csv')(summaryCsv(overall));

  const toSummary = open('summary.csv');
  toSummary(line(['station', 'date', 'method', ...columns]));
  for (const { station, date, result } of finished) {
    const lines = result.rows().map((row) => line([station, date, ...summaryCells(row, columns)]));
    toSummary(lines.join(''));
  }

  const toStations = open('stations.csv');
  toStations(line(['station', 'method', ...columns, 'days', 'missing_epochs', 'subsets']));
  for (const station of stations) toStations(stationLines(station, columns));

  if (bySubset.length > 0) {
    const rows = bySubset.flatMap(({ rows, ...label }) => rows.map((row) => ({ ...label, ...row })));
    open('subsets.csv')(summaryCsv(rows, ['subset', 'days']));
  }

  open('comparisons.csv')(comparisonsCsv(network.comparisons));
  open('days.csv')(await textCsv(DAY_COLUMNS, days));
}
