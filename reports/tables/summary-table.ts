// The tables with a row for each method.

import { COLUMNS, type ColumnName, columnsOf, type MethodSummary } from '../../src/results/columns.js';
import { type ComparisonRow, decimalsOf, PERCENT_DECIMALS } from '../../src/results/comparisons.js';
import { csvText } from '../text/text.js';
import { HEADERS } from './files.js';

export const PLACE_COLUMNS = ['systems', 'mask_deg', 'subset'] as const;

/** A name may be the user's, as a study's set is. */
function leadingCell(value: unknown): string {
  if (typeof value !== 'string') return String(value ?? '');
  return /[",]/.test(value) ? `"${csvText(value).replaceAll('"', '""')}"` : csvText(value);
}

function csv<Row>(
  rows: readonly Row[],
  leading: readonly (keyof Row & string)[],
  header: readonly string[],
  cellsOf: (row: Row) => string[],
): string {
  const body = rows.map((row) => [...leading.map((name) => leadingCell(row[name])), ...cellsOf(row)]);
  return [[...leading, ...header], ...body].map((cells) => `${cells.join(',')}\n`).join('');
}

export function summaryCells(row: MethodSummary, columns: readonly ColumnName[]): string[] {
  return [row.method, ...columns.map((name) => row[name]?.toFixed(COLUMNS[name].decimals) ?? '')];
}

/** `leading` names the fields that stand before `method`. */
export function summaryCsv<Row extends MethodSummary>(
  rows: readonly Row[],
  leading: readonly (keyof Row & string)[] = [],
): string {
  const columns = columnsOf(rows);
  return csv(rows, leading, ['method', ...columns], (row) => summaryCells(row, columns));
}

export function comparisonsCsv<Row extends ComparisonRow>(
  rows: readonly Row[],
  leading: readonly (keyof Row & string)[] = [],
): string {
  return csv(rows, leading, [HEADERS.comparisons], (row) => [
    row.method,
    row.against,
    row.measure,
    String(row.epochs),
    ...[row.value, row.against_value].map((value) => value?.toFixed(decimalsOf(row.measure)) ?? ''),
    ...[row.change_pct, row.low_pct, row.high_pct].map((value) => value?.toFixed(PERCENT_DECIMALS) ?? ''),
    row.verdict,
  ]);
}
