import type { Method } from '../../../algorithms/method-table.js';
import type { ColumnName } from '../../../src/results/columns.js';
import { coverage, type SweepSummary, sizeFor } from '../../../src/results/sweep-summary.js';
import { describeUsable } from '../../text/describe.js';
import { fixed } from '../../text/figures.js';
import { PARTIAL } from '../../text/sweep-text.js';
import { LEAST_COVERAGE } from '../parts/comparison.js';
import { type Cell, headed, MISSING, type Table } from '../parts/table.js';
import { measureOf, rowAt, type SweptSky } from './skies.js';

function nameCell({ id, colour }: Method): Cell {
  return { text: id, colour };
}

/** A row a method and a column a size. */
function bySize(
  title: string,
  column: ColumnName,
  sky: SweptSky,
  subsets: readonly number[],
  methods: readonly Method[],
): Table {
  const cell = (id: string, subset: number): string => {
    const row = rowAt(sky, id, subset);
    if (typeof row?.[column] !== 'number') return MISSING;
    return (coverage(row, column, sky.rows) < 1 ? '*' : '') + fixed(row[column], 2);
  };
  const hasPartial = sky.rows.some((row) => coverage(row, column, sky.rows) < 1);
  return {
    caption: `${title}: ${sky.label}`,
    columns: [...headed('text', 'Method'), ...headed('number', ...subsets.map((subset) => `N\u00a0=\u00a0${subset}`))],
    rows: methods.map((method) => [nameCell(method), ...subsets.map((subset) => cell(method.id, subset))]),
    note: hasPartial
      ? `${PARTIAL} The figures leave out those with under ${100 * LEAST_COVERAGE}% of the epochs.`
      : undefined,
  };
}

function dopTable(sky: SweptSky, summary: SweepSummary, methods: readonly Method[]): Table {
  const { subsets, objective } = summary.options;
  const table = bySize(`Mean ${objective.toUpperCase()}`, 'mean', sky, subsets, methods);
  const shortEpochs = subsets.map((subset) => rowAt(sky, methods[0].id, subset)?.short_epochs ?? 0);
  const usable = `Usable: ${describeUsable(sky.usable, sky.maskDeg, summary.horizon !== null)}.`;
  const noted = (text: string): string => (table.note ? `${text} ${table.note}` : text);
  if (shortEpochs.every((count) => count === 0)) return { ...table, note: noted(usable) };
  return {
    ...table,
    rows: [...table.rows, ['(epochs under N)', ...shortEpochs.map(String)]],
    note: noted(`${usable} An epoch with fewer than N uses all that it has.`),
  };
}

function targetTable(sky: SweptSky, summary: SweepSummary, methods: readonly Method[]): Table {
  const { objective, targetDop } = summary.options;
  return {
    caption: `Fewest satellites for ${objective.toUpperCase()} ${targetDop}: ${sky.label}`,
    columns: [
      ...headed('text', 'Method'),
      ...headed('number', 'At half of the epochs', 'At 95%', 'At all', 'Epochs never met'),
    ],
    rows: sky.fewest.map((row, i) => [
      nameCell(methods[i]),
      ...[0.5, 0.95, 1].map((share) => {
        const size = sizeFor(row, share, summary);
        return size === undefined ? MISSING : methods[i].role === 'floor' ? 'all' : String(size);
      }),
      String(row.unmetEpochs),
    ]),
    note: 'A dash: no swept size is enough.',
  };
}

export function sweepTables(summary: SweepSummary, skies: readonly SweptSky[], methods: readonly Method[]): Table[] {
  const measure = measureOf(summary);
  return skies.flatMap((sky) => [
    dopTable(sky, summary, methods),
    ...(measure ? [bySize(measure.heading, measure.column, sky, summary.options.subsets, methods)] : []),
    ...(summary.fewest ? [targetTable(sky, summary, methods)] : []),
  ]);
}
