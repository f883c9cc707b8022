import { solvePositiveDefinite } from '../base/cholesky.js';
import { SYSTEM_BAND_COUNT } from '../ranges/system-band.js';

export interface DesignRow {
  readonly band: number;
  /** The unit vector to the satellite: east, north and up. */
  readonly direction: readonly number[];
  readonly weight: number;
}

const AXES: readonly (readonly number[])[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/**
 * W − W H (HᵀWH)⁻¹ Hᵀ W: the weight that is left to ranges' errors once a fix has absorbed what it can into a position
 * and a clock a band. It holds one epoch's at a time.
 */
export class Absorption {
  private ranges: readonly DesignRow[] = [];
  private readonly clockWeights: Float64Array = new Float64Array(SYSTEM_BAND_COUNT);
  private readonly clockSums: Float64Array = new Float64Array(3 * SYSTEM_BAND_COUNT);
  /** Three numbers a range: its direction less its clock's mean one, and that times the position's covariance. */
  private rows: Float64Array = new Float64Array(0);
  private gains: Float64Array = new Float64Array(0);

  take(ranges: readonly DesignRow[]): void {
    if (this.rows.length < 3 * ranges.length) {
      this.rows = new Float64Array(3 * ranges.length);
      this.gains = new Float64Array(3 * ranges.length);
    }
    const { clockWeights, clockSums, rows, gains } = this;
    this.ranges = ranges;
    clockWeights.fill(0);
    clockSums.fill(0);
    for (let i = 0; i < ranges.length; i++) {
      const { band, direction, weight } = ranges[i];
      clockWeights[band] += weight;
      for (let axis = 0; axis < 3; axis++) clockSums[3 * band + axis] += weight * direction[axis];
    }
    const normal = new Float64Array(9);
    for (let i = 0; i < ranges.length; i++) {
      const { band, direction, weight } = ranges[i];
      for (let axis = 0; axis < 3; axis++) {
        rows[3 * i + axis] = direction[axis] - clockSums[3 * band + axis] / clockWeights[band];
        for (let k = 0; k <= axis; k++) normal[3 * axis + k] += weight * rows[3 * i + axis] * rows[3 * i + k];
      }
    }
    const covariance = solvePositiveDefinite(normal, AXES);
    for (let axis = 0; axis < 3; axis++) {
      const c = covariance[axis];
      for (let at = 0; at < 3 * ranges.length; at += 3) {
        gains[at + axis] = c[0] * rows[at] + c[1] * rows[at + 1] + c[2] * rows[at + 2];
      }
    }
  }

  /** The matrix's entry for two ranges. On the diagonal it is the range's weight times its redundancy number. */
  between(i: number, j: number): number {
    const { ranges, rows, gains } = this;
    const { band, weight } = ranges[i];
    const byPosition =
      rows[3 * i] * gains[3 * j] + rows[3 * i + 1] * gains[3 * j + 1] + rows[3 * i + 2] * gains[3 * j + 2];
    const byClock = band === ranges[j].band ? 1 / this.clockWeights[band] : 0;
    return weight * ((i === j ? 1 : 0) - ranges[j].weight * (byPosition + byClock));
  }

  /** Multiplies the ranges' errors by the matrix, in place, which gives their weighted post-fit residuals. */
  apply(errorsM: Float64Array): void {
    const { ranges, rows, gains, clockWeights, clockSums } = this;
    let [east, north, up] = [0, 0, 0];
    clockSums.fill(0, 0, SYSTEM_BAND_COUNT);
    for (let i = 0; i < ranges.length; i++) {
      const weighted = ranges[i].weight * errorsM[i];
      clockSums[ranges[i].band] += weighted;
      east += weighted * gains[3 * i];
      north += weighted * gains[3 * i + 1];
      up += weighted * gains[3 * i + 2];
    }
    for (let i = 0; i < ranges.length; i++) {
      const { band, weight } = ranges[i];
      const byPosition = rows[3 * i] * east + rows[3 * i + 1] * north + rows[3 * i + 2] * up;
      errorsM[i] = weight * (errorsM[i] - byPosition - clockSums[band] / clockWeights[band]);
    }
  }
}
