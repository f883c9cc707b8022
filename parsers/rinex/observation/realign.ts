// Puts a line's values back in their columns. Phones drop trailing zeros, and software receivers leave out flag columns.
import { FIELD_BYTES, POINT_COLUMN, VALUE_BYTES } from './fields.js';

/** What stands in place of a value that is not used. */
export const LOST_VALUE: string = '*'.repeat(VALUE_BYTES);

/** A quarter of a field. Further off, a number may as well belong to the next. */
const LARGEST_SHIFT = 4;
const FLAG_OFFSET: number = VALUE_BYTES - POINT_COLUMN;
/** Blanks part the words, except before a number that fills its field, or with its sign overflows it. */
const WORD = /-?\d*[.,]\d{3,5}(?=(?:-\d*|\d)\d{9}[.,])|\d\d?(?=-\d{9,}[.,])|\S+/g;
const NUMBER = /^(-?\d*)[.,](\d*)$/;
const FLAGS = /^[ \d]\d(?![\d.,])/;

interface Word {
  readonly at: number;
  readonly text: string;
}

interface WrittenNumber {
  readonly point: number;
  readonly whole: string;
  readonly decimals: string;
  readonly flags: string;
}

function numberIn({ at, text: word }: Word, line: string): WrittenNumber | undefined {
  const [, whole, digits] = NUMBER.exec(word) ?? [];
  if (whole === undefined || !/\d/.test(word)) return undefined;
  const point = at + whole.length;
  const flags = line.slice(point + FLAG_OFFSET, point + FLAG_OFFSET + 2);
  // Five digits up to a field's very end are as likely decimals as flags.
  const mayBeDecimals = digits.length > 3 && (at + word.length) % FIELD_BYTES === VALUE_BYTES;
  const hasFlags = digits.length >= 3 && !mayBeDecimals && FLAGS.test(line.slice(point + FLAG_OFFSET));
  return { point, whole, decimals: digits.slice(0, 3), flags: hasFlags ? flags : '' };
}

/** A shift may be a digit lost or added, so a number that has moved must be as long as its kind always is. */
function fieldText({ whole, decimals, flags }: WrittenNumber, digitsDue: number): string {
  if (whole.length > POINT_COLUMN || (digitsDue > 0 && whole.length !== digitsDue)) return LOST_VALUE;
  return `${whole.padStart(POINT_COLUMN)}.${decimals.padEnd(3, '0')}${flags}`;
}

/** With a number for every field, their order tells which is which. */
function byOrder(words: readonly Word[], line: string, digits: readonly number[]): string[] | undefined {
  const numbers = words.filter(({ text }) => !/^\d\d?$/.test(text)).map((word) => numberIn(word, line));
  if (numbers.length !== digits.length) return undefined;
  const fields: string[] = [];
  for (const [field, number] of numbers.entries()) {
    if (!number) return undefined;
    fields.push(fieldText(number, digits[field]));
  }
  return fields;
}

/** Each number's field follows from how far its point is from the last one's. */
function byPlace(words: readonly Word[], line: string, digits: readonly number[]): string[] {
  const fields: string[] = [];
  const isOverlong = line.length > digits.length * FIELD_BYTES;
  let shift = 0;
  let isAfterJunk = false;
  const put = (field: number, text: string): void => {
    fields[field] = fields[field] === undefined ? text : LOST_VALUE;
  };
  for (const word of words) {
    const [from, to] = [word.at - shift, word.at + word.text.length - shift];
    const isInteger = /^-?\d+$/.test(word.text);
    if (isInteger && word.text.length <= 2 && from % FIELD_BYTES >= VALUE_BYTES) continue;
    if (isInteger && to % FIELD_BYTES === VALUE_BYTES) {
      const field = Math.floor(to / FIELD_BYTES);
      put(field, fieldText({ point: 0, whole: word.text, decimals: '', flags: '' }, digits[field]));
      continue;
    }
    const number = numberIn(word, line);
    if (!number) {
      for (let field = Math.max(0, Math.floor(from / FIELD_BYTES)); field * FIELD_BYTES < to; field++)
        fields[field] = LOST_VALUE;
      isAfterJunk = true;
      continue;
    }
    const field = Math.max(0, Math.round((number.point - shift - POINT_COLUMN) / FIELD_BYTES));
    const step = number.point - shift - POINT_COLUMN - field * FIELD_BYTES;
    if (Math.abs(step) > (isAfterJunk ? 0 : LARGEST_SHIFT)) {
      for (let rest = field; rest === field || rest < digits.length; rest++) fields[rest] = LOST_VALUE;
      break;
    }
    shift += step;
    put(field, fieldText(number, step !== 0 || isOverlong ? digits[field] : 0));
  }
  return fields;
}

/** A writer that leaves out one or both flag columns in every field. It takes three numbers to show that. */
function byNarrowFields(words: readonly Word[], line: string, digits: readonly number[]): string[] | undefined {
  const numbers = words.filter(({ text }) => !/^\d$/.test(text)).map((word) => numberIn(word, line));
  if (numbers.length < 3 || !numbers.every((number) => number !== undefined)) return undefined;
  const width = [VALUE_BYTES, VALUE_BYTES + 1].find((bytes) =>
    numbers.every(({ point }) => point % bytes === POINT_COLUMN && point < bytes * digits.length),
  );
  if (!width) return undefined;
  const fields: string[] = [];
  for (const number of numbers) {
    const field = Math.floor(number.point / width);
    fields[field] = fieldText({ ...number, flags: '' }, digits[field]);
  }
  return fields;
}

/**
 * The fields of a line that is off RINEX's columns, as RINEX lays them out. `digits` has, for each field, how many
 * digits its values have before the point, or 0 if that varies. There may be more fields than it provides for.
 */
export function realign(line: string, digits: readonly number[]): string[] {
  const words = Array.from(line.matchAll(WORD), ({ 0: text, index: at }) => ({ at, text }));
  const placed = byPlace(words, line, digits);
  const isSure = placed.length <= digits.length && !placed.includes(LOST_VALUE);
  const fields = byNarrowFields(words, line, digits) ?? ((!isSure && byOrder(words, line, digits)) || placed);
  return Array.from(fields, (field = '') => field.padEnd(FIELD_BYTES));
}
