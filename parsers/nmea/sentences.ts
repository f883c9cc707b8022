// NMEA 0183 sentences and their common fields, for the readers of tracks and of skies.

import { calendarSeconds, DAY_S } from '../gnss/time.js';

export interface NmeaSentence {
  /** Such as `GP`. */
  readonly talker: string;
  /** Such as `GGA`. */
  readonly type: string;
  /** Numbered as the standard does: the first is the address, `GPGGA`. */
  readonly fields: readonly string[];
  readonly hasChecksum: boolean;
  /** Whether its checksum is wrong or cut. */
  readonly isBroken: boolean;
}

/** Loggers put their own stamps before a sentence and after its checksum, and receivers mix in binary messages. */
const SENTENCE = /\$([A-Z]{2}(GGA|RMC|ZDA|GNS|GLL|GSV|GSA),[^$*]*)(?:\*([\dA-F]{2})?)?/gi;

export function looksLikeNmea(head: string): boolean {
  return /\$(G[A-Z]|BD|IN|QZ)(GGA|RMC|ZDA|GSV|GSA|GLL|GNS|VTG),/.test(head);
}

export function checksumOf(body: string): number {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum ^= body.charCodeAt(at);
  return sum;
}

/** The sentences in a line that tell a time, a place or satellites. */
export function sentencesIn(line: string): NmeaSentence[] {
  return Array.from(line.matchAll(SENTENCE), ([whole, body, type, checksum]) => ({
    talker: body.slice(0, 2).toUpperCase(),
    type: type.toUpperCase(),
    fields: body.trimEnd().split(','),
    hasChecksum: checksum !== undefined,
    isBroken: whole.includes('*') && checksumOf(body) !== Number.parseInt(checksum, 16),
  }));
}

/** `hhmmss.ss` in seconds, or NaN. */
export function timeOfDayS(text: string = ''): number {
  const [, hour, minute, second] = /^([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)$/.exec(text) ?? [];
  return Number(hour) * 3600 + Number(minute) * 60 + Number(second);
}

/** A time of day, counted on past midnight so that it lies within half a day of `lastS`. */
export function runningOnS(ofDayS: number, lastS: number | undefined): number {
  return ofDayS + Math.round(((lastS ?? ofDayS) - ofDayS) / DAY_S) * DAY_S;
}

/** `4807.038,N` is 48° 7.038′. `hemispheres` has the positive one first. NaN for anything else. */
export function angleDeg(text: string, hemisphere: string, hemispheres: string, limitDeg: number): number {
  const [, degrees, minutes] = /^(\d{0,3})([0-5]\d(?:\.\d*)?)$/.exec(text) ?? [];
  const sizeDeg = Number(degrees) + Number(minutes) / 60;
  const sign = [1, -1][[...hemispheres].indexOf(hemisphere)];
  return sizeDeg <= limitDeg ? sign * sizeDeg : Number.NaN;
}

/** The date of an RMC or ZDA sentence. NaN where it vouches for none: before its first fix, a receiver sends any. */
export function dateS(type: string, fields: readonly string[]): number {
  const text = type === 'ZDA' ? fields.slice(2, 5).join('') : fields[2] === 'A' ? fields[9] : '';
  const [, day, month, year] = /^(\d\d)(\d\d)(\d\d|\d{4})$/.exec(text ?? '') ?? [];
  const seconds = calendarSeconds(Number(year), Number(month), Number(day));
  return seconds > 7 * DAY_S ? seconds : Number.NaN;
}
