import { NormalMatrix, SINGULAR_TRACE } from '../core/normal-matrix.js';
import { Subset, TIE_TOLERANCE } from '../core/subset.js';
import { UNIT_WEIGHTS } from '../core/weights.js';
import type { Goal } from './goal.js';

/** The best subset that a search has met. Of equally good ones it holds the first in dictionary order. */
export class Incumbent {
  readonly subset: Subset = new Subset();
  /** The least cost met or, while `subset` is empty, one that only a singular subset can exceed. */
  cost: number = Number.NaN;
  private readonly candidate = new Subset();
  private readonly matrix: NormalMatrix;

  constructor(private readonly goal: Goal) {
    this.matrix = new NormalMatrix(goal.geometry, goal.objective);
  }

  reset(): void {
    const { weights, geometry } = this.goal;
    let lightest = 1;
    for (let i = 0; i < geometry.count; i++) if (weights[i] < lightest) lightest = weights[i];
    this.subset.count = 0;
    this.cost = SINGULAR_TRACE / lightest;
  }

  /** Weighs the first N of `satellites`, in any order. Returns whether they changed anything. */
  offer(satellites: Uint16Array): boolean {
    const { candidate, subset, matrix } = this;
    const { size, weights } = this.goal;
    candidate.count = 0;
    for (let k = 0; k < size; k++) candidate.insert(satellites[k]);
    matrix.solve(candidate, weights);
    const { cost } = matrix;
    if (!(cost <= this.cost * (1 + TIE_TOLERANCE))) return false;
    // No weight exceeds 1, so the unweighted trace is at most the weighted one.
    if (matrix.trace > SINGULAR_TRACE) matrix.solve(candidate, UNIT_WEIGHTS);
    if (!(matrix.trace <= SINGULAR_TRACE)) return false;
    const isTaken = subset.count === 0 || cost < this.cost * (1 - TIE_TOLERANCE) || candidate.precedes(subset);
    const isLower = cost < this.cost;
    if (isTaken) subset.copy(candidate);
    if (isLower) this.cost = cost;
    return isTaken || isLower;
  }
}
