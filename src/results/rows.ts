// Computes rows of the summary: from a run's tally, and from the rows of many days.

import { quantile, rounded } from '../base/statistics.js';
import { COLUMN_NAMES, COLUMNS, type Column, type ColumnName, type MethodSummary, type Pooling } from './columns.js';
import type { MethodTally, Samples } from './tally.js';

function rowOf(method: string, figure: (column: Column, name: ColumnName) => number | undefined): MethodSummary {
  const cells = COLUMN_NAMES.flatMap((name) => {
    const value = figure(COLUMNS[name], name);
    return value === undefined ? [] : [[name, rounded(value, COLUMNS[name].decimals)]];
  });
  return { method, ...Object.fromEntries(cells) };
}

export function tallyRow(
  method: string,
  tally: MethodTally,
  samples: Samples,
  uereM: number | undefined,
): MethodSummary {
  let sum = 0;
  for (let i = 0; i < samples.dops.length; i++) sum += samples.dops[i];
  const totals = { tally, samples, mean: sum / samples.dops.length, uereM };
  return rowOf(method, (column) => {
    if (column.isOfIntegrity && !tally.limits) return undefined;
    return 'sample' in column ? quantile(samples[column.sample], column.fraction) : column.value(totals);
  });
}

/** One method's row of one day, and how many of its fixes had a truth. */
export interface DayFigures {
  readonly row: MethodSummary;
  readonly measured: number;
  /** All the day's epochs, whether the method has a result or not. */
  readonly spanEpochs: number;
}

function pooled(pooling: Pooling, name: ColumnName, days: readonly DayFigures[]): number {
  const known = days.filter(({ row }) => typeof row[name] === 'number');
  const figureOf = ({ row }: DayFigures): number => row[name] ?? 0;
  const sum = (term: (day: DayFigures) => number, over: readonly DayFigures[] = known): number =>
    over.reduce((total, day) => total + term(day), 0);
  // Days that an earlier release stored lack later columns. A figure of the other days would pass for that of all.
  const counts = ({ row }: DayFigures): boolean => pooling === 'sum' || (pooling === 'rms' && (row.fixes ?? 0) > 0);
  if (days.some((day) => day.row[name] === undefined && counts(day))) return Number.NaN;
  switch (pooling) {
    case 'sum':
      return known.length === 0 ? Number.NaN : sum(figureOf);
    case 'min':
      return known.reduce((least, day) => Math.min(least, figureOf(day)), Number.POSITIVE_INFINITY);
    case 'max':
      return known.reduce((most, day) => Math.max(most, figureOf(day)), Number.NEGATIVE_INFINITY);
    case 'mean':
      return sum((day) => day.row.epochs * figureOf(day)) / sum(({ row }) => row.epochs);
    case 'share':
      return sum((day) => day.spanEpochs * figureOf(day)) / sum(({ spanEpochs }) => spanEpochs);
    case 'rms': {
      const isMeasured = days.some(({ measured }) => measured > 0);
      const weightOf = ({ row, measured }: DayFigures): number => (isMeasured ? measured : (row.fixes ?? 0));
      return Math.sqrt(sum((day) => weightOf(day) * figureOf(day) ** 2) / sum(weightOf));
    }
    case 'std': {
      const mean = pooled('mean', 'mean', days);
      const spread = ({ row }: DayFigures): number =>
        row.epochs === 0 ? 0 : (row.epochs - 1) * (row.std ?? 0) ** 2 + row.epochs * ((row.mean ?? 0) - mean) ** 2;
      const epochs = sum(({ row }) => row.epochs, days);
      return epochs > 1 ? Math.sqrt(sum(spread, days) / (epochs - 1)) : Number.NaN;
    }
  }
}

/** A method's row over all the epochs of many days. `quantileOf` works on the days' samples taken together. */
export function pooledRow(
  method: string,
  days: readonly DayFigures[],
  quantileOf: (sample: keyof Samples, fraction: number) => number,
): MethodSummary {
  return rowOf(method, (column, name) => {
    if (days.every(({ row }) => row[name] === undefined)) return undefined;
    return 'sample' in column ? quantileOf(column.sample, column.fraction) : pooled(column.pooling, name, days);
  });
}
