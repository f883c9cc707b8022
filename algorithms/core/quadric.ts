/** A polynomial of degree two in a direction's east (e), north (n) and up (u). Each field multiplies its name. */
export class Quadric {
  ee = Number.NaN;
  en = Number.NaN;
  eu = Number.NaN;
  nn = Number.NaN;
  nu = Number.NaN;
  uu = Number.NaN;
  e = Number.NaN;
  n = Number.NaN;
  u = Number.NaN;
  constant = Number.NaN;

  /** How far rounding may move a value at a unit vector. Its terms can be far larger than their sum. */
  get rounding(): number {
    return 16 * Number.EPSILON * (this.ee + this.nn + this.uu + Math.abs(this.constant));
  }

  at(e: number, n: number, u: number): number {
    return (
      e * (this.ee * e + this.en * n + this.eu * u + this.e) +
      n * (this.nn * n + this.nu * u + this.n) +
      u * (this.uu * u + this.u) +
      this.constant
    );
  }
}
