/** The position that one method's subset gives at one epoch. NaN is a missing value. An instance is reused. */
export class Fix {
  isFixed: boolean = false;
  /** Whether a satellite of the subset had no usable pseudorange. The fix, if there is one, is from the rest. */
  lacksRange: boolean = false;
  latitudeDeg: number = Number.NaN;
  longitudeDeg: number = Number.NaN;
  /** Of the antenna, above the WGS 84 ellipsoid. */
  heightM: number = Number.NaN;
  /** With north and up, the fix less the truth, on the truth's axes. NaN where the epoch has no truth. */
  eastErrorM: number = Number.NaN;
  northErrorM: number = Number.NaN;
  upErrorM: number = Number.NaN;
  /** The 3-D RMS error that the noise model predicts. */
  predictedM: number = Number.NaN;

  clear(): void {
    this.isFixed = this.lacksRange = false;
    this.latitudeDeg = this.longitudeDeg = this.heightM = this.predictedM = Number.NaN;
    this.eastErrorM = this.northErrorM = this.upErrorM = Number.NaN;
  }
}
