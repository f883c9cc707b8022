import { NormalMatrix } from '../core/normal-matrix.js';
import type { Goal } from './goal.js';

/** Keeps a clock's column in the matrix while none of its satellites has a share. */
const CLOCK_SEED = 1e-9;

/**
 * Where the objective leaves the clocks out, nothing keeps a clock's shares from all falling to 0. No move of one
 * satellite then helps, and the bound stays poor. So each free satellite counts for this much beyond its share.
 */
const SHARE_SEED = 0.01;

/**
 * Best-N with fractions allowed: satellite i has a share 0 ≤ xᵢ ≤ 1, and the shares sum to N. It serves only to find a
 * matrix B that gives a tight bound. The bound holds for any B, so nothing here can cost the search its exactness.
 *
 * Methods take a node as `order`, `fixed` and `end`: order[0, fixed) are in, order[fixed, end) are free.
 */
export class Relaxation {
  readonly matrix: NormalMatrix;
  readonly share: Float64Array;
  /** wᵢ|KBhᵢ|² by satellite. */
  readonly gain: Float64Array;
  /** A bit for each clock that has a column. */
  clocks = 1;
  /** How far rounding may have moved a gain. */
  rounding = Number.NaN;
  /** xᵢwᵢ by satellite. */
  private readonly load: Float64Array;
  private taker = -1;
  private giver = -1;

  constructor(private readonly goal: Goal) {
    this.matrix = new NormalMatrix(goal.geometry, goal.objective);
    this.share = new Float64Array(goal.geometry.capacity);
    this.gain = new Float64Array(goal.geometry.capacity);
    this.load = new Float64Array(goal.geometry.capacity);
  }

  get hasOneClock(): boolean {
    return (this.clocks & (this.clocks - 1)) === 0;
  }

  /** Fits the present shares to a node. */
  start(order: Uint16Array, fixed: number, end: number): void {
    for (let k = 0; k < fixed; k++) this.share[order[k]] = 1;
    this.rescale(order, fixed, end, this.goal.size - fixed);
    this.build(order, fixed, end, this.hasOneClock || this.goal.objective === 'gdop' ? 0 : SHARE_SEED);
  }

  /** Forms B from the present shares, with `seed` added to each free one. */
  build(order: Uint16Array, fixed: number, end: number, seed: number): void {
    const { matrix, share, load } = this;
    const { weights } = this.goal;
    for (let k = 0; k < end; k++) load[order[k]] = (share[order[k]] + (k < fixed ? 0 : seed)) * weights[order[k]];
    matrix.build(order, end, load);
    for (let clock = 0; clock < this.goal.geometry.clockCount; clock++) {
      if ((this.clocks >> clock) & 1) matrix.addToClock(clock, CLOCK_SEED);
    }
    matrix.invert();
  }

  /** Fills `gain` for order[from, to), and notes the pair among them between which weight had best move. */
  score(order: Uint16Array, from: number, to: number): void {
    const { gain, share } = this;
    const { east, north, up, clockOf, clockCount } = this.goal.geometry;
    const { weights } = this.goal;
    let rounding = 0;
    let taker = -1;
    let giver = -1;
    let most = Number.NEGATIVE_INFINITY;
    let least = Number.POSITIVE_INFINITY;
    for (let clock = 0; clock < clockCount; clock++) {
      if (((this.clocks >> clock) & 1) === 0) continue;
      const form = this.matrix.gainOfClock(clock);
      rounding += form.rounding;
      for (let k = from; k < to; k++) {
        const i = order[k];
        if (clockCount > 1 && clockOf[i] !== clock) continue;
        const value = weights[i] * form.at(east[i], north[i], up[i]);
        const x = share[i];
        gain[i] = value;
        if (value > most && x < 1) {
          most = value;
          taker = i;
        }
        if (value < least && x > 0) {
          least = value;
          giver = i;
        }
      }
    }
    this.taker = most > least ? taker : -1;
    this.giver = giver;
    this.rounding = rounding;
  }

  /** Moves weight from the scored satellite of least gain to the one of most. False when no move helps. */
  step(): boolean {
    const { matrix, share, taker, giver } = this;
    const { weights } = this.goal;
    if (taker < 0) return false;
    const moved = Math.min(matrix.bestTransfer(taker, giver, this.gain, weights), 1 - share[taker], share[giver]);
    if (!(moved > 0)) return false;
    share[taker] += moved;
    share[giver] -= moved;
    matrix.add(taker, moved * weights[taker]);
    matrix.add(giver, -moved * weights[giver]);
    matrix.invert();
    return true;
  }

  /** Puts order[from, to) in descending order of gain. */
  sortByGain(order: Uint16Array, from: number, to: number): void {
    const { gain } = this;
    for (let next = from + 1; next < to; next++) {
      const satellite = order[next];
      const value = gain[satellite];
      let k = next;
      for (; k > from && gain[order[k - 1]] < value; k--) order[k] = order[k - 1];
      order[k] = satellite;
    }
  }

  /** By how much a sum of N gains exceeds the least that a subset needs in order to cost no more than `ceiling`. */
  slack(sumOfGains: number, ceiling: number): number {
    const { cost } = this.matrix;
    return sumOfGains + this.goal.size * this.rounding - (cost * cost) / ceiling;
  }

  /** Makes the shares of order[from, to) add up to `wanted`, if it can by moving only those that are already fractions. */
  rescale(order: Uint16Array, from: number, to: number, wanted: number): void {
    const { share } = this;
    let excess = -wanted;
    let play = 0;
    for (let k = from; k < to; k++) {
      const x = share[order[k]];
      excess += x;
      play += x * (1 - x);
    }
    if (Math.abs(excess) < play) {
      const rate = excess / play;
      for (let k = from; k < to; k++) {
        const x = share[order[k]];
        share[order[k]] = x - rate * x * (1 - x);
      }
      return;
    }
    if (excess === 0) return;
    const target = excess > 0 ? 0 : 1;
    const pull = excess / (excess + wanted - target * (to - from));
    for (let k = from; k < to; k++) share[order[k]] += pull * (target - share[order[k]]);
  }
}
