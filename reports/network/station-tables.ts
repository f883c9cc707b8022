// The overview's tables that have a row a station, and the table of warnings.
import { diagnosticOf } from '../../parsers/diagnostics.js';
import { groupBy } from '../../src/base/group-by.js';
import type { ColumnName } from '../../src/results/columns.js';
import type { MethodResults } from '../page/parts/comparison.js';
import { type Cell, fixed, headed, MISSING, type Table } from '../page/parts/table.js';
import { counted, withCommas } from '../text/text.js';
import { stationPagePath } from './layout.js';
import type { FinishedDay } from './pooled.js';
import { completenessCell, SHADING_NOTE, shadedCells, transposed } from './shading.js';
import { type StationFacts, yardstickOf } from './station-facts.js';

const WEAKEST = 5;
const ERROR = '3-D\u00a0RMS error,\u00a0m';

function nameCell({ name, station }: StationFacts): Cell {
  return { text: name, href: stationPagePath(station) };
}

/** The few that are worst by each measure. */
export function weakestTables(stations: readonly StationFacts[], { objective }: MethodResults): Table[] {
  if (stations.length <= 2 * WEAKEST) return [];
  const worst = (
    caption: string,
    heading: string,
    badness: (station: StationFacts) => number | undefined,
    shown: (station: StationFacts) => string,
  ): Table => ({
    caption,
    columns: [...headed('text', 'Station'), ...headed('number', heading, 'Days ok')],
    rows: stations
      .filter((station) => (badness(station) ?? 0) > 0)
      .sort((a, b) => (badness(b) ?? 0) - (badness(a) ?? 0))
      .slice(0, WEAKEST)
      .map((station) => [nameCell(station), shown(station), withCommas(station.finished.length)]),
  });
  return [
    worst(
      'Least complete',
      'Complete,\u00a0%',
      (s) => 100 - s.completePct,
      (s) => completenessCell(s.completePct).text,
    ),
    worst(
      'Weakest geometry',
      `Mean ${objective.toUpperCase()}`,
      (s) => s.meanDop,
      (s) => fixed(s.meanDop, 3),
    ),
    worst(
      'Largest error',
      ERROR,
      (s) => s.errorM,
      (s) => fixed(s.errorM, 2),
    ),
  ].filter(({ rows }) => rows.length > 0);
}

export function rankingTable(stations: readonly StationFacts[], { rows, objective }: MethodResults): Table {
  const dop = objective.toUpperCase();
  const hasError = stations.some(({ errorM }) => errorM !== undefined);
  const counts = (count: (station: StationFacts) => number): Cell[] =>
    stations.map((station) => ({ text: String(count(station)) }));
  return {
    caption: `Ranking of ${counted(stations.length, 'station')}`,
    columns: [
      ...headed('text', 'Station'),
      ...headed('number', 'Complete,\u00a0%', `Mean ${dop}`, ...(hasError ? [ERROR] : []), 'Usable satellites'),
      ...headed('number', 'Days ok', 'Failed or not\u00a0run', 'Days with no\u00a0file', 'Missing epochs'),
    ],
    rows: transposed([
      stations.map(nameCell),
      stations.map(({ completePct }) => completenessCell(completePct)),
      shadedCells(
        stations.map(({ meanDop }) => meanDop),
        3,
      ),
      ...(hasError
        ? [
            shadedCells(
              stations.map(({ errorM }) => errorM),
              2,
            ),
          ]
        : []),
      stations.map(({ meanUsable }) => ({ text: fixed(meanUsable, 1) })),
      counts(({ finished }) => finished.length),
      counts(({ days, finished }) => days.length - finished.length),
      counts(({ days, spanDays }) => spanDays - days.length),
      counts(({ missingEpochs }) => missingEpochs),
    ]),
    note:
      "The least complete come first; a heading sorts by its column. Complete is the share of epochs present, from the station's first day to the batch's last. " +
      `${dop} and error are those of ${yardstickOf(rows) || 'no method'}. A stronger tint is worse.`,
  };
}

/** One column of the summary, by station and method. */
export function methodsTable(
  stations: readonly StationFacts[],
  { rows }: MethodResults,
  column: ColumnName,
  caption: string,
): Table {
  const own = stations.map((station) => new Map(station.rows().map((row) => [row.method, row[column]])));
  const decimals = column === 'mean' ? 3 : 2;
  return {
    caption,
    columns: [...headed('text', 'Station'), ...headed('number', ...rows.map(({ method }) => method))],
    rows: transposed([
      stations.map(nameCell),
      ...rows.map(({ method }) =>
        shadedCells(
          own.map((figures) => figures.get(method)),
          decimals,
        ),
      ),
    ]),
    note: SHADING_NOTE,
  };
}

/** The commonest first. Undefined if there are none. */
export function warningsTable(finished: readonly FinishedDay[]): Table | undefined {
  const byCode = [...groupBy(finished, ({ result }) => result.warningCodes)].sort((a, b) => b[1].length - a[1].length);
  if (byCode.length === 0) return undefined;
  const hasSeveral = finished.some(({ station }) => station !== finished[0].station);
  const plain = (markdown: string = MISSING): string => markdown.replaceAll('`', '');
  return {
    caption: 'Warnings by kind',
    columns: [
      ...headed('text', 'Warning'),
      ...headed('number', 'Days', ...(hasSeveral ? ['Stations'] : [])),
      ...headed('prose', 'Meaning', 'What to do'),
    ],
    rows: byCode.map(([code, warned]) => [
      code,
      withCommas(warned.length),
      ...(hasSeveral ? [withCommas(new Set(warned.map(({ station }) => station)).size)] : []),
      plain(diagnosticOf(code)?.meaning),
      plain(diagnosticOf(code)?.remedy),
    ]),
    note: "A day's summary.json has each of its warnings in full, with the place.",
  };
}
