import { COORDINATES, type Coordinates } from '../core/objective.js';
import type { Goal } from './goal.js';
import type { Incumbent } from './incumbent.js';

/** With more subsets than this in a node, branching is the quicker way. */
const MOST_SUBSETS = 1000;

/** The entries of a normal matrix with one clock: Σ w times 1, e, n, u, ee, en, eu, nn, nu and uu. */
const ENTRIES = 10;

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
 * Finishes a small node whose satellites share one clock, by trying each subset whose gains add up to enough. Subsets
 * with the same first satellites share their sums, and only one that may match the incumbent is offered to it.
 */
export class Endgame {
  private readonly counted: Coordinates;
  /** By position in `order`, a satellite's entries, and the total gain of those before it. */
  private readonly terms: Float64Array;
  private readonly gainBefore: Float64Array;
  /** By the number picked so far, the sums of their entries, and the gain that the rest must bring. */
  private readonly sums: Float64Array;
  private readonly gainNeeded: Float64Array;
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
    this.terms = new Float64Array(ENTRIES * order.length);
    this.gainBefore = new Float64Array(order.length + 1);
    this.sums = new Float64Array(ENTRIES * goal.greatestSize);
    this.gainNeeded = new Float64Array(goal.greatestSize);
    this.picked = new Uint16Array(order.length);
  }

  /** Takes a node whose free satellites are in descending order of gain. Returns the work done, in nodes. */
  run(fixed: number, end: number, slack: number): number {
    const { order, terms, sums, gainBefore } = this;
    const { weights, geometry, size } = this.goal;
    for (let k = 0; k < end; k++) {
      const i = order[k];
      const w = weights[i];
      const e = geometry.east[i];
      const n = geometry.north[i];
      const u = geometry.up[i];
      const t = ENTRIES * k;
      terms[t] = w;
      terms[t + 1] = w * e;
      terms[t + 2] = w * n;
      terms[t + 3] = w * u;
      terms[t + 4] = w * e * e;
      terms[t + 5] = w * e * n;
      terms[t + 6] = w * e * u;
      terms[t + 7] = w * n * n;
      terms[t + 8] = w * n * u;
      terms[t + 9] = w * u * u;
      gainBefore[k + 1] = gainBefore[k] + this.gain[i];
      this.picked[k] = i;
    }
    for (let entry = 0; entry < ENTRIES; entry++) {
      let sum = 0;
      for (let k = 0; k < fixed; k++) sum += terms[ENTRIES * k + entry];
      sums[ENTRIES * fixed + entry] = sum;
    }
    this.gainNeeded[fixed] = gainBefore[size] - gainBefore[fixed] - slack;
    this.end = end;
    this.work = 0;
    this.extend(fixed, fixed);
    return Math.floor(this.work / NODE_WORK);
  }

  /** With `count` picked, tries each next satellite from position `from` on. */
  private extend(count: number, from: number): void {
    const { terms, sums, gainBefore, end } = this;
    const { horizontal, vertical, clocks } = this.counted;
    const wanted = this.goal.size - count;
    const needed = this.gainNeeded[count];
    const s = ENTRIES * count;
    for (let k = from; k + wanted <= end && gainBefore[k + wanted] - gainBefore[k] >= needed; k++) {
      const t = ENTRIES * k;
      this.picked[count] = this.order[k];
      this.work++;
      if (wanted > 1) {
        for (let entry = 0; entry < ENTRIES; entry++) sums[s + ENTRIES + entry] = sums[s + entry] + terms[t + entry];
        this.gainNeeded[count + 1] = needed - (gainBefore[k + 1] - gainBefore[k]);
        this.extend(count + 1, k + 1);
        continue;
      }
      // S and m as in NormalMatrix. S⁻¹ is its cofactors over its determinant, so the test needs no further division.
      const w = sums[s] + terms[t];
      const e = sums[s + 1] + terms[t + 1];
      const n = sums[s + 2] + terms[t + 2];
      const u = sums[s + 3] + terms[t + 3];
      const own = 1 / w;
      const me = e * own;
      const mn = n * own;
      const mu = u * own;
      const see = sums[s + 4] + terms[t + 4] - me * e;
      const sen = sums[s + 5] + terms[t + 5] - me * n;
      const seu = sums[s + 6] + terms[t + 6] - me * u;
      const snn = sums[s + 7] + terms[t + 7] - mn * n;
      const snu = sums[s + 8] + terms[t + 8] - mn * u;
      const suu = sums[s + 9] + terms[t + 9] - mu * u;
      const cee = snn * suu - snu * snu;
      const cnn = see * suu - seu * seu;
      const cuu = see * snn - sen * sen;
      const cen = seu * snu - sen * suu;
      const ceu = sen * snu - seu * snn;
      const cnu = sen * seu - see * snu;
      const determinant = see * cee + sen * cen + seu * ceu;
      const squares = me * me * cee + mn * mn * cnn + mu * mu * cuu;
      const clock = own * determinant + squares + 2 * (me * (mn * cen + mu * ceu) + mn * mu * cnu);
      const doubt = ROUNDING * w * w;
      const scaledCost = horizontal * (cee + cnn) + vertical * cuu + clocks * clock;
      if (scaledCost - doubt > NEAR * this.incumbent.cost * (determinant + doubt * w)) continue;
      this.work += OFFER_WORK;
      this.incumbent.offer(this.picked);
    }
  }
}
