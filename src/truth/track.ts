import { describeSpan, formatGpsTime, utcToGpsSeconds } from '../../parsers/gnss/time.js';
import { datedTrack } from '../../parsers/truth/dated-track.js';
import type { TrackFile, TrackPoint } from '../../parsers/truth/truth-file.js';
import type { Warnings } from '../../parsers/warnings.js';
import { type SampleFix, spread } from '../calibration/sample-fixes.js';
import type { StoredEpoch } from '../observations/table.js';
import { LinearisationPoint } from '../ranges/linearisation-point.js';
import { bracket, LONGEST_GAP_S, SAME_TIME_S, trackAt } from './interpolation.js';
import { type Jumped, withoutJumps } from './jumps.js';
import {
  describeLength,
  describeShift,
  describeSite,
  ELSEWHERE_M,
  NO_ERRORS,
  type Pair,
  shiftOf,
  slipOf,
  typicalLevelMissM,
  typicalMissM,
} from './mistakes.js';
import type { Claims, ReceiverFixes, Truth } from './truth.js';

const SAMPLE_FIXES = 60;
/** Another time scale is blamed if it brings the fixes this many times nearer, and by this many metres. */
const NEARER_TIMES = 3;
const NEARER_M = 10;
/** A lag of up to so long is noted if taking it out leaves this share of the distance, and saves this many metres. */
const LONGEST_LAG_S = 40;
const LAG_SHARE = 0.6;
const LAG_GAIN_M = 3;
/** What gnss_lib_py takes off the heights of Google's challenge of 2021, on its hosts' word. */
const DECIMETER_EXCESS_M = 61;

function pairsOf(points: readonly TrackPoint[], sampleFixes: readonly SampleFix[], lateS: number = 0): Pair[] {
  return sampleFixes.flatMap(({ epoch, positionM, sigmaM }) => {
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
function wrongTimeScale(points: readonly TrackPoint[], sampleFixes: readonly SampleFix[]): string | undefined {
  const leapS = utcToGpsSeconds(points[0].gpsSeconds) - points[0].gpsSeconds;
  for (const lateS of [-leapS, leapS]) {
    const both = sampleFixes.filter(({ epoch }) => bracket(points, epoch.gpsSeconds + lateS));
    if (both.length < 5) continue;
    const [asGivenM, movedM] = [0, lateS].map((shiftS) => typicalMissM(pairsOf(points, both, shiftS)));
    if (asGivenM < NEARER_TIMES * movedM + NEARER_M) continue;
    const cause = lateS < 0 ? 'early, as UTC is when read as GPS time' : 'late, as GPS time is when read as UTC';
    return `The track's times are ${leapS} s ${cause}: it is ${describeLength(asGivenM)} from the fixes, and would be ${describeLength(movedM)}`;
  }
  return undefined;
}

/** A sentence, if the track would lie clearly nearer the fixes with its times moved by some seconds. */
function lag(points: readonly TrackPoint[], sampleFixes: readonly SampleFix[]): string | undefined {
  let best = { share: LAG_SHARE, text: undefined as string | undefined };
  for (let lateS = -LONGEST_LAG_S; lateS <= LONGEST_LAG_S; lateS++) {
    const both = sampleFixes.filter(({ epoch }) => bracket(points, epoch.gpsSeconds + lateS));
    if (both.length < SAMPLE_FIXES / 3) continue;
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

function warnOfGaps({ file, skipped }: TrackFile, jumped: Jumped | undefined, warnings: Warnings): void {
  const rows = (count: number): string =>
    count === 1 ? 'One row of the track is a gap' : `${count} rows of the track are gaps`;
  const sentences = [
    skipped && `${rows(skipped.count)}: on line ${skipped.line}, ${skipped.cause}.`,
    jumped &&
      `${rows(jumped.count)} because it jumps away, first at ${formatGpsTime(jumped.firstS)}, by ${describeLength(jumped.sizeM)}.`,
  ].filter((sentence) => sentence);
  const count = (skipped?.count ?? 0) + (jumped?.count ?? 0);
  warnings.add(
    'truth-rows-skipped',
    `${sentences.join(' ')} The other rows serve.`,
    { file, line: skipped?.line },
    count,
  );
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
  const dated = datedTrack(given, (observed[0].gpsSeconds + observed[observed.length - 1].gpsSeconds) / 2);
  const { points, jumped } = withoutJumps(dated, observed, sampleSolver);
  const isCovered = ({ gpsSeconds }: StoredEpoch): boolean => bracket(points, gpsSeconds) !== undefined;
  const covered = epochs.filter(isCovered).length;
  const sampleFixes = covered > 0 ? sampleSolver.fixAll(spread(observed.filter(isCovered), SAMPLE_FIXES)) : [];
  const pairs = pairsOf(points, sampleFixes);
  const fault =
    covered === 0 ? whyNoMatch(points, epochs) : (wrongTimeScale(points, sampleFixes) ?? farFromFixes(pairs));
  if (fault) {
    warnings.add(covered === 0 ? 'truth-unused' : 'truth-mismatch', `${fault}. ${NO_ERRORS}`, file);
    return undefined;
  }
  warnOfGaps(given, jumped, warnings);
  if (given.isDecimeter2021 && Math.abs(shiftOf(pairs).upM + DECIMETER_EXCESS_M) < DECIMETER_EXCESS_M / 2) {
    const message = `The track is ${describeLength(-shiftOf(pairs).upM)} above the fixes: the heights that Google published in 2021 are about ${DECIMETER_EXCESS_M} m too large. Take that off them; until then, only the horizontal errors hold.`;
    warnings.add('truth-mismatch', message, file);
  }
  const shift = pairs.length > 0 && (lag(points, sampleFixes) ?? describeShift(pairs, 'the track'));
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
