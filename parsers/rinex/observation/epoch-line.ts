import { NOT_A_SATELLITE, satelliteFromText, UNKNOWN_SATELLITE } from '../../gnss/satellites.js';
import { calendarSeconds } from '../../gnss/time.js';

export interface EpochLine {
  /** On the file's time scale; may be NaN for an event. */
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

const SPACE = 32;
const COMMA = 44;
const POINT = 46;
const ZERO = 48;
const EPOCH_MARK = 62; // >

/** From the blank before the month to the end of the count: 1 is a digit, 9 a digit or blank, and . a point. */
const COLUMNS = ' 91 91 91 91 99.9999999  9999';
const [MONTH, DAY, HOUR, MINUTE, SECOND, DECIMALS, FLAG, COUNT] = [1, 4, 7, 10, 13, 16, 25, 26];
/** An event may leave its date blank, and its count too. */
const EVENT = /^(> {28}|>[ \d]{20}\.[ \d]{7}| {26}|[ \d]{18}\.[ \d]{7}) {2}([2-5])([ \d]{3}|[ \d]{0,2}$)(?!\d)/;

const FREE_DATE = String.raw`\s*(\d{4}|\d\d?)${String.raw`\s+(\d\d?)`.repeat(4)}\s+(\d\d?(?:[.,]\d*)?|[.,]\d+)`;
const FREE_FLAG_AND_COUNT = String.raw`\s+([0-6])(\s+\d{1,3}|\d{3})(?![\d.,])`;
const UNDATED_EVENT = String.raw`(?=\s+[2-5]\s+\d+\s*$)`;
const FREE_2 = new RegExp(`^(?:${FREE_DATE}| {20}${UNDATED_EVENT})${FREE_FLAG_AND_COUNT}`);
const FREE_3 = new RegExp(String.raw`^\s*>(?:${FREE_DATE}|${UNDATED_EVENT})${FREE_FLAG_AND_COUNT}`);

export function isEvent({ flag }: EpochLine): boolean {
  return flag >= 2 && flag <= 5;
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** The digits between two places, as one whole number. Blanks count as zeros. */
function digitsIn(bytes: Buffer, from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at++) value = value * 10 + (bytes[at] & 15);
  return value;
}

function fitsColumns(bytes: Buffer, from: number, to: number): boolean {
  for (let at = from; at < to; at++) {
    const byte = bytes[at];
    const due = COLUMNS.charCodeAt(at - from);
    if (
      due === POINT
        ? byte !== POINT && byte !== COMMA
        : byte === SPACE
          ? due === ZERO + 1
          : due === SPACE || !isDigit(byte)
    )
      return false;
  }
  return true;
}

function byColumns(bytes: Buffer, start: number, end: number, version: number): EpochLine | undefined {
  const yearAt = start + (version < 3 ? 1 : 2);
  const at = start + (version < 3 ? 3 : 6);
  const countEnd = Math.min(at + COLUMNS.length, end);
  if (countEnd < at + COUNT + 2 || bytes[yearAt - 1] !== SPACE || (version >= 3 && bytes[start] !== EPOCH_MARK))
    return undefined;
  for (let i = yearAt; i < at; i++)
    if (!isDigit(bytes[i]) && !(version < 3 && i === yearAt && bytes[i] === SPACE)) return undefined;
  if (
    !fitsColumns(bytes, at, countEnd) ||
    !isDigit(bytes[countEnd - 1]) ||
    (countEnd < end && isDigit(bytes[countEnd]))
  )
    return undefined;
  // A blank within the count shows that the flag has slid into it.
  if (bytes[at + COUNT] !== SPACE && bytes[at + COUNT + 1] === SPACE) return undefined;
  const second =
    (1e7 * digitsIn(bytes, at + SECOND, at + SECOND + 2) + digitsIn(bytes, at + DECIMALS, at + DECIMALS + 7)) / 1e7;
  const seconds = calendarSeconds(
    digitsIn(bytes, yearAt, at),
    digitsIn(bytes, at + MONTH, at + MONTH + 2),
    digitsIn(bytes, at + DAY, at + DAY + 2),
    digitsIn(bytes, at + HOUR, at + HOUR + 2),
    digitsIn(bytes, at + MINUTE, at + MINUTE + 2),
    second,
  );
  const [flag, count] = [bytes[at + FLAG] & 15, digitsIn(bytes, at + COUNT, countEnd)];
  return flag <= CYCLE_SLIP_FLAG ? { seconds, flag, count, end: countEnd - start, isRegular: true } : undefined;
}

function byWords(text: string, version: number): EpochLine | undefined {
  const event = EVENT.exec(text);
  if (event && text.startsWith('>') === version >= 3) {
    return {
      seconds: Number.NaN,
      flag: Number(event[2]),
      count: Number(event[3]) || 0,
      end: event[0].length,
      isRegular: true,
    };
  }
  const fields = (version < 3 ? FREE_2 : FREE_3).exec(text);
  if (!fields) return undefined;
  const [year, month, day, hour, minute, second, flag, count] = fields
    .slice(1)
    .map((word) => Number(word?.replace(',', '.')));
  const seconds = calendarSeconds(year, month, day, hour, minute, second);
  return { seconds, flag, count, end: fields[0].length, isRegular: false };
}

/** Reads the line that begins an epoch or event, by column or else by its words. Undefined if it is not one. */
export function parseEpochLine(bytes: Buffer, start: number, end: number, version: number): EpochLine | undefined {
  const line = byColumns(bytes, start, end, version) ?? byWords(bytes.toString('latin1', start, end), version);
  return line && (isEvent(line) || !Number.isNaN(line.seconds)) ? line : undefined;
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
  const isPacked = rest.length <= LIST_BYTES && !rest.includes(' ');
  const names = isPacked
    ? rest
    : (LETTERED_LIST.exec(rest)?.[1].replace(/\s+(?=[A-Z])/g, '') ?? rest.slice(0, LIST_BYTES).trimEnd());
  const list: number[] = [];
  for (let column = 0; column < names.length; column += 3) list.push(listedSatellite(names, column, blankLetter, 2));
  const garbled = list.indexOf(NOT_A_SATELLITE);
  if (garbled < 0) return list;
  list[garbled] = UNKNOWN_SATELLITE;
  return names.length % 3 === 0 && list.length > 1 && !list.includes(NOT_A_SATELLITE) ? list : undefined;
}
