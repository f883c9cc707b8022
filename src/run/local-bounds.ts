import { DAY_S, formatGpsTime } from '../../parsers/gnss/time.js';
import { readWrittenTime } from '../../parsers/typed/calendar.js';
import type { Warnings } from '../../parsers/warnings.js';
import type { Settings } from '../options/options.js';

/** `--utc-offset` moves the day and the figures, so its user may well take `--from 09:00` for local time too. */
export function noteGpsBounds({ from, to, utcOffset }: Settings, warnings: Warnings): void {
  if (!utcOffset?.seconds) return;
  const clock = (seconds: number): string => formatGpsTime(seconds + DAY_S).slice(11, 16);
  const offset = `${utcOffset.seconds < 0 ? '-' : '+'}${clock(Math.abs(utcOffset.seconds))}`;
  for (const [flag, text = ''] of Object.entries({ '--from': from?.text, '--to': to?.text })) {
    const { ofDayS, utcOffsetS } = readWrittenTime(text) ?? {};
    if (ofDayS === undefined || utcOffsetS !== undefined || /gpst?$/i.test(text)) continue;
    warnings.note(
      'bounds-not-local',
      `${flag} ${text} is GPS time, about ${clock(ofDayS + utcOffset.seconds)} local time. For local time, write ${text}${offset}.`,
    );
  }
}
