import { SubsetFix } from '../ranges/subset-fixes.js';

/** A method's fix at one epoch, with its error. */
export class Fix extends SubsetFix {
  /** With north and up, the fix less the truth, on the truth's axes. NaN where the epoch has no truth. */
  eastErrorM: number = Number.NaN;
  northErrorM: number = Number.NaN;
  upErrorM: number = Number.NaN;

  override clear(): void {
    super.clear();
    this.eastErrorM = this.northErrorM = this.upErrorM = Number.NaN;
  }
}
