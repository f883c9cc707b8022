import { describeSpan, formatGpsTime, utcToGpsSeconds } from '../../parsers/gnss/time.js';
import { datedTrack } from '../../parsers/truth/dated-track.js';
import type { TrackFile, TrackPoint } from '../../parsers/truth/truth-file.js';
import type { Warnings } from '../../parsers/warnings.js';
import { toEcefM } from '../base/geodesy.js';
import { type SampleFix, spread } from '../calibration/sample-fixes.js';
import type { StoredEpoch } from '../observations/table.js';
import { LinearisationPoint } from '../ranges/linearisation-point.js';
import {
  describeLength,
  describeShift,
  describeSite,
  ELSEWHERE_M,
  NO_ERRORS,
  type Pair,
  slipOf,
  typicalLevelMissM,
  typicalMissM,
} from './mistakes.js';
import type { Claims, ReceiverFixes, Truth } from './truth.js';

/** Receivers' time tags stray from the whole second by some milliseconds. */
const SAME_TIME_S = 0.03;
/** Over a longer gap, a car that brakes or turns leaves the straight line by metres. */
const LONGEST_GAP_S = 3.01;
const PROBES = 60;
/** Another time scale is blamed if it brings the fixes this many times nearer, and by this many metres. */
const NEARER_TIMES = 3;
const NEARER_M = 10;
/** A lag of up to so long is noted if taking it out leaves this share of the distance, and saves this many metres. */
const LONGEST_LAG_S = 40;
const LAG_SHARE = 0.6;
const LAG_GAIN_M = 3;

/** The index of the last point at or before the time; -1 if there is none. */
function indexAt(points: readonly TrackPoint[], gpsSeconds: number): number {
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
function bracket(points: readonly TrackPoint[], gpsSeconds: number): [TrackPoint, TrackPoint] | undefined {
  const index = indexAt(points, gpsSeconds);
  const [before, after] = [points[index], points[index + 1]];
  if (before && after && after.gpsSeconds - before.gpsSeconds <= LONGEST_GAP_S) return [before, after];
  const match = [before, after].find((point) => point && Math.abs(point.gpsSeconds - gpsSeconds) <= SAME_TIME_S);
  return match && [match, match];
}

export function trackAt(points: readonly TrackPoint[], gpsSeconds: number): LinearisationPoint | undefined {
  const ends = bracket(points, gpsSeconds);
  if (!ends) return undefined;
  const [from, to] = ends;
  const [fromM, toM] = [toEcefM(from.site), toEcefM(to.site)];
  const share = from === to ? 0 : (gpsSeconds - from.gpsSeconds) / (to.gpsSeconds - from.gpsSeconds);
  const along = (axis: number): number => fromM[axis] + share * (toM[axis] - fromM[axis]);
  return new LinearisationPoint([along(0), along(1), along(2)]);
}

function pairsOf(points: readonly TrackPoint[], probes: readonly SampleFix[], lateS: number = 0): Pair[] {
  return probes.flatMap(({ epoch, positionM, sigmaM }) => {
    const truth = trackAt(points, epoch.gpsSeconds + lateS);
    return truth ? [{ truth, fixM: positionM, sigmaM }] : [];
  });
}

function spanOf(items: readonly { readonly gpsSeconds: number }[]): string {
  return describeSpan(items[0].gpsSeconds, items[items.length - 1].gpsSeconds);
}

function whyNoMatch(points: readonly TrackPoint[], epochs: readonly StoredEpoch[]): string {
  const overlaps =
    points[0].gpsSeconds <= epochs[epochs.length - 1].gpsSeconds &&
    points[points.length - 1].gpsSeconds >= epochs[0].gpsSeconds;
  return overlaps
    ? `The track has no point within ${SAME_TIME_S * 1000} ms of an epoch, and its gaps there are too long to interpolate (over ${Math.floor(LONGEST_GAP_S)} s). Its times must be GPS time`
    : `The track is for another day or time: it covers ${spanOf(points)}, and the epochs ${spanOf(epochs)}`;
}

/** A sentence, if the track would fit the fixes far better with its times moved by the leap seconds. */
function wrongTimeScale(points: readonly TrackPoint[], probes: readonly SampleFix[]): string | undefined {
  const leapS = utcToGpsSeconds(points[0].gpsSeconds) - points[0].gpsSeconds;
  for (const lateS of [-leapS, leapS]) {
    const both = probes.filter(({ epoch }) => bracket(points, epoch.gpsSeconds + lateS));
    if (both.length < 5) continue;
    const [asGivenM, movedM] = [0, lateS].map((shiftS) => typicalMissM(pairsOf(points, both, shiftS)));
    if (asGivenM < NEARER_TIMES * movedM + NEARER_M) continue;
    const cause = lateS < 0 ? 'early, as UTC is when read as GPS time' : 'late, as GPS time is when read as UTC';
    return `The track's times are ${leapS} s ${cause}: it is ${describeLength(asGivenM)} from the fixes, and would be ${describeLength(movedM)}`;
  }
  return undefined;
}

/** A sentence, if the track would lie clearly nearer the fixes with its times moved by some seconds. */
function lag(points: readonly TrackPoint[], probes: readonly SampleFix[]): string | undefined {
  let best = { share: LAG_SHARE, text: undefined as string | undefined };
  for (let lateS = -LONGEST_LAG_S; lateS <= LONGEST_LAG_S; lateS++) {
    const both = probes.filter(({ epoch }) => bracket(points, epoch.gpsSeconds + lateS));
    if (both.length < PROBES / 3) continue;
    const [asGivenM, movedM] = [0, lateS].map((shiftS) => typicalLevelMissM(pairsOf(points, both, shiftS)));
    if (movedM >= best.share * asGivenM || asGivenM - movedM < LAG_GAIN_M) continue;
    best = {
      share: movedM / asGivenM,
      text: `The track's times seem about ${Math.abs(lateS)} s ${lateS < 0 ? 'early' : 'late'}, and every error includes that: it is ${describeLength(asGivenM)} to the side of the fixes, and would be ${describeLength(movedM)}. Check its time scale.`,
    };
  }
  return best.text;
}

function farFromFixes(pairs: readonly Pair[]): string | undefined {
  const missM = typicalMissM(pairs);
  if (!(missM > ELSEWHERE_M)) return undefined;
  const cause = slipOf(pairs) ?? 'it may be of another receiver or another drive';
  return `The track is ${describeLength(missM)} from the fixes, which begin at ${describeSite(new LinearisationPoint(pairs[0].fixM).site)}: ${cause}`;
}

/** The antenna's track as the truth, unless its times or the fixes show that it is not this receiver's. */
export function trackTruth(
  given: TrackFile,
  claims: Claims,
  { sampleSolver }: ReceiverFixes,
  warnings: Warnings,
): Truth | undefined {
  const { observed, epochs } = claims;
  const { file, remark } = given;
  const points = datedTrack(given, (observed[0].gpsSeconds + observed[observed.length - 1].gpsSeconds) / 2);
  const isCovered = ({ gpsSeconds }: StoredEpoch): boolean => bracket(points, gpsSeconds) !== undefined;
  const covered = epochs.filter(isCovered).length;
  const probes = covered > 0 ? sampleSolver.probe(spread(observed.filter(isCovered), PROBES)) : [];
  const pairs = pairsOf(points, probes);
  const fault = covered === 0 ? whyNoMatch(points, epochs) : (wrongTimeScale(points, probes) ?? farFromFixes(pairs));
  if (fault) {
    warnings.add(covered === 0 ? 'truth-unused' : 'truth-mismatch', `${fault}. ${NO_ERRORS}`, file);
    return undefined;
  }
  const shift = pairs.length > 0 && (lag(points, probes) ?? describeShift(pairs, 'the track'));
  if (shift) warnings.note('truth-shifted', shift);
  const bare = epochs.find((epoch) => !isCovered(epoch));
  if (bare) {
    const message = `The track covers ${covered} of the ${epochs.length} epochs; the others have fixes but no errors.`;
    warnings.add('truth-incomplete', message, formatGpsTime(bare.gpsSeconds), epochs.length - covered);
  }
  const description = `the track in ${file}${remark ? ` (${remark})` : ''}`;
  return {
    summary: { source: 'file', kind: 'track', description, antenna: null, epochs: covered },
    at: ({ gpsSeconds }) => trackAt(points, gpsSeconds),
  };
}
