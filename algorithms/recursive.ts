import { ClockCensus } from './clock-census.js';
import type { Choice, Chooser, Workspace } from './method.js';
import { NormalMatrix } from './normal-matrix.js';
import type { Problem } from './problem.js';
import { MAX_SATELLITES } from './sky.js';
import { Subset, TIE_TOLERANCE } from './subset.js';
import { UNIT_WEIGHTS } from './weights.js';

/** cos² θ is 0 at the zenith, where a satellite may yet be the only one that separates height from clock. */
const LEAST_WEIGHT = 1e-8;

/** A drop keeps 1 − w·hᵀBh of the determinant. Below this share, subtracting costs digits, so M is built afresh. */
const REBUILD_BELOW = 1e-2;

/** Eq. 6–11: drops the satellite whose loss leaves the least weighted trace until N remain. */
export class Recursive implements Chooser {
  private readonly problem: Problem;
  private readonly census: ClockCensus;
  private readonly matrix: NormalMatrix;
  private readonly weights = new Float64Array(MAX_SATELLITES);
  /** The unweighted result is kept, because the exact search asks for it too. */
  private readonly unweighted = new Subset();
  private unweightedRevision = -1;

  constructor({ problem }: Workspace) {
    this.problem = problem;
    this.census = new ClockCensus(problem);
    this.matrix = new NormalMatrix(problem);
  }

  choose(choice: Choice, weights: Float64Array): void {
    const { revision } = this.problem;
    if (weights === UNIT_WEIGHTS && this.unweightedRevision === revision) {
      choice.copy(this.unweighted);
      return;
    }
    this.start(choice, weights);
    while (choice.count > this.problem.subset) {
      this.matrix.score(choice.indices, choice.count);
      this.dropAt(choice, this.leastMissed(choice));
    }
    if (weights === UNIT_WEIGHTS) {
      this.unweighted.copy(choice);
      this.unweightedRevision = revision;
    }
  }

  private start(choice: Choice, weights: Float64Array): void {
    const { count } = this.problem;
    for (let i = 0; i < count; i++) this.weights[i] = Math.max(weights[i], LEAST_WEIGHT);
    choice.fill(count);
    this.census.reset();
    this.matrix.solve(choice, this.weights);
  }

  /** Dropping i raises the trace by w|Bh|² / (1 − w·hᵀBh) (Sherman–Morrison), unless it is its clock's last. */
  private leastMissed({ count, indices }: Choice): number {
    const { weights, matrix } = this;
    const { gain, leverage } = matrix;
    const { clockOf } = this.problem;
    const { satellites } = this.census;
    const needed = this.census.neededClocks();
    const margin = TIE_TOLERANCE * matrix.trace;
    let toBeat = Number.POSITIVE_INFINITY;
    let position = 0;
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      const clock = clockOf[i];
      const isLast = satellites[clock] === 1;
      const kept = isLast ? 1 : 1 - weights[i] * leverage[i];
      const rise = isLast ? -matrix.clockVariance(clock) : weights[i] * gain[i];
      if (rise < toBeat * kept && kept > 0 && ((needed >> clock) & 1) === 0) {
        toBeat = rise / kept - margin;
        position = k;
      }
    }
    return position;
  }

  private dropAt(choice: Choice, position: number): void {
    const { weights, matrix } = this;
    const dropped = choice.indices[position];
    choice.removeAt(position);
    this.census.drop(dropped);
    if (1 - weights[dropped] * matrix.leverage[dropped] > REBUILD_BELOW) {
      matrix.add(dropped, -weights[dropped]);
      matrix.invert();
    } else {
      matrix.solve(choice, weights);
    }
  }
}
