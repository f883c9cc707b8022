// What `sweep` prints.

import { methodOf } from '../../algorithms/method-table.js';
import type { ColumnName } from '../../src/results/columns.js';
import { coverage, type Fewest, type SweepRow, type SweepSummary, sizeFor } from '../../src/results/sweep-summary.js';
import { describeSweep, describeUsable, systemNames } from './describe.js';
import { alike } from './figures.js';
import { formatFacts, formatNotes, formatTable, type Palette, TABLE_WIDTH, tableLines } from './terminal.js';
import { wrap } from './text.js';

/** A table that is too wide goes on below, with its first column again. */
function inParts(rows: readonly string[][], palette: Palette): string[] {
  let width = rows[0].length;
  while (width > 2 && tableLines(rows.map((row) => row.slice(0, width)))[0].length > TABLE_WIDTH) width--;
  const [headings, ...body] = rows.map((row) => row.slice(0, width));
  const rest =
    width < rows[0].length
      ? inParts(
          rows.map((row) => [row[0], ...row.slice(width)]),
          palette,
        )
      : [];
  return [formatTable([headings], body, palette), ...rest];
}

export const PARTIAL =
  '* Over fewer epochs than other figures of this sky, so not comparable. sweep.csv has the counts.';

/** A row a method and a column a size. A figure of fewer epochs, or fixes, than another of the sky is starred. */
function bySize(title: string, name: ColumnName, rows: readonly SweepRow[], { options }: SweepSummary): string[][] {
  const isStarred = (row: SweepRow): boolean => coverage(row, name, rows) < 1;
  const columns = options.subsets.map((size) => {
    const ofSize = rows.filter(({ subset }) => subset === size);
    const cells = alike(
      ofSize.map((row) => row[name]),
      2,
    );
    return cells.map((cell, i) => (isStarred(ofSize[i]) ? `*${cell}` : cell));
  });
  return [
    [title, ...options.subsets.map((size, i) => (i === 0 ? `N=${size}` : String(size)))],
    ...options.methods.map((method, i) => [method, ...columns.map((cells) => cells[i])]),
  ];
}

function formatFewest(fewest: readonly Fewest[], summary: SweepSummary, palette: Palette): string {
  const { options } = summary;
  const cell = (row: Fewest, share: number): string => {
    const size = sizeFor(row, share, summary);
    return size === undefined ? '-' : methodOf(row.method)?.role === 'floor' ? 'all' : String(size);
  };
  const title = `N for ${options.objective.toUpperCase()} ${options.targetDop}`;
  const rows = fewest.map((row) => [
    row.method,
    ...[0.5, 0.95, 1].map((share) => cell(row, share)),
    String(row.unmetEpochs),
  ]);
  return formatTable([[title, 'half of epochs', '95%', '100%', 'epochs unmet']], rows, palette);
}

export function formatSweep(summary: SweepSummary, palette: Palette): string {
  const { options, skies, notes, horizon } = summary;
  const parts = skies.flatMap(({ systems, mask_deg, usable }, i) => {
    const isOfSky = (row: { systems: string; mask_deg: number }): boolean =>
      row.systems === systems && row.mask_deg === mask_deg;
    const rows = summary.rows.filter(isOfSky);
    const names = systemNames(options.systemSets[Math.floor(i / options.masksDeg.length)], ' + ');
    const shortEpochs = rows
      .filter(({ method }) => method === options.methods[0])
      .map((row) => String(row.short_epochs));
    const dops = bySize(`Mean ${options.objective.toUpperCase()}`, 'mean', rows, summary);
    const errors = bySize('3-D RMS error, m', 'measured_rms_m', rows, summary);
    const isMeasured = rows.some((row) => typeof row.measured_rms_m === 'number');
    return [
      palette.bold(wrap(`${names}: ${describeUsable(usable, mask_deg, horizon !== null)}`, '  ')),
      ...inParts(
        shortEpochs.some((count) => count !== '0') ? [...dops, ['(epochs under N)', ...shortEpochs]] : dops,
        palette,
      ),
      ...(isMeasured ? inParts(errors, palette) : []),
      ...([...dops, ...errors].flat().some((cell) => cell.startsWith('*')) ? [palette.dim(wrap(PARTIAL, '  '))] : []),
      ...(summary.fewest ? [formatFewest(summary.fewest.filter(isOfSky), summary, palette)] : []),
    ];
  });
  return [
    formatFacts(describeSweep(summary), palette),
    ...parts,
    ...(notes.length > 0 ? [formatNotes(notes, palette)] : []),
  ].join('\n\n');
}
