import type { Geometry } from './geometry.js';
import { MAX_SATELLITES } from './sky.js';

export type Weighting = 'none' | 'el' | 'elcnr' | 'variance';

export const UNIT_WEIGHTS = new Float64Array(MAX_SATELLITES).fill(1);

const NO_WEIGHTS = new Float64Array(0);

const MULTIPATH_FREE_DBHZ = 51;

/** A σ counts as at most 10,000 times the sky's least: rounding would swallow a smaller weight. */
const LEAST_SIGMA_RATIO = 1e-4;

/** Satellites' weights, each kind computed at most once a sky. */
export class Weights {
  private el: Float64Array = NO_WEIGHTS;
  private elcnr: Float64Array = NO_WEIGHTS;
  private variance: Float64Array = NO_WEIGHTS;
  private elRevision = -1;
  private elcnrRevision = -1;
  private varianceRevision = -1;
  private hasCn0 = false;
  private leastSigmaM = Number.NaN;

  constructor(private readonly geometry: Geometry) {}

  /** False where the weights need C/N0 and no satellite has one. */
  exist(weighting: Weighting): boolean {
    if (weighting !== 'elcnr') return true;
    const { revision } = this.geometry;
    if (this.elcnrRevision !== revision) this.hasCn0 = this.weighByElevationAndCn0();
    this.elcnrRevision = revision;
    return this.hasCn0;
  }

  /** By satellite. */
  of(weighting: Weighting): Float64Array {
    const { revision } = this.geometry;
    if (weighting === 'none') return UNIT_WEIGHTS;
    if (weighting === 'el') {
      if (this.elRevision !== revision) this.weighByElevation();
      this.elRevision = revision;
      return this.el;
    }
    if (weighting === 'variance') {
      if (this.varianceRevision !== revision) this.weighByVariance();
      this.varianceRevision = revision;
      return this.variance;
    }
    if (!this.exist(weighting)) throw new Error('the elcnr weights were asked of a sky with no C/N0');
    return this.elcnr;
  }

  /** What a DOP under the weights last given must be multiplied by, to undo their scaling. */
  unitOf(weighting: Weighting): number {
    return weighting === 'variance' ? this.leastSigmaM : 1;
  }

  /** 1/σ², scaled so that the greatest is 1: no choice then depends on the unit of σ. */
  private weighByVariance(): void {
    const { count, sigmaM } = this.geometry.sky;
    this.variance = this.geometry.fit(this.variance);
    let leastM = Number.POSITIVE_INFINITY;
    for (let i = 0; i < count; i++) if (sigmaM[i] < leastM) leastM = sigmaM[i];
    for (let i = 0; i < count; i++) {
      const ratio = leastM / sigmaM[i];
      this.variance[i] = ratio > LEAST_SIGMA_RATIO ? ratio * ratio : LEAST_SIGMA_RATIO * LEAST_SIGMA_RATIO;
    }
    this.leastSigmaM = leastM;
  }

  /** Eq. 12: cos² θ. */
  private weighByElevation(): void {
    const { count, east, north } = this.geometry.sky;
    this.el = this.geometry.fit(this.el);
    for (let i = 0; i < count; i++) this.el[i] = east[i] * east[i] + north[i] * north[i];
  }

  /** Eq. 14–16: θ/θmax + (1 + α)·CN0/CN0max, where 1 + α = 2 / (1 + 1/√R). */
  private weighByElevationAndCn0(): boolean {
    const { count, elevationDeg, cn0DbHz } = this.geometry.sky;
    let highestDeg = 0;
    let strongestDbHz = 0;
    let weakestDbHz = Number.POSITIVE_INFINITY;
    for (let i = 0; i < count; i++) {
      if (elevationDeg[i] > highestDeg) highestDeg = elevationDeg[i];
      if (cn0DbHz[i] > strongestDbHz) strongestDbHz = cn0DbHz[i];
      if (cn0DbHz[i] > 0 && cn0DbHz[i] < weakestDbHz) weakestDbHz = cn0DbHz[i];
    }
    if (strongestDbHz === 0) return false;
    this.elcnr = this.geometry.fit(this.elcnr);
    for (let i = 0; i < count; i++) {
      const levelDbHz = cn0DbHz[i] > 0 ? cn0DbHz[i] : weakestDbHz;
      const lossDb = Math.max(0, MULTIPATH_FREE_DBHZ - levelDbHz);
      const multipath = 2 / (1 + Math.exp(lossDb * (-Math.LN10 / 40)));
      const height = elevationDeg[i] > 0 ? elevationDeg[i] / highestDeg : 0;
      this.elcnr[i] = height + (multipath * levelDbHz) / strongestDbHz;
    }
    return true;
  }
}
