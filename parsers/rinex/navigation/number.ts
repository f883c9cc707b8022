export const NUMBER_BYTES = 19;

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

const POWERS_OF_TEN: Float64Array = Float64Array.from({ length: 128 }, (_, power) => Number(`1e${power}`));

function isExponentLetter(byte: number): boolean {
  const lowerCase = byte | 32;
  return lowerCase === 100 || lowerCase === 101;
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

/**
 * Reads a Fortran number that ends in the last of 19 columns: `D`, `d`, `E` or `e` exponent, leading zero or none.
 * NaN if the field is blank, cut short or holds anything else.
 */
export function parseNumber(bytes: Buffer, start: number, lineEnd: number): number {
  const end = start + NUMBER_BYTES;
  if (end > lineEnd) return Number.NaN;
  let at = start;
  while (at < end - 1 && bytes[at] === SPACE) at++;
  const isNegative = bytes[at] === MINUS;
  if (isNegative || bytes[at] === PLUS) at++;
  let mantissa = 0;
  let digits = 0;
  let digitsBeforePoint = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      mantissa = mantissa * 10 + digit;
      digits++;
    } else if (bytes[at] === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
    else break;
  }
  if (digits === 0 || (at < end && !isExponentLetter(bytes[at]))) return Number.NaN;
  const decimals = digitsBeforePoint < 0 ? 0 : digits - digitsBeforePoint;
  const power = (at < end ? parseExponent(bytes, at + 1, end) : 0) - decimals;
  if (!(Math.abs(power) < POWERS_OF_TEN.length)) return Number.NaN;
  const size = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
  return isNegative ? -size : size;
}
