import type { Method } from '../../../algorithms/method-table.js';
import { focusSize } from '../../../src/results/contests.js';
import { type SweepSummary, sizeFor } from '../../../src/results/sweep-summary.js';
import { describeUsable } from '../../text/describe.js';
import { availabilityTables } from '../parts/availability.js';
import { nearTable, sizeTable } from '../parts/by-size.js';
import { receiverNote } from '../parts/comparison.js';
import { contrastsTable } from '../parts/contrasts.js';
import { captioned, headed, MISSING, type Table } from '../parts/table.js';
import type { SweepContent } from './content.js';
import { columnSeries, rowAt, type SkyResults } from './skies.js';

/** Neighbouring sizes differ by a few percent, which two decimals would hide. */
const DECIMALS = 3;

function dopTable({ summary, skies, looks, series }: SweepContent, at: number): Table | undefined {
  const sky = skies[at];
  const shortEpochs = summary.options.subsets.map((subset) => rowAt(sky, looks[0].label, subset)?.short_epochs ?? 0);
  const usable = `Usable: ${describeUsable(sky.usable, sky.maskDeg, summary.horizon !== null)}.`;
  if (shortEpochs.every((count) => count === 0)) return sizeTable(series.dop[at], looks, DECIMALS, usable);
  const table = sizeTable(
    series.dop[at],
    looks,
    DECIMALS,
    `${usable} An epoch with fewer than N uses all that it has.`,
  );
  return table && { ...table, rows: [...table.rows, ['(epochs under N)', ...shortEpochs.map(String)]] };
}

function targetTable(sky: SkyResults, summary: SweepSummary, methods: readonly Method[]): Table {
  const { objective, targetDop } = summary.options;
  return {
    caption: captioned(`Fewest satellites for ${objective.toUpperCase()} ${targetDop}`, sky.label),
    columns: [
      ...headed('text', 'Method'),
      ...headed('number', 'At half of the epochs', 'At 95%', 'At all', 'Epochs never met'),
    ],
    rows: sky.fewest.map((row, i) => [
      { text: methods[i].id, colour: methods[i].colour },
      ...[0.5, 0.95, 1].map((share) => {
        const size = sizeFor(row, share, summary);
        return size === undefined ? MISSING : methods[i].role === 'floor' ? 'all' : String(size);
      }),
      String(row.unmetEpochs),
    ]),
    note: 'A dash: no swept size is enough.',
  };
}

export function sweepTables(content: SweepContent): Table[] {
  const { summary, skies, methods, looks, measure, series } = content;
  const subset = focusSize(summary.options.subsets);
  const heuristics = looks.filter((_, i) => methods[i].role === undefined);
  const tables = skies.flatMap((sky, at) => {
    const contest = sky.contests[summary.options.subsets.indexOf(subset)];
    return [
      ...availabilityTables((column, axis) => columnSeries(sky, column, axis), looks),
      nearTable(sky.label, sky.contests, measure, content),
      summary.fewest ? targetTable(sky, summary, methods) : undefined,
      contrastsTable({ contest, measure, label: [sky.label, `N = ${subset}`].filter(Boolean).join(', ') }, content),
      series.error[at] && sizeTable(series.error[at], looks, DECIMALS),
      dopTable(content, at),
      sizeTable(
        series.excess[at],
        heuristics,
        2,
        `Excess is over best-n at the same epoch and size. ${receiverNote(methods)}`.trim(),
      ),
      sizeTable(series.handovers[at], looks, 0, 'A handover is a satellite that enters the subset.'),
      sizeTable(series.time[at], looks, 1, 'Measured on the computer that made this sweep.'),
    ];
  });
  return tables.filter((table) => table !== undefined);
}
