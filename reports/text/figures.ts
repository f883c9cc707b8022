// Statistics as people read them.

import type { Objective } from '../../algorithms/core/objective.js';
import { methodOf } from '../../algorithms/method-table.js';
import { COLUMNS, type ColumnName, type MethodSummary } from '../../src/results/columns.js';
import type { Measure } from '../../src/results/paired.js';
import { shownAvailabilityPct } from './integrity.js';
import { withCommas } from './text.js';

const LARGEST_PLAIN = 1e5;

/** A measure as it stands in a sentence. */
export function measureWords(measure: Measure, objective: Objective): string {
  if (measure === 'mean_dop') return `mean ${objective.toUpperCase()}`;
  return measure === 'measured_rms_m' ? '3-D RMS error' : 'median horizontal error';
}

export function measureHeading(measure: Measure, objective: Objective): string {
  return COLUMNS[columnOf(measure)].heading.replace('{DOP}', objective.toUpperCase());
}

/** The summary's column that holds a measure, over each method's own epochs. */
export function columnOf(measure: Measure): ColumnName {
  return measure === 'mean_dop' ? 'mean' : measure;
}

/** Without its sign or unit, and never rounded to zero. */
export function sizePct(valuePct: number): string {
  const magnitude = Math.abs(valuePct);
  if (magnitude > 0 && magnitude < 0.095) return magnitude.toPrecision(1);
  return magnitude < 9.95 ? magnitude.toFixed(1) : withCommas(magnitude);
}

export function signedPct(valuePct: number): string {
  return `${valuePct < 0 ? '-' : valuePct > 0 ? '+' : ''}${sizePct(valuePct)}`;
}

/** With a dash if it is missing. */
export function fixed(value: number | null | undefined, decimals: number): string {
  if (value === null || value === undefined) return '-';
  if (decimals > 0 && Math.abs(value) >= LARGEST_PLAIN) return value.toExponential(0).replace('+', '');
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

/** With `decimals`, or as many fewer as it has digits before the point beyond one. */
export function brief(value: number | null | undefined, decimals: number): string {
  const size = Math.abs(value ?? 0);
  if (size >= LARGEST_PLAIN || decimals < 2) return fixed(value, decimals);
  return fixed(value, Math.max(0, decimals - Number(size >= 9.995) - Number(size >= 99.95)));
}

/** Numbers with one count of decimals, so that they line up: `decimals`, or fewer but not none if some are large. */
export function alike(values: readonly (number | null | undefined)[], decimals: number): string[] {
  const sizes = values.map((value) => Math.abs(value ?? 0)).filter((size) => size < LARGEST_PLAIN);
  const digits = Math.floor(Math.log10(Math.max(1, ...sizes))) + 1;
  const kept = Math.min(decimals, Math.max(1, 5 - digits));
  return values.map((value) => fixed(value, kept));
}

/** A figure, ready to be rounded for people. */
export function shownValue(name: ColumnName, value: number | null | undefined): number | null | undefined {
  return name === 'available_pct' && typeof value === 'number' ? shownAvailabilityPct(value) : value;
}

/** One column of a summary, a cell a row. */
export function shownColumn(rows: readonly MethodSummary[], name: ColumnName): string[] {
  const { shownDecimals, isOfSubsets } = COLUMNS[name];
  const values = rows.map((row) =>
    isOfSubsets && methodOf(row.method)?.role === 'floor' ? null : shownValue(name, row[name]),
  );
  return alike(values, shownDecimals);
}
