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

export const POWER_FAILURE_FLAG = 1;
export const CYCLE_SLIP_FLAG = 6;

const SPACE = 32;
const COMMA = 44;
const POINT = 46;
const ZERO = 48;
const LETTER_A = 65;
const LETTER_Z = 90;

/** A letter is a field's digit, for which a blank may stand if it is small. `u` is the flag, and `n` the count. */
const COLUMNS_2 = ' yY oO dD hH mM ss.fffffff  unnn';
const COLUMNS_3 = '> YYYY oO dD hH mM ss.fffffff  unnn';
const [YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FRACTION, FLAG, COUNT] = Array.from('yodhmsfun', (letter) =>
  fieldOf(letter.charCodeAt(0)),
);
const values: Int32Array = new Int32Array(32);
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

function fieldOf(letter: number): number {
  return letter & 31;
}

/** Whether the bytes fit the columns. Their numbers are then in `values`. */
function readColumns(bytes: Buffer, start: number, length: number, columns: string): boolean {
  values.fill(0);
  for (let at = 0; at < length; at++) {
    const byte = bytes[start + at];
    const due = columns.charCodeAt(at);
    if (due < LETTER_A) {
      if (byte !== due && !(due === POINT && byte === COMMA)) return false;
    } else if (isDigit(byte) || (byte === SPACE && due > LETTER_Z)) {
      values[fieldOf(due)] = 10 * values[fieldOf(due)] + (byte === SPACE ? 0 : byte - ZERO);
    } else return false;
  }
  return true;
}

function byColumns(bytes: Buffer, start: number, lineEnd: number, version: number): EpochLine | undefined {
  const columns = version < 3 ? COLUMNS_2 : COLUMNS_3;
  const end = Math.min(start + columns.length, lineEnd);
  if (end - start < columns.length - 1 || !readColumns(bytes, start, end - start, columns)) return undefined;
  const countAt = start + columns.length - 3;
  // After a flag, the count may stand a column early. Any other blank in it shows that the fields have slid.
  const isEarly = end === countAt + 2 || bytes[countAt + 2] === SPACE;
  if (isEarly && !(isDigit(bytes[countAt - 1]) && isDigit(bytes[countAt + 1]))) return undefined;
  if (bytes[countAt] !== SPACE && bytes[countAt + 1] === SPACE) return undefined;
  if ((end < lineEnd && isDigit(bytes[end])) || values[FLAG] > CYCLE_SLIP_FLAG) return undefined;
  const count = isEarly && end > countAt + 2 ? values[COUNT] / 10 : values[COUNT];
  const second = (1e7 * values[SECOND] + values[FRACTION]) / 1e7;
  const seconds = calendarSeconds(values[YEAR], values[MONTH], values[DAY], values[HOUR], values[MINUTE], second);
  return { seconds, flag: values[FLAG], count, end: end - start, isRegular: true };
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

/** Only the clock offset may follow a list. Anything else that touches it has been pushed out by an added byte. */
function inColumns(rest: string): string | undefined {
  return /^($| |-?\d{0,2}[.,]\d+$)/.test(rest.slice(LIST_BYTES)) ? rest.slice(0, LIST_BYTES).trimEnd() : undefined;
}

/**
 * The satellites that the rest of a RINEX 2 line lists. One garbled name among others is an unknown satellite;
 * with more, the list is undefined.
 */
export function parseSatelliteList(rest: string, blankLetter: string): number[] | undefined {
  const isPacked = rest.length <= LIST_BYTES && !rest.includes(' ');
  const names = isPacked ? rest : (LETTERED_LIST.exec(rest)?.[1].replace(/\s+(?=[A-Z])/g, '') ?? inColumns(rest));
  if (names === undefined) return undefined;
  const list: number[] = [];
  for (let column = 0; column < names.length; column += 3) list.push(listedSatellite(names, column, blankLetter, 2));
  const garbled = list.indexOf(NOT_A_SATELLITE);
  if (garbled < 0) return list;
  list[garbled] = UNKNOWN_SATELLITE;
  return names.length % 3 === 0 && list.length > 1 && !list.includes(NOT_A_SATELLITE) ? list : undefined;
}
