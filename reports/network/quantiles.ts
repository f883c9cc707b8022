import { quantileRank } from '../../src/base/statistics.js';

/** Each power of two is cut into 64 bins. Numbers from 2³² on share the last. */
const FINE_BITS = 6;
const BINS = (33 - FINE_BITS) << FINE_BITS;

function binOf(whole: number): number {
  if (whole >= 2 ** 32) return BINS - 1;
  const shift = Math.max(0, 31 - FINE_BITS - Math.clz32(whole));
  return (shift << FINE_BITS) + (whole >>> shift);
}

/**
 * Exact quantiles of more whole numbers than memory holds. The numbers are given twice: `count` tallies them by coarse
 * bin, and `collect` then keeps those of the few bins that a quantile falls in.
 */
export class Quantiles {
  private readonly fractions: readonly number[];
  private readonly binCounts: Float64Array = new Float64Array(BINS);
  private total: number = 0;
  /** For the bins that matter, how often each number occurs. */
  private kept: (Map<number, number> | undefined)[] | undefined = undefined;

  constructor(fractions: readonly number[]) {
    this.fractions = fractions;
  }

  count(wholes: Float64Array): void {
    for (let i = 0; i < wholes.length; i++) this.binCounts[binOf(wholes[i])]++;
    this.total += wholes.length;
  }

  collect(wholes: Float64Array): void {
    if (wholes.length === 0) return;
    this.kept ??= this.binsThatMatter();
    for (let i = 0; i < wholes.length; i++) {
      const counts = this.kept[binOf(wholes[i])];
      counts?.set(wholes[i], (counts.get(wholes[i]) ?? 0) + 1);
    }
  }

  /** For one of the fractions, with each number divided by `parts`. NaN if there are none. */
  at(fraction: number, parts: number): number {
    if (this.total === 0) return Number.NaN;
    const { index, share } = quantileRank(this.total, fraction);
    const lower = this.valueAt(index) / parts;
    return share > 0 ? lower + share * (this.valueAt(index + 1) / parts - lower) : lower;
  }

  private place(rank: number): { bin: number; within: number } {
    let bin = 0;
    let within = rank;
    while (bin < BINS - 1 && within >= this.binCounts[bin]) within -= this.binCounts[bin++];
    return { bin, within };
  }

  private binsThatMatter(): (Map<number, number> | undefined)[] {
    const kept = new Array<Map<number, number> | undefined>(BINS).fill(undefined);
    for (const fraction of this.fractions) {
      const { index } = quantileRank(this.total, fraction);
      for (const rank of [index, index + 1]) kept[this.place(rank).bin] = new Map();
    }
    return kept;
  }

  private valueAt(rank: number): number {
    const { bin, within } = this.place(rank);
    let upTo = 0;
    for (const [whole, count] of [...(this.kept?.[bin] ?? [])].sort((a, b) => a[0] - b[0])) {
      upTo += count;
      if (upTo > within) return whole;
    }
    return Number.NaN;
  }
}
