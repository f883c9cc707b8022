// The table with a row for each method, which a run and a batch print.

import type { Objective } from '../../algorithms/core/objective.js';
import { COLUMNS, type ColumnName, type MethodSummary } from '../../src/results/columns.js';
import { type ComparisonRow, referenceOf } from '../../src/results/comparisons.js';
import type { Measure } from '../../src/results/paired.js';
import { alike, shownColumn, signedPct } from './figures.js';
import { formatLegend, formatWideTable, type Palette, TABLE_WIDTH, tableLines } from './terminal.js';

/** The comparisons that stand beside the figures, and the measure that the finding speaks of. */
export interface TableVerdicts {
  readonly measure: Measure;
  readonly comparisons: readonly ComparisonRow[];
  /** What counts once, where the comparisons are pooled. */
  readonly unit?: string;
}

interface PrintedColumn {
  readonly name: ColumnName | 'verdict';
  /** Two lines of heading, and then a cell for each method. */
  readonly cells: readonly string[];
  readonly legend?: string | undefined;
}

function verdictColumn(rows: readonly MethodSummary[], { measure, comparisons, unit }: TableVerdicts): PrintedColumn[] {
  const shown = comparisons.filter((row) => row.measure === measure);
  if (shown.length === 0) return [];
  const [{ against }] = shown;
  const hasIntervals = shown.some(({ low_pct }) => low_pct !== null);
  const cells = rows.map(({ method }) => {
    const row = shown.find((each) => each.method === method);
    if (row === undefined || row.change_pct === null) return '-'.padEnd(hasIntervals ? 9 : 0);
    return `${signedPct(row.change_pct)}%${hasIntervals ? ` ${row.verdict.padEnd(7)}` : ''}`;
  });
  const what = measure === 'mean_dop' ? 'the mean' : measure === 'measured_rms_m' ? 'the RMS' : 'the median';
  const legend = `Against: the change in ${what} on shared epochs${unit ? `, each ${unit} counting once` : ''}${hasIntervals ? '; unclear if its 95% interval includes zero' : ''}.`;
  return [{ name: 'verdict', cells: ['against', against, ...cells], legend }];
}

function columnsOf(rows: readonly MethodSummary[], dop: string, verdicts: TableVerdicts | undefined): PrintedColumn[] {
  const has = (name: ColumnName): boolean => rows.some((row) => typeof row[name] === 'number');
  const differ = (name: ColumnName): boolean => rows.some((row) => row[name] !== rows[0][name]);
  const column = (name: ColumnName, above: string, heading: string, legend?: string): PrintedColumn[] =>
    has(name) ? [{ name, cells: [above, heading, ...shownColumn(rows, name)], legend }] : [];
  const when = (isWanted: boolean, columns: PrintedColumn[]): PrintedColumn[] => (isWanted ? columns : []);
  const isMeasured = has('measured_rms_m');
  const isByMedian = verdicts?.measure === 'horizontal_median_m';
  const ids = rows.map(({ method }) => method);
  // By geometry, the excess says more than a comparison with the usual reference, which does not aim at it.
  const hasVerdicts = isMeasured || !has('mean_excess_pct') || verdicts?.comparisons[0]?.against !== referenceOf(ids);
  const verdict = verdicts && hasVerdicts ? verdictColumn(rows, verdicts) : [];
  const error = 'Error: of the measured positions in 3-D, and as the noise model predicts it.';
  const count = isMeasured && has('measured_epochs') ? 'measured_epochs' : 'epochs';
  return [
    // Figures over different epochs do not compare, which only their counts show.
    ...when(differ(count), column(count, '', 'epochs')),
    ...column('available_pct', 'avail.', '%', 'Avail.: the share of epochs within the limits.'),
    ...column('vpl_median_m', 'median', 'VPL, m'),
    ...when(isByMedian, [...column('horizontal_median_m', 'horiz.', 'median, m'), ...verdict]),
    ...column(
      'measured_rms_m',
      'error',
      'RMS, m',
      isByMedian ? 'Errors are those of the measured positions; the RMS is in 3-D.' : error,
    ),
    ...when(
      !isByMedian,
      column(
        'predicted_rms_m',
        'predicted',
        'RMS, m',
        isMeasured ? undefined : 'Predicted: the 3-D error that the noise model expects.',
      ),
    ),
    ...when(isMeasured && !isByMedian, verdict),
    ...column('mean', dop, 'mean', `${dop}: how much the geometry magnifies range errors; lower is better.`),
    ...column('min', '', 'min'),
    ...column('max', '', 'max'),
    ...column('std', '', 'std'),
    ...when(
      !isMeasured,
      column(
        'mean_excess_pct',
        'excess',
        '%',
        `Excess: ${dop} above best-n's, on average${ids.includes('receiver') ? '; for receiver, above the best of as many' : ''}.`,
      ),
    ),
    ...when(!isMeasured, verdict),
    ...when(
      ids.some((id) => id === 'steady' || id.includes('@')),
      column('handovers', 'hand-', 'overs'),
    ),
    ...column('rms_error_m', 'GDOP x', 'UERE, m'),
  ];
}

/** What decides comes first. `summary.csv` has every column. */
export function formatMethods(
  rows: readonly MethodSummary[],
  palette: Palette,
  objective: Objective = 'gdop',
  verdicts?: TableVerdicts,
): string {
  const full = columnsOf(rows, objective.toUpperCase(), verdicts);
  const lines = (part: readonly PrintedColumn[]): string[][] =>
    ['', 'Method', ...rows.map(({ method }) => method)].map((first, i) => [
      first,
      ...part.map(({ cells }) => cells[i]),
    ]);
  const fits = (part: readonly PrintedColumn[]): boolean => tableLines(lines(part))[0].length <= TABLE_WIDTH;
  // A table that is too wide loses the DOPs' last decimal. If that is not enough, it is parted where they begin.
  const narrow = full.map(({ name, cells, legend }) => {
    if (name === 'verdict' || COLUMNS[name].unit !== 'dop') return { name, cells, legend };
    return {
      name,
      cells: [
        ...cells.slice(0, 2),
        ...alike(
          rows.map((row) => row[name]),
          2,
        ),
      ],
      legend,
    };
  });
  const columns = [full, narrow].find(fits) ?? full;
  const cut = fits(columns) ? 0 : columns.findIndex(({ name }) => name === 'mean');
  const parts = cut > 0 ? [columns.slice(0, cut), columns.slice(cut)] : [columns];
  const tables = parts.map((part) => formatWideTable(lines(part), 2, palette)).join('\n\n');
  return `${tables}\n${formatLegend(
    columns.flatMap(({ legend }) => legend ?? []),
    palette,
  )}`;
}
