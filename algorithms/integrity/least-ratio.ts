import { Subset } from '../core/subset.js';
import { Budget } from '../exact/budget.js';
import { fewestVerticalSigmas } from './fault-modes.js';
import type { ProtectionLevels } from './levels.js';
import type { ModelledSky } from './modelled-sky.js';
import { LevelScorer } from './scorer.js';

/** Ratios that differ by less than this share are equal. It is wider than a DOP's, as a level is a root. */
export const RATIO_TIE = 1e-10;
/** Bounds are eased by this share, so that their rounding rules out no subset that ties. */
export const BOUND_MARGIN = 1e-6;

/** Work is counted in units of about twenty multiplications. */
const ROW_WORK = 3;

/**
 * One epoch's search for the least worst ratio: the best subset met so far, and the work spent. Of equally good subsets
 * it holds the first in dictionary order.
 */
export class LeastRatio {
  readonly best: Subset = new Subset();
  /** Infinite while no subset with a level has been met. */
  ratio: number = Number.POSITIVE_INFINITY;
  /** A subset with less vertical information than this cannot equal the best. */
  leastInformation: number = 0;
  budget: Budget = new Budget();
  private readonly scorer: LevelScorer;
  private readonly fewestSigmas = fewestVerticalSigmas();

  constructor(
    readonly sky: ModelledSky,
    readonly limits: ProtectionLevels,
  ) {
    this.scorer = new LevelScorer(sky, limits);
  }

  reset(): void {
    this.best.count = this.leastInformation = 0;
    this.ratio = Number.POSITIVE_INFINITY;
    this.budget = new Budget();
  }

  /**
   * The vertical information that a subset needs for a ratio. No estimator's vertical variance is below the inverse of
   * it, and that holds up both the accuracy and the fault-free term of the VPL.
   */
  informationFor(ratio: number): number {
    const { limits, sky } = this;
    const sigmaM = (ratio * limits.vplM - sky.leastVerticalBiasM) / this.fewestSigmas;
    return (1 - BOUND_MARGIN) / Math.min((ratio * limits.accuracyM) ** 2, sigmaM ** 2 * sky.mostTypicalShare);
  }

  /** Weighs a subset, and returns its ratio. That may be infinite if it is above `toBeat`, which the best is not. */
  offer(candidate: Subset, toBeat: number = this.ratio): number {
    const { scorer } = this;
    scorer.rowCount = 0;
    const ratio = scorer.ratioOf(candidate, toBeat * (1 + RATIO_TIE));
    this.budget.spend(ROW_WORK * scorer.rowCount);
    if (!(ratio <= this.ratio * (1 + RATIO_TIE) && Number.isFinite(ratio))) return ratio;
    if (ratio < this.ratio * (1 - RATIO_TIE) || candidate.precedes(this.best)) this.best.copy(candidate);
    if (ratio < this.ratio) [this.ratio, this.leastInformation] = [ratio, this.informationFor(ratio)];
    return ratio;
  }
}
