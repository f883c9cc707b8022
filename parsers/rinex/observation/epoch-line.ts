import { NOT_A_SATELLITE, satelliteFromText, UNKNOWN_SATELLITE } from '../../gnss/satellites.js';
import { calendarSeconds } from '../../gnss/time.js';

export interface EpochLine {
  /** On the file's time scale; NaN for an event without a date. */
  readonly seconds: number;
  readonly flag: number;
  /** Satellites, or an event's header lines. */
  readonly count: number;
  /** The column after the count. */
  readonly end: number;
  /** Whether the fields stand in RINEX's columns. */
  readonly isRegular: boolean;
}

export const CYCLE_SLIP_FLAG = 6;

const CLOCK = String.raw` ([ \d]\d) ([ \d]\d) ([ \d]\d) ([ \d]\d)( [ \d]{2}[.,][ \d]{7})`;
const FLAG_AND_COUNT = String.raw`  ([ 0-6])( {3}| {2}\d| \d\d|\d{3}|(?<=\d) \d )(?!\d)`;
const RINEX_2 = new RegExp(String.raw`^(?: ([ \d]\d)${CLOCK}| {26})${FLAG_AND_COUNT}`);
const RINEX_3 = new RegExp(String.raw`^>(?: (\d{4})${CLOCK}| {28})${FLAG_AND_COUNT}`);

const FREE_DATE = String.raw`\s*(\d{4}|\d\d?)${String.raw`\s+(\d\d?)`.repeat(4)}\s+(\d\d?(?:[.,]\d*)?|[.,]\d+)`;
const FREE_FLAG_AND_COUNT = String.raw`\s+([0-6])(\s+\d{1,3}|\d{3})(?![\d.,])`;
const UNDATED_EVENT = String.raw`(?=\s+[2-5]\s+\d+\s*$)`;
const FREE_2 = new RegExp(`^(?:${FREE_DATE}| {20}${UNDATED_EVENT})${FREE_FLAG_AND_COUNT}`);
const FREE_3 = new RegExp(String.raw`^\s*>(?:${FREE_DATE}|${UNDATED_EVENT})${FREE_FLAG_AND_COUNT}`);

export function isEvent({ flag }: EpochLine): boolean {
  return flag >= 2 && flag <= 5;
}

function epochLineOf(fields: RegExpExecArray | null, isRegular: boolean): EpochLine | undefined {
  if (!fields) return undefined;
  const year = fields[1];
  const second = year === undefined ? 0 : Number(fields[6].replace(',', '.').replaceAll(' ', ''));
  const seconds =
    year === undefined ? Number.NaN : calendarSeconds(+year, +fields[2], +fields[3], +fields[4], +fields[5], second);
  const line = { seconds, flag: Number(fields[7]), count: Number(fields[8]), end: fields[0].length, isRegular };
  return isEvent(line) || (!Number.isNaN(seconds) && fields[8] !== '   ') ? line : undefined;
}

/** Reads the line that begins an epoch or event, by column or else by its words. Undefined if it is not one. */
export function parseEpochLine(text: string, version: number): EpochLine | undefined {
  return (
    epochLineOf((version < 3 ? RINEX_2 : RINEX_3).exec(text.padEnd(35)), true) ??
    epochLineOf((version < 3 ? FREE_2 : FREE_3).exec(text), false)
  );
}

const GPS_93 = 93;
const QZSS_1: number = satelliteFromText('J01');

/** A name in a list. RINEX 2 has no letter for QZSS, and RTKLIB numbers its satellites 93 to 97 there. */
export function listedSatellite(text: string, column: number, blankLetter: string, version: number): number {
  const satellite = satelliteFromText(text, column, blankLetter);
  return version < 3 && satellite >= GPS_93 && satellite <= 97 ? satellite - GPS_93 + QZSS_1 : satellite;
}

const LIST_BYTES = 36;
const LETTERED_LIST = /^((?:\s*[A-Z][ \d]\d)+)(\s+-?\d*[.,]\d+)?$/;

/**
 * The satellites that a RINEX 2 line lists from a column on. One garbled name among others is an unknown satellite;
 * with more, the list is undefined.
 */
export function parseSatelliteList(text: string, from: number, blankLetter: string): number[] | undefined {
  const rest = text.slice(from);
  const names = LETTERED_LIST.exec(rest)?.[1].replace(/\s+(?=[A-Z])/g, '') ?? rest.slice(0, LIST_BYTES).trimEnd();
  const list: number[] = [];
  for (let column = 0; column < names.length; column += 3) list.push(listedSatellite(names, column, blankLetter, 2));
  const garbled = list.indexOf(NOT_A_SATELLITE);
  if (garbled < 0) return list;
  list[garbled] = UNKNOWN_SATELLITE;
  return names.length % 3 === 0 && list.length > 1 && !list.includes(NOT_A_SATELLITE) ? list : undefined;
}
