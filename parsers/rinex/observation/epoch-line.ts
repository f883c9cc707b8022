import { NOT_A_SATELLITE, satelliteFromText } from '../../gnss/satellites.js';
import { calendarSeconds } from '../../gnss/time.js';

export interface EpochLine {
  /** On the file's time scale; NaN for an event without a date. */
  readonly seconds: number;
  readonly flag: number;
  /** Satellites, or an event's header lines. */
  readonly count: number;
}

export const CYCLE_SLIP_FLAG = 6;

const CLOCK = String.raw` ([ \d]\d) ([ \d]\d) ([ \d]\d) ([ \d]\d)([ \d]{3}\.[ \d]{7})`;
const RINEX_2 = new RegExp(String.raw`^(?: ([ \d]\d)${CLOCK}| {26})  ([ 0-6])([ \d]{3})`);
const RINEX_3 = new RegExp(String.raw`^>(?: (\d{4})${CLOCK}| {28})  ([ 0-6])([ \d]{3})`);

export function isEvent({ flag }: EpochLine): boolean {
  return flag >= 2 && flag <= 5;
}

/** Reads the line that begins an epoch or event, by column. Undefined if it is not one. */
export function parseEpochLine(text: string, version: number): EpochLine | undefined {
  const fields = (version < 3 ? RINEX_2 : RINEX_3).exec(text.padEnd(35));
  if (!fields) return undefined;
  const [, year, month, day, hour, minute, second, flag, count] = fields;
  const seconds =
    year === undefined
      ? Number.NaN
      : calendarSeconds(+year, +month, +day, +hour, +minute, Number(second.replaceAll(' ', '')));
  const line = { seconds, flag: Number(flag), count: Number(count) };
  if (Number.isNaN(line.count)) return undefined;
  return isEvent(line) || (!Number.isNaN(seconds) && count.trim() !== '') ? line : undefined;
}

/** Appends the satellites between two columns to `list`. False if anything else stands there. */
export function parseSatelliteList(
  text: string,
  from: number,
  to: number,
  blankLetter: string,
  list: number[],
): boolean {
  const end = from + text.slice(from, to).trimEnd().length;
  for (let column = from; column < end; column += 3) {
    const satellite = satelliteFromText(text, column, blankLetter);
    if (satellite === NOT_A_SATELLITE) return false;
    list.push(satellite);
  }
  return true;
}
