// What `sweep` prints, up to the finding.

import type { MethodId } from '../../algorithms/method-table.js';
import type { ColumnName } from '../../src/results/columns.js';
import { sweptContests } from '../../src/results/contests.js';
import { isAllInView, leadingMeasure } from '../../src/results/standing.js';
import { coverage, type Fewest, type SweepRow, type SweepSummary, sizeFor } from '../../src/results/sweep-summary.js';
import type { SweepTiming } from '../../src/results/timing.js';
import { describeSweep, describeUsable, systemNames } from './describe.js';
import { alike, brief, columnOf, measureHeading, shownValue } from './figures.js';
import { timingLegend } from './run-text.js';
import { formatFacts, formatLegend, formatNotes, formatTable, formatWideTable, type Palette } from './terminal.js';
import { printable, wrap } from './text.js';

export const PARTIAL =
  '* Over fewer epochs than other figures of this sky, so not comparable. sweep.csv has the counts.';

/** A row a method and a column a size. `cellsAt` gives a size's cells, by method. */
export function bySize(
  title: string,
  methods: readonly MethodId[],
  subsets: readonly number[],
  cellsAt: (subset: number) => readonly string[],
): string[][] {
  const columns = subsets.map(cellsAt);
  return [
    [title, ...subsets.map((size, i) => (i === 0 ? `N=${size}` : String(size)))],
    ...methods.map((method, i) => [method, ...columns.map((cells) => cells[i])]),
  ];
}

/** A figure of fewer epochs, or fixes, than another of the sky is starred. */
function figuresBySize(
  title: string,
  name: ColumnName,
  rows: readonly SweepRow[],
  { options }: SweepSummary,
): string[][] {
  return bySize(title, options.methods, options.subsets, (size) => {
    const ofSize = rows.filter(({ subset }) => subset === size);
    return ofSize.map(
      (row) =>
        (coverage(row, name, rows) < 1 ? '*' : '') +
        brief(shownValue(name, row[name]), name === 'available_pct' ? 1 : 2),
    );
  });
}

function formatFewest(fewest: readonly Fewest[], summary: SweepSummary, palette: Palette): string {
  const { options } = summary;
  const cell = (row: Fewest, share: number): string => {
    const size = sizeFor(row, share, summary);
    return size === undefined ? '-' : isAllInView(row.method) ? 'all' : String(size);
  };
  const title = `N for ${options.objective.toUpperCase()} ${options.targetDop}`;
  const rows = fewest.map((row) => [
    row.method,
    ...[0.5, 0.95, 1].map((share) => cell(row, share)),
    String(row.unmetEpochs),
  ]);
  return formatTable([[title, 'half of epochs', '95%', '100%', 'epochs unmet']], rows, palette);
}

function formatTimes(timing: readonly SweepTiming[], { options }: SweepSummary, palette: Palette): string {
  const table = bySize('Time, µs an epoch', options.methods, options.subsets, (size) =>
    alike(
      timing.filter(({ subset }) => subset === size).map((row) => row.microsecondsPerEpoch),
      1,
    ),
  );
  return [formatWideTable(table, 1, palette), ...timingLegend(timing, palette)].join('\n');
}

/** For each sky one table, in the measure of the finding; and more only where an option asks for them. */
export function formatSweep(summary: SweepSummary, palette: Palette, timing?: readonly SweepTiming[]): string {
  const { options, skies, notes, horizon } = summary;
  const measure = leadingMeasure(sweptContests(summary).flat());
  const parts = skies.flatMap(({ systems, mask_deg, usable }, i) => {
    const isOfSky = (row: { systems: string; mask_deg: number }): boolean =>
      row.systems === systems && row.mask_deg === mask_deg;
    const rows = summary.rows.filter(isOfSky);
    const names = systemNames(options.systemSets[Math.floor(i / options.masksDeg.length)], ' + ');
    const shortEpochs = rows.filter(({ method }) => method === options.methods[0]).map((row) => row.short_epochs);
    const table = figuresBySize(measureHeading(measure, options.objective), columnOf(measure), rows, summary);
    if (shortEpochs.some((count) => count > 0)) table.push(['(epochs under N)', ...shortEpochs.map(String)]);
    const isStarred = table.flat().some((cell) => cell.startsWith('*'));
    return [
      palette.bold(wrap(printable(`${names}: ${describeUsable(usable, mask_deg, horizon !== null)}`), '  ')),
      formatWideTable(table, 1, palette) + (isStarred ? `\n${formatLegend([PARTIAL], palette)}` : ''),
      ...(summary.integrity
        ? [formatWideTable(figuresBySize('Available, %', 'available_pct', rows, summary), 1, palette)]
        : []),
      ...(summary.fewest ? [formatFewest(summary.fewest.filter(isOfSky), summary, palette)] : []),
      ...(timing ? [formatTimes(timing.filter(isOfSky), summary, palette)] : []),
    ];
  });
  return [
    formatFacts(describeSweep(summary), palette),
    ...parts,
    ...(notes.length > 0 ? [formatNotes(notes, palette)] : []),
  ].join('\n\n');
}
