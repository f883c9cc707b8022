import type { MethodId } from '../../algorithms/method-table.js';
import type { SweepPlace } from './sweep-summary.js';

/** A row of `timing.json`. */
export interface MethodTiming {
  readonly method: MethodId;
  /** Null for subsets that are read from a table: the time to look them up is not the method's. */
  readonly microsecondsPerEpoch: number | null;
  readonly meanExcessPct: number | null;
}

export type SweepTiming = SweepPlace & MethodTiming;
