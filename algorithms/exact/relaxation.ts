import { Gains, LINEAR_TERMS } from '../core/gains.js';
import { NormalMatrix } from '../core/normal-matrix.js';
import type { Goal } from './goal.js';

/** Keeps a clock's column in the matrix while none of its satellites has a share. */
const CLOCK_SEED = 1e-9;

/**
 * Where the objective leaves the clocks out, nothing keeps a clock's shares from all falling to 0. No move of one
 * satellite then helps, and the bound stays poor. So each free satellite counts for this much beyond its share.
 * On a crowded sky they divide it among them, as so many would outweigh the shares.
 */
const SHARE_SEED = 0.01;

/** Shares that miss their sum by less have only been rounded. */
const SHARE_ROUNDING = 1e-9;

/** No B leaves less slack than the fractions' lead over the incumbent. One that leaves under this multiple will do. */
const TIGHT_ENOUGH = 1.5;

/** Puts order[from, to) in descending order of gain. */
export function sortByGain(gain: Float64Array, order: Uint16Array, from: number, to: number): void {
  for (let next = from + 1; next < to; next++) {
    const satellite = order[next];
    const value = gain[satellite];
    let k = next;
    for (; k > from && gain[order[k - 1]] < value; k--) order[k] = order[k - 1];
    order[k] = satellite;
  }
}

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
  /** xᵢwᵢ by satellite. */
  private readonly load: Float64Array;
  /** The satellites that have a load. */
  private readonly loaded: Uint16Array;
  /** Of the last step's two satellites, one that it left with a fraction if it did. */
  private lastMoved = 0;
  /** Those of the last `score`. */
  private gains: Gains = new Gains();
  private taker = -1;
  private giver = -1;

  constructor(private readonly goal: Goal) {
    this.matrix = new NormalMatrix(goal.geometry, goal.objective);
    this.share = new Float64Array(goal.geometry.capacity);
    this.gain = new Float64Array(goal.geometry.capacity);
    this.loaded = new Uint16Array(goal.geometry.capacity);
    this.load = new Float64Array(goal.geometry.capacity);
  }

  /** Fits the present shares to a node. */
  start(order: Uint16Array, fixed: number, end: number): void {
    for (let k = 0; k < fixed; k++) this.share[order[k]] = 1;
    this.rescale(order, fixed, end, this.goal.size - fixed);
    this.build(order, fixed, end, 1);
  }

  /** Forms B from the present shares, with a `part` of the seed added to each free one if it is needed. */
  build(order: Uint16Array, fixed: number, end: number, part: number): void {
    const { matrix, share, load, loaded } = this;
    const { weights } = this.goal;
    const hasOneClock = (this.clocks & (this.clocks - 1)) === 0;
    const seed = hasOneClock || this.goal.objective === 'gdop' ? 0 : part * SHARE_SEED;
    let count = 0;
    for (let k = 0; k < end; k++) {
      const i = order[k];
      load[i] = (share[i] + (k < fixed ? 0 : seed)) * weights[i];
      loaded[count] = i;
      if (load[i] > 0) count++;
    }
    matrix.build(loaded, count, load);
    for (let clock = 0; clock < this.goal.geometry.clockCount; clock++) {
      if ((this.clocks >> clock) & 1) matrix.addToClock(clock, CLOCK_SEED);
    }
    matrix.invert();
  }

  /** Fills `gain` for order[from, to), and notes the pair among them between which weight had best move. */
  score(order: Uint16Array, from: number, to: number): void {
    const { gain, share } = this;
    const { east, north, up, clockOf } = this.goal.geometry;
    const { weights } = this.goal;
    this.gains = this.matrix.gains();
    const { ee, en, eu, nn, nu, uu, linear } = this.gains;
    let taker = -1;
    let giver = -1;
    let most = Number.NEGATIVE_INFINITY;
    let least = Number.POSITIVE_INFINITY;
    for (let k = from; k < to; k++) {
      const i = order[k];
      const e = east[i];
      const n = north[i];
      const u = up[i];
      const c = LINEAR_TERMS * clockOf[i];
      const value =
        weights[i] *
        (e * (ee * e + en * n + eu * u + linear[c]) +
          n * (nn * n + nu * u + linear[c + 1]) +
          u * (uu * u + linear[c + 2]) +
          linear[c + 3]);
      const x = share[i];
      gain[i] = value;
      if (x < 1 && value > most) {
        most = value;
        taker = i;
      }
      if (x > 0 && value < least) {
        least = value;
        giver = i;
      }
    }
    this.taker = most > least ? taker : -1;
    this.giver = giver;
  }

  /** Moves weight from the scored satellite of least gain to the one of most. False when no move helps. */
  step(): boolean {
    const { matrix, share, taker, giver } = this;
    const { weights } = this.goal;
    if (taker < 0) return false;
    const moved = Math.min(matrix.bestTransfer(taker, giver, this.gain, weights), 1 - share[taker], share[giver]);
    if (!(moved > 0)) return false;
    this.lastMoved = moved === share[giver] ? taker : giver;
    share[taker] += moved;
    share[giver] -= moved;
    matrix.add(taker, moved * weights[taker]);
    matrix.add(giver, -moved * weights[giver]);
    matrix.invert();
    return true;
  }

  /**
   * Brings to the front of order[from, to) its `count` greatest gains, in descending order, and after them the others
   * that have a share. Returns where those end.
   */
  shortlist(order: Uint16Array, from: number, to: number, count: number): number {
    const { gain, share } = this;
    const last = Math.min(from + count, to) - 1;
    sortByGain(gain, order, from, last + 1);
    let end = last + 1;
    for (let next = end; next < to; next++) {
      let satellite = order[next];
      const value = gain[satellite];
      if (value > gain[order[last]]) {
        const displaced = order[last];
        let k = last;
        for (; k > from && gain[order[k - 1]] < value; k--) order[k] = order[k - 1];
        order[k] = satellite;
        satellite = displaced;
      }
      order[next] = satellite;
      if (share[satellite] === 0) continue;
      order[next] = order[end];
      order[end++] = satellite;
    }
    return end;
  }

  /** By how much a sum of N gains exceeds the least that a subset needs in order to cost no more than `ceiling`. */
  slack(sumOfGains: number, ceiling: number): number {
    const { cost } = this.matrix;
    return sumOfGains + this.goal.size * this.gains.rounding - (cost * cost) / ceiling;
  }

  /**
   * At least the slack of a node whose free satellites have been scored, without sorting them. For any t, the r greatest
   * gains sum to at most rt plus all that the gains have above t. A satellite with a fraction has a gain near the best t.
   */
  quickSlack(order: Uint16Array, fixed: number, end: number, ceiling: number): number {
    const { gain } = this;
    const { east, north, up, clockOf } = this.goal.geometry;
    const threshold = gain[this.lastMoved];
    let twiceAbove = 0;
    for (let k = fixed; k < end; k++) twiceAbove += gain[order[k]] - threshold + Math.abs(gain[order[k]] - threshold);
    let sum = (this.goal.size - fixed) * threshold + twiceAbove / 2;
    for (let k = 0; k < fixed; k++) {
      const i = order[k];
      sum += this.goal.weights[i] * this.gains.at(clockOf[i], east[i], north[i], up[i]);
    }
    return this.slack(sum, ceiling);
  }

  /** Whether further steps could do little to lessen a node's slack. */
  isTight(slack: number, ceiling: number): boolean {
    return slack < TIGHT_ENOUGH * (ceiling - this.matrix.cost);
  }

  /** As `rescale`, but what is lacking goes to the first satellites, so that few have a share. */
  fill(order: Uint16Array, from: number, to: number, wanted: number): void {
    const { share } = this;
    let lack = wanted;
    let play = 0;
    for (let k = from; k < to; k++) {
      const x = share[order[k]];
      lack -= x;
      play += x * (1 - x);
    }
    if (Math.abs(lack) < SHARE_ROUNDING) return;
    if (lack < play) {
      this.rescale(order, from, to, wanted);
      return;
    }
    for (let k = from; k < to && lack > 0; k++) {
      const added = Math.min(lack, 1 - share[order[k]]);
      share[order[k]] += added;
      lack -= added;
    }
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
