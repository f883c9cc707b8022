export const NUMBER_BYTES = 19;

/** In place of a number: the field is empty. */
export const BLANK: number = Number.NaN;
/** In place of a number: the field holds something else, or half a number. It is beyond every bound. */
export const GARBLED: number = Number.POSITIVE_INFINITY;

const SPACE = 32;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

const POWERS_OF_TEN: Float64Array = Float64Array.from({ length: 128 }, (_, power) => Number(`1e${power}`));

function isExponentLetter(byte: number): boolean {
  const lowerCase = byte | 32;
  return lowerCase === 100 || lowerCase === 101;
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export function continuesNumber(byte: number): boolean {
  return isDigit(byte) || byte === POINT || isExponentLetter(byte);
}

function parseExponent(bytes: Buffer, start: number, end: number): number {
  const isSigned = bytes[start] === MINUS || bytes[start] === PLUS;
  let at = isSigned ? start + 1 : start;
  if (at >= end) return Number.NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    exponent = exponent * 10 + digit;
  }
  return bytes[start] === MINUS ? -exponent : exponent;
}

/** The number that four digits make; negative if any byte is no digit. */
function fourDigits(bytes: Buffer, at: number): number {
  const a = bytes[at] - ZERO;
  const b = bytes[at + 1] - ZERO;
  const c = bytes[at + 2] - ZERO;
  const d = bytes[at + 3] - ZERO;
  return (a | b | c | d | (9 - a) | (9 - b) | (9 - c) | (9 - d)) < 0 ? -1 : ((a * 10 + b) * 10 + c) * 10 + d;
}

/** A short cut for the shape that nearly all numbers have, `-1.234567890123E+04`. NaN for any other. */
function parseUsual(bytes: Buffer, start: number): number {
  const sign = bytes[start];
  const units = bytes[start + 1] - ZERO;
  if ((sign !== SPACE && sign !== MINUS) || units >>> 0 > 9 || bytes[start + 2] !== POINT) return Number.NaN;
  const high = fourDigits(bytes, start + 3);
  const middle = fourDigits(bytes, start + 7);
  const low = fourDigits(bytes, start + 11);
  const tens = bytes[start + 17] - ZERO;
  const ones = bytes[start + 18] - ZERO;
  // PLUS and MINUS stand on either side of COMMA.
  const direction = COMMA - bytes[start + 16];
  if ((high | middle | low) < 0 || tens >>> 0 > 9 || ones >>> 0 > 9) return Number.NaN;
  if (direction * direction !== 1 || !isExponentLetter(bytes[start + 15])) return Number.NaN;
  const size = scaled((units * 1e4 + high) * 1e8 + (middle * 1e4 + low), direction * (10 * tens + ones) - 12);
  return sign === MINUS ? -size : size;
}

function scaled(mantissa: number, power: number): number {
  return power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
}

/**
 * Reads a Fortran number that ends in the last of 19 columns: `D`, `d`, `E` or `e` exponent, leading zero or none,
 * decimal point or comma.
 */
export function parseNumber(bytes: Buffer, start: number, lineEnd: number): number {
  const end = start + NUMBER_BYTES;
  if (start >= lineEnd) return BLANK;
  if (end > lineEnd) return GARBLED;
  const usual = parseUsual(bytes, start);
  return Number.isNaN(usual) ? parseAny(bytes, start, lineEnd) : usual;
}

function parseAny(bytes: Buffer, start: number, lineEnd: number): number {
  const end = start + NUMBER_BYTES;
  let at = start;
  while (at < end && bytes[at] === SPACE) at++;
  if (at === end) return BLANK;
  const isNegative = bytes[at] === MINUS;
  if (isNegative || bytes[at] === PLUS) at++;
  let mantissa = 0;
  let digits = 0;
  let digitsBeforePoint = -1;
  for (; at < end; at++) {
    const byte = bytes[at];
    if (byte >= ZERO && byte <= ZERO + 9) {
      mantissa = mantissa * 10 + (byte - ZERO);
      digits++;
    } else if ((byte === POINT || byte === COMMA) && digitsBeforePoint < 0) digitsBeforePoint = digits;
    else break;
  }
  if (digits === 0 || (at < end && !isExponentLetter(bytes[at]))) return GARBLED;
  // Without a full exponent to close it, a number that touches more text has been pushed out of its columns.
  if (end - at < 4 && end < lineEnd && bytes[end] !== SPACE && bytes[end] !== MINUS) return GARBLED;
  const decimals = digitsBeforePoint < 0 ? 0 : digits - digitsBeforePoint;
  const power = (at < end ? parseExponent(bytes, at + 1, end) : 0) - decimals;
  if (!(Math.abs(power) < POWERS_OF_TEN.length)) return GARBLED;
  const size = scaled(mantissa, power);
  return isNegative ? -size : size;
}

/** A number with a decimal mark and a whole exponent, which shows where it ends wherever it stands. */
const SELF_DELIMITED = /(?:^\s*|\s+|(?=[-+]))([-+]?\d*[.,]\d+[DE][-+]\d\d\d?)(?![\d.,])/giy;

export interface LooseNumber {
  readonly value: number;
  /** The column after its last character. */
  readonly end: number;
  readonly text: string;
}

/** The self-delimited numbers that a text begins with, whatever their columns. */
export function looseNumbers(text: string): LooseNumber[] {
  return Array.from(text.matchAll(SELF_DELIMITED), ({ 0: whole, 1: number, index }) => ({
    value: Number(number.replace(',', '.').replace(/D/i, 'e')),
    end: index + whole.length,
    text: number,
  }));
}

/** One writer gives all its numbers as many digits, though it may leave out a leading zero. Others lost or gained one. */
export function isOneStyle(all: readonly LooseNumber[]): boolean {
  // The mark for an unknown value is often copied from the specification as it stands there.
  const numbers = all.filter(({ text }) => !/^0?[.,]9+[DE]\+0+9$/i.test(text));
  const hasLeadingDigit = numbers.some(({ text }) => /^[-+]?[1-9]/.test(text));
  const styleOf = ({ text }: LooseNumber): string =>
    text.replace(hasLeadingDigit ? /^[-+]?/ : /^[-+]?0?/, '').replace(/[-+\d]/g, '0');
  return numbers.every((number) => styleOf(number) === styleOf(numbers[0]));
}
