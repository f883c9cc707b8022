import { SINGULAR_TRACE } from '../core/normal-matrix.js';
import { MAX_SATELLITES } from '../core/sky.js';
import { TIE_TOLERANCE } from '../core/subset.js';
import { UNIT_WEIGHTS } from '../core/weights.js';
import { Endgame, isFew } from './endgame.js';
import { BARRED, type Goal, REQUIRED } from './goal.js';
import type { Incumbent } from './incumbent.js';
import { Relaxation } from './relaxation.js';

/** Steps of the relaxation. Each moves two satellites' shares, so a node with many free ones needs many. */
const LEAST_ROOT_STEPS = 6;
const LEAST_NODE_STEPS = 3;
const SATELLITES_PER_STEP = 4;

/** Past this many nodes in an epoch, the search stops looking for subsets that merely equal the incumbent. */
const TIE_SEARCH_NODES = 20_000;

/**
 * The exact search. For any symmetric B, Cauchy–Schwarz gives tr(KM⁻¹Kᵀ) ≥ tr(KBKᵀ)² / Σ wᵢ|KBhᵢ|², summed over the
 * subset. So a subset can match the incumbent only if its gains wᵢ|KBhᵢ|² add up to tr(KBKᵀ)² / incumbent.
 *
 * A node is a split of `order`: [0, fixed) are in, [fixed, end) are free, the rest are out. A node's descendants
 * shuffle only its free range, so returning to it undoes nothing but the shares.
 */
export class BranchAndBound {
  nodes = 0;
  /** Whether the node budget ran out with work left. */
  exhausted = false;
  private readonly order = new Uint8Array(MAX_SATELLITES);
  private readonly relaxation: Relaxation;
  private readonly endgame: Endgame;
  /** The shares of each ancestor, by the number of satellites that it had fixed. */
  private readonly savedShares: Float64Array;
  /** By how much the node's greatest sum of gains exceeds the sum required. */
  private slack = Number.NaN;

  constructor(
    private readonly goal: Goal,
    private readonly incumbent: Incumbent,
    private readonly maxNodes: number,
  ) {
    this.relaxation = new Relaxation(goal);
    this.endgame = new Endgame(goal, incumbent, this.order, this.relaxation.gain);
    this.savedShares = new Float64Array(MAX_SATELLITES * goal.greatestSize);
  }

  /** Improves the incumbent until it is the optimum, or the budget runs out. */
  run(): void {
    this.nodes = 0;
    this.exhausted = false;
    for (let clocks = 1; clocks < 1 << this.goal.geometry.clockCount; clocks++) this.searchClocks(clocks);
  }

  /** Searches the subsets that use each of a set of clocks and no other. */
  private searchClocks(clocks: number): void {
    const { order, relaxation } = this;
    const { size, standing, geometry } = this.goal;
    const { count, clockOf, clockCount } = geometry;
    let unknowns = 3;
    for (let clock = 0; clock < clockCount; clock++) unknowns += (clocks >> clock) & 1;
    if (unknowns > size) return;
    let fixed = 0;
    let end = 0;
    let present = 0;
    for (let i = 0; i < count; i++) {
      relaxation.share[i] = 0;
      if (standing[i] === BARRED || ((clocks >> clockOf[i]) & 1) === 0) continue;
      present |= 1 << clockOf[i];
      order[end++] = i;
      if (standing[i] === REQUIRED) this.swap(fixed++, end - 1);
    }
    if (end < size || present !== clocks || fixed < this.goal.requiredCount) return;
    const best = this.incumbent.subset;
    if (best.count === 0 && this.isSingular(end)) return;
    for (let k = 0; k < best.count; k++) relaxation.share[best.indices[k]] = 1;
    relaxation.clocks = clocks;
    this.search(fixed, end, LEAST_ROOT_STEPS);
  }

  /** If all the candidates together are singular, so is each subset. The bound shows that only for GDOP. */
  private isSingular(end: number): boolean {
    const { matrix } = this.relaxation;
    matrix.build(this.order, end, UNIT_WEIGHTS);
    matrix.invert();
    return matrix.trace > SINGULAR_TRACE;
  }

  private search(fixedAtEntry: number, endAtEntry: number, stepsAtEntry: number): void {
    const { order } = this;
    const { size } = this.goal;
    let fixed = fixedAtEntry;
    let end = endAtEntry;
    for (let steps = stepsAtEntry; this.spend(1); steps = LEAST_NODE_STEPS) {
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
      if (this.relaxation.hasOneClock && isFew(end - fixed, size - fixed)) {
        if (this.spend(1)) this.spend(this.endgame.run(fixed, end, this.slack));
        return;
      }
      this.swap(fixed, this.branchPosition(fixed, end));
      this.saveShares(fixed, end);
      this.search(fixed + 1, end, LEAST_NODE_STEPS);
      this.restoreShares(fixed, end);
      this.swap(fixed, --end);
    }
  }

  private spend(nodes: number): boolean {
    if (this.nodes + nodes > this.maxNodes) this.exhausted = true;
    this.nodes = this.exhausted ? this.maxNodes : this.nodes + nodes;
    return !this.exhausted;
  }

  /** Sets `slack`, and leaves the free satellites in descending order of gain. */
  private bound(fixed: number, end: number, steps: number): void {
    const { order, relaxation } = this;
    relaxation.start(order, fixed, end);
    for (let step = 0; step < steps; step++) {
      relaxation.score(order, fixed, end);
      if (!relaxation.step()) break;
    }
    relaxation.score(order, 0, end);
    this.sortByGain(fixed, end);
    const { gain } = relaxation;
    const { cost } = relaxation.matrix;
    let greatestSum = this.goal.size * relaxation.rounding;
    for (let k = this.goal.size - 1; k >= 0; k--) greatestSum += gain[order[k]];
    const tolerance = this.nodes > TIE_SEARCH_NODES ? -TIE_TOLERANCE : TIE_TOLERANCE;
    this.slack = greatestSum - (cost * cost) / (this.incumbent.cost * (1 + tolerance));
  }

  private sortByGain(fixed: number, end: number): void {
    const { order } = this;
    const { gain } = this.relaxation;
    for (let next = fixed + 1; next < end; next++) {
      const satellite = order[next];
      const value = gain[satellite];
      let k = next;
      for (; k > fixed && gain[order[k - 1]] < value; k--) order[k] = order[k - 1];
      order[k] = satellite;
    }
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
    for (let k = fixed; k < end; k++) savedShares[fixed * MAX_SATELLITES + order[k]] = share[order[k]];
  }

  private restoreShares(fixed: number, end: number): void {
    const { order, savedShares } = this;
    const { share } = this.relaxation;
    for (let k = fixed; k < end; k++) share[order[k]] = savedShares[fixed * MAX_SATELLITES + order[k]];
  }

  private swap(a: number, b: number): void {
    const { order } = this;
    const held = order[a];
    order[a] = order[b];
    order[b] = held;
  }
}
