import { MAX_SATELLITES, type UsableSky } from '../../algorithms/core/sky.js';
import type { MethodId } from '../../algorithms/method-table.js';
import type { Selection } from '../../algorithms/selector.js';

/** A row of `summary.csv`, by its column names. Null is a missing value. */
export interface MethodSummary {
  readonly method: MethodId;
  readonly epochs: number;
  readonly min: number | null;
  readonly max: number | null;
  readonly mean: number | null;
  readonly std: number | null;
  readonly p95: number | null;
  readonly mean_excess_pct: number | null;
  readonly max_excess_pct: number | null;
  readonly optimal_pct: number | null;
  readonly switches: number | null;
  /** Mean GDOP × UERE; only where a UERE was given. */
  readonly rms_error_m?: number | null;
}

export const DECIMALS = 6;

/** Rounds as the outputs do. What is not finite is missing. */
export function rounded(value: number, decimals: number = DECIMALS): number | null {
  return Number.isFinite(value) ? Math.round(value * 10 ** decimals) / 10 ** decimals + 0 : null;
}

/** Of an even number of values, the upper of the middle two. */
export function median(values: readonly number[]): number {
  return new Float64Array(values).sort()[values.length >> 1];
}

/** Where the 95th percentile lies among `count` sorted values: an index, and a share of the way to the next. */
export function p95Rank(count: number): { index: number; share: number } {
  const rank = 0.95 * (count - 1);
  return { index: Math.floor(rank), share: rank - Math.floor(rank) };
}

/** Subsets whose GDOPs differ by less are equally good. */
const SAME_GDOP_PCT = 1e-7;

/** Gathers one method's results over the epochs. */
export class MethodTally {
  private readonly method: MethodId;
  private readonly gdops: Float64Array;
  private readonly lastSubset: Uint16Array = new Uint16Array(MAX_SATELLITES);
  private lastCount: number = 0;
  private count: number = 0;
  private switches: number = 0;
  private compared: number = 0;
  private optimal: number = 0;
  private excessSumPct: number = 0;
  private maxExcessPct: number = Number.NEGATIVE_INFINITY;

  constructor(method: MethodId, epochCount: number) {
    this.method = method;
    this.gdops = new Float64Array(epochCount);
  }

  /** `bestGdop` is NaN where there is no Best-N to compare with. */
  add({ outcome, gdop, indices, count }: Selection, sky: UsableSky, bestGdop: number): void {
    if (outcome !== 'selected') return;
    let isSwitch = count !== this.lastCount;
    for (let i = 0; i < count; i++) {
      if (this.lastSubset[i] !== sky.id[indices[i]]) isSwitch = true;
      this.lastSubset[i] = sky.id[indices[i]];
    }
    this.lastCount = count;
    if (isSwitch && this.count > 0) this.switches++;
    this.gdops[this.count++] = gdop;

    if (Number.isNaN(bestGdop)) return;
    const excessPct = 100 * (gdop / bestGdop - 1);
    this.compared++;
    this.excessSumPct += excessPct;
    if (excessPct > this.maxExcessPct) this.maxExcessPct = excessPct;
    if (excessPct < SAME_GDOP_PCT) this.optimal++;
  }

  summary(uereM: number | undefined): MethodSummary {
    const { count, compared } = this;
    const sorted = this.gdops.subarray(0, count).sort();
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < count; i++) sum += sorted[i];
    const mean = sum / count;
    for (let i = 0; i < count; i++) squares += (sorted[i] - mean) ** 2;
    const { index, share } = p95Rank(count);
    return {
      method: this.method,
      epochs: count,
      min: rounded(sorted[0]),
      max: rounded(sorted[count - 1]),
      mean: rounded(mean),
      std: count > 1 ? rounded(Math.sqrt(squares / (count - 1))) : null,
      p95: rounded(sorted[index] + (share > 0 ? share * (sorted[index + 1] - sorted[index]) : 0)),
      mean_excess_pct: rounded(this.excessSumPct / compared),
      max_excess_pct: rounded(this.maxExcessPct),
      optimal_pct: rounded((100 * this.optimal) / compared),
      switches: count > 0 ? this.switches : null,
      ...(uereM === undefined ? {} : { rms_error_m: rounded(mean * uereM) }),
    };
  }
}
