// What `analyze` and `plan` print, up to the finding.

import type { Objective } from '../../algorithms/core/objective.js';
import { contestOf } from '../../src/results/contests.js';
import { leadingMeasure } from '../../src/results/standing.js';
import type { Summary } from '../../src/results/summary.js';
import type { MethodTiming } from '../../src/results/timing.js';
import { describeRun } from './describe.js';
import { alike, fixed } from './figures.js';
import { formatMethods } from './methods-table.js';
import { formatFacts, formatLegend, formatNotes, formatTable, type Palette } from './terminal.js';
import { formatWindows } from './windows-text.js';

export function timingLegend(timing: readonly MethodTiming[], palette: Palette): string[] {
  if (timing.every(({ microsecondsPerEpoch }) => microsecondsPerEpoch !== null)) return [];
  return [formatLegend(['A method whose choosing was not seen, as with subsets from a table, has no time.'], palette)];
}

export function formatTiming(timing: readonly MethodTiming[], objective: Objective, palette: Palette): string {
  const excesses = alike(
    timing.map(({ meanExcessPct }) => meanExcessPct),
    2,
  );
  const rows = timing.map((row, i) => [row.method, fixed(row.microsecondsPerEpoch, 1), excesses[i]]);
  const headings = ['Method', 'time, µs an epoch', `mean excess ${objective.toUpperCase()}, %`];
  return [formatTable([headings], rows, palette), ...timingLegend(timing, palette)].join('\n');
}

export function formatSummary(summary: Summary, palette: Palette, utcOffsetS?: number): string {
  const { methods, options, notes, windows, comparisons } = summary;
  const measure = leadingMeasure([contestOf(summary)]);
  return [
    formatFacts(describeRun(summary), palette),
    ...(windows ? [formatWindows(windows, utcOffsetS, palette)] : []),
    formatMethods(methods, palette, options.objective, { measure, comparisons }),
    ...(notes.length > 0 ? [formatNotes(notes, palette)] : []),
  ].join('\n\n');
}
