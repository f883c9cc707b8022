// Methods' rows of a summary, side by side. Each is over the method's own epochs, so nothing here ranks them.
import type { Objective } from '../../../algorithms/core/objective.js';
import type { ColumnName, MethodSummary } from '../../../src/results/columns.js';
import type { Measure } from '../../../src/results/paired.js';
import { isAllInView } from '../../../src/results/standing.js';
import { type MethodLabel, methodLabels } from './method-looks.js';

export interface MethodResults {
  readonly rows: readonly MethodSummary[];
  readonly objective: Objective;
  /** Needed only for the colours of users' methods. */
  readonly methods?: readonly MethodLabel[];
  /** What the finding speaks of, if there is one. */
  readonly measure?: Measure;
}

export function colourOf(id: string, methods: readonly MethodLabel[] = []): string {
  return (methods.find((method) => method.id === id) ?? methodLabels([id], [])[0]).colour;
}

/** What to say under a figure or table that sets the receiver's own choice among subsets of N. */
export function receiverNote(methods: readonly MethodLabel[] = []): string {
  const id = methods.find(({ hasOwnSize }) => hasOwnSize)?.id;
  return id ? `${id} keeps as many satellites as it likes, not N; its excess is over the best of as many.` : '';
}

/** The error to show first, if errors were measured. */
export function errorMeasure({ rows, measure }: MethodResults): Exclude<Measure, 'mean_dop'> | undefined {
  if (!rows.some((row) => typeof row.measured_rms_m === 'number')) return undefined;
  return measure === 'horizontal_median_m' ? measure : 'measured_rms_m';
}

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
  const counts = rows.filter((other) => !isAllInView(other.method)).map((other) => countBehind(other, column));
  return typeof row[column] === 'number' ? countBehind(row, column) / Math.max(1, ...counts) : 1;
}
