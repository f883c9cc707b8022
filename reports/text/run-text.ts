// What `analyze` and `plan` print.

import type { Objective } from '../../algorithms/core/objective.js';
import { formatGpsTime, parseGpsTime, utcToGpsSeconds } from '../../parsers/gnss/time.js';
import type { ColumnName, MethodSummary } from '../../src/results/columns.js';
import type { Summary } from '../../src/results/summary.js';
import type { MethodTiming } from '../../src/results/timing.js';
import type { TimeWindow, Windows } from '../../src/results/windows.js';
import { describeRun } from './describe.js';
import { alike, fixed, shownColumn } from './figures.js';
import { formatFacts, formatNotes, formatTable, type Palette, TABLE_WIDTH, tableLines } from './terminal.js';
import { wrap } from './text.js';

/** Each with its two lines of heading. */
const SHOWN: readonly (readonly [ColumnName, string, string])[] = [
  ['epochs', '', 'epochs'],
  ['min', '{DOP}', 'min'],
  ['max', '', 'max'],
  ['mean', '', 'mean'],
  ['median', '', 'median'],
  ['std', '', 'std'],
  ['p95', '', 'p95'],
  ['mean_excess_pct', 'excess', 'mean %'],
  ['optimal_pct', 'optimal', '%'],
  ['handovers', 'hand-', 'overs'],
  ['rms_error_m', 'x UERE', 'm'],
  ['measured_rms_m', 'error', 'RMS m'],
  ['horizontal_median_m', 'horiz.', 'median'],
];

/** These give way, in turn, until the table fits. `summary.csv` has them all. */
const DISPENSABLE: readonly ColumnName[] = ['std', 'p95', 'optimal_pct', 'horizontal_median_m', 'max', 'epochs'];

function legend(names: readonly ColumnName[], dop: string): string {
  const terms: [ColumnName, string][] = [
    ['mean', `${dop} measures geometry; lower is better.`],
    ['mean_excess_pct', `Excess is ${dop} above best-n's.`],
    ['measured_rms_m', 'Errors are those of the measured positions, in metres: 3-D RMS and horizontal median.'],
  ];
  return wrap(terms.flatMap(([name, text]) => (names.includes(name) ? text : [])).join(' '), '');
}

/** A row a method. */
export function formatMethods(
  methods: readonly MethodSummary[],
  palette: Palette,
  objective: Objective = 'gdop',
): string {
  const dop = objective.toUpperCase();
  const hasSteady = methods.some(({ method }) => method === 'steady');
  let columns = SHOWN.filter(([name]) => methods.some((row) => typeof row[name] === 'number'))
    .filter(([name]) => name !== 'handovers' || hasSteady)
    .map(([name, above, heading]) => ({
      name,
      cells: [above.replace('{DOP}', dop), heading, ...shownColumn(methods, name)],
    }));
  const rows = (): string[][] =>
    ['', 'Method', ...methods.map(({ method }) => method)].map((first, i) => [
      first,
      ...columns.map(({ cells }) => cells[i]),
    ]);
  // Means over different epochs do not compare, which only their counts show.
  const isEven = methods.every(({ epochs }) => epochs === methods[0].epochs);
  for (const spare of DISPENSABLE.filter((name) => name !== 'epochs' || isEven)) {
    if (tableLines(rows())[0].length > TABLE_WIDTH) columns = columns.filter(({ name }) => name !== spare);
  }
  const table = formatTable(rows().slice(0, 2), rows().slice(2), palette);
  return `${table}\n${palette.dim(
    legend(
      columns.map(({ name }) => name),
      dop,
    ),
  )}`;
}

export function formatTiming(timing: readonly MethodTiming[], objective: Objective, palette: Palette): string {
  const excesses = alike(
    timing.map(({ meanExcessPct }) => meanExcessPct),
    2,
  );
  const rows = timing.map((row, i) => [row.method, fixed(row.microsecondsPerEpoch, 1), excesses[i]]);
  return formatTable([['Method', 'time, µs an epoch', `mean excess ${objective.toUpperCase()}, %`]], rows, palette);
}

function formatWindows({ best, worst }: Windows, utcOffsetS: number | undefined, palette: Palette): string {
  const shown = (time: string): string => {
    const gpsSeconds = parseGpsTime(time);
    const leapS = utcToGpsSeconds(gpsSeconds) - gpsSeconds;
    // To the nearest minute, so that leap seconds do not show as :59.
    return formatGpsTime((utcOffsetS === undefined ? gpsSeconds : gpsSeconds - leapS + utcOffsetS) + 29.9);
  };
  const row = (label: string, { from, to, fewestUsable, maxPdop, meanPdop }: TimeWindow): string[] => [
    label,
    `${shown(from).slice(0, 16).replace('T', ' ')} to ${shown(to).slice(11, 16)}`,
    String(fewestUsable),
    ...[maxPdop, meanPdop].map((pdop) => (pdop === null ? 'no fix' : fixed(pdop, 2))),
  ];
  const headings = [
    'All in view',
    utcOffsetS === undefined ? 'GPS time' : 'local time',
    'fewest satellites',
    'max PDOP',
    'mean PDOP',
  ];
  const rows = [
    ...best.map((window) => row('best window', window)),
    ...worst.map((window) => row('worst window', window)),
  ];
  return formatTable([headings], rows, palette);
}

export function formatSummary(summary: Summary, palette: Palette, utcOffsetS?: number): string {
  const { methods, options, notes, windows } = summary;
  return [
    formatFacts(describeRun(summary), palette),
    formatMethods(methods, palette, options.objective),
    ...(windows ? [formatWindows(windows, utcOffsetS, palette)] : []),
    ...(notes.length > 0 ? [formatNotes(notes, palette)] : []),
  ].join('\n\n');
}
