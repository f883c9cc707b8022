import { calendarSeconds, DAY_S, formatGpsDate } from '../gnss/time.js';
import { plainSpelling, TypedValueError } from './value.js';

/** A date, a time of day or both, as written: no time scale is applied yet. */
export interface WrittenTime {
  /** The date's midnight, in seconds since 1980-01-06. */
  readonly dayS: number | undefined;
  readonly ofDayS: number | undefined;
  readonly hasSeconds: boolean;
  /** Present if the time is marked as UTC or as offset from it. */
  readonly utcOffsetS: number | undefined;
}

const MONTHS: readonly string[] =
  'january february march april may june july august september october november december'.split(' ');

function monthOf(word: string): number {
  return MONTHS.findIndex((name) => word.length >= 3 && name.startsWith(word)) + 1;
}

function dayOfYearS(year: number, day: number): number {
  const dayS = calendarSeconds(year, 1, 1) + (day - 1) * DAY_S;
  return day >= 1 && dayS <= calendarSeconds(year, 12, 31) ? dayS : Number.NaN;
}

/** The one day that the readings allow. NaN if there is none. */
function onlyDayS(text: string, readings: readonly number[]): number {
  const days = [...new Set(readings.filter((dayS) => !Number.isNaN(dayS)))];
  if (days.length <= 1) return days[0] ?? Number.NaN;
  throw new TypedValueError(`The date ${text} may be ${days.map(formatGpsDate).join(' or ')}. Give the year first.`);
}

function readDateS(text: string): number {
  const yearFirst = /^([12]\d{3})([-/. ])(\d\d?)\2(\d\d?)$/.exec(text) ?? /^([12]\d{3})()(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return calendarSeconds(Number(yearFirst[1]), Number(yearFirst[3]), Number(yearFirst[4]));
  const ordinal = /^([12]\d{3})[-/:. ]?(\d{3})$/.exec(text);
  if (ordinal) return dayOfYearS(Number(ordinal[1]), Number(ordinal[2]));
  if (/^[12]\d{3}[-/:. ]\d\d?$/.test(text)) {
    throw new TypedValueError(
      `${text} may be a month or a day of the year. Give 2024-01-10, or three digits: 2024-010.`,
    );
  }
  const yearLast = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?([12]\d{3}|\d\d)$/.exec(text);
  if (yearLast) {
    const [first, second, year] = [yearLast[1], yearLast[3], yearLast[4]].map(Number);
    // No calendar in common use puts the month first and parts it with dots.
    if (yearLast[2] === '.') return calendarSeconds(year, second, first);
    const shortYearFirst = yearLast[1].length === 2 && year < 100 ? calendarSeconds(first, second, year) : Number.NaN;
    return onlyDayS(text, [calendarSeconds(year, second, first), calendarSeconds(year, first, second), shortYearFirst]);
  }
  const named = text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, '').replace(/(?<=\d)(st|nd|rd|th)\b/, '');
  const { day, month, year } =
    (
      /^(?<day>\d\d?)\.?[- /]?(?<month>[a-z]+)[.,]?[- /]?(?<year>[12]\d{3}|\d\d)$/.exec(named) ??
      /^(?<month>[a-z]+)\.?[- ](?<day>\d\d?),?[- ](?<year>[12]\d{3})$/.exec(named) ??
      /^(?<year>[12]\d{3})[- /](?<month>[a-z]+)[- /](?<day>\d\d?)$/.exec(named)
    )?.groups ?? {};
  return month ? calendarSeconds(Number(year), monthOf(month), Number(day)) : Number.NaN;
}

const CLOCK = '(\\d\\d?):([0-5]\\d)(?::([0-5]\\d(?:[.,]\\d+)?))?';
const ZONE = '(?: ?(gpst?)|( ?(?:z|utc|gmt))?(?: ?([+-])(\\d\\d?)(?::?([0-5]\\d))?)?)';
const DATE_AND_CLOCK = new RegExp(`^(?:(.*?\\d)(?:t|_|,? ))?${CLOCK}(?: ?([ap])\\.?m\\.?)?${ZONE}$`);

/** Undefined if the text is no date or time, or names one that does not exist. Throws if it is ambiguous. */
export function readWrittenTime(text: string): WrittenTime | undefined {
  const plain = plainSpelling(text)
    .toLowerCase()
    .replace(
      /^(\d{8}t\d\d)(\d\d)(\d\d)?/,
      (_, hour, minute, second) => `${hour}:${minute}${second ? `:${second}` : ''}`,
    );
  const parts = DATE_AND_CLOCK.exec(plain);
  if (!parts) {
    const [, date, utc] = /^(.*?)( ?(?:z|utc))?$/.exec(plain) as RegExpExecArray;
    const dayS = readDateS(date);
    return Number.isNaN(dayS)
      ? undefined
      : { dayS, ofDayS: undefined, hasSeconds: false, utcOffsetS: utc ? 0 : undefined };
  }
  const [, date, hours, minutes, seconds, half, , utc, sign, offsetHours, offsetMinutes = '0'] = parts;
  if (half && (Number(hours) < 1 || Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const ofDayS = hour * 3600 + Number(minutes) * 60 + Number(seconds?.replace(',', '.') ?? 0);
  const dayS = date === undefined ? undefined : readDateS(date);
  const offsetS = sign ? Number(offsetHours) * 3600 + Number(offsetMinutes) * 60 : 0;
  if (Number.isNaN(dayS) || ofDayS >= DAY_S + 1 || offsetS > 14 * 3600) return undefined;
  const utcOffsetS = utc || sign ? (sign === '-' ? 0 - offsetS : offsetS) : undefined;
  return { dayS, ofDayS, hasSeconds: seconds !== undefined, utcOffsetS };
}
