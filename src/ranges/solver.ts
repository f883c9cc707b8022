import type { EcefM } from '../base/geodesy.js';
import type { Atmosphere } from './atmosphere/atmosphere.js';
import { DesignMatrix, LINEAR_REACH_M } from './design-matrix.js';
import { LinearisationPoint, Offset } from './linearisation-point.js';
import type { Ranges, Slots } from './ranges.js';
import { SYSTEM_BAND_COUNT } from './system-band.js';

/** A fix that is kilometres off can swing with its own atmosphere. After this many rounds, the delays are held. */
const ROUNDS_WITH_DELAYS = 6;
const MAX_ROUNDS = 16;
/** A geometry that magnifies the ranges' errors more than 1e5 times is singular, as it is for GDOP. */
const SINGULAR_TRACE = 1e10;
/** For each clock: the sum of weights, and the weighted means of east, north, up, prefit residual and delay slope. */
const MEANS = 6;

/**
 * Weighted least squares for a position and the receiver's clocks. All subsets of an epoch start from one design
 * matrix. Only a fix that lands beyond that matrix's reach needs matrices of its own.
 */
export class Solver {
  readonly ranges: Ranges;
  /** The matrix that all subsets start from. The caller fills it. */
  readonly shared: DesignMatrix;
  /** After `solve`, the fix lies at `offset` from this matrix's linearisation point. */
  design: DesignMatrix;
  readonly offset: Offset = new Offset();
  /** The root of the position block's trace in (HᵀWH)⁻¹. */
  predictedM: number = Number.NaN;
  /** How many more ranges there were than unknowns. */
  redundancy: number = 0;
  /** After `solve`, by clock: how much the receiver's clock adds to its ranges. Stale for a clock with no range. */
  readonly clockM: Float64Array = new Float64Array(SYSTEM_BAND_COUNT);
  private readonly reachM: number;
  private readonly own: DesignMatrix;
  private readonly means: Float64Array = new Float64Array(SYSTEM_BAND_COUNT * MEANS);
  private readonly clocksInUse: Uint8Array = new Uint8Array(SYSTEM_BAND_COUNT);
  private clockCount: number = 0;
  /** The position block of (HᵀWH)⁻¹: ee, en, eu, nn, nu, uu. */
  private readonly covariance: Float64Array = new Float64Array(6);

  /** A step no longer than `reachM` is the last. */
  constructor(ranges: Ranges, atmosphere: Atmosphere | undefined, reachM: number = LINEAR_REACH_M) {
    this.ranges = ranges;
    this.reachM = reachM;
    this.shared = this.design = new DesignMatrix(ranges, atmosphere);
    this.own = new DesignMatrix(ranges, atmosphere);
  }

  /** False where the ranges are too few, their geometry is singular, or no position fits them. */
  solve(subset: Slots): boolean {
    this.design = this.shared;
    for (let round = 1; round <= MAX_ROUNDS && this.step(subset); round++) {
      if (this.offset.lengthM <= this.reachM) return true;
      this.own.linearise(new LinearisationPoint(this.positionM()), subset, round > ROUNDS_WITH_DELAYS);
      this.design = this.own;
    }
    return false;
  }

  // The rest describe the latest fix, and the ranges of its subset.

  positionM(): EcefM {
    return this.design.point.pointAt(this.offset);
  }

  /** What the fix leaves of a range. */
  postfitM(slot: number): number {
    return this.design.prefitAtM(slot, this.offset) - this.clockM[this.ranges.clock[slot]];
  }

  /** The sum of the squared post-fit residuals, in sigmas. */
  squares({ slots, count }: Slots): number {
    let sum = 0;
    for (let k = 0; k < count; k++) sum += this.postfitM(slots[k]) ** 2 * this.ranges.weight[slots[k]];
    return sum;
  }

  /** A range's redundancy number, 1 − w hᵀCh: the share of its error that shows in its own residual. */
  redundancyOf(slot: number): number {
    const { means, design, covariance: c } = this;
    const at = this.ranges.clock[slot] * MEANS;
    const e = design.east[slot] - means[at + 1];
    const n = design.north[slot] - means[at + 2];
    const u = design.up[slot] - means[at + 3];
    const byPosition = e * (c[0] * e + 2 * (c[1] * n + c[2] * u)) + n * (c[3] * n + 2 * c[4] * u) + c[5] * u * u;
    return 1 - this.ranges.weight[slot] * (byPosition + 1 / means[at]);
  }

  /** Replaces values, by slot, with what the fix would leave of them if they were the ranges' errors. */
  keepUnabsorbed(values: Float64Array, { slots, count }: Slots): void {
    const { means, design, covariance: c } = this;
    const { weight, clock } = this.ranges;
    const clockMeans = new Float64Array(SYSTEM_BAND_COUNT);
    const centred = (axis: Float64Array, column: number, slot: number): number =>
      axis[slot] - means[clock[slot] * MEANS + column];
    let [e, n, u] = [0, 0, 0];
    for (let k = 0; k < count; k++) {
      const slot = slots[k];
      const weighted = weight[slot] * values[slot];
      clockMeans[clock[slot]] += weighted / means[clock[slot] * MEANS];
      e += weighted * centred(design.east, 1, slot);
      n += weighted * centred(design.north, 2, slot);
      u += weighted * centred(design.up, 3, slot);
    }
    for (let k = 0; k < count; k++) {
      const slot = slots[k];
      values[slot] -=
        clockMeans[clock[slot]] +
        centred(design.east, 1, slot) * (c[0] * e + c[1] * n + c[2] * u) +
        centred(design.north, 2, slot) * (c[1] * e + c[3] * n + c[4] * u) +
        centred(design.up, 3, slot) * (c[2] * e + c[4] * n + c[5] * u);
    }
  }

  /** One linear solution. Taking each clock's weighted mean out of its rows eliminates the clocks. */
  private step({ slots, count }: Slots): boolean {
    const { weight, clock } = this.ranges;
    const { east, north, up, prefitM, delaySlope } = this.design;
    const { means, clocksInUse, covariance } = this;
    for (let k = 0; k < this.clockCount; k++) {
      for (let i = clocksInUse[k] * MEANS, end = i + MEANS; i < end; i++) means[i] = 0;
    }
    let clocks = 0;
    let weightSum = 0;
    // Sums of products of east, north and up with each other, with the residual (r) and with the delay's slope (s).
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
    }
    this.clockCount = clocks;
    covariance[0] = aee / determinant;
    covariance[1] = aen / determinant;
    covariance[2] = aeu / determinant;
    covariance[3] = ann / determinant;
    covariance[4] = anu / determinant;
    covariance[5] = auu / determinant;
    this.predictedM = Math.sqrt(trace);
    this.redundancy = count - clocks - 3;
    const isRegular = determinant > 0 && trace > 0 && (trace * weightSum) / count < SINGULAR_TRACE;
    return this.redundancy >= 0 && isRegular && Number.isFinite(offset.lengthM);
  }
}
