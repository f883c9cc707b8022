import type { MethodId } from '../../algorithms/index.js';
import type { MethodTally, Samples } from './tally.js';

/** What a run's columns are computed from. */
export interface Totals {
  readonly tally: MethodTally;
  readonly samples: Samples;
  readonly mean: number;
  readonly uereM: number | undefined;
}

/**
 * How days combine: a sum, an extreme, a mean weighted by epochs, a standard deviation, a root mean square weighted by
 * the fixes that have a truth (where none has, by all fixes), or a share of all epochs, with a result or without.
 */
export type Pooling = 'sum' | 'min' | 'max' | 'mean' | 'std' | 'rms' | 'share';

interface Labels {
  /** For people. `{DOP}` stands for the objective. */
  readonly heading: string;
  /** `compare` allows a count no change, and takes the tolerance as a fraction for `percent` and, by epoch, `changes`. */
  readonly unit: 'count' | 'changes' | 'dop' | 'percent' | 'metres';
  /** Which way it moves for the worse. Left out where a better method may move it either way. */
  readonly worse?: 'higher' | 'lower' | undefined;
  /** Decimals in the files, and where people read it. */
  readonly decimals: number;
  readonly shownDecimals: number;
  /** The first format version whose every row has it. Other columns may be absent from a stored row. */
  readonly since?: number;
  /** It compares a method with the optimum, which means nothing for one that keeps every satellite. */
  readonly isOfSubsets?: true;
  /** It is left out unless integrity was asked for. */
  readonly isOfIntegrity?: true;
}

/** A quantile of a sample, which pools exactly; or any other figure, with undefined for a column that is left out. */
export type Column = Labels &
  (
    | { readonly sample: keyof Samples; readonly fraction: number }
    | { readonly value: (totals: Totals) => number | undefined; readonly pooling: Pooling }
  );

const COUNT = { unit: 'count', decimals: 0, shownDecimals: 0, pooling: 'sum', worse: 'lower' } as const;
const DOP = { unit: 'dop', decimals: 6, shownDecimals: 3, worse: 'higher' } as const;
const PERCENT = { unit: 'percent', decimals: 6, shownDecimals: 2 } as const;
const METRES = { unit: 'metres', decimals: 3, shownDecimals: 2, worse: 'higher' } as const;

function standardDeviation({ samples: { dops }, mean }: Totals): number {
  let squares = 0;
  for (let i = 0; i < dops.length; i++) squares += (dops[i] - mean) ** 2;
  return dops.length > 1 ? Math.sqrt(squares / (dops.length - 1)) : Number.NaN;
}

/** The columns of `summary.csv` after `method`, in order. A new one goes at the end. */
const TABLE = {
  epochs: { ...COUNT, since: 1, heading: 'Epochs', value: ({ tally }) => tally.epochs },
  min: {
    ...DOP,
    since: 1,
    heading: 'Min {DOP}',
    pooling: 'min',
    value: ({ samples }) => samples.dops[0] ?? Number.NaN,
  },
  max: {
    ...DOP,
    since: 1,
    heading: 'Max {DOP}',
    pooling: 'max',
    value: ({ samples }) => samples.dops.at(-1) ?? Number.NaN,
  },
  mean: { ...DOP, since: 1, heading: 'Mean {DOP}', pooling: 'mean', value: ({ mean }) => mean },
  std: { ...DOP, worse: undefined, since: 1, heading: 'Std of {DOP}', pooling: 'std', value: standardDeviation },
  p95: { ...DOP, since: 1, heading: '95th percentile', sample: 'dops', fraction: 0.95 },
  mean_excess_pct: {
    ...PERCENT,
    since: 1,
    heading: 'Mean excess, %',
    pooling: 'mean',
    value: ({ tally }) => tally.excessSumPct / tally.compared,
  },
  max_excess_pct: {
    ...PERCENT,
    since: 1,
    heading: 'Max excess, %',
    pooling: 'max',
    value: ({ tally }) => tally.maxExcessPct,
  },
  optimal_pct: {
    ...PERCENT,
    shownDecimals: 1,
    since: 1,
    isOfSubsets: true,
    heading: 'Optimal, % of epochs',
    pooling: 'mean',
    value: ({ tally }) => (100 * tally.optimal) / tally.compared,
  },
  switches: {
    ...COUNT,
    unit: 'changes',
    worse: undefined,
    since: 1,
    heading: 'Switches',
    value: ({ tally }) => (tally.epochs > 0 ? tally.switches : Number.NaN),
  },
  /** The paper's estimate, mean GDOP × UERE; only where a UERE was given. */
  rms_error_m: {
    ...METRES,
    decimals: 6,
    heading: 'GDOP × UERE, m',
    pooling: 'mean',
    value: ({ tally, uereM }) => (uereM === undefined ? undefined : (tally.gdopSum / tally.epochs) * uereM),
  },
  fixes: { ...COUNT, heading: 'Fixes', value: ({ tally }) => tally.fixes },
  /** The root mean square of the measured error in three dimensions. */
  measured_rms_m: {
    ...METRES,
    heading: '3-D RMS error, m',
    pooling: 'rms',
    value: ({ tally }) => Math.sqrt((tally.horizontalSquaresM2 + tally.verticalSquaresM2) / tally.measured),
  },
  horizontal_median_m: { ...METRES, heading: 'Horizontal median, m', sample: 'horizontalM', fraction: 0.5 },
  horizontal_p95_m: { ...METRES, heading: 'Horizontal 95%, m', sample: 'horizontalM', fraction: 0.95 },
  vertical_rms_m: {
    ...METRES,
    heading: 'Vertical RMS, m',
    pooling: 'rms',
    value: ({ tally }) => Math.sqrt(tally.verticalSquaresM2 / tally.measured),
  },
  median: { ...DOP, heading: 'Median {DOP}', sample: 'dops', fraction: 0.5 },
  /** Satellites that entered the subset, after the first epoch. */
  handovers: {
    ...COUNT,
    unit: 'changes',
    worse: undefined,
    heading: 'Handovers',
    value: ({ tally }) => (tally.epochs > 0 ? tally.handovers : Number.NaN),
  },
  /** The epochs that have both a fix and a truth. */
  measured_epochs: {
    ...COUNT,
    heading: 'Measured epochs',
    value: ({ tally }) => (Number.isNaN(tally.fixes) ? Number.NaN : tally.measured),
  },
  /** The 3-D RMS error that the noise model predicts: of the fixes that have a truth or, if none has, of all. */
  predicted_rms_m: {
    ...METRES,
    worse: undefined,
    heading: 'Predicted RMS error, m',
    pooling: 'rms',
    value: ({ tally }) =>
      Math.sqrt(tally.measured > 0 ? tally.measuredPredictedM2 / tally.measured : tally.predictedM2 / tally.fixes),
  },
  /** Of all the epochs: one without a subset or a level is not available. */
  available_pct: {
    ...PERCENT,
    shownDecimals: 1,
    isOfIntegrity: true,
    worse: 'lower',
    heading: 'Available, % of epochs',
    pooling: 'share',
    value: ({ tally }) => (100 * tally.available) / tally.dops.length,
  },
  vpl_median_m: { ...METRES, isOfIntegrity: true, heading: 'Median VPL, m', sample: 'vplM', fraction: 0.5 },
} satisfies Record<string, Column>;

export type ColumnName = keyof typeof TABLE;

export const COLUMNS: Readonly<Record<ColumnName, Column>> = TABLE;
export const COLUMN_NAMES: readonly ColumnName[] = Object.keys(TABLE) as ColumnName[];

type AlwaysStored = { [Name in ColumnName]: (typeof TABLE)[Name] extends { since: number } ? Name : never }[ColumnName];

/** A row of `summary.csv`, by its column names. Null is a missing value; a row of an earlier release lacks later columns. */
export type MethodSummary = { readonly method: MethodId; readonly epochs: number } & {
  readonly [Name in Exclude<AlwaysStored, 'epochs'>]: number | null;
} & { readonly [Name in Exclude<ColumnName, AlwaysStored>]?: number | null };

/** The columns that any of the rows has. */
export function columnsOf(rows: readonly MethodSummary[]): ColumnName[] {
  return COLUMN_NAMES.filter(
    (name) => COLUMNS[name].since !== undefined || rows.some((row) => row[name] !== undefined),
  );
}
