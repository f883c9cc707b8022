import type { UsableSky } from '../../algorithms/core/sky.js';
import { isAvailable, type ProtectionLevels } from '../../algorithms/integrity/levels.js';
import type { Selection } from '../../algorithms/selector.js';
import type { Fix } from './fix.js';
import type { EpochSeries } from './paired.js';

/** Subsets whose DOPs differ by less are equally good. */
const SAME_DOP_PCT = 1e-7;

/** The values that a method's quantiles come from, each list ascending. */
export interface Samples {
  /** The objective's DOP at each epoch with a result. */
  readonly dops: Float64Array;
  /** The horizontal error of each fix that has a truth. */
  readonly horizontalM: Float64Array;
  /** The vertical protection level at each epoch that has one. */
  readonly vplM: Float64Array;
}

/** Those that are not NaN, which sorts last. */
function sortedInPlace(values: Float64Array): Float64Array {
  let count = values.sort().length;
  while (count > 0 && Number.isNaN(values[count - 1])) count--;
  return values.subarray(0, count);
}

/** Gathers one method's results over the epochs. The table of columns reads its fields. */
export class MethodTally implements EpochSeries {
  readonly method: string;
  epochs: number = 0;
  gdopSum: number = 0;
  switches: number = 0;
  handovers: number = 0;
  /** Epochs with an optimum to compare with. */
  compared: number = 0;
  optimal: number = 0;
  excessSumPct: number = 0;
  maxExcessPct: number = Number.NEGATIVE_INFINITY;
  /** NaN unless positions are computed. */
  fixes: number;
  /** Epochs at which a satellite of the subset had no range. */
  shortOfRanges: number = 0;
  /** Fixes that have a truth. */
  measured: number = 0;
  horizontalSquaresM2: number = 0;
  verticalSquaresM2: number = 0;
  /** The predicted variances of the fixes that have a truth, and of all. */
  measuredPredictedM2: number = 0;
  predictedM2: number = 0;
  /** Epochs at which the integrity limits hold. */
  available: number = 0;
  /** Undefined without integrity. */
  readonly limits: ProtectionLevels | undefined;
  readonly dops: Float64Array;
  readonly horizontalM: Float64Array;
  readonly upM: Float32Array;
  private readonly vplM: Float64Array;
  /** By satellite id, the count of epochs when it was last in the subset. */
  private readonly lastChosenAt: Int32Array;
  private lastCount: number = 0;

  constructor(method: string, epochCount: number, idCount: number, hasPositions: boolean, limits?: ProtectionLevels) {
    this.limits = limits;
    this.vplM = new Float64Array(limits ? epochCount : 0).fill(Number.NaN);
    this.method = method;
    this.fixes = hasPositions ? 0 : Number.NaN;
    this.dops = new Float64Array(epochCount).fill(Number.NaN);
    this.horizontalM = new Float64Array(hasPositions ? epochCount : 0).fill(Number.NaN);
    this.upM = new Float32Array(this.horizontalM.length);
    this.lastChosenAt = new Int32Array(idCount);
  }

  add(epoch: number, { outcome, dop, gdop, indices, count, optimumDop, levels }: Selection, sky: UsableSky): void {
    if (outcome !== 'selected') return;
    const { lastChosenAt, epochs } = this;
    let entered = 0;
    for (let i = 0; i < count; i++) {
      const satellite = sky.id[indices[i]];
      if (lastChosenAt[satellite] !== epochs) entered++;
      lastChosenAt[satellite] = epochs + 1;
    }
    if (epochs > 0 && (entered > 0 || count !== this.lastCount)) this.switches++;
    this.handovers += entered;
    this.lastCount = count;
    this.dops[epoch] = dop;
    this.epochs++;
    this.gdopSum += gdop;
    if (this.limits !== undefined) {
      this.vplM[epoch] = levels.vplM;
      if (isAvailable(levels, this.limits)) this.available++;
    }
    if (Number.isNaN(optimumDop)) return;
    const excessPct = 100 * (dop / optimumDop - 1);
    this.compared++;
    this.excessSumPct += excessPct;
    if (excessPct > this.maxExcessPct) this.maxExcessPct = excessPct;
    if (excessPct < SAME_DOP_PCT) this.optimal++;
  }

  addFix(epoch: number, { isFixed, lacksRange, eastErrorM, northErrorM, upErrorM, predictedM }: Fix): void {
    if (lacksRange) this.shortOfRanges++;
    if (!isFixed) return;
    this.fixes++;
    this.predictedM2 += predictedM * predictedM;
    if (Number.isNaN(upErrorM)) return;
    const horizontalM2 = eastErrorM * eastErrorM + northErrorM * northErrorM;
    this.horizontalM[epoch] = Math.sqrt(horizontalM2);
    this.upM[epoch] = upErrorM;
    this.measured++;
    this.measuredPredictedM2 += predictedM * predictedM;
    this.horizontalSquaresM2 += horizontalM2;
    this.verticalSquaresM2 += upErrorM * upErrorM;
  }

  /** Call it once, and last: to save memory it sorts the series themselves. */
  samples(): Samples {
    return {
      dops: sortedInPlace(this.dops),
      horizontalM: sortedInPlace(this.horizontalM),
      vplM: sortedInPlace(this.vplM),
    };
  }
}
