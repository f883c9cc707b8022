import { utcToGpsSeconds, WEEK_S } from '../gnss/time.js';
import { readWrittenTime, type WrittenTime } from '../typed/calendar.js';
import { TypedValueError } from '../typed/value.js';
import { cellNumber } from './cell-number.js';
import type { Row } from './row.js';
import { quoted } from './text-file.js';

/** The ways in which a table may give its times. */
export const TIME_COLUMNS = {
  time: /^(gpst|gpstime|timegpst?|datetime|timestamp)$/,
  utc: /^(utctime|(date)?timeutc|timestamputc)$/,
  date: /^(utcdate|dateutc)$/,
  week: /^(gpsweek|weeknumber|wn)$/,
  seconds: /^(gps)?(tow|sow|timeofweek|secondsofweek|seconds)(s|sec)?$/,
} as const;

export type TimeColumn = keyof typeof TIME_COLUMNS;

export function lackingTime(has: (column: TimeColumn) => boolean): string[] {
  return has('time') || has('utc') || (has('week') && has('seconds')) ? [] : ['time'];
}

const AS_TEXT = 'Write times as 2020-06-25T00:00:30.000; in a spreadsheet, keep the column as text';
const LAST_WEEK = 9999;

type TimedRow = Pick<Row<TimeColumn>, 'has' | 'text' | 'number' | 'refuse'>;

function writtenTime(text: string, row: TimedRow): WrittenTime | undefined {
  try {
    return readWrittenTime(text);
  } catch (error) {
    if (!(error instanceof TypedValueError)) throw error;
    return row.refuse(error.message.replace(/^The/, 'the').replace(/\. Give .*/, ''), AS_TEXT);
  }
}

/** Reads the times of one table's rows, in GPS seconds. */
export class RowTimes {
  private text: string | undefined;
  private gpsSeconds: number = 0;
  /** True while no time has shown its seconds, as when a spreadsheet has dropped them. */
  lacksSeconds: boolean = true;

  of(row: TimedRow): number {
    if (row.has('week') && row.has('seconds')) {
      const week = row.number('week', [0, LAST_WEEK]);
      if (!Number.isInteger(week)) row.refuse(`week ${week} is not a whole number`, "Check the columns' order");
      this.lacksSeconds = false;
      return week * WEEK_S + row.number('seconds', [0, WEEK_S]);
    }
    const isUtc = !row.has('time');
    const cell = row.text(isUtc ? 'utc' : 'time');
    const text = row.has('date') && /^\d\d?:/.test(cell) ? `${row.text('date')} ${cell}` : cell;
    if (text !== this.text) this.gpsSeconds = this.read(text, isUtc, row);
    this.text = text;
    return this.gpsSeconds;
  }

  private read(text: string, isUtc: boolean, row: TimedRow): number {
    if (text === '') row.refuse('the time is empty', 'Fill it in, or remove the row');
    if (/^\d\d:\d\d[.,]\d$/.test(text)) row.refuse(`a spreadsheet has cut the time down to ${quoted(text)}`, AS_TEXT);
    if (!Number.isNaN(cellNumber(text))) {
      row.refuse(`the time ${quoted(text)} is a bare number, which may count days or seconds from any start`, AS_TEXT);
    }
    const time = writtenTime(text, row) ?? row.refuse(`${quoted(text)} is not a time`, AS_TEXT);
    const dayS = time.dayS ?? row.refuse(`the time ${quoted(text)} has no date`, AS_TEXT);
    if (time.hasSeconds) this.lacksSeconds = false;
    const utcOffsetS = time.utcOffsetS ?? (isUtc ? 0 : undefined);
    const seconds = dayS + (time.ofDayS ?? 0);
    return utcOffsetS === undefined ? seconds : utcToGpsSeconds(seconds - utcOffsetS);
  }
}

/** What to do about two rows for one time. */
export function repeatRemedy(lacksSeconds: boolean): string {
  return lacksSeconds
    ? `The times have no seconds: a spreadsheet may have dropped them. ${AS_TEXT}`
    : 'Keep one of them';
}
