import { InputError } from '../errors.js';
import type { Site } from '../gnss/coordinates.js';
import { calendarSeconds, DAY_S, utcToGpsSeconds } from '../gnss/time.js';
import type { TextFile } from '../tables/text-file.js';
import { HEIGHT_M, TrackBuilder } from './track.js';
import type { TrackFile } from './truth-file.js';

/** Loggers put their own stamps before a sentence and after its checksum, and receivers mix in binary messages. */
const SENTENCE = /\$([A-Z]{2}(GGA|RMC|ZDA),[^$*]*)(?:\*([\dA-F]{2})?)?/gi;
const DECIMAL = /^[+-]?\d+(\.\d*)?$/;
const RTK_FIXED = '4';

export function looksLikeNmea(head: string): boolean {
  return /\$(G[A-Z]|BD|IN|QZ)(GGA|RMC|ZDA|GSV|GSA|GLL|GNS|VTG),/.test(head);
}

interface Sentence {
  readonly line: number;
  readonly hasChecksum: boolean;
  /** UTC seconds from the midnight before the first sentence, if no gap is longer than half a day. */
  readonly runningS: number;
}

interface Fix extends Sentence {
  readonly site: Site;
  readonly isRtkFixed: boolean;
  readonly lacksSeparation: boolean;
}

interface DateStamp extends Sentence {
  /** What to add to `runningS` near here for UTC seconds since 1980-01-06. */
  readonly originS: number;
}

function checksumOf(body: string): number {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum ^= body.charCodeAt(at);
  return sum;
}

function ofDayS(text: string = ''): number {
  const [, hour, minute, second] = /^([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)$/.exec(text) ?? [];
  return Number(hour) * 3600 + Number(minute) * 60 + Number(second);
}

/** `4807.038,N` is 48° 7.038′. `hemispheres` has the positive one first. */
function angleDeg(text: string, hemisphere: string, hemispheres: string, limitDeg: number): number {
  const [, degrees, minutes] = /^(\d{0,3})([0-5]\d(?:\.\d*)?)$/.exec(text) ?? [];
  const sizeDeg = Number(degrees) + Number(minutes) / 60;
  const sign = [1, -1][[...hemispheres].indexOf(hemisphere)];
  return sizeDeg <= limitDeg ? sign * sizeDeg : Number.NaN;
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

/** NaN where the sentence vouches for no date: before its first fix, a receiver sends any. */
function dateS(type: string, fields: readonly string[]): number {
  const text = type === 'ZDA' ? fields.slice(2, 5).join('') : fields[2] === 'A' ? fields[9] : '';
  const [, day, month, year] = /^(\d\d)(\d\d)(\d\d|\d{4})$/.exec(text ?? '') ?? [];
  const seconds = calendarSeconds(Number(year), Number(month), Number(day));
  return seconds > 7 * DAY_S ? seconds : Number.NaN;
}

class Log {
  readonly fixes: Fix[] = [];
  readonly stamps: DateStamp[] = [];
  readonly damagedLines: number[] = [];
  private lastS: number | undefined;

  sentence([whole, body, type, checksum]: RegExpMatchArray, line: number): void {
    const fields = body.trimEnd().split(',');
    const isFix = type === 'GGA';
    if (isFix && /^0?$/.test(fields[6] ?? 'cut') && checksum) return;
    const timeS = ofDayS(fields[1]);
    const site = isFix ? siteOf(fields) : undefined;
    const isBroken = whole.includes('*') && checksumOf(body) !== Number.parseInt(checksum, 16);
    if (isBroken || Number.isNaN(timeS) || (isFix && !(site && /^[1-9]$/.test(fields[6])))) {
      if (isFix && (isBroken || fields[6] !== '0')) this.damagedLines.push(line);
      return;
    }
    const dayS = isFix ? 0 : dateS(type, fields);
    if (Number.isNaN(dayS)) return;
    const runningS = timeS + Math.round(((this.lastS ?? timeS) - timeS) / DAY_S) * DAY_S;
    this.lastS = runningS;
    const sentence = { line, hasChecksum: checksum !== undefined, runningS };
    if (site)
      this.fixes.push({ ...sentence, site, isRtkFixed: fields[6] === RTK_FIXED, lacksSeparation: fields[11] === '' });
    else this.stamps.push({ ...sentence, originS: dayS + Math.round(timeS - runningS) });
  }
}

/** Dates each fix by the stamp before it or the one after it, whichever is nearer in time. */
function utcTimesS(fixes: readonly Fix[], stamps: readonly DateStamp[]): number[] {
  let next = 0;
  return fixes.map(({ line, runningS }) => {
    while (next < stamps.length - 1 && stamps[next].line < line) next++;
    const [before, after] = [stamps[Math.max(0, next - 1)], stamps[next]];
    const isAfterNearer =
      after.line < line || Math.abs(after.runningS - runningS) < Math.abs(before.runningS - runningS);
    return runningS + (isAfterNearer ? after : before).originS;
  });
}

/** Reads the GGA sentences of an NMEA 0183 log, dated by its RMC or ZDA sentences. */
export async function readNmea({ file, lines }: TextFile): Promise<TrackFile> {
  const log = new Log();
  for await (const batch of lines) {
    for (const { text, number } of batch) for (const match of text.matchAll(SENTENCE)) log.sentence(match, number);
  }
  // In a log that has checksums, a sentence without one is cut short.
  const needsChecksum = log.fixes.some(({ hasChecksum }) => hasChecksum);
  const isWhole = ({ hasChecksum }: Sentence): boolean => hasChecksum || !needsChecksum;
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
  const fixes = whole.some(({ isRtkFixed }) => isRtkFixed) ? whole.filter(({ isRtkFixed }) => isRtkFixed) : whole;
  const isUndated = stamps.length === 0;
  const timesS = isUndated
    ? fixes.map(({ runningS }) => runningS)
    : utcTimesS(fixes, stamps).map((utcS) => utcToGpsSeconds(utcS));
  const track = new TrackBuilder(file);
  for (const [at, { site, line }] of fixes.entries()) track.add(timesS[at], site, line);
  const remarks = [
    fixes.length < whole.length && `only its ${fixes.length} RTK-fixed epochs of ${whole.length}`,
    !fixes[0].isRtkFixed && 'no epoch RTK-fixed',
    damaged.length > 0 && `damaged sentences left out: ${damaged.length}, the first on line ${damaged[0]}`,
    fixes.some(({ lacksSeparation }) => lacksSeparation) &&
      'with no geoid separation, its altitude taken as ellipsoidal',
  ];
  const remark = remarks.filter((text) => text !== false).join('; ') || undefined;
  return { kind: 'track', file, format: 'NMEA', track: track.finish(), isUndated, remark };
}
