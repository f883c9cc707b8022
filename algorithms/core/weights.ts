import type { Problem } from './problem.js';
import { MAX_SATELLITES } from './sky.js';

export type Weighting = 'none' | 'el' | 'elcnr';

export const UNIT_WEIGHTS = new Float64Array(MAX_SATELLITES).fill(1);

const MULTIPATH_FREE_DBHZ = 51;

/** The paper's satellite weights, each kind computed at most once a revision of the problem. */
export class Weights {
  private readonly el = new Float64Array(MAX_SATELLITES);
  private readonly elcnr = new Float64Array(MAX_SATELLITES);
  private elRevision = -1;
  private elcnrRevision = -1;
  private hasCn0 = false;

  constructor(private readonly problem: Problem) {}

  /** Weights by satellite, or undefined where they need C/N0 and no satellite has one. */
  get(weighting: Weighting): Float64Array | undefined {
    const { revision } = this.problem;
    if (weighting === 'none') return UNIT_WEIGHTS;
    if (weighting === 'el') {
      if (this.elRevision !== revision) this.weighByElevation();
      this.elRevision = revision;
      return this.el;
    }
    if (this.elcnrRevision !== revision) this.hasCn0 = this.weighByElevationAndCn0();
    this.elcnrRevision = revision;
    return this.hasCn0 ? this.elcnr : undefined;
  }

  /** Eq. 12: cos² θ. */
  private weighByElevation(): void {
    const { count, east, north } = this.problem.sky;
    for (let i = 0; i < count; i++) this.el[i] = east[i] * east[i] + north[i] * north[i];
  }

  /** Eq. 14–16: θ/θmax + (1 + α)·CN0/CN0max, where 1 + α = 2 / (1 + 1/√R). */
  private weighByElevationAndCn0(): boolean {
    const { count, elevationDeg, cn0DbHz } = this.problem.sky;
    let highestDeg = 0;
    let strongestDbHz = 0;
    let weakestDbHz = Number.POSITIVE_INFINITY;
    for (let i = 0; i < count; i++) {
      if (elevationDeg[i] > highestDeg) highestDeg = elevationDeg[i];
      if (cn0DbHz[i] > strongestDbHz) strongestDbHz = cn0DbHz[i];
      if (cn0DbHz[i] > 0 && cn0DbHz[i] < weakestDbHz) weakestDbHz = cn0DbHz[i];
    }
    if (strongestDbHz === 0) return false;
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
