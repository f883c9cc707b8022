import { InputError } from '../errors.js';
import type { Site } from '../gnss/coordinates.js';
import { utcToGpsSeconds } from '../gnss/time.js';
import { angleDeg, dateS, type NmeaSentence, runningOnS, sentencesIn, timeOfDayS } from '../nmea/sentences.js';
import type { TextFile } from '../tables/text-file.js';
import { ggaGrade, type SolutionGrade } from './quality.js';
import { HEIGHT_M, TrackBuilder } from './track.js';
import type { TrackFile } from './truth-file.js';

const DECIMAL = /^[+-]?\d+(\.\d*)?$/;
/** The geoid does not fall to zero from further away than this between two sentences. */
const SEPARATION_STEP_M = 1;

interface TimedSentence {
  readonly line: number;
  readonly hasChecksum: boolean;
  /** UTC seconds from the midnight before the first sentence, if no gap is longer than half a day. */
  readonly runningS: number;
}

interface GgaFix extends TimedSentence {
  readonly site: Site;
  readonly grade: SolutionGrade;
  /** NaN where the field is empty. */
  readonly separationM: number;
}

interface DateStamp extends TimedSentence {
  /** What to add to `runningS` near here for UTC seconds since 1980-01-06. */
  readonly originS: number;
}

function siteOf(fields: readonly string[]): Site | undefined {
  const [, , latitude, northOrSouth, longitude, eastOrWest, , , , altitude, unit, separation] = fields;
  if (fields.length < 13 || !DECIMAL.test(altitude) || !DECIMAL.test(separation || '0') || !/^M?$/i.test(unit)) {
    return undefined;
  }
  const site = {
    latitudeDeg: angleDeg(latitude, northOrSouth, 'NS', 90),
    longitudeDeg: angleDeg(longitude, eastOrWest, 'EW', 180),
    heightM: Number(altitude) + Number(separation),
  };
  const isOnEarth = site.heightM >= HEIGHT_M[0] && site.heightM <= HEIGHT_M[1];
  return isOnEarth && !Number.isNaN(site.latitudeDeg + site.longitudeDeg) ? site : undefined;
}

class GgaLog {
  readonly fixes: GgaFix[] = [];
  readonly stamps: DateStamp[] = [];
  readonly damagedLines: number[] = [];
  private lastS: number | undefined;

  sentence({ type, fields, hasChecksum, isBroken }: NmeaSentence, line: number): void {
    const isFix = type === 'GGA';
    if (!isFix && type !== 'RMC' && type !== 'ZDA') return;
    if (isFix && /^0?$/.test(fields[6] ?? 'cut') && hasChecksum) return;
    const timeS = timeOfDayS(fields[1]);
    const site = isFix ? siteOf(fields) : undefined;
    if (isBroken || Number.isNaN(timeS) || (isFix && !(site && /^[1-9]$/.test(fields[6])))) {
      if (isFix && (isBroken || fields[6] !== '0')) this.damagedLines.push(line);
      return;
    }
    const dayS = isFix ? 0 : dateS(type, fields);
    if (Number.isNaN(dayS)) return;
    const runningS = runningOnS(timeS, this.lastS);
    this.lastS = runningS;
    const sentence = { line, hasChecksum, runningS };
    if (site)
      this.fixes.push({
        ...sentence,
        site,
        grade: ggaGrade(Number(fields[6])),
        separationM: Number.parseFloat(fields[11]),
      });
    else this.stamps.push({ ...sentence, originS: dayS + Math.round(timeS - runningS) });
  }
}

/** Dates each fix by the stamp before it or the one after it, whichever is nearer in time. */
function utcTimesS(fixes: readonly GgaFix[], stamps: readonly DateStamp[]): number[] {
  let next = 0;
  return fixes.map(({ line, runningS }) => {
    while (next < stamps.length - 1 && stamps[next].line < line) next++;
    const [before, after] = [stamps[Math.max(0, next - 1)], stamps[next]];
    const isAfterNearer =
      after.line < line || Math.abs(after.runningS - runningS) < Math.abs(before.runningS - runningS);
    return runningS + (isAfterNearer ? after : before).originS;
  });
}

/**
 * Where the separation drops out, to nothing or to zero, some receivers go on giving the altitude above the geoid, and
 * others the height above the ellipsoid. The reading that continues the track holds; NaN if neither does.
 */
function ellipsoidalHeightsM(fixes: readonly GgaFix[]): number[] {
  const first = fixes.find(({ separationM }) => separationM);
  let [lastHeightM, lastSeparationM] = [first?.site.heightM ?? 0, first?.separationM ?? 0];
  return fixes.map(({ site: { heightM }, separationM }) => {
    const isWhole = separationM || Math.abs(lastSeparationM) <= SEPARATION_STEP_M;
    const continues = (readingM: number): boolean => Math.abs(readingM - lastHeightM) < Math.abs(lastSeparationM) / 3;
    const readingM = isWhole ? heightM : [heightM + lastSeparationM, heightM].find(continues);
    lastHeightM = readingM ?? lastHeightM;
    lastSeparationM = separationM || lastSeparationM;
    return readingM ?? Number.NaN;
  });
}

/** Reads the GGA sentences of an NMEA 0183 log, dated by its RMC or ZDA sentences. */
export async function readNmea({ file, lines }: TextFile): Promise<TrackFile> {
  const log = new GgaLog();
  for await (const batch of lines) {
    for (const { text, number } of batch) for (const sentence of sentencesIn(text)) log.sentence(sentence, number);
  }
  // In a log that has checksums, a sentence without one is cut short.
  const needsChecksum = log.fixes.some(({ hasChecksum }) => hasChecksum);
  const isWhole = ({ hasChecksum }: TimedSentence): boolean => hasChecksum || !needsChecksum;
  const [whole, stamps] = [log.fixes.filter(isWhole), log.stamps.filter(isWhole)];
  const damaged = [...log.damagedLines, ...log.fixes.filter((fix) => !isWhole(fix)).map(({ line }) => line)].sort(
    (a, b) => a - b,
  );
  if (whole.length === 0) {
    const cause =
      damaged.length > 0
        ? 'every GGA sentence is damaged or fails its checksum'
        : 'the log has no GGA sentence with a fix';
    throw new InputError(cause, 'Give an unedited log with GGA, which alone has the height', {
      file,
      line: damaged[0],
    });
  }
  const isUndated = stamps.length === 0;
  const timesS = isUndated
    ? whole.map(({ runningS }) => runningS)
    : utcTimesS(whole, stamps).map((utcS) => utcToGpsSeconds(utcS));
  const track = new TrackBuilder(file);
  const heightsM = ellipsoidalHeightsM(whole);
  for (const [at, { site, line, grade }] of whole.entries()) {
    if (Number.isNaN(heightsM[at])) track.skip(line, 'the geoid separation drops out, and the altitude jumps');
    else track.add(timesS[at], { ...site, heightM: heightsM[at] }, line, grade);
  }
  const mended = whole.filter(({ site }, at) => Math.abs(site.heightM - heightsM[at]) > 0).length;
  const remarks = [
    damaged.length > 0 && `damaged sentences left out: ${damaged.length}, the first on line ${damaged[0]}`,
    mended > 0 && `the geoid separation carried over to ${mended} sentences that lack it`,
    whole.every(({ separationM }) => !separationM) && 'with no geoid separation, its altitude taken as ellipsoidal',
  ];
  return { ...track.finish('NMEA', remarks), isUndated };
}
