import { type EcefM, toSite } from '../../base/geodesy.js';
import { bySystem, type CoarseRange, residualM } from './ranges.js';

/** A receiver position good to tens of metres with fresh orbits: enough for angles, not for surveying. */
export interface CoarseFix {
  readonly positionM: EcefM;
  readonly sigmaM: number;
  /** Ranges beyond those that the position and clocks need. */
  readonly redundancy: number;
  /** The mean squared residual, in sigmas, for each redundant range. */
  readonly misfit: number;
}

const MAX_ROUNDS = 12;
const MAX_OUTLIERS = 4;
const GOOD_MISFIT = 6;
const WORST_SIGMA_M = 20_000;

/** How many ranges there are beyond those that the position and a clock a system need. */
export function redundancyOf(ranges: readonly CoarseRange[]): number {
  return ranges.length - bySystem(ranges).length - 3;
}

/** Weighted least squares by Gauss–Newton. Taking each system's mean out of its rows stands for its clock. */
export function leastSquares(ranges: readonly CoarseRange[], startM: EcefM): CoarseFix | undefined {
  const groups = bySystem(ranges);
  const redundancy = redundancyOf(ranges);
  if (redundancy < 0) return undefined;
  let positionM = startM;
  const row = new Float64Array(4);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    // Sums of products of (x, y, z, residual).
    const sums = new Float64Array(16);
    for (const group of groups) {
      const mean = new Float64Array(4);
      let weightSum = 0;
      for (const range of group) {
        const weight = range.sigmaM ** -2;
        const perM = 1 / Math.hypot(positionM[0] - range.x, positionM[1] - range.y, positionM[2] - range.z);
        row[0] = (positionM[0] - range.x) * perM - mean[0];
        row[1] = (positionM[1] - range.y) * perM - mean[1];
        row[2] = (positionM[2] - range.z) * perM - mean[2];
        row[3] = residualM(range, positionM) - mean[3];
        const share = weight / (weightSum + weight);
        for (let k = 0; k < 16; k++) sums[k] += weightSum * share * row[k >> 2] * row[k & 3];
        for (let k = 0; k < 4; k++) mean[k] += share * row[k];
        weightSum += weight;
      }
    }
    const [a, b, c, u, , d, e, v, , , f, w, , , , squares] = sums;
    const [xx, xy, xz, yy, yz, zz] = [
      d * f - e * e,
      c * e - b * f,
      b * e - c * d,
      a * f - c * c,
      b * c - a * e,
      a * d - b * b,
    ];
    const determinant = a * xx + b * xy + c * xz;
    if (!(determinant > 0)) return undefined;
    const dx = (xx * u + xy * v + xz * w) / determinant;
    const dy = (xy * u + yy * v + yz * w) / determinant;
    const dz = (xz * u + yz * v + zz * w) / determinant;
    positionM = [positionM[0] + dx, positionM[1] + dy, positionM[2] + dz];
    if (Math.hypot(dx, dy, dz) < 100) {
      const misfit = redundancy === 0 ? 0 : (squares - dx * u - dy * v - dz * w) / redundancy;
      return { positionM, sigmaM: Math.sqrt((xx + yy + zz) / determinant), redundancy, misfit };
    }
  }
  return undefined;
}

/** With little redundancy, the height is the only check left. With more, or after a fix up there, it may be an orbit's. */
export function isCredible(fix: CoarseFix, lastM: EcefM): boolean {
  const { heightM } = toSite(fix.positionM);
  const slackM = 1000 + 3 * fix.sigmaM;
  const ceilingM = fix.redundancy >= 2 ? 3e6 : Math.max(15_000, 1.2 * toSite(lastM).heightM);
  return fix.misfit < GOOD_MISFIT && fix.sigmaM < WORST_SIGMA_M && heightM > -slackM && heightM < ceilingM + slackM;
}

/** The receiver's position at one epoch, leaving out up to four bad satellites. Undefined if none is credible. */
export function roughFix(allRanges: readonly CoarseRange[], startM: EcefM = [0, 0, 0]): CoarseFix | undefined {
  let ranges = allRanges;
  let fix = leastSquares(ranges, startM);
  // With most of the checks thrown out, what is left would fit by chance.
  const mostOutliers = Math.min(MAX_OUTLIERS, redundancyOf(ranges) >> 1);
  for (let dropped = 0; dropped < mostOutliers && !(fix && isCredible(fix, startM)); dropped++) {
    const best = ranges
      .map((_, i) => ranges.toSpliced(i, 1))
      .map((rest) => ({ rest, trial: leastSquares(rest, startM) }))
      .filter(({ trial }) => trial && trial.redundancy > 0)
      .sort((p, q) => (p.trial?.misfit ?? 0) - (q.trial?.misfit ?? 0))[0];
    if (!best) return undefined;
    ranges = best.rest;
    fix = best.trial;
  }
  return fix && isCredible(fix, startM) ? fix : undefined;
}
