import type { MethodId } from '../../algorithms/method-table.js';
import { COLUMNS, type ColumnName, type MethodSummary } from './columns.js';
import type { ComparisonRow } from './comparisons.js';
import type { SharedEpochs } from './paired.js';
import type { AppliedOptions, Summary } from './summary.js';

/** What tells one of a sweep's skies and sizes from the others. */
export interface SweepPlace {
  /** Letters, such as `GR`. */
  readonly systems: string;
  readonly mask_deg: number;
  readonly subset: number;
}

/** A row of `sweep.csv`. */
export type SweepRow = SweepPlace & {
  /** The epochs with fewer usable satellites than `subset`, at which every method uses all of them. */
  readonly short_epochs: number;
} & MethodSummary;

/** How many satellites one method needs to meet the target. */
export interface Fewest {
  readonly systems: string;
  readonly mask_deg: number;
  readonly method: MethodId;
  /** By swept size: the epochs at which it is the smallest that meets the target. */
  readonly epochsBySubset: Readonly<Record<number, number>>;
  readonly unmetEpochs: number;
}

export interface SweepOptions extends Omit<AppliedOptions, 'subset' | 'systems' | 'maskDeg'> {
  readonly subsets: readonly number[];
  readonly systemSets: readonly (readonly string[])[];
  readonly masksDeg: readonly number[];
  readonly targetDop: number | null;
}

/** The content of a sweep's `summary.json`. */
export interface SweepSummary
  extends Omit<Summary, 'command' | 'options' | 'usable' | 'methods' | 'windows' | 'comparisons' | 'paired'> {
  readonly command: 'sweep';
  readonly options: SweepOptions;
  /** For each set of systems and mask. */
  readonly skies: readonly ({ readonly systems: string; readonly mask_deg: number } & Pick<Summary, 'usable'>)[];
  /** By set of systems, mask, size and method. */
  readonly rows: readonly SweepRow[];
  /** Null without a target. */
  readonly fewest: readonly Fewest[] | null;
  readonly comparisons: readonly (SweepPlace & ComparisonRow)[];
  readonly paired: readonly (SweepPlace & SharedEpochs)[];
}

export type AnySummary = Summary | SweepSummary;

/** For each size, the epochs at which it or a smaller one meets the target. */
export function epochsMet({ epochsBySubset }: Fewest, subsets: readonly number[]): number[] {
  let met = 0;
  return subsets.map((subset) => {
    met += epochsBySubset[subset] ?? 0;
    return met;
  });
}

/** The smallest size that meets the target at a share of the epochs. */
export function sizeFor(fewest: Fewest, share: number, { options, span }: SweepSummary): number | undefined {
  return options.subsets[epochsMet(fewest, options.subsets).findIndex((met) => met >= share * span.epochs)];
}

/** A figure's epochs or, for an error, its fixes, as a share of the most that a row of its sky has. 1 if it is missing. */
export function coverage(row: SweepRow, column: ColumnName, ofSky: readonly SweepRow[]): number {
  if (column === 'available_pct') return 1;
  const isError = COLUMNS[column].unit === 'metres' && !COLUMNS[column].isOfIntegrity;
  const countOf = (other: SweepRow): number => (isError ? (other.measured_epochs ?? other.fixes) : other.epochs) ?? 0;
  return typeof row[column] === 'number' ? countOf(row) / Math.max(...ofSky.map(countOf)) : 1;
}
