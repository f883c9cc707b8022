// A study's tables.
import type { StudyResult } from '../../../src/study/result.js';
import { systemNames } from '../../text/describe.js';
import { columnOf } from '../../text/figures.js';
import { withCommas } from '../../text/text.js';
import { FEWER_EPOCHS, type Look } from '../draw/model.js';
import { availabilityTables } from '../parts/availability.js';
import { nearTable, sizeTable } from '../parts/by-size.js';
import { shareBehind } from '../parts/comparison.js';
import { type ContestTerms, contrastsTable, decimalsFor, headingOf } from '../parts/contrasts.js';
import { badgesOf, subjectOf } from '../parts/record.js';
import { fixed, headed, MISSING, type Table } from '../parts/table.js';
import { rowAt } from '../sweep/skies.js';
import { HANDOVER_NOTE, LEVEL_NOTE, RUN_TIME_NOTE } from './figures.js';
import {
  columnMeans,
  countedLabel,
  handoverSeries,
  levelSeries,
  MEANS_NOTE,
  runTimeSeries,
  type Strand,
  shownContest,
} from './strands.js';

/** A row a method and a column a set, as `study.csv` has them. */
function bySetTable(strand: Strand, looks: readonly Look[], { objective }: ContestTerms): Table {
  const { label, measure, sets, focus } = strand;
  const column = columnOf(measure);
  const decimals = decimalsFor(
    measure,
    sets.flatMap(({ sky }) => sky.rows.map((row) => row[column])),
  );
  const rows = looks.map((look) => ({
    look,
    cells: sets.map(({ sky }) => {
      const row = rowAt(sky, look.label, focus.subset);
      if (typeof row?.[column] !== 'number') return MISSING;
      const ofSize = sky.rows.filter(({ subset }) => subset === focus.subset);
      return (shareBehind(row, ofSize, column) < 1 ? '*' : '') + fixed(row[column], decimals);
    }),
  }));
  return {
    caption: `${headingOf(measure, objective)}, by set: ${label}, N = ${focus.subset}`,
    columns: [...headed('text', 'Method'), ...headed('number', ...sets.map(({ set }) => set.name))],
    rows: rows
      .filter(({ cells }) => cells.some((cell) => cell !== MISSING))
      .map(({ look, cells }) => [{ text: look.label, colour: look.colour }, ...cells]),
    note: rows.some(({ cells }) => cells.some((cell) => cell.startsWith('*'))) ? FEWER_EPOCHS : undefined,
  };
}

export function strandTables(strand: Strand, looks: readonly Look[], terms: ContestTerms): Table[] {
  const tables = [
    contrastsTable(shownContest(strand), terms),
    bySetTable(strand, looks, terms),
    sizeTable(levelSeries(strand, terms), looks, 3, LEVEL_NOTE),
    nearTable(countedLabel(strand), strand.bySize, strand.measure, terms),
    ...availabilityTables(columnMeans(strand), looks, MEANS_NOTE),
    sizeTable(handoverSeries(strand), looks, 1, HANDOVER_NOTE),
    sizeTable(runTimeSeries(strand), looks, 1, RUN_TIME_NOTE),
  ];
  return tables.filter((table) => table !== undefined);
}

/** `links` lead from a set's name to its own report. */
export function setsTable({ sets }: StudyResult, links: ReadonlyMap<string, string>): Table {
  return {
    caption: 'Data sets',
    columns: [
      ...headed('text', 'Set', 'Group'),
      ...headed('prose', 'Data'),
      ...headed('number', 'Epochs', 'Interval,\u00a0s', 'Mean usable'),
      ...headed('prose', 'Systems', 'Ranges', 'Truth'),
    ],
    rows: sets.map(({ name, group, summary }) => [
      { text: name, href: links.get(name) },
      group,
      [subjectOf(summary), ...badgesOf(summary)].join('; '),
      withCommas(summary.span.epochs),
      summary.span.intervalS === null ? MISSING : String(Number(summary.span.intervalS.toPrecision(3))),
      summary.skies.map(({ usable }) => usable.mean.toFixed(1)).join(', '),
      systemNames([...new Set(summary.options.systemSets.flat())]),
      summary.position ? (summary.position.ranges === 'dual' ? 'two frequencies' : 'one frequency') : MISSING,
      summary.position?.truth?.description ?? 'none',
    ]),
  };
}

/** What went wrong: the sets without a result, and the others' warnings. */
export function troubleTables({ sets, failed }: StudyResult): Table[] {
  const tables: Table[] = [
    {
      caption: 'Sets without a result',
      columns: [...headed('text', 'Set'), ...headed('prose', 'Why')],
      rows: failed.map(({ name, reason }) => [name, reason]),
    },
    {
      caption: 'Warnings',
      columns: [...headed('text', 'Set', 'Code'), ...headed('number', 'Count'), ...headed('prose', 'What happened')],
      rows: sets.flatMap(({ name, summary }) =>
        summary.warnings.map(({ code, count, message }) => [name, code, withCommas(count), message]),
      ),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}
