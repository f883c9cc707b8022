// Goes through every subset that could equal the best, split by split. Four sieves, each dearer than the last, take
// nearly all of them out: the vertical information; the least variance that any estimator of the height can have; the
// levels that the systems' own fault modes give alone; and the scorer, which stops at the first mode that is too much.

import { Subset } from '../core/subset.js';
import { P_EMT } from './fault-modes.js';
import { BOUND_MARGIN, type LeastRatio } from './least-ratio.js';
import { BOUNDING, ENTRY, UU } from './share-table.js';
import type { Split, SplitVisitor } from './splits.js';

/** The work of adding a share to the sums, and of the variances of one solution. */
const SUM_WORK = 3;
const SOLUTION_WORK = 5;

/** The diagonal of the inverse of a symmetric 3 x 3 matrix. */
function variances(ee: number, en: number, eu: number, nn: number, nu: number, uu: number, into: Float64Array): void {
  const cofactor = nn * uu - nu * nu;
  const inverse = 1 / (ee * cofactor + en * (eu * nu - en * uu) + eu * (en * nu - eu * nn));
  into[0] = cofactor * inverse;
  into[1] = (ee * uu - eu * eu) * inverse;
  into[2] = (ee * nn - en * en) * inverse;
}

export class Proof implements SplitVisitor {
  /** By depth: the sums of the matrices of the shares before it, the most that later ones add, and its share's rank. */
  private sums = new Float64Array(0);
  private readonly later: number[] = [];
  private readonly ranks: number[] = [];
  private readonly free = new Float64Array(3);
  private readonly faulted = new Float64Array(3);
  private readonly candidate = new Subset();

  constructor(
    private readonly search: LeastRatio,
    /** A sky whose tables need more, such as a low-orbit one, is beyond proof. */
    private readonly mostTableWork: number,
  ) {}

  least(): number {
    return this.search.leastInformation;
  }

  visit(split: Split): boolean {
    const { search, later } = this;
    const { tables } = split;
    for (const table of tables) {
      const floor = tables.reduce((left, other) => (other === table ? left : left - other.most), this.least());
      if (floor > table.most) return true;
      if (floor < table.floor && !table.fill(floor, this.mostTableWork, search.budget)) return false;
    }
    if (this.sums.length < ENTRY * tables.length) this.sums = new Float64Array(ENTRY * tables.length);
    for (let depth = 0; depth < tables.length; depth++) {
      later[depth] = tables.slice(depth + 1).reduce((sum, { most }) => sum + most, 0);
    }
    this.descend(split, 0);
    return !search.budget.exhausted;
  }

  private descend(split: Split, depth: number): void {
    const { sums, search } = this;
    const { budget } = search;
    const table = split.tables[depth];
    const { information, matrices, count } = table;
    const from = ENTRY * depth;
    const others = sums[from + UU] + this.later[depth];
    const isLast = depth + 1 === split.tables.length;
    let rank = 0;
    for (; rank < count && !budget.exhausted; rank++) {
      const spare = others + information[rank] - search.leastInformation;
      if (spare < 0) break;
      if (rank === table.ready) table.prepare(budget);
      const at = ENTRY * rank;
      this.ranks[depth] = rank;
      if (!isLast) {
        for (let k = 0; k < ENTRY; k++) sums[from + ENTRY + k] = sums[from + k] + matrices[at + k];
        budget.spend(SUM_WORK);
        this.descend(split, depth + 1);
        continue;
      }
      // What the horizontal position takes from the vertical information must be no more than can be spared.
      const ee = sums[from] + matrices[at];
      const en = sums[from + 1] + matrices[at + 1];
      const eu = sums[from + 2] + matrices[at + 2];
      const nn = sums[from + 3] + matrices[at + 3];
      const nu = sums[from + 4] + matrices[at + 4];
      if (spare * (ee * nn - en * en) < eu * (eu * nn - 2 * en * nu) + ee * nu * nu) continue;
      if (this.bearsSystemFaults(split, from + BOUNDING, matrices, at + BOUNDING)) this.offer(split);
    }
    budget.spend(rank);
  }

  /**
   * Each mode alone puts a floor under the levels. Under the weights of integrity the variance of a solution separation
   * is the difference of the two solutions' variances, and the typical variance is at least a known share of that.
   */
  private bearsSystemFaults({ tables, faults }: Split, from: number, last: Float64Array, at: number): boolean {
    const { sums, free, faulted, search } = this;
    const { limits, sky, budget } = search;
    const { leastTypicalShare: share, leastBiasM, leastVerticalBiasM } = sky;
    const ratio = search.ratio * (1 + BOUND_MARGIN);
    const ee = sums[from] + last[at];
    const en = sums[from + 1] + last[at + 1];
    const eu = sums[from + 2] + last[at + 2];
    const nn = sums[from + 3] + last[at + 3];
    const nu = sums[from + 4] + last[at + 4];
    const uu = sums[from + UU] + last[at + UU];
    variances(ee, en, eu, nn, nu, uu, free);
    budget.spend(SOLUTION_WORK);
    if (leastVerticalBiasM + faults.verticalSigmas * Math.sqrt(free[2]) > ratio * limits.vplM) return false;
    let eastM = faults.horizontalSigmas * Math.sqrt(free[0]);
    let northM = faults.horizontalSigmas * Math.sqrt(free[1]);
    const { systemModes, verticalK, horizontalK } = faults;
    // Rounding can make a variance negative and a bound NaN, which rules nothing out.
    for (let k = 0; !((eastM + leastBiasM) ** 2 + (northM + leastBiasM) ** 2 > (ratio * limits.hplM) ** 2); k++) {
      if (k === systemModes.length) return true;
      const { systems, chance, verticalSigmas, horizontalSigmas } = systemModes[k];
      const out = tables[systems[0]].matrices;
      const o = ENTRY * this.ranks[systems[0]] + BOUNDING;
      variances(
        ee - out[o],
        en - out[o + 1],
        eu - out[o + 2],
        nn - out[o + 3],
        nu - out[o + 4],
        uu - out[o + UU],
        faulted,
      );
      budget.spend(SOLUTION_WORK);
      const thresholdM = verticalK * Math.sqrt(share * (faulted[2] - free[2]));
      if (chance >= P_EMT && thresholdM > ratio * limits.emtM) return false;
      if (thresholdM + leastVerticalBiasM + verticalSigmas * Math.sqrt(faulted[2]) > ratio * limits.vplM) return false;
      eastM = Math.max(
        eastM,
        horizontalK * Math.sqrt(share * (faulted[0] - free[0])) + horizontalSigmas * Math.sqrt(faulted[0]),
      );
      northM = Math.max(
        northM,
        horizontalK * Math.sqrt(share * (faulted[1] - free[1])) + horizontalSigmas * Math.sqrt(faulted[1]),
      );
    }
    return false;
  }

  private offer({ tables }: Split): void {
    const { candidate } = this;
    candidate.count = 0;
    for (let depth = 0; depth < tables.length; depth++) {
      const table = tables[depth];
      const first = table.firstOf(this.ranks[depth]);
      for (let at = first; at < first + table.size; at++) candidate.insert(table.satelliteAt(at));
    }
    this.search.offer(candidate);
  }
}
