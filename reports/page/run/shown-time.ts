import { formatGpsTime, parseGpsTime, utcToGpsSeconds } from '../../../parsers/gnss/time.js';

/** The time scale that a report shows: GPS time, or UTC with an offset. */
export class ShownTime {
  readonly label: string;
  private readonly shiftS: number;

  /** The leap seconds of `firstGpsSeconds` hold throughout. */
  constructor(firstGpsSeconds: number, utcOffsetS: number | undefined) {
    const leapS = utcToGpsSeconds(firstGpsSeconds) - firstGpsSeconds;
    this.shiftS = Date.parse(`${formatGpsTime(0)}Z`) / 1000 + (utcOffsetS === undefined ? 0 : utcOffsetS - leapS);
    this.label = utcOffsetS === undefined ? 'GPS time' : describeOffset(utcOffsetS);
  }

  /** Seconds from 1970 on this scale, of GPS seconds or of a GPS time as the summary writes it. */
  shownS(time: number | string): number {
    return (typeof time === 'string' ? parseGpsTime(time) : time) + this.shiftS;
  }

  /** `2020-06-25 14:30`. To the nearest minute, so that leap seconds do not show as :59. */
  minute(time: string): string {
    return new Date((this.shownS(time) + 29.9) * 1000).toISOString().slice(0, 16).replace('T', ' ');
  }
}

function describeOffset(offsetS: number): string {
  const [hours, minutes] = [Math.floor(Math.abs(offsetS) / 3600), (Math.abs(offsetS) / 60) % 60].map((part) =>
    String(part).padStart(2, '0'),
  );
  return offsetS === 0 ? 'UTC' : `Local time (UTC${offsetS < 0 ? '−' : '+'}${hours}:${minutes})`;
}
