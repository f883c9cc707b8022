import { Geometry } from '../core/geometry.js';
import { NormalMatrix, SINGULAR_TRACE } from '../core/normal-matrix.js';
import { TIE_TOLERANCE } from '../core/subset.js';
import type { Goal } from './goal.js';
import type { Incumbent } from './incumbent.js';
import { sortByGain } from './relaxation.js';

/**
 * Rules out sets of clocks under GDOP without a relaxation of their own. As the bound holds for any B, it takes that of
 * the incumbent with its weight spread evenly over k clocks. A gain then depends on k, but not on which clocks they are.
 */
export class ClockCountBound {
  private readonly oneClock = new Geometry('common');
  private readonly matrix = new NormalMatrix(this.oneClock);
  private readonly gain: Float64Array;
  /** The sky, in descending order of gain. */
  private readonly order: Uint16Array;
  private cost = Number.NaN;
  private rounding = Number.NaN;

  constructor(
    private readonly goal: Goal,
    private readonly incumbent: Incumbent,
  ) {
    this.gain = new Float64Array(goal.geometry.capacity);
    this.order = new Uint16Array(goal.geometry.capacity);
  }

  /** Takes up the present incumbent, for sets of `clockCount` clocks. */
  prepare(clockCount: number): void {
    const { matrix, gain, order } = this;
    const { weights } = this.goal;
    const { sky, count, east, north, up } = this.goal.geometry;
    this.oneClock.load(sky);
    matrix.solve(this.incumbent.subset, weights);
    const gains = matrix.gainsIfSplit(clockCount);
    this.cost = matrix.trace <= SINGULAR_TRACE ? matrix.costIfSplit(clockCount) : 0;
    this.rounding = gains.rounding;
    for (let i = 0; i < count; i++) {
      gain[i] = weights[i] * gains.at(0, east[i], north[i], up[i]);
      order[i] = i;
    }
    sortByGain(gain, order, 0, count);
  }

  /** Whether no subset on just those clocks can match the incumbent. */
  rulesOut(clocks: number): boolean {
    const { gain, order, cost } = this;
    const { size } = this.goal;
    const { count, clockOf } = this.goal.geometry;
    let sum = size * this.rounding;
    for (let k = 0, taken = 0; k < count && taken < size; k++) {
      if (((clocks >> clockOf[order[k]]) & 1) === 0) continue;
      sum += gain[order[k]];
      taken++;
    }
    return sum * this.incumbent.cost * (1 + TIE_TOLERANCE) < cost * cost;
  }
}
