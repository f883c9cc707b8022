import { type EcefM, toSite } from '../../base/geodesy.js';
import { LinearisationPoint } from '../../ranges/linearisation-point.js';
import { Ranges } from '../../ranges/ranges.js';
import { Solver } from '../../ranges/solver.js';
import { bySystem, type CoarseRange } from './ranges.js';

/** A receiver position good to tens of metres with fresh orbits: enough for angles, not for surveying. */
export interface CoarseFix {
  readonly positionM: EcefM;
  readonly sigmaM: number;
  /** Ranges beyond those that the position and clocks need. */
  readonly redundancy: number;
  /** The mean squared residual, in sigmas, for each redundant range. */
  readonly misfit: number;
}

/** A step this short leaves the fix within millimetres of the solution. */
const LAST_STEP_M = 100;
const MAX_OUTLIERS = 4;
const GOOD_MISFIT = 6;
const WORST_SIGMA_M = 20_000;

/** How many ranges there are beyond those that the position and a clock a system need. */
export function redundancyOf(ranges: readonly CoarseRange[]): number {
  return ranges.length - bySystem(ranges).length - 3;
}

const solver: Solver = new Solver(new Ranges(), undefined, LAST_STEP_M);

/** The fix of some ranges, with a clock a system. */
export function leastSquares(coarse: readonly CoarseRange[], startM: EcefM): CoarseFix | undefined {
  const { ranges, shared } = solver;
  ranges.all.count = 0;
  coarse.forEach(({ x, y, z, rangeM, sigmaM, system }, slot) => {
    ranges.xM[slot] = x;
    ranges.yM[slot] = y;
    ranges.zM[slot] = z;
    ranges.rangeM[slot] = rangeM;
    ranges.weight[slot] = sigmaM ** -2;
    ranges.clock[slot] = system;
    ranges.all.add(slot);
  });
  shared.linearise(startM === shared.point.originM ? shared.point : new LinearisationPoint(startM), ranges.all);
  if (!solver.solve(ranges.all)) return undefined;
  const { redundancy, predictedM } = solver;
  const misfit = redundancy === 0 ? 0 : solver.squares(ranges.all) / redundancy;
  return { positionM: solver.positionM(), sigmaM: predictedM, redundancy, misfit };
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
