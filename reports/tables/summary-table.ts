import { COLUMNS, type ColumnName, columnsOf, type MethodSummary } from '../../src/results/columns.js';

export function summaryCells(row: MethodSummary, columns: readonly ColumnName[]): string[] {
  return [row.method, ...columns.map((name) => row[name]?.toFixed(COLUMNS[name].decimals) ?? '')];
}

/** `leading` names the fields that stand before `method`. Like ids, they must need no quoting. */
export function summaryCsv<Row extends MethodSummary>(
  rows: readonly Row[],
  leading: readonly (keyof Row & string)[] = [],
): string {
  const columns = columnsOf(rows);
  const body = rows.map((row) => [...leading.map((name) => row[name]), ...summaryCells(row, columns)]);
  return [[...leading, 'method', ...columns], ...body].map((cells) => `${cells.join(',')}\n`).join('');
}
