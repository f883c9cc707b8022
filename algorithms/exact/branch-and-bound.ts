import type { Budget } from './budget.js';
import { Endgame, isFew } from './endgame.js';
import type { Goal } from './goal.js';
import type { Incumbent } from './incumbent.js';
import { type Relaxation, sortByGain } from './relaxation.js';

/** The most steps of the relaxation. Each moves two satellites' shares, so a node with many free ones gets more. */
const ROOT_STEPS = 12;
const NODE_STEPS = 5;
const SATELLITES_PER_STEP = 4;

/**
 * The exact search that branches on one satellite at a time.
 *
 * For any symmetric B, Cauchy–Schwarz gives tr(KM⁻¹Kᵀ) ≥ tr(KBKᵀ)² / Σ wᵢ|KBhᵢ|², summed over the subset. So a
 * subset can match the incumbent only if its gains wᵢ|KBhᵢ|² add up to tr(KBKᵀ)² / incumbent.
 *
 * A node is a split of `order`: [0, fixed) are in, [fixed, end) are free, the rest are out. A node's descendants
 * shuffle only its free range, so returning to it undoes nothing but the shares.
 */
export class BranchAndBound {
  private readonly endgame: Endgame;
  /** The shares of each ancestor, by the number of satellites that it had fixed. */
  private readonly savedShares: Float64Array[] = [];
  /** By how much the node's greatest sum of gains exceeds the sum required. */
  private slack = Number.NaN;

  constructor(
    private readonly goal: Goal,
    private readonly incumbent: Incumbent,
    private readonly relaxation: Relaxation,
    private readonly budget: Budget,
    private readonly order: Uint16Array,
  ) {
    this.endgame = new Endgame(goal, incumbent, order, relaxation.gain);
  }

  /** Searches the subsets that have all of order[0, fixed), and the rest from order[fixed, end). */
  run(fixed: number, end: number): void {
    this.search(fixed, end, ROOT_STEPS);
  }

  private search(fixedAtEntry: number, endAtEntry: number, stepsAtEntry: number): void {
    const { order } = this;
    const { size } = this.goal;
    let fixed = fixedAtEntry;
    let end = endAtEntry;
    for (let steps = stepsAtEntry; this.budget.spend(1); steps = NODE_STEPS) {
      if (fixed < size && end > size) {
        this.bound(fixed, end, Math.max(steps, Math.floor((end - fixed) / SATELLITES_PER_STEP)));
        if (this.slack < 0) return;
        const firstFree = this.firstDispensable(fixed);
        end = this.endOfHopefuls(end);
        fixed = firstFree;
      }
      if (fixed === size || end === size) {
        this.incumbent.offer(order);
        return;
      }
      if (isFew(end - fixed, size - fixed)) {
        if (this.budget.spend(1)) this.budget.spend(this.endgame.run(fixed, end, this.slack));
        return;
      }
      this.swap(fixed, this.branchPosition(fixed, end));
      this.saveShares(fixed, end);
      this.search(fixed + 1, end, NODE_STEPS);
      this.restoreShares(fixed, end);
      this.swap(fixed, --end);
    }
  }

  /** Sets `slack`. Unless that is negative, it leaves the free satellites in descending order of gain. */
  private bound(fixed: number, end: number, steps: number): void {
    const { order, relaxation } = this;
    const ceiling = this.incumbent.cost * (1 + this.budget.tolerance);
    relaxation.start(order, fixed, end);
    let step = 0;
    for (; step < steps; step++) {
      relaxation.score(order, fixed, end);
      if (step > 0) {
        this.slack = relaxation.quickSlack(order, fixed, end, ceiling);
        if (this.slack < 0) return;
        if (relaxation.isTight(this.slack, ceiling)) break;
      }
      if (!relaxation.step()) break;
    }
    relaxation.score(order, 0, step < steps ? fixed : end);
    sortByGain(relaxation.gain, order, fixed, end);
    let greatestSum = 0;
    for (let k = this.goal.size - 1; k >= 0; k--) greatestSum += relaxation.gain[order[k]];
    this.slack = relaxation.slack(greatestSum, ceiling);
  }

  /** A satellite must be in if trading it for the best outsider would cost more than the slack. */
  private firstDispensable(fixed: number): number {
    const { order } = this;
    const { size } = this.goal;
    const { gain } = this.relaxation;
    const ceiling = gain[order[size]] + this.slack;
    let k = fixed;
    while (k < size && gain[order[k]] > ceiling) k++;
    return k;
  }

  /** An outsider must stay out if trading the weakest insider for it would cost more than the slack. */
  private endOfHopefuls(end: number): number {
    const { order } = this;
    const { size } = this.goal;
    const { gain } = this.relaxation;
    const floor = gain[order[size - 1]] - this.slack;
    let k = end;
    while (k > size && gain[order[k - 1]] < floor) k--;
    return k;
  }

  /** The free satellite whose rounding, either way, would hurt the relaxation most. */
  private branchPosition(fixed: number, end: number): number {
    const { share, gain, matrix } = this.relaxation;
    const { east, north, up, clockOf } = this.goal.geometry;
    let position = fixed;
    let greatest = 0;
    for (let k = fixed; k < end; k++) {
      const i = this.order[k];
      const play = share[i] * (1 - share[i]);
      if (play === 0) continue;
      const harm = play * gain[i] * this.goal.weights[i] * matrix.leverage(clockOf[i], east[i], north[i], up[i]);
      if (harm > greatest) {
        greatest = harm;
        position = k;
      }
    }
    return position;
  }

  private saveShares(fixed: number, end: number): void {
    const { order, savedShares } = this;
    const { share } = this.relaxation;
    while (savedShares.length <= fixed) savedShares.push(new Float64Array(order.length));
    const saved = savedShares[fixed];
    for (let k = fixed; k < end; k++) saved[order[k]] = share[order[k]];
  }

  private restoreShares(fixed: number, end: number): void {
    const { order, savedShares } = this;
    const { share } = this.relaxation;
    const saved = savedShares[fixed];
    for (let k = fixed; k < end; k++) share[order[k]] = saved[order[k]];
  }

  private swap(a: number, b: number): void {
    const { order } = this;
    const held = order[a];
    order[a] = order[b];
    order[b] = held;
  }
}
