import type { Ionosphere } from './atmosphere/ionosphere.js';
import { DesignMatrix, LINEAR_REACH_M } from './design-matrix.js';
import { LinearisationPoint, Offset } from './linearisation-point.js';
import type { Ranges, Slots } from './ranges.js';
import { SYSTEM_BAND_COUNT } from './system-band.js';

/** A fix that is kilometres off can swing with its own atmosphere. After this many rounds, the delays are held. */
const ROUNDS_WITH_DELAYS = 6;
const MAX_ROUNDS = 16;
/** A geometry that magnifies the ranges' errors more than 1e5 times is singular, as it is for GDOP. */
const SINGULAR_TRACE = 1e10;
/** For each clock: the sum of weights, and the weighted means of east, north, up, excess and delay slope. */
const MEANS = 6;

/**
 * Weighted least squares for a position and the receiver's clocks. All subsets of an epoch start from one view of its
 * ranges. Only a fix that lands beyond that view's reach needs views of its own.
 */
export class Solver {
  /** The view that all subsets start from. The caller takes it. */
  readonly shared: DesignMatrix;
  /** After `solve`, the fix lies at `offset` from the vantage of `view`. */
  view: DesignMatrix;
  readonly offset: Offset = new Offset();
  /** The root of the position block's trace in (HᵀWH)⁻¹. */
  predictedM: number = Number.NaN;
  /** How many more ranges there were than unknowns. */
  redundancy: number = 0;
  /** After `solve`, by clock: how much the receiver's clock adds to its ranges. Stale for a clock with no range. */
  readonly clockM: Float64Array = new Float64Array(SYSTEM_BAND_COUNT);
  private readonly ranges: Ranges;
  private readonly own: DesignMatrix;
  private readonly means: Float64Array = new Float64Array(SYSTEM_BAND_COUNT * MEANS);
  private readonly clocksInUse: Uint8Array = new Uint8Array(SYSTEM_BAND_COUNT);

  constructor(ranges: Ranges, ionosphere: Ionosphere) {
    this.ranges = ranges;
    this.shared = this.view = new DesignMatrix(ranges, ionosphere);
    this.own = new DesignMatrix(ranges, ionosphere);
  }

  /** False where the ranges are too few, their geometry is singular, or no position fits them. */
  solve(subset: Slots): boolean {
    this.view = this.shared;
    for (let round = 1; round <= MAX_ROUNDS && this.step(subset); round++) {
      if (this.offset.lengthM <= LINEAR_REACH_M) return true;
      this.own.take(new LinearisationPoint(this.view.vantage.pointAt(this.offset)), subset, round > ROUNDS_WITH_DELAYS);
      this.view = this.own;
    }
    return false;
  }

  /** One linear solution. Taking each clock's weighted mean out of its rows eliminates the clocks. */
  private step({ slots, count }: Slots): boolean {
    const { weight, clock } = this.ranges;
    const { east, north, up, prefitM, delaySlope } = this.view;
    const { means, clocksInUse } = this;
    let clocks = 0;
    let weightSum = 0;
    // Sums of products of east, north and up with each other, with the excess (r) and with the delay's slope (s).
    let [ee, en, eu, nn, nu, uu, er, nr, ur, es, ns, us] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let k = 0; k < count; k++) {
      const slot = slots[k];
      const at = clock[slot] * MEANS;
      if (means[at] === 0) clocksInUse[clocks++] = clock[slot];
      const e = east[slot] - means[at + 1];
      const n = north[slot] - means[at + 2];
      const u = up[slot] - means[at + 3];
      const r = prefitM[slot] - means[at + 4];
      const s = delaySlope[slot] - means[at + 5];
      const share = weight[slot] / (means[at] + weight[slot]);
      const w = means[at] * share;
      ee += w * e * e;
      en += w * e * n;
      eu += w * e * u;
      nn += w * n * n;
      nu += w * n * u;
      uu += w * u * u;
      er += w * e * r;
      nr += w * n * r;
      ur += w * u * r;
      es += w * e * s;
      ns += w * n * s;
      us += w * u * s;
      means[at] += weight[slot];
      means[at + 1] += share * e;
      means[at + 2] += share * n;
      means[at + 3] += share * u;
      means[at + 4] += share * r;
      means[at + 5] += share * s;
      weightSum += weight[slot];
    }

    // The adjugate of the 3 × 3 normal matrix.
    const aee = nn * uu - nu * nu;
    const aen = eu * nu - en * uu;
    const aeu = en * nu - eu * nn;
    const ann = ee * uu - eu * eu;
    const anu = en * eu - ee * nu;
    const auu = ee * nn - en * en;
    const determinant = ee * aee + en * aen + eu * aeu;
    const trace = (aee + ann + auu) / determinant;
    // The troposphere thins with the fix's own height. This is where repeating the step would settle.
    const feedback = (aeu * es + anu * ns + auu * us) / determinant;
    const plainUp = -(aeu * er + anu * nr + auu * ur) / determinant;
    const climbM = feedback < 0.5 ? plainUp / (1 - feedback) : 0;
    er -= climbM * es;
    nr -= climbM * ns;
    ur -= climbM * us;
    const { offset } = this;
    offset.east = -(aee * er + aen * nr + aeu * ur) / determinant;
    offset.north = -(aen * er + ann * nr + anu * ur) / determinant;
    offset.up = -(aeu * er + anu * nr + auu * ur) / determinant;

    for (let k = 0; k < clocks; k++) {
      const at = clocksInUse[k] * MEANS;
      const nearerM = means[at + 1] * offset.east + means[at + 2] * offset.north + means[at + 3] * offset.up;
      this.clockM[clocksInUse[k]] = means[at + 4] + nearerM - means[at + 5] * climbM;
      for (let i = at; i < at + MEANS; i++) means[i] = 0;
    }
    this.predictedM = Math.sqrt(trace);
    this.redundancy = count - clocks - 3;
    const isRegular = determinant > 0 && trace > 0 && (trace * weightSum) / count < SINGULAR_TRACE;
    return this.redundancy >= 0 && isRegular && Number.isFinite(offset.lengthM);
  }
}
