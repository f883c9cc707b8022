import { Subset } from '../core/subset.js';
import type { LevelScorer } from './scorer.js';

/** Ratios that differ by less than this share are equal. It is wider than a DOP's, as a level is a root. */
export const RATIO_TIE = 1e-10;

/** The best subset that a search has met. Of equally good ones it holds the first in dictionary order. */
export class LeastRatio {
  readonly subset: Subset = new Subset();
  /** Infinite while no subset with a level has been met. */
  ratio: number = Number.POSITIVE_INFINITY;

  constructor(private readonly scorer: LevelScorer) {}

  /** A subset with a greater ratio than this can be passed over. */
  get ceiling(): number {
    return this.ratio * (1 + RATIO_TIE);
  }

  reset(): void {
    this.subset.count = 0;
    this.ratio = Number.POSITIVE_INFINITY;
  }

  offer(candidate: Subset, ratio: number = this.scorer.ratioOf(candidate, this.ceiling)): void {
    if (!(ratio <= this.ceiling && Number.isFinite(ratio))) return;
    if (ratio < this.ratio * (1 - RATIO_TIE) || candidate.precedes(this.subset)) this.subset.copy(candidate);
    if (ratio < this.ratio) this.ratio = ratio;
  }
}
