import { type NormalMatrix, SINGULAR_TRACE } from './normal-matrix.js';
import { MIN_SUBSET } from './sky.js';
import type { Subset } from './subset.js';
import { UNIT_WEIGHTS } from './weights.js';

export interface Dops {
  readonly gdop: number;
  readonly pdop: number;
  readonly hdop: number;
  readonly vdop: number;
  readonly tdop: number;
}

type Writable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };

/** Writes a subset's unweighted DOPs to `dops`, or returns false if it is singular. */
export function measure(matrix: NormalMatrix, subset: Subset, dops: Writable<Dops>): boolean {
  if (subset.count < MIN_SUBSET) return false;
  matrix.solve(subset, UNIT_WEIGHTS);
  const { trace, horizontalVariance, verticalVariance } = matrix;
  if (!(trace <= SINGULAR_TRACE)) return false;
  dops.gdop = Math.sqrt(trace);
  dops.pdop = Math.sqrt(horizontalVariance + verticalVariance);
  dops.hdop = Math.sqrt(horizontalVariance);
  dops.vdop = Math.sqrt(verticalVariance);
  dops.tdop = Math.sqrt(trace - horizontalVariance - verticalVariance);
  return true;
}

/** A subset's DOPs as an object to keep, or null if it is singular. */
export function dopsOf(matrix: NormalMatrix, subset: Subset): Dops | null {
  const dops = { gdop: 0, pdop: 0, hdop: 0, vdop: 0, tdop: 0 };
  return measure(matrix, subset, dops) ? dops : null;
}
