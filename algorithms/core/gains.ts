/** The entries that each clock has in `linear`. */
export const LINEAR_TERMS = 4;

/**
 * A satellite's gain, as a polynomial of degree two in its direction's east (e), north (n) and up (u). Each field
 * multiplies its name. The terms of lower degree depend on the satellite's clock.
 */
export class Gains {
  ee = Number.NaN;
  en = Number.NaN;
  eu = Number.NaN;
  nn = Number.NaN;
  nu = Number.NaN;
  uu = Number.NaN;
  /** For each clock, the factors of e, n and u, and the constant. */
  linear: Float64Array = new Float64Array(LINEAR_TERMS);
  /** How far rounding may move a value at a unit vector. Its terms can be far larger than their sum. */
  rounding = Number.NaN;

  at(clock: number, e: number, n: number, u: number): number {
    const { linear } = this;
    const first = LINEAR_TERMS * clock;
    return (
      e * (this.ee * e + this.en * n + this.eu * u + linear[first]) +
      n * (this.nn * n + this.nu * u + linear[first + 1]) +
      u * (this.uu * u + linear[first + 2]) +
      linear[first + 3]
    );
  }
}
