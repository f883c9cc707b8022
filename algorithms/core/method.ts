import type { Problem } from './problem.js';
import type { SelectionDraft } from './selection.js';
import type { Weighting } from './weights.js';

export type Family =
  | 'reference'
  | 'quasi'
  | 'recursive'
  | 'variance'
  | 'steady'
  | 'conventional'
  | 'baseline'
  | 'integrity'
  | 'receiver'
  | 'own';

/**
 * Puts one epoch's subset in `selection`, which comes empty, and leaves it empty if there is none. Called once an
 * epoch, in time order, and only when the sky has enough satellites and the method's weights exist.
 */
export type Choose = (selection: SelectionDraft) => void;

/**
 * What a method's result at an epoch, node count included, depends on beside that epoch's sky: nothing, the sky just
 * before it, or anything. Only the first two may run on chunks of epochs, and `methodOf` gives each of those by its id.
 */
export type MethodMemory = 'none' | 'last-subset' | 'history';

/** What tells one row of `sweep.csv` from the others of its method. */
export interface SweepCase {
  readonly systems: readonly string[];
  readonly maskDeg: number;
  readonly subset: number;
}

/** A way to choose satellites. What it carries between epochs is made by `start`, so one object serves many runs. */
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
  /** Whether it keeps as many satellites as it likes, whatever N is. It then sets its own `optimumDop`. */
  readonly hasOwnSize?: boolean;
  /** Whether it runs only when asked for. */
  readonly isOptional?: boolean;
  /** Whether its subsets were chosen elsewhere, so that its time is only that of a look-up. */
  readonly isLookUp?: boolean;
  readonly weighting: Weighting;
  readonly memory: MethodMemory;
  /** `steady`'s margin above the optimum. */
  readonly holdPct?: number;
  /** How long it keeps a subset, if it does not choose at every epoch. */
  readonly periodS?: number;
  /** Begins a run. */
  start(problem: Problem, weighting: Weighting): Choose;
  /** The method for one sky and size, if it needs to know which it is given. */
  at?(trial: SweepCase): Method;
  /** Ends what it keeps running. It may be called more than once. */
  close?(): void;
}

/** Call it when a run ends, in whatever way. */
export function closeMethods(methods: readonly Method[]): void {
  for (const method of methods) method.close?.();
}
