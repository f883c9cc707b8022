import { quantile } from '../../src/base/statistics.js';
import { type Cell, fixed } from '../page/parts/table.js';
import { shownCompleteness } from './station-facts.js';

export type CellValue = number | null | undefined;

/** Values within this share of each other are alike, so that a column of near equals does not look alarming. */
const LEAST_RANGE = 0.1;

export const SHADING_NOTE = 'Each column has a colour scale of its own, from its lowest value to its 95th percentile.';

/** A column's cells, tinted more strongly where the value is higher. One wild value does not flatten the rest. */
export function shadedCells(values: readonly CellValue[], decimals: number): Cell[] {
  const sorted = Float64Array.from(values.filter((value) => typeof value === 'number')).sort();
  const range = Math.max(quantile(sorted, 0.95) - sorted[0], LEAST_RANGE * sorted[0]);
  return values.map((value) => {
    const shade = typeof value === 'number' && range > 0 ? Math.min(1, (value - sorted[0]) / range) : 0;
    return { text: fixed(value, decimals), shade: shade > 0.02 ? shade : undefined };
  });
}

export function completenessCell(completePct: number): Cell {
  const text = shownCompleteness(completePct);
  return { text, shade: text === '100.0' ? undefined : Math.sqrt(1 - completePct / 100) };
}

export function transposed<Item>(columns: readonly (readonly Item[])[]): Item[][] {
  return (columns[0] ?? []).map((_, row) => columns.map((column) => column[row]));
}
