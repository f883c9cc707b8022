// Methods' results side by side: what a finding, its picture and the summary's tables are made from.
import type { Objective } from '../../../algorithms/core/objective.js';
import { type Method, methodOf } from '../../../algorithms/method-table.js';
import type { ColumnName, MethodSummary } from '../../../src/results/columns.js';

export type MethodFacts = Pick<Method, 'id' | 'colour' | 'description'>;

export interface Comparison {
  readonly rows: readonly MethodSummary[];
  readonly objective: Objective;
  /** Left out where the rows pool several sizes. */
  readonly subset?: number;
  /** Needed only for the colours of users' methods. */
  readonly methods?: readonly MethodFacts[];
  /** Whether the truth is a track. */
  readonly isMoving?: boolean;
  /** Whether a search stopped short at some epoch. */
  readonly isUnproven?: boolean;
  readonly isSimulated?: boolean;
}

export function colourOf(id: string, methods: readonly MethodFacts[] = []): string {
  return (methods.find((method) => method.id === id) ?? methodOf(id))?.colour ?? '#44aa99';
}

export function hasRole(role: Method['role']): (row: { readonly method: string }) => boolean {
  return ({ method }) => methodOf(method)?.role === role;
}

export interface ErrorMeasure {
  readonly column: ColumnName;
  /** As it stands in a sentence, and over a column. */
  readonly words: string;
  readonly heading: string;
}

/** What positions are ranked by, if they were measured. On a drive a few wild fixes would decide an RMS. */
export function errorMeasure({ rows, isMoving }: Pick<Comparison, 'rows' | 'isMoving'>): ErrorMeasure | undefined {
  if (!rows.some((row) => typeof row.measured_rms_m === 'number')) return undefined;
  return isMoving
    ? { column: 'horizontal_median_m', words: 'median horizontal error', heading: 'Horizontal median, m' }
    : { column: 'measured_rms_m', words: '3-D RMS error', heading: '3-D RMS error, m' };
}

/** A method that skips the hard epochs would look better than it is. */
const LEAST_COVERAGE = 0.95;

/** Whether a row rests on too few of the epochs that the others have to be ranked among them. */
export function isPartial(row: MethodSummary, rows: readonly MethodSummary[], column: ColumnName): boolean {
  const isOfFixes = column.endsWith('_m');
  const countOf = ({ epochs, fixes }: MethodSummary): number => (isOfFixes ? (fixes ?? epochs) : epochs);
  const choosers = rows.filter((other) => !hasRole('floor')(other));
  return countOf(row) < LEAST_COVERAGE * Math.max(0, ...choosers.map(countOf));
}

/** The methods that choose a subset, least value first. Of equals, the earlier row leads. */
export function ranked(rows: readonly MethodSummary[], column: ColumnName): MethodSummary[] {
  return rows
    .filter((row) => !hasRole('floor')(row) && typeof row[column] === 'number' && !isPartial(row, rows, column))
    .sort((a, b) => (a[column] ?? 0) - (b[column] ?? 0));
}
