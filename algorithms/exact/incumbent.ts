import { NormalMatrix, SINGULAR_TRACE } from '../core/normal-matrix.js';
import type { Problem } from '../core/problem.js';
import { Subset, TIE_TOLERANCE } from '../core/subset.js';
import { UNIT_WEIGHTS } from '../core/weights.js';

/** The best subset that a search has met. Of equally good ones it holds the first in dictionary order. */
export class Incumbent {
  readonly subset = new Subset();
  /** The least trace met, or `SINGULAR_TRACE` while `subset` is empty. */
  trace = Number.NaN;
  private readonly candidate = new Subset();
  private readonly matrix: NormalMatrix;

  constructor(private readonly problem: Problem) {
    this.matrix = new NormalMatrix(problem);
  }

  reset(): void {
    this.subset.count = 0;
    this.trace = SINGULAR_TRACE;
  }

  /** Weighs the first N of `satellites`, in any order. */
  offer(satellites: Uint8Array): void {
    const { candidate, subset, matrix } = this;
    candidate.count = 0;
    for (let k = 0; k < this.problem.subset; k++) candidate.insert(satellites[k]);
    matrix.solve(candidate, UNIT_WEIGHTS);
    const { trace } = matrix;
    if (!(trace <= SINGULAR_TRACE && trace <= this.trace * (1 + TIE_TOLERANCE))) return;
    if (subset.count === 0 || trace < this.trace * (1 - TIE_TOLERANCE) || candidate.precedes(subset)) {
      subset.copy(candidate);
    }
    if (trace < this.trace) this.trace = trace;
  }
}
