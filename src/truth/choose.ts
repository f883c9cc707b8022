import { quoted } from '../../parsers/tables/text-file.js';
import { findMarker } from '../../parsers/truth/marker.js';
import type { MarkerFile, TrackFile, TrackPoint } from '../../parsers/truth/truth-file.js';
import { Warnings } from '../../parsers/warnings.js';
import { distanceM, type Site, toEcefM } from '../base/geodesy.js';
import { stationName } from '../observations/station.js';
import { MarkerTruth } from './marker.js';
import {
  describeLength,
  describeShift,
  describeSite,
  ELSEWHERE_M,
  NO_ERRORS,
  shiftOf,
  slipOf,
  typicalMissM,
} from './mistakes.js';
import { trackTruth } from './track.js';
import type { Claims, ReceiverFixes, Truth, TruthInput } from './truth.js';

/** The fixes bear a header out if their median is this near it. The ionosphere alone can lift them by metres. */
const HEADER_HORIZONTAL_M = 4;
const HEADER_VERTICAL_M = 8;
/** A listed marker this near the fixes is probably the receiver's. */
const SAME_STATION_M = 100;
/** Rows of a track that are so far apart in time, and so near in place, are static solutions. */
const SESSION_S = 3600;
const SAME_PLACE_M = 0.1;

/** Why a marker cannot be the receiver's, if it is kilometres from the fixes. */
function farFromFixes(
  truth: MarkerTruth,
  subject: string,
  { sampleFixes, staticTest }: ReceiverFixes,
): string | undefined {
  const pairs = truth.pairWith(sampleFixes);
  const missM = typicalMissM(pairs);
  if (!staticTest || missM <= ELSEWHERE_M) return undefined;
  const other = staticTest.isStatic
    ? "it may be another station's"
    : 'the receiver moves, or the orbits do not fit its ranges';
  return `${subject} is ${describeLength(missM)} from the fixes, which centre on ${describeSite(staticTest.centre.site)}: ${slipOf(pairs) ?? other}.`;
}

function noteShift(truth: MarkerTruth, subject: string, { sampleFixes }: ReceiverFixes, warnings: Warnings): void {
  const shift = sampleFixes.length > 0 && describeShift(truth.pairWith(sampleFixes), subject);
  if (shift) warnings.note('truth-shifted', shift);
}

/** A marker given with `--truth`. `hint` is added to the message if it is far off. */
function checked(
  truth: MarkerTruth,
  place: string,
  hint: string,
  evidence: ReceiverFixes,
  warnings: Warnings,
): Truth | undefined {
  const fault = farFromFixes(truth, 'The true position', evidence);
  if (fault) {
    warnings.add('truth-mismatch', `${fault}${hint} ${NO_ERRORS}`, place);
    return undefined;
  }
  if (evidence.staticTest?.isStatic === false) {
    const message = 'The truth is one place, but the receiver seems to move. If it does, give --truth its track.';
    warnings.add('truth-mismatch', message, place);
  } else noteShift(truth, 'the true position', evidence, warnings);
  return truth;
}

function listedTruth(list: MarkerFile, claims: Claims, evidence: ReceiverFixes, warnings: Warnings): Truth | undefined {
  const { observed, epochs } = claims;
  const { file } = observed[0].station;
  const names = [claims.station ?? stationName(observed[0].station), stationName({ marker: '', file })];
  const found = findMarker(list, names, observed[observed.length >> 1].gpsSeconds);
  if (!found && list.asTrack) return trackTruth(list.asTrack, claims, evidence, warnings);
  const centreM = evidence.staticTest?.centre.originM;
  const near = centreM && list.markers.find(({ positionM }) => distanceM(positionM, centreM) < SAME_STATION_M);
  const hint = near ? ` The file's ${quoted(near.station)} is where the fixes are.` : '';
  if (!found) {
    warnings.add('truth-unused', `The file has no station ${quoted(names[0])}.${hint} ${NO_ERRORS}`, list.file);
    return undefined;
  }
  if (found.doubt) {
    const { count, apartM } = found.doubt;
    const message = `${list.file} has ${count} solutions for ${found.marker.station}, up to ${describeLength(apartM)} apart, and does not say which holds on the day. The one on line ${found.marker.line} is taken: the nearest in time, or else the last.`;
    warnings.note('truth-solution', message);
  }
  const truth = new MarkerTruth(found.positionM, 'file', `marker ${found.marker.station} in ${list.file}`, epochs);
  return checked(truth, `${list.file}:${found.marker.line}`, hint, evidence, warnings);
}

/** `--site` also serves to aim the sky, for which a rough place will do, so what is wrong with it here is a note. */
function siteTruth(site: Site, { epochs }: Claims, evidence: ReceiverFixes, warnings: Warnings): Truth | undefined {
  const truth = new MarkerTruth(toEcefM(site), 'site', 'the position given with --site', epochs);
  const moves = evidence.staticTest?.isStatic === false ? 'The receiver moves.' : undefined;
  const fault = farFromFixes(truth, 'It', evidence) ?? moves;
  if (fault) warnings.note('site-not-truth', `--site does not serve as the truth. ${fault}`);
  else noteShift(truth, '--site', evidence, warnings);
  return fault ? undefined : truth;
}

/** The first position that a header states and the fixes bear out; otherwise, why there is none. */
function headerTruth({ observed, epochs }: Claims, { sampleFixes, staticTest }: ReceiverFixes): Truth | string {
  if (!staticTest) return "no fix can check the header's position";
  if (!staticTest.isStatic) return 'the receiver moves, or its fixes scatter widely';
  const stations = new Set(observed.map(({ station }) => station));
  const stated = [...stations]
    .flatMap(({ positionsEcefM }) => positionsEcefM)
    .filter((statedM) => statedM.some((metres) => metres !== 0));
  if (stated.length === 0) return 'the header states no position';
  const near = stated.filter((statedM) => distanceM(statedM, staticTest.centre.originM) < SAME_STATION_M);
  for (const statedM of near) {
    const truth = new MarkerTruth(
      statedM,
      'header',
      "the header's position, which may itself be a metre or more off",
      epochs,
    );
    const { horizontalM, upM } = shiftOf(truth.pairWith(sampleFixes));
    if (horizontalM <= HEADER_HORIZONTAL_M && Math.abs(upM) <= HEADER_VERTICAL_M) return truth;
  }
  return `the header's position is ${describeLength(distanceM(near[0] ?? stated[0], staticTest.centre.originM))} from the fixes`;
}

/** A static solution has one row, or one a session, whose time says nothing of when the receiver stood there. */
function placeOfTrack({ track, file, skipped }: TrackFile, { epochs }: Claims): MarkerTruth | undefined {
  const firstM = toEcefM(track[0].site);
  const isSession = ({ gpsSeconds, site }: TrackPoint, at: number): boolean =>
    at === 0 || (gpsSeconds - track[at - 1].gpsSeconds >= SESSION_S && distanceM(toEcefM(site), firstM) < SAME_PLACE_M);
  if (skipped || !track.every(isSession)) return undefined;
  return new MarkerTruth(firstM, 'file', `the one position in ${file}, taken as the marker at all epochs`, epochs);
}

function givenTruth(given: TruthInput, claims: Claims, evidence: ReceiverFixes, warnings: Warnings): Truth | undefined {
  if (given.kind === 'unreadable') throw given.error;
  if (given.kind === 'track') {
    const truth = evidence.staticTest?.isStatic ? placeOfTrack(given, claims) : undefined;
    return truth ? checked(truth, given.file, '', evidence, warnings) : trackTruth(given, claims, evidence, warnings);
  }
  if (given.kind === 'markers') return listedTruth(given, claims, evidence, warnings);
  const truth = new MarkerTruth(toEcefM(given.site), 'option', 'the position given with --truth', claims.epochs);
  return checked(truth, '--truth', '', evidence, warnings);
}

function nameOf(given: TruthInput): string {
  if (given.kind === 'place') return describeSite(given.site);
  return given.kind === 'unreadable' ? (given.error.file ?? 'a file') : given.file;
}

/** Only the truth that serves is warned of. One place serves a moving receiver only if no track does. */
function lastThatServes(
  truths: readonly TruthInput[],
  claims: Claims,
  evidence: ReceiverFixes,
  warnings: Warnings,
): Truth | undefined {
  const tried: { given: TruthInput; truth: Truth | undefined; found: Warnings }[] = [];
  for (const given of truths.toReversed()) {
    if (given.kind !== 'track' && tried.some(({ truth }) => truth)) continue;
    const found = new Warnings();
    const truth = givenTruth(given, claims, evidence, found);
    tried.push({ given, truth, found });
    if (truth && (truth.summary.kind === 'track' || evidence.staticTest?.isStatic !== false)) break;
  }
  const chosen = tried.findLast(({ truth }) => truth);
  if (truths.length > 1 && !chosen) {
    const isFarOff = tried.some(({ found }) => found.list()[0].code === 'truth-mismatch');
    const causes = tried.map(({ given, found }) => `${nameOf(given)}: ${found.list()[0].message}`).reverse();
    const message = `None of the ${truths.length} --truth serves. ${causes.join(' ').replaceAll(` ${NO_ERRORS}`, '')}`;
    warnings.add(isFarOff ? 'truth-mismatch' : 'truth-unused', `${message} ${NO_ERRORS}`, '--truth');
    return undefined;
  }
  warnings.absorb((chosen ?? tried[0]).found);
  if (truths.length > 1 && chosen) {
    const message = `Of the ${truths.length} --truth, ${nameOf(chosen.given)} is taken: the last that fits these observations.`;
    warnings.note('truth-chosen', message);
  }
  return chosen?.truth;
}

/** The last `--truth` that serves; else `--site` with a height; else the header. Nothing stands in where every `--truth` fails. */
export function chooseTruth(claims: Claims, evidence: ReceiverFixes, warnings: Warnings): Truth | undefined {
  const { truths, siteWithHeight } = claims;
  if (truths.length > 0) return lastThatServes(truths, claims, evidence, warnings);
  const found =
    (siteWithHeight && siteTruth(siteWithHeight, claims, evidence, warnings)) ?? headerTruth(claims, evidence);
  if (typeof found !== 'string') return found;
  warnings.note(
    'no-truth',
    `Position errors are not measured: ${found}. Give the true position or track with --truth.`,
  );
  return undefined;
}
