// Every time in the product is "GPS seconds": seconds of GPS time since 1980-01-06T00:00:00.

export const DAY_S = 86_400;
export const WEEK_S = 604_800;
/** BeiDou time began at UTC in 2006, when GPS time was 14 s ahead. */
export const BEIDOU_LAG_S = 14;

const GPS_EPOCH_UNIX_MS: number = Date.UTC(1980, 0, 6);
export const UNIX_AT_GPS_EPOCH_S: number = GPS_EPOCH_UNIX_MS / 1000;

/** Seconds since 1980-01-06 on the date's own time scale, or NaN for a date that does not exist. */
export function calendarSeconds(
  year: number,
  month: number,
  day: number,
  hour: number = 0,
  minute: number = 0,
  second: number = 0,
): number {
  const fullYear = year >= 100 ? year : year + (year >= 80 ? 1900 : 2000);
  if (!(fullYear >= 1980 && fullYear < 2200 && month >= 1 && month <= 12 && day >= 1)) return Number.NaN;
  const midnightMs = Date.UTC(fullYear, month - 1, day);
  if (day > 28 && midnightMs >= Date.UTC(fullYear, month, 1)) return Number.NaN;
  // Writers that round carelessly give second 60, minute 60 or hour 24.
  const ofDayS = hour * 3600 + minute * 60 + second;
  if (!(minute <= 60 && second < 61 && ofDayS >= 0 && ofDayS < DAY_S + 1)) return Number.NaN;
  return (midnightMs - GPS_EPOCH_UNIX_MS) / 1000 + ofDayS;
}

/** The UTC months that began with one more leap second (IERS Bulletin C). */
const LEAP_STARTS_S: readonly number[] = [
  198107, 198207, 198307, 198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601,
  200901, 201207, 201507, 201701,
].map((yearMonth) => calendarSeconds(Math.floor(yearMonth / 100), yearMonth % 100, 1));

const LEAP_TABLE_KNOWN_UNTIL_S: number = calendarSeconds(2026, 1, 1);

/** A file's LEAP SECONDS is often absent, 0 or BeiDou's, so it counts only past the table's end, and never below it. */
export function utcToGpsSeconds(utcSeconds: number, statedLeapS: number = 0): number {
  let leapS = LEAP_STARTS_S.length;
  const isNewer = statedLeapS > leapS && statedLeapS <= leapS + 3;
  if (utcSeconds >= LEAP_TABLE_KNOWN_UNTIL_S && isNewer) return utcSeconds + statedLeapS;
  while (leapS > 0 && utcSeconds < LEAP_STARTS_S[leapS - 1]) leapS--;
  return utcSeconds + leapS;
}

export const TIME_SCALES = ['GPS', 'GLO', 'GAL', 'BDT', 'QZS', 'IRN', 'UTC'] as const;

export type TimeScale = (typeof TIME_SCALES)[number];

/** RINEX's `GLO` is UTC, without Moscow's three hours. Galileo, QZSS and NavIC keep to GPS time. */
export function toGpsSeconds(seconds: number, scale: TimeScale, statedLeapS: number = 0): number {
  if (scale === 'GLO' || scale === 'UTC') return utcToGpsSeconds(seconds, statedLeapS);
  return scale === 'BDT' ? seconds + BEIDOU_LAG_S : seconds;
}

/** The time with the given second of the week that lies nearest `nearSeconds`. */
export function placeInWeek(secondOfWeek: number, nearSeconds: number): number {
  return secondOfWeek + Math.round((nearSeconds - secondOfWeek) / WEEK_S) * WEEK_S;
}

export function startOfDay(gpsSeconds: number): number {
  return Math.floor(gpsSeconds / DAY_S) * DAY_S;
}

/** `2020-06-25T00:00:30.000`, in GPS time. */
export function formatGpsTime(gpsSeconds: number): string {
  return new Date(GPS_EPOCH_UNIX_MS + Math.round(gpsSeconds * 1000)).toISOString().slice(0, 23);
}

export function formatGpsDate(gpsSeconds: number): string {
  return formatGpsTime(gpsSeconds).slice(0, 10);
}

export function describeSpan(firstSeconds: number, lastSeconds: number): string {
  return `${formatGpsTime(firstSeconds).slice(0, 19)} to ${formatGpsTime(lastSeconds).slice(0, 19)}`;
}

/** Reads `2012-04-20`, `2012-04-20T06:00` or `2012-04-20 06:00:30.5` as GPS seconds; NaN for anything else. */
export function parseGpsTime(text: string): number {
  const parts = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)?$/.exec(text);
  if (!parts) return Number.NaN;
  const [year, month, day, hour, minute, second] = parts.slice(1).map((part) => Number(part ?? 0));
  return year < 1980 ? Number.NaN : calendarSeconds(year, month, day, hour, minute, second);
}
