import type { SatelliteRecord } from './record.js';

/** A field is a number in 14 columns with three decimals, a loss-of-lock digit and a signal-strength digit. */
export const FIELD_BYTES = 16;
export const VALUE_BYTES = 14;
export const POINT_COLUMN = 10;

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const COMMA = 44;
const POINT = 46;
const ZERO = 48;

function isPoint(byte: number): boolean {
  return byte === POINT || byte === COMMA;
}

/** Zero without its three decimals, or what writers put for a number that does not fit or exist. */
const IRREGULAR_VALUE = /^ *(-?0*[.,]?0*|\*+|-?(nan|inf|infinity))$/i;

function isIrregularValue(bytes: Buffer, at: number, end: number): boolean {
  return at + VALUE_BYTES <= end && IRREGULAR_VALUE.test(bytes.toString('latin1', at, at + VALUE_BYTES));
}

/** Zero in any form, or a number with blanks for its last decimals. Otherwise NaN. */
function irregularValue(bytes: Buffer, at: number): number {
  const text = bytes.toString('latin1', at, at + VALUE_BYTES).replace(',', '.');
  return /^ *-?(0*\.0*|(?=\d*\..{3}$)\d*\.\d* *)$/.test(text) ? Number(text) || 0 : Number.NaN;
}

/**
 * Whether the bytes are laid out as up to `count` fields. It looks at a few bytes a field, which is enough to
 * catch a cut, a lost or added byte, and lines of any other kind.
 */
export function holdsFields(bytes: Buffer, start: number, end: number, count: number): boolean {
  if (end - start > count * FIELD_BYTES) return false;
  for (let at = start; at < end; at += FIELD_BYTES) {
    if (at + VALUE_BYTES > end) return false;
    const point = at + POINT_COLUMN;
    if (isPoint(bytes[point])) continue;
    const isBlank =
      (bytes[point - 1] | bytes[point] | bytes[point + 1] | bytes[point + 2] | bytes[point + 3]) === SPACE;
    if (!isBlank && !isIrregularValue(bytes, at, end)) return false;
  }
  return true;
}

/** A satellite's fields in a plain file, decoded on demand. */
export class PlainRecord implements SatelliteRecord {
  private bytes: Buffer = Buffer.alloc(0);
  private start: number = 0;
  private end: number = 0;

  /** The range must have passed `holdsFields`. */
  set(bytes: Buffer, start: number, end: number): this {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    return this;
  }

  value(column: number): number {
    const { bytes } = this;
    const start = this.start + column * FIELD_BYTES;
    const end = start + VALUE_BYTES;
    if (end > this.end) return 0;
    let at = start;
    while (at < end && bytes[at] === SPACE) at++;
    const isNegative = at < end && bytes[at] === MINUS;
    let thousandths = 0;
    for (at += isNegative || bytes[at] === PLUS ? 1 : 0; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) thousandths = thousandths * 10 + digit;
      else if (at !== start + POINT_COLUMN || !isPoint(bytes[at])) return irregularValue(bytes, start);
    }
    return (isNegative ? -thousandths : thousandths) / 1000;
  }

  lockDigit(column: number): number {
    return this.digitAt(this.start + column * FIELD_BYTES + VALUE_BYTES);
  }

  strengthDigit(column: number): number {
    return this.digitAt(this.start + column * FIELD_BYTES + VALUE_BYTES + 1);
  }

  private digitAt(at: number): number {
    const digit = at < this.end ? this.bytes[at] - ZERO : 0;
    return digit >= 1 && digit <= 9 ? digit : 0;
  }
}
