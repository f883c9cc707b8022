import { solvePositiveDefinite } from '../base/cholesky.js';

export interface DesignRow {
  readonly band: number;
  /** The unit vector to the satellite: east, north and up. */
  readonly direction: readonly number[];
  readonly weight: number;
}

/**
 * W − W H (HᵀWH)⁻¹ Hᵀ W, by rows: the weight that is left to ranges' errors once a fix has absorbed what it can into a
 * position and a clock a band.
 */
export function weightsAfterFix(ranges: readonly DesignRow[]): Float64Array {
  const count = ranges.length;
  const clockWeights = ranges.map(({ band }) =>
    ranges.reduce((sum, other) => sum + (other.band === band ? other.weight : 0), 0),
  );
  const rows = ranges.map(({ band, direction }, i) => {
    const row = [...direction];
    for (const other of ranges) {
      if (other.band !== band) continue;
      for (let axis = 0; axis < 3; axis++) row[axis] -= (other.weight * other.direction[axis]) / clockWeights[i];
    }
    return row;
  });
  const normal = new Float64Array(9);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < 9; k++) normal[k] += ranges[i].weight * rows[i][k % 3] * rows[i][Math.floor(k / 3)];
  }
  const gains = solvePositiveDefinite(normal, rows);
  const left = new Float64Array(count * count);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) {
      const byPosition = rows[i][0] * gains[j][0] + rows[i][1] * gains[j][1] + rows[i][2] * gains[j][2];
      const byClock = ranges[i].band === ranges[j].band ? 1 / clockWeights[i] : 0;
      left[i * count + j] = ranges[i].weight * (Number(i === j) - ranges[j].weight * (byPosition + byClock));
    }
  }
  return left;
}
