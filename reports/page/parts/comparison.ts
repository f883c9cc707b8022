// Methods' results side by side: what a finding, its picture and the summary's tables are made from.
import type { Objective } from '../../../algorithms/core/objective.js';
import { type Method, methodOf } from '../../../algorithms/method-table.js';
import type { ColumnName, MethodSummary } from '../../../src/results/columns.js';

import type { Summary } from '../../../src/results/summary.js';
import { type MethodLabel, methodLabels } from './method-looks.js';

export interface MethodResults {
  readonly rows: readonly MethodSummary[];
  readonly objective: Objective;
  /** Left out where the rows pool several sizes. */
  readonly subset?: number;
  /** Needed only for the colours of users' methods. */
  readonly methods?: readonly MethodLabel[];
  /** Whether a few fixes may be so far off that they would decide an RMS. */
  readonly hasWildFixes?: boolean;
  /** Whether a search stopped short at some epoch. */
  readonly isUnproven?: boolean;
  readonly isSimulated?: boolean;
}

export type Comparison = MethodResults;

/** They are to be expected on a drive, and where pseudoranges hold blunders. */
export function hasWildFixes({ position, notes }: Pick<Summary, 'position' | 'notes'>): boolean {
  return position?.truth?.kind === 'track' || notes.some(({ code }) => code === 'range-blunders');
}

export function colourOf(id: string, methods: readonly MethodLabel[] = []): string {
  return (methods.find((method) => method.id === id) ?? methodLabels([id], [])[0]).colour;
}

/** What to say under a figure or table that sets the receiver's own choice among subsets of N. */
export function receiverNote(methods: readonly MethodLabel[] = []): string {
  const id = methods.find(({ hasOwnSize }) => hasOwnSize)?.id;
  return id ? `${id} keeps as many satellites as it likes, not N; its excess is over the best of as many.` : '';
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

/** What positions are ranked by, if they were measured.  */
export function errorMeasure({
  rows,
  hasWildFixes,
}: Pick<MethodResults, 'rows' | 'hasWildFixes'>): ErrorMeasure | undefined {
  if (!rows.some((row) => typeof row.measured_rms_m === 'number')) return undefined;
  return hasWildFixes
    ? { column: 'horizontal_median_m', words: 'median horizontal error', heading: 'Horizontal median, m' }
    : { column: 'measured_rms_m', words: '3-D RMS error', heading: '3-D RMS error, m' };
}

/** A method that skips the hard epochs would look better than it is. */
export const LEAST_COVERAGE = 0.95;

export const MEASURED_COLUMNS: readonly ColumnName[] = [
  'measured_rms_m',
  'horizontal_median_m',
  'horizontal_p95_m',
  'vertical_rms_m',
];

/** How many epochs, or for an error how many fixes with a truth, a row's figure rests on. */
function countBehind({ epochs, fixes, measured_epochs }: MethodSummary, column: ColumnName): number {
  return MEASURED_COLUMNS.includes(column) ? (measured_epochs ?? fixes ?? epochs) : epochs;
}

/** A row's count as a share of the most that a method which chooses has. Under 1, its figure is of other epochs. */
export function shareBehind(row: MethodSummary, rows: readonly MethodSummary[], column: ColumnName): number {
  const counts = rows.filter((other) => !hasRole('floor')(other)).map((other) => countBehind(other, column));
  return typeof row[column] === 'number' ? countBehind(row, column) / Math.max(1, ...counts) : 1;
}

/** Whether a row rests on too few of the epochs that the others have to be ranked among them. */
export function isPartial(row: MethodSummary, rows: readonly MethodSummary[], column: ColumnName): boolean {
  return shareBehind(row, rows, column) < LEAST_COVERAGE;
}

/** The methods that choose a subset, least value first. Of equals, the earlier row leads. */
export function ranked(rows: readonly MethodSummary[], column: ColumnName): MethodSummary[] {
  return rows
    .filter((row) => !hasRole('floor')(row) && typeof row[column] === 'number' && !isPartial(row, rows, column))
    .sort((a, b) => (a[column] ?? 0) - (b[column] ?? 0));
}
