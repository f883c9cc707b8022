import { LIMITS } from '../../limits.js';
import type { SatelliteRecord } from './record.js';

/** A field is a number in 14 columns with three decimals, a loss-of-lock digit and a signal-strength digit. */
export const FIELD_BYTES = 16;
export const VALUE_BYTES = 14;
export const POINT_COLUMN = 10;
/** In RINEX 2. */
export const FIELDS_PER_LINE = 5;

const ONE_LINE: Uint8Array = new Uint8Array(LIMITS.observationTypes);
const WRAPPED: Uint8Array = ONE_LINE.map((_, column) => column / FIELDS_PER_LINE);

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
  /** For each line of the record: where its first field would be if the record were one line, and where it ends. */
  private readonly origins: Int32Array = new Int32Array(LIMITS.observationTypes);
  private readonly ends: Int32Array = new Int32Array(LIMITS.observationTypes);
  private lineOfColumn: Uint8Array = ONE_LINE;

  /** The range must have passed `holdsFields`. */
  set(bytes: Buffer, start: number, end: number): this {
    this.bytes = bytes;
    this.lineOfColumn = ONE_LINE;
    this.origins[0] = start;
    this.ends[0] = end;
    return this;
  }

  /** As `set`, for one of the lines that RINEX 2 wraps a record into. They must all lie in `bytes`. */
  setLine(line: number, bytes: Buffer, start: number, end: number): void {
    this.bytes = bytes;
    this.lineOfColumn = WRAPPED;
    this.origins[line] = start - line * FIELDS_PER_LINE * FIELD_BYTES;
    this.ends[line] = end;
  }

  value(column: number): number {
    const { bytes } = this;
    const line = this.lineOfColumn[column];
    const start = this.origins[line] + column * FIELD_BYTES;
    const end = start + VALUE_BYTES;
    if (end > this.ends[line]) return 0;
    let at = start;
    while (at < end && bytes[at] === SPACE) at++;
    const point = start + POINT_COLUMN;
    // Nearly every value is digits, a point and three more. Up to nine digits stay within a small integer.
    if (at > start && at < point && bytes[point] === POINT) {
      let whole = 0;
      let strays = 0;
      for (let next = at; next < point; next++) {
        const digit = bytes[next] - ZERO;
        strays |= digit | (9 - digit);
        whole = (whole * 10 + digit) | 0;
      }
      const tenths = bytes[point + 1] - ZERO;
      const hundredths = bytes[point + 2] - ZERO;
      const last = bytes[point + 3] - ZERO;
      strays |= tenths | hundredths | last | (9 - tenths) | (9 - hundredths) | (9 - last);
      if (strays >= 0) return (1000 * whole + 100 * tenths + 10 * hundredths + last) / 1000;
    }
    return this.anyValue(start, at);
  }

  /** `first` is where the field's blanks end. */
  private anyValue(start: number, first: number): number {
    const { bytes } = this;
    const end = start + VALUE_BYTES;
    let at = first;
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
    return this.digitAt(column, VALUE_BYTES);
  }

  strengthDigit(column: number): number {
    return this.digitAt(column, VALUE_BYTES + 1);
  }

  private digitAt(column: number, offset: number): number {
    const line = this.lineOfColumn[column];
    const at = this.origins[line] + column * FIELD_BYTES + offset;
    const digit = at < this.ends[line] ? this.bytes[at] - ZERO : 0;
    return digit >= 1 && digit <= 9 ? digit : 0;
  }
}
