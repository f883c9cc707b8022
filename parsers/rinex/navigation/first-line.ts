import { satelliteFromText } from '../../gnss/satellites.js';
import { calendarSeconds } from '../../gnss/time.js';
import type { Line } from '../../io/lines.js';
import { NUMBER_BYTES, parseNumber } from './number.js';

/** What a record's first line says before its numbers. */
export interface FirstLine {
  /** As written; empty in an ION record. */
  readonly name: string;
  /** On the system's own time scale. */
  readonly epochSeconds: number;
  /** The columns before field 0 of each line: 3 in RINEX 2, and 4 where satellites have letters. */
  readonly indent: number;
  /** The column after the epoch. */
  readonly epochEnd: number;
}

const LETTER_A = 65;
/** Enough for the satellite and epoch, however they are spaced. */
const HEAD_BYTES = 36;
const HEAD =
  /^([A-Z][ \d]\d|[ \d]?\d| {3}) +(\d{1,4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?(?:[.,]\d*)?|[.,]\d+)(?![^-+ ])/;
/** An epoch that ends outside its columns must be padded throughout or nowhere. Otherwise a digit was lost or added. */
const PADDED = /^[A-Z]?[ \d]\d +(\d\d|\d{4})( [ \d]\d){5}([.,]\d*)?$/;
const PADDING = /. {2}| 0\d/;

/** Undefined if the satellite or the date is garbled. */
export function parseFirstLine({ bytes, start, end }: Line): FirstLine | undefined {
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
