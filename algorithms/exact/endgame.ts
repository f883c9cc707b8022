import { COORDINATES, type Coordinates } from '../core/objective.js';
import { MAX_CLOCK_GROUPS } from '../core/sky.js';
import type { Goal } from './goal.js';
import type { Incumbent } from './incumbent.js';

/** With more subsets than this in a node, branching is the quicker way. */
const MOST_SUBSETS = 2000;

/** The entries of S, as in `NormalMatrix`: ee, en, eu, nn, nu and uu. Then comes Σ w. */
const SUMS = 7;
/** A clock's entries: its Σ w, the inverse of that (or 0), and its mean direction. */
const CLOCK = 5;
/** A satellite's: its direction and weight. */
const ROW = 4;

/** More than rounding can do to a determinant or its cofactors, as a share of the power of Σ w that they scale by. */
const ROUNDING = 1e-13;

/** More than the tolerance of a tie, as the incumbent must see those too. */
const NEAR = 1 + 1e-9;

/** Measured against one screened subset, about what the incumbent takes to weigh one, and what a node takes. */
const OFFER_WORK = 5;
const NODE_WORK = 64;

/** Whether there are few enough ways to choose `wanted` of `free` satellites to try them one by one. */
export function isFew(free: number, wanted: number): boolean {
  const picks = Math.min(wanted, free - wanted);
  let ways = 1;
  for (let k = 1; k <= picks && ways <= MOST_SUBSETS; k++) ways = (ways * (free - k + 1)) / k;
  return ways <= MOST_SUBSETS;
}

/**
 * Finishes a small node by trying each subset whose gains add up to enough. Subsets with the same first satellites
 * share their sums, and only one that may match the incumbent is offered to it.
 *
 * A satellite of weight w, at d from the mean of a clock that has weight n, adds ddᵀ·wn/(n + w) to S.
 */
export class Endgame {
  private readonly counted: Coordinates;
  /** By position in `order`: a satellite's row, where its clock's entries are, and the total gain of those before it. */
  private readonly rows: Float64Array;
  private readonly clockAt: Uint8Array;
  private readonly gainBefore: Float64Array;
  /** By the number picked so far, their sums, and the gain that the rest must bring. */
  private readonly sums: Float64Array;
  private readonly gainNeeded: Float64Array;
  /** Of those picked so far. */
  private readonly clocks = new Float64Array(CLOCK * MAX_CLOCK_GROUPS);
  private readonly picked: Uint16Array;
  private end = 0;
  private work = 0;

  constructor(
    private readonly goal: Goal,
    private readonly incumbent: Incumbent,
    private readonly order: Uint16Array,
    private readonly gain: Float64Array,
  ) {
    this.counted = COORDINATES[goal.objective];
    this.rows = new Float64Array(ROW * order.length);
    this.clockAt = new Uint8Array(order.length);
    this.gainBefore = new Float64Array(order.length + 1);
    this.sums = new Float64Array(SUMS * goal.greatestSize);
    this.gainNeeded = new Float64Array(goal.greatestSize);
    this.picked = new Uint16Array(order.length);
  }

  /** Takes a node whose free satellites are in descending order of gain. Returns the work done, in nodes. */
  run(fixed: number, end: number, slack: number): number {
    const { order, rows, gainBefore } = this;
    const { weights, geometry, size } = this.goal;
    for (let k = 0; k < end; k++) {
      const i = order[k];
      rows[ROW * k] = geometry.east[i];
      rows[ROW * k + 1] = geometry.north[i];
      rows[ROW * k + 2] = geometry.up[i];
      rows[ROW * k + 3] = weights[i];
      this.clockAt[k] = CLOCK * geometry.clockOf[i];
      gainBefore[k + 1] = gainBefore[k] + this.gain[i];
    }
    for (let entry = 0; entry < CLOCK * geometry.clockCount; entry++) this.clocks[entry] = 0;
    for (let k = 0; k < fixed; k++) this.pick(k, k);
    this.gainNeeded[fixed] = gainBefore[size] - gainBefore[fixed] - slack;
    this.end = end;
    this.work = 0;
    if (fixed + 1 < size) this.extend(fixed, fixed);
    else this.finish(fixed, fixed);
    return Math.floor(this.work / NODE_WORK);
  }

  /** With `count` picked, adds the satellite at a position. */
  private pick(count: number, position: number): void {
    const { rows, sums, clocks } = this;
    const c = this.clockAt[position];
    const s = SUMS * count;
    const w = rows[ROW * position + 3];
    const de = rows[ROW * position] - clocks[c + 2];
    const dn = rows[ROW * position + 1] - clocks[c + 3];
    const du = rows[ROW * position + 2] - clocks[c + 4];
    const own = 1 / (clocks[c] + w);
    const pull = w * own;
    const spread = pull * clocks[c];
    clocks[c] += w;
    clocks[c + 1] = own;
    clocks[c + 2] += pull * de;
    clocks[c + 3] += pull * dn;
    clocks[c + 4] += pull * du;
    sums[s + SUMS] = sums[s] + spread * de * de;
    sums[s + SUMS + 1] = sums[s + 1] + spread * de * dn;
    sums[s + SUMS + 2] = sums[s + 2] + spread * de * du;
    sums[s + SUMS + 3] = sums[s + 3] + spread * dn * dn;
    sums[s + SUMS + 4] = sums[s + 4] + spread * dn * du;
    sums[s + SUMS + 5] = sums[s + 5] + spread * du * du;
    sums[s + SUMS + 6] = sums[s + 6] + w;
    this.picked[count] = this.order[position];
  }

  /** With `count` picked and two or more wanted, tries each next satellite from position `from` on. */
  private extend(count: number, from: number): void {
    const { clocks, gainBefore, end } = this;
    const wanted = this.goal.size - count;
    const needed = this.gainNeeded[count];
    for (let k = from; k + wanted <= end && gainBefore[k + wanted] - gainBefore[k] >= needed; k++) {
      const c = this.clockAt[k];
      const weight = clocks[c];
      const own = clocks[c + 1];
      const me = clocks[c + 2];
      const mn = clocks[c + 3];
      const mu = clocks[c + 4];
      this.work++;
      this.pick(count, k);
      this.gainNeeded[count + 1] = needed - (gainBefore[k + 1] - gainBefore[k]);
      if (wanted > 2) this.extend(count + 1, k + 1);
      else this.finish(count + 1, k + 1);
      clocks[c] = weight;
      clocks[c + 1] = own;
      clocks[c + 2] = me;
      clocks[c + 3] = mn;
      clocks[c + 4] = mu;
    }
  }

  /** Tries each last satellite. S⁻¹ is its cofactors over its determinant, so the test needs no division by that. */
  private finish(count: number, from: number): void {
    const { rows, sums, clocks, gainBefore, end } = this;
    const { horizontal, vertical, clocks: timed } = this.counted;
    const timedEnd = timed * CLOCK * this.goal.geometry.clockCount;
    const needed = this.gainNeeded[count];
    const s = SUMS * count;
    for (let k = from; k < end && gainBefore[k + 1] - gainBefore[k] >= needed; k++) {
      const c = this.clockAt[k];
      const w = rows[ROW * k + 3];
      const de = rows[ROW * k] - clocks[c + 2];
      const dn = rows[ROW * k + 1] - clocks[c + 3];
      const du = rows[ROW * k + 2] - clocks[c + 4];
      const own = 1 / (clocks[c] + w);
      const pull = w * own;
      const spread = pull * clocks[c];
      const see = sums[s] + spread * de * de;
      const sen = sums[s + 1] + spread * de * dn;
      const seu = sums[s + 2] + spread * de * du;
      const snn = sums[s + 3] + spread * dn * dn;
      const snu = sums[s + 4] + spread * dn * du;
      const suu = sums[s + 5] + spread * du * du;
      const cee = snn * suu - snu * snu;
      const cnn = see * suu - seu * seu;
      const cuu = see * snn - sen * sen;
      const cen = seu * snu - sen * suu;
      const ceu = sen * snu - seu * snn;
      const cnu = sen * seu - see * snu;
      const determinant = see * cee + sen * cen + seu * ceu;
      let scaledCost = horizontal * (cee + cnn) + vertical * cuu;
      for (let other = 0; other < timedEnd; other += CLOCK) {
        const moved = other === c ? pull : 0;
        const me = clocks[other + 2] + moved * de;
        const mn = clocks[other + 3] + moved * dn;
        const mu = clocks[other + 4] + moved * du;
        const squares = me * me * cee + mn * mn * cnn + mu * mu * cuu;
        const products = me * (mn * cen + mu * ceu) + mn * mu * cnu;
        scaledCost += (other === c ? own : clocks[other + 1]) * determinant + squares + 2 * products;
      }
      const total = sums[s + 6] + w;
      const doubt = ROUNDING * total * total;
      this.work++;
      if (scaledCost - doubt > NEAR * this.incumbent.cost * (determinant + doubt * total)) continue;
      this.work += OFFER_WORK;
      this.picked[count] = this.order[k];
      this.incumbent.offer(this.picked);
    }
  }
}
