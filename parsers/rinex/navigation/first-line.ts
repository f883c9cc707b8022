import { satelliteFromText } from '../../gnss/satellites.js';
import { calendarSeconds } from '../../gnss/time.js';
import type { Line } from '../../io/lines.js';
import { isDigit, NUMBER_BYTES, parseNumber } from './number.js';

/** What a record's first line says before its numbers. */
export interface FirstLine {
  /** As written; blank in an ION record. */
  readonly name: string;
  /** On the system's own time scale. */
  readonly epochSeconds: number;
  /** The columns before field 0 of each line: 3 in RINEX 2, and 4 where satellites have letters. */
  readonly indent: number;
  /** The column after the epoch. */
  readonly epochEnd: number;
}

const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LETTER_A = 65;
const LETTER_Z = 90;
/** Enough for the satellite and epoch, however they are spaced. */
const HEAD_BYTES = 36;
const HEAD =
  /^([A-Z][ \d]\d|[ \d]?\d| {3}) +(\d{1,4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?(?:[.,]\d*)?|[.,]\d+)(?![^-+ ])/;
/** An epoch that ends outside its columns must be padded throughout or nowhere. Otherwise a digit was lost or added. */
const PADDED = /^[A-Z]?[ \d]\d +(\d\d|\d{4})( [ \d]\d){5}([.,]\d*)?$/;
const PADDING = /. {2}| 0\d/;

/** Two digits, or a blank and a digit. Otherwise NaN. */
function pairAt(bytes: Buffer, at: number): number {
  const tens = bytes[at] === SPACE ? ZERO : bytes[at];
  return isDigit(tens) && isDigit(bytes[at + 1]) ? 10 * (tens - ZERO) + bytes[at + 1] - ZERO : Number.NaN;
}

/** A short cut for a line in RINEX's columns: `G01 2021 01 01 00 00 00` or ` 1 21  1  1  0  0  0.0`, then a number. */
function byColumns({ bytes, start, end }: Line): FirstLine | undefined {
  const isLettered = bytes[start] >= LETTER_A && bytes[start] <= LETTER_Z;
  const indent = isLettered ? 4 : 3;
  const epochEnd = indent + NUMBER_BYTES;
  const after = bytes[start + epochEnd];
  if (start + epochEnd >= end || (after !== SPACE && after !== MINUS)) return undefined;
  const month = start + (isLettered ? 9 : 6);
  for (let at = month - 1; at < month + 12; at += 3) if (bytes[at] !== SPACE) return undefined;
  const isWhole = isLettered ? isDigit(bytes[start + 6]) : bytes[month + 14] === POINT && bytes[month + 15] === ZERO;
  if (!isWhole || bytes[start + indent - 1] !== SPACE || !(pairAt(bytes, start + indent - 3) >= 0)) return undefined;
  const epochSeconds = calendarSeconds(
    (isLettered ? 100 * pairAt(bytes, start + 4) : 0) + pairAt(bytes, month - 3),
    pairAt(bytes, month),
    pairAt(bytes, month + 3),
    pairAt(bytes, month + 6),
    pairAt(bytes, month + 9),
    pairAt(bytes, month + 12),
  );
  const name = String.fromCharCode(
    isLettered ? bytes[start] : SPACE,
    bytes[start + indent - 3],
    bytes[start + indent - 2],
  );
  return Number.isNaN(epochSeconds) ? undefined : { name, epochSeconds, indent, epochEnd };
}

/** Undefined if the satellite or the date is garbled. */
export function parseFirstLine(line: Line): FirstLine | undefined {
  return byColumns(line) ?? byWords(line);
}

function byWords({ bytes, start, end }: Line): FirstLine | undefined {
  const head = bytes.toString('latin1', start, Math.min(start + HEAD_BYTES, end));
  const indent = bytes[start] >= LETTER_A || head.startsWith('   ') ? 4 : 3;
  // The first number may fill its columns, and so touch the epoch.
  const parts = HEAD.exec(head) ?? HEAD.exec(head.slice(0, indent + NUMBER_BYTES));
  if (!parts) return undefined;
  const epochEnd = parts[0].length;
  const column = indent + NUMBER_BYTES;
  const isInColumns =
    epochEnd === column || (epochEnd < column && Number.isFinite(parseNumber(bytes, start + column, end)));
  if (!isInColumns && !PADDED.test(parts[0]) && PADDING.test(parts[0])) return undefined;
  const second = Number(parts[7].replace(',', '.'));
  const epochSeconds = calendarSeconds(+parts[2], +parts[3], +parts[4], +parts[5], +parts[6], second);
  return Number.isNaN(epochSeconds) ? undefined : { name: parts[1], epochSeconds, indent, epochEnd };
}

const FIRST_QZSS: number = satelliteFromText('J01');

/** RINEX 2 has no QZSS, so writers put PRN 193 to 197 into GPS files as 93 to 97. Negative for no satellite. */
export function satelliteOf(name: string, fileSystem: string): number {
  if (name.charCodeAt(0) >= LETTER_A) return satelliteFromText(name);
  const satellite = satelliteFromText(name.padStart(3), 0, fileSystem);
  return satellite >= 93 && satellite <= 97 ? FIRST_QZSS + satellite - 93 : satellite;
}
