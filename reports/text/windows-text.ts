// A plan's best and worst hours, as a table and as sentences.

import { formatGpsTime, parseGpsTime, utcToGpsSeconds } from '../../parsers/gnss/time.js';
import type { Summary } from '../../src/results/summary.js';
import type { TimeWindow, Windows } from '../../src/results/windows.js';
import { fixed } from './figures.js';
import { formatTable, type Palette } from './terminal.js';

/** `2020-06-25 14:30`. */
function minuteOf(time: string, utcOffsetS: number | undefined): string {
  const gpsSeconds = parseGpsTime(time);
  const leapS = utcToGpsSeconds(gpsSeconds) - gpsSeconds;
  // To the nearest minute, so that leap seconds do not show as :59.
  const shownS = (utcOffsetS === undefined ? gpsSeconds : gpsSeconds - leapS + utcOffsetS) + 29.9;
  return formatGpsTime(shownS).slice(0, 16).replace('T', ' ');
}

function describeWindow({ from, to }: TimeWindow, utcOffsetS: number | undefined): string {
  return `${minuteOf(from, utcOffsetS)} to ${minuteOf(to, utcOffsetS).slice(11)}`;
}

function scaleOf(utcOffsetS: number | undefined): string {
  return utcOffsetS === undefined ? 'GPS time' : 'local time';
}

export function formatWindows({ best, worst }: Windows, utcOffsetS: number | undefined, palette: Palette): string {
  const row = (label: string, window: TimeWindow): string[] => [
    label,
    describeWindow(window, utcOffsetS),
    String(window.fewestUsable),
    ...[window.maxPdop, window.meanPdop].map((pdop) => (pdop === null ? 'no fix' : fixed(pdop, 2))),
  ];
  const headings = ['All in view', scaleOf(utcOffsetS), 'fewest satellites', 'max PDOP', 'mean PDOP'];
  const rows = [...best.map((each) => row('best window', each)), ...worst.map((each) => row('worst window', each))];
  return formatTable([headings], rows, palette);
}

/** When to observe. Empty but for a plan. */
export function windowsFinding({ windows, span }: Summary, utcOffsetS: number | undefined): string {
  const [best, worst] = [windows?.best[0], windows?.worst[0]];
  if (!best || !worst) return '';
  const [firstDay, lastDay] = [span.first, span.last].map((time) => minuteOf(time, utcOffsetS).slice(0, 10));
  const when = (window: TimeWindow): string => describeWindow(window, utcOffsetS).slice(firstDay === lastDay ? 11 : 0);
  const outlook = ({ maxPdop, fewestUsable }: TimeWindow, verb: string): string =>
    maxPdop === null
      ? `there is at times no fix, with as few as ${fewestUsable} usable`
      : `PDOP ${verb} ${fixed(maxPdop, 2)}, with at least ${fewestUsable} satellites`;
  return (
    `The best time to observe is ${when(best)} ${scaleOf(utcOffsetS)}, when ${outlook(best, 'is at most')}. ` +
    `The worst is ${when(worst)}, when ${outlook(worst, 'reaches')}.`
  );
}
