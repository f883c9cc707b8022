import type { Problem } from './problem.js';
import type { SelectionDraft } from './selection.js';
import type { Weighting } from './weights.js';

export type Family = 'reference' | 'quasi' | 'recursive' | 'variance' | 'steady' | 'conventional' | 'own';

/**
 * Puts one epoch's subset in `selection`, which comes empty, and leaves it empty if there is none. Called once an
 * epoch, in time order, and only when the sky has enough satellites and the method's weights exist.
 */
export type Choose = (selection: SelectionDraft) => void;

/** A way to choose satellites. It holds no state, so one object serves any number of runs. */
export interface Method {
  readonly id: string;
  readonly family: Family;
  /** `#rrggbb`. */
  readonly colour: string;
  readonly description: string;
  /** What the others are measured against: every satellite, or the best N. */
  readonly role?: 'floor' | 'optimum';
  /** Whether it searches for a proven optimum. */
  readonly isExact: boolean;
  /** The one subset size that it is defined for, if it has one. */
  readonly onlySubset?: number;
  /** Whether it runs only when asked for. */
  readonly isOptional?: boolean;
  readonly weighting: Weighting;
  /** Begins a run. */
  start(problem: Problem, weighting: Weighting): Choose;
}
