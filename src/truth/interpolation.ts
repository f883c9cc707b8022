import type { TrackPoint } from '../../parsers/truth/truth-file.js';
import { toEcefM } from '../base/geodesy.js';
import { LinearisationPoint } from '../ranges/linearisation-point.js';

export interface TruePoint extends TrackPoint {
  /** No line joins it to the point before. */
  readonly followsJump?: boolean;
}

/** Receivers' time tags stray from the whole second by some milliseconds. */
export const SAME_TIME_S = 0.03;
/** Over a longer gap, a car that brakes or turns leaves the straight line by metres. */
export const LONGEST_GAP_S = 3.01;

/** The index of the last point at or before the time; -1 if there is none. */
export function indexAt(points: readonly { readonly gpsSeconds: number }[], gpsSeconds: number): number {
  let low = -1;
  let high = points.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (points[middle].gpsSeconds <= gpsSeconds) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The points that the time lies between, or twice the one that it matches. */
export function bracket(points: readonly TruePoint[], gpsSeconds: number): [TrackPoint, TrackPoint] | undefined {
  const index = indexAt(points, gpsSeconds);
  const [before, after] = [points[index], points[index + 1]];
  if (before && after && !after.followsJump && after.gpsSeconds - before.gpsSeconds <= LONGEST_GAP_S)
    return [before, after];
  const match = [before, after].find((point) => point && Math.abs(point.gpsSeconds - gpsSeconds) <= SAME_TIME_S);
  return match && [match, match];
}

export function trackAt(points: readonly TruePoint[], gpsSeconds: number): LinearisationPoint | undefined {
  const ends = bracket(points, gpsSeconds);
  if (!ends) return undefined;
  const [from, to] = ends;
  const [fromM, toM] = [toEcefM(from.site), toEcefM(to.site)];
  const share = from === to ? 0 : (gpsSeconds - from.gpsSeconds) / (to.gpsSeconds - from.gpsSeconds);
  const along = (axis: number): number => fromM[axis] + share * (toM[axis] - fromM[axis]);
  return new LinearisationPoint([along(0), along(1), along(2)]);
}
