import { UNIX_AT_GPS_EPOCH_S, utcToGpsSeconds, WEEK_S } from '../gnss/time.js';
import { readWrittenTime, type WrittenTime } from '../typed/calendar.js';
import { TypedValueError } from '../typed/value.js';
import { cellNumber } from './cell-number.js';
import { headingKey } from './heading.js';
import type { Row } from './row.js';
import { quoted } from './text-file.js';
import type { Quantity } from './units.js';

/** The ways in which a table may give its times. */
export const TIME_COLUMNS = {
  time: [/^(gpst|gpstime|timegpst?|datetime|timestamp)$/, /^(time|(datetime|timestamp)gpst?|gpstimestamp)$/],
  utc: [/^(utctime|(date)?timeutc|timestamputc)$/, /^(utc|utctimestamp|utcdatetime)$/],
  date: [/^(utcdate|dateutc)$/, /^(date|gpsdate)$/],
  week: [/^(gpsweek|weeknumber|wn)$/, /^(week|gpsweeknumber|gpswn|wnc)$/],
  seconds: [/^(gps)?(tow|sow|timeofweek|secondsofweek|seconds)$/, /^(gps)?(sec|secs|secofweek|weekseconds?)$/],
  unix: /^((unix|posix)(time|epoch)?(stamp)?|(time|timestamp)(unix|posix))$|^utc(time)?(millis|nanos)$/,
  gps_count: /^((seconds|millis|micros|nanos)sincegpsepoch|gps(time)?(millis|micros|nanos))$/,
} as const;

export type TimeColumn = keyof typeof TIME_COLUMNS;

const DAY_FIRST = /^(dmy|ddmmy+)/;
const MONTH_FIRST = /^(mdy|mmddy+)/;
const MOMENT: Quantity = {
  wanted: 'GPS time or UTC, as 2020-06-25T00:00:30.000',
  units: [[/^(s|secs?|seconds|iso(8601)?|(ymd|mdy|dmy|y+mmdd|ddmmy+|mmddy+)?t?(hms|hhmm(s+f*)?)?)$/, 1]],
};
/** A count's size shows its unit. */
const COUNT: Quantity = { wanted: 'seconds', units: [[/^([mun]?s|secs?|(milli|micro|nano)?s?(econds)?)$/, 1]] };

export const TIME_QUANTITIES: Readonly<Record<TimeColumn, Quantity>> = {
  time: MOMENT,
  utc: MOMENT,
  date: MOMENT,
  week: { wanted: 'GPS weeks', units: [[/^(gps)?(weeks?|wks?)?$/, 1]] },
  seconds: {
    wanted: 'seconds of the GPS week',
    units: [
      [/^(s|sec)$/, 1],
      [/^(secs|seconds|gpst?)$/, 1],
      [/^(ms|millis|milliseconds)$/, 0.001],
    ],
  },
  unix: COUNT,
  gps_count: COUNT,
};

export function lackingTime(has: (column: TimeColumn) => boolean): string[] {
  return (['time', 'utc', 'unix', 'gps_count'] as const).some(has) || (has('week') && has('seconds')) ? [] : ['time'];
}

const AS_TEXT = 'Write times as 2020-06-25T00:00:30.000; in a spreadsheet, keep the column as text';
const LAST_WEEK = 9999;

type TimedRow = Pick<Row<TimeColumn>, 'has' | 'heading' | 'text' | 'number' | 'refuse'>;

function writtenTime(text: string, row: TimedRow): WrittenTime | undefined {
  try {
    return readWrittenTime(text);
  } catch (error) {
    if (!(error instanceof TypedValueError)) throw error;
    return row.refuse(error.message.replace(/^The/, 'the').replace(/\. Give .*/, ''), AS_TEXT);
  }
}

/** Counts from 1970 or 1980 to any day of satellite navigation lie between these, a thousandfold for each finer unit. */
const LEAST_COUNT_S = 1e8;
const MOST_COUNT_S = 5e9;

/** Seconds, from a count in them or in their thousandths, millionths or billionths. */
function countedS(row: TimedRow, column: TimeColumn): number {
  const text = row.text(column);
  if (/^\d[.,]\d{1,5}E\+\d\d$/.test(text)) {
    row.refuse(`a spreadsheet has rounded the time to ${quoted(text)}`, 'Save it with all its digits');
  }
  let seconds = row.number(column, [LEAST_COUNT_S, MOST_COUNT_S * 1e9]);
  while (seconds > MOST_COUNT_S) seconds /= 1000;
  if (seconds < LEAST_COUNT_S) row.refuse(`${quoted(text)} is no count of seconds since 1970 or 1980`, AS_TEXT);
  return seconds;
}

/** A date with its year first, if its heading says in which order day and month come. */
function yearFirst(text: string, heading: string): string {
  const order = headingKey(/[([].*/.exec(heading)?.[0] ?? '');
  if (!DAY_FIRST.test(order) && !MONTH_FIRST.test(order)) return text;
  return text.replace(/^(\d\d?)[-/.](\d\d?)[-/.](\d{4})/, DAY_FIRST.test(order) ? '$3-$2-$1' : '$3-$1-$2');
}

/** What a table's times leave open. Only a truth may: the observations settle it, and the fixes check it. */
export type TimeAssumption = 'week' | 'unix';

/** Reads the times of one table's rows, in GPS seconds. */
export class RowTimes {
  private readonly mayAssume: boolean;
  private text: string | undefined;
  private gpsSeconds: number = 0;
  /** True while no time has shown its seconds, as when a spreadsheet has dropped them. */
  lacksSeconds: boolean = true;
  /** With `week`, the times are seconds of a week that the table does not name. */
  assumed: TimeAssumption | undefined;

  constructor(mayAssume: boolean = false) {
    this.mayAssume = mayAssume;
  }

  of(row: TimedRow): number {
    if (row.has('week') && row.has('seconds')) return this.inWeek(row, 'seconds');
    const column = (['time', 'utc', 'unix', 'gps_count'] as const).find((it) => row.has(it)) ?? 'seconds';
    const cell = row.text(column);
    const hasDate = row.has('date') && /^\d\d?:/.test(cell);
    const text = hasDate ? `${row.text('date')} ${cell}` : cell;
    if (text === this.text && !row.has('week')) return this.gpsSeconds;
    this.gpsSeconds =
      (column === 'time' || column === 'utc') && Number.isNaN(cellNumber(text))
        ? this.read(yearFirst(text, row.heading(hasDate ? 'date' : column)), column === 'utc', row)
        : this.counted(row, column);
    this.text = text;
    return this.gpsSeconds;
  }

  private inWeek(row: TimedRow, column: TimeColumn): number {
    const week = row.has('week') ? row.number('week', [0, LAST_WEEK]) : 0;
    if (!Number.isInteger(week)) row.refuse(`week ${week} is not a whole number`, "Check the columns' order");
    if (!row.has('week')) this.assumed = 'week';
    this.lacksSeconds = false;
    return week * WEEK_S + row.number(column, [0, WEEK_S]);
  }

  /** A time that is one number. */
  private counted(row: TimedRow, column: TimeColumn): number {
    const isGps = column === 'gps_count' || (column !== 'utc' && /gps|[st]ow|week/i.test(row.heading(column)));
    const isSmall = cellNumber(row.text(column)) <= (column === 'seconds' ? 1000 : 1) * WEEK_S;
    if (isSmall && column !== 'gps_count' && column !== 'unix') {
      if (column === 'utc' && row.has('week')) return utcToGpsSeconds(this.inWeek(row, column));
      if (row.has('week') || (isGps && this.mayAssume)) return this.inWeek(row, column);
    }
    const isUnnamed = !isGps && (column === 'time' || column === 'seconds');
    if (isSmall || (isUnnamed && !this.mayAssume)) {
      const cause = `the time ${quoted(row.text(column))} is a bare number, which may count days or seconds from any start`;
      row.refuse(cause, `${AS_TEXT}. A column of Unix times is read if it is called unix_time`);
    }
    const seconds = countedS(row, column);
    if (isUnnamed) this.assumed = 'unix';
    this.lacksSeconds = false;
    return isGps ? seconds : utcToGpsSeconds(seconds - UNIX_AT_GPS_EPOCH_S);
  }

  private read(text: string, isUtc: boolean, row: TimedRow): number {
    if (text === '') row.refuse('the time is empty', 'Fill it in, or remove the row');
    if (/^\d\d:\d\d[.,]\d$/.test(text)) row.refuse(`a spreadsheet has cut the time down to ${quoted(text)}`, AS_TEXT);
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
