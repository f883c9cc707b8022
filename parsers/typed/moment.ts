import { calendarSeconds, DAY_S, startOfDay, utcToGpsSeconds } from '../gnss/time.js';
import { readWrittenTime } from './calendar.js';
import { plainSpelling, TypedValueError } from './value.js';

export interface Moment {
  /** GPS seconds or, for a clock time, seconds of a day yet to be chosen, as typed. */
  readonly seconds: number;
  readonly isClockTime: boolean;
  /** Only for a clock time marked as UTC (0) or offset from it. The leap seconds depend on the day, so are not applied. */
  readonly utcOffsetS?: number;
}

/** A date with or without a time, or a clock time. It is GPS time unless it ends in Z, UTC or an offset. */
export function parseMoment(text: string): Moment {
  const time = readWrittenTime(text);
  if (!time || (time.dayS === undefined && (time.ofDayS ?? 0) > DAY_S)) {
    throw new TypedValueError(
      'Give a GPS time such as 2012-04-20T06:00, 2012-111 06:00 or 06:00; end it with Z or +05:30 for UTC or local time.',
    );
  }
  const { dayS, ofDayS = 0, utcOffsetS } = time;
  if (dayS === undefined)
    return { seconds: ofDayS, isClockTime: true, ...(utcOffsetS === undefined ? {} : { utcOffsetS }) };
  const seconds = utcOffsetS === undefined ? dayS + ofDayS : utcToGpsSeconds(dayS + ofDayS - utcOffsetS);
  return { seconds, isClockTime: false };
}

const DAYS_AHEAD: ReadonlyMap<string, number> = new Map([
  ['yesterday', -1],
  ['today', 0],
  ['tomorrow', 1],
]);

/**
 * The date's midnight in seconds since 1980-01-06, with no offset or leap seconds applied.
 * `nowMs` (Unix time) and `utcOffsetS` only settle which date is today's.
 */
export function parseDay(text: string, nowMs: number, utcOffsetS: number = 0): number {
  const ahead = DAYS_AHEAD.get(plainSpelling(text).toLowerCase());
  if (ahead !== undefined) {
    const nowS = calendarSeconds(2000, 1, 1) + (nowMs - Date.UTC(2000, 0, 1)) / 1000;
    return startOfDay(nowS + utcOffsetS) + ahead * DAY_S;
  }
  const time = readWrittenTime(text);
  if (time?.dayS !== undefined && time.ofDayS === undefined && time.utcOffsetS === undefined) return time.dayS;
  throw new TypedValueError('Give a day such as 2024-01-10, 2024-010, today or tomorrow.');
}
