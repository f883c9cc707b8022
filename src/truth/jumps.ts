// Finds the rows where a track jumps away from its own path. The track shows where it breaks; the fixes only tell which
// side of a break is wrong. So an epoch is never left out because its fix is bad.

import type { TrackPoint } from '../../parsers/truth/truth-file.js';
import { distanceM, type EcefM, toEcefM } from '../base/geodesy.js';
import { median } from '../base/statistics.js';
import { type SampleSolver, spread } from '../calibration/sample-fixes.js';
import type { StoredEpoch } from '../observations/table.js';
import { bracket, indexAt, LONGEST_GAP_S, type TruePoint, trackAt } from './interpolation.js';
import { ELSEWHERE_M } from './mistakes.js';

/** The rows that were left out, with the time and size of the first jump. */
export interface Jumped {
  readonly count: number;
  readonly firstS: number;
  readonly sizeM: number;
}

interface Jump {
  /** The index of the point after it. */
  readonly at: number;
  /** The step, less what the steps around it lead one to expect. */
  readonly offsetM: EcefM;
  readonly isImpossible: boolean;
}

/** A step is a jump if it is so many metres from the expected one, and so many times further than those around it. */
const LEAST_JUMP_M = 10;
const JUMP_TIMES = 8;
/** The steps on each side that say what to expect. */
const STEPS_AROUND = 4;
/** Twice gravity: more than a car, a ship or an airliner does. */
const MOST_ACCELERATION_M_PER_S2 = 20;
/** One offset explains another if taking it out leaves no more than this share. */
const LEFT_SHARE = 1 / 3;
const SAMPLE_FIXES = 9;
const ELSEWHERE_SIGMAS = 10;
const ORIGIN: EcefM = [0, 0, 0];

function byAxis(of: (axis: number) => number): EcefM {
  return [of(0), of(1), of(2)];
}

function sizeM(offsetM: EcefM): number {
  return distanceM(offsetM, ORIGIN);
}

function findJumps(points: readonly TrackPoint[], from: number, to: number): Jump[] {
  const placesM = points.slice(from, to + 1).map(({ site }) => toEcefM(site));
  const stepS = (step: number): number => points[from + step + 1].gpsSeconds - points[from + step].gpsSeconds;
  const velocities = placesM
    .slice(1)
    .map((toM, step) => byAxis((axis) => (toM[axis] - placesM[step][axis]) / stepS(step)));
  return velocities.flatMap((velocity, step) => {
    const isLike = (other: EcefM | undefined): boolean =>
      !other || distanceM(velocity, other) * stepS(step) < LEAST_JUMP_M;
    if (isLike(velocities[step - 1]) && isLike(velocities[step + 1])) return [];
    const around = velocities.slice(Math.max(0, step - STEPS_AROUND), step + STEPS_AROUND + 1);
    const expected = byAxis((axis) => median(around.map((other) => other[axis])));
    const offsetM = byAxis((axis) => (velocity[axis] - expected[axis]) * stepS(step));
    const usualM = median(around.map((other) => distanceM(other, expected))) * stepS(step);
    if (sizeM(offsetM) < Math.max(LEAST_JUMP_M, JUMP_TIMES * usualM)) return [];
    return {
      at: from + step + 1,
      offsetM,
      isImpossible: sizeM(offsetM) > MOST_ACCELERATION_M_PER_S2 * stepS(step) ** 2,
    };
  });
}

function explains(offsetM: EcefM, otherM: EcefM, sign: number = 1): boolean {
  return sizeM(byAxis((axis) => offsetM[axis] - sign * otherM[axis])) <= LEFT_SHARE * sizeM(offsetM);
}

/** The stretch of a track between two jumps, or a jump and an end. */
interface TrackStretch {
  readonly points: readonly TrackPoint[];
  readonly into: Jump | undefined;
  readonly outOf: Jump | undefined;
}

/** Whether the fixes show the stretch to be displaced: by one of its jumps, or by kilometres. Undefined without fixes. */
function isDisplaced(
  { points, into, outOf }: TrackStretch,
  observed: readonly StoredEpoch[],
  solver: SampleSolver,
): boolean | undefined {
  const [first, last] = [points[0], points[points.length - 1]].map(({ gpsSeconds }) => indexAt(observed, gpsSeconds));
  const epochs = observed.slice(Math.max(0, first), last + 2).filter(({ gpsSeconds }) => bracket(points, gpsSeconds));
  const fixes = solver.fixAll(spread(epochs, SAMPLE_FIXES));
  if (fixes.length === 0) return undefined;
  const truthsM = fixes.map(({ epoch }) => trackAt(points, epoch.gpsSeconds)?.originM ?? ORIGIN);
  const missM = byAxis((axis) => median(fixes.map(({ positionM }, at) => truthsM[at][axis] - positionM[axis])));
  if (sizeM(missM) > ELSEWHERE_M + ELSEWHERE_SIGMAS * median(fixes.map(({ sigmaM }) => sigmaM))) return true;
  return (!!into && explains(missM, into.offsetM)) || (!!outOf && explains(missM, outOf.offsetM, -1));
}

/** The track without its displaced stretches. Only the part around the observations is looked at. */
export function withoutJumps(
  points: readonly TrackPoint[],
  observed: readonly StoredEpoch[],
  solver: SampleSolver,
): { points: readonly TruePoint[]; jumped?: Jumped } {
  const from = Math.max(0, indexAt(points, observed[0].gpsSeconds - LONGEST_GAP_S));
  const to = Math.min(points.length - 1, indexAt(points, observed[observed.length - 1].gpsSeconds + LONGEST_GAP_S) + 1);
  const jumps = findJumps(points, from, to);
  if (jumps.length === 0) return { points };
  const stretches = [undefined, ...jumps].map(
    (into, at): TrackStretch => ({ points: points.slice(into?.at ?? 0, jumps[at]?.at), into, outOf: jumps[at] }),
  );
  const verdicts = stretches.map((stretch) => isDisplaced(stretch, observed, solver));
  // A track that is elsewhere throughout is another receiver's, which is for the caller to say.
  if (!verdicts.includes(false)) return { points };
  const isWrong: boolean[] = [];
  for (const [at, { points: own, into, outOf }] of stretches.entries()) {
    // In a city the fixes may be too poor to tell, but nothing leaps aside and back. Between two such leaps, the track is sound.
    const isLeap = !!into?.isImpossible && !!outOf?.isImpossible && explains(into.offsetM, outOf.offsetM, -1);
    isWrong.push(verdicts[at] === true || (isLeap && !isWrong[at - 1] && 2 * own.length < to - from));
  }
  const kept = stretches.flatMap(({ points: own, into }, at): readonly TruePoint[] => {
    if (isWrong[at]) return [];
    return into?.isImpossible && !isWrong[at - 1] ? [{ ...own[0], followsJump: true }, ...own.slice(1)] : own;
  });
  const first = stretches[isWrong.indexOf(true)];
  if (!first) return { points: kept };
  const { offsetM } = first.into ?? jumps[0];
  return {
    points: kept,
    jumped: { count: points.length - kept.length, firstS: first.points[0].gpsSeconds, sizeM: sizeM(offsetM) },
  };
}
