import { type Comparison, errorMeasure } from '../page/parts/comparison.js';
import { pageHtml, paragraph } from '../page/parts/shell.js';
import { summaryTables } from '../page/parts/summary-tables.js';
import { fixed, headed, MISSING, type Table, tableHtml } from '../page/parts/table.js';
import { counted, withCommas } from '../text/text.js';
import { calendarHtml } from './calendar.js';
import { type FinishedDay, subsetsOf } from './pooled.js';
import { completenessCell, shadedCells, transposed } from './shading.js';
import { completeness, type StationFacts } from './station-facts.js';

export function comparisonOf(rows: Comparison['rows'], days: readonly FinishedDay[]): Comparison {
  const subsets = subsetsOf(days);
  return {
    rows,
    objective: days[0]?.result.objective ?? 'gdop',
    subset: subsets.length === 1 ? subsets[0] : undefined,
    isUnproven: days.some(({ result }) => result.isUnproven),
    isSimulated: days.length > 0 && days.every(({ result }) => result.isSimulated),
  };
}

export function cautionsOf(days: readonly FinishedDay[]): string[] {
  const simulated = days.filter(({ result }) => result.isSimulated).length;
  const subsets = subsetsOf(days);
  return [
    ...(simulated === 0 ? [] : [simulated === days.length ? 'Simulated data' : 'Partly simulated data']),
    ...(subsets.length > 1 ? [`Mixed subset sizes, N = ${subsets[0]} to ${subsets.at(-1)}`] : []),
  ];
}

function daysTable({ days }: StationFacts, comparison: Comparison, yardstick: string): Table {
  const rows = days.map(({ result }) => result?.row(yardstick));
  const hasError = errorMeasure(comparison) !== undefined;
  const dop = comparison.objective.toUpperCase();
  return {
    caption: 'Day by day',
    columns: [
      ...headed('text', 'Date'),
      ...headed('number', 'Complete,\u00a0%', `Mean ${dop}`, ...(hasError ? ['3-D\u00a0RMS error,\u00a0m'] : [])),
      ...headed('number', 'Usable satellites', 'Missing epochs'),
      ...headed('text', 'Subset', 'Status'),
      ...headed('prose', 'Message'),
    ],
    rows: transposed([
      days.map(({ date, hasReport }) => ({ text: date, href: hasReport ? `${date}/report.html` : undefined })),
      days.map((day) => completenessCell(100 * completeness(day))),
      shadedCells(
        rows.map((row) => row?.mean),
        3,
      ),
      ...(hasError
        ? [
            shadedCells(
              rows.map((row) => row?.measured_rms_m),
              2,
            ),
          ]
        : []),
      days.map(({ result }) => ({ text: fixed(result?.meanUsable, 1) })),
      days.map(({ missing_epochs: missing }) => ({ text: missing === null ? MISSING : withCommas(missing) })),
      days.map(({ result }) => ({ text: result ? `${result.subset} of ${result.systems}` : MISSING })),
      days.map(({ status }) => ({ text: status })),
      days.map(({ message }) => ({ text: message })),
    ]),
    note: `${dop} and error are those of ${yardstick || 'no method'}. A day has a page of its own if it was run with --report.`,
  };
}

/** It has no script, as a network has hundreds of these. */
export function stationPage(station: StationFacts, dates: ReadonlyMap<string, number>, yardstick: string): string {
  const { name, days, finished, spanDays, completePct } = station;
  const comparison = comparisonOf(station.rows(), finished);
  const finding = `${finished.length} of ${counted(spanDays, 'day')} with a result; ${completenessCell(completePct).text}% complete.`;
  const top = `${paragraph(finding, 'finding')}<p><a href="../overview.html">All stations</a></p>`;
  return pageHtml({
    title: `Satellite selection: ${name}`,
    subtitle: [...new Set([days[0].date, days[days.length - 1].date])].join(' to '),
    badges: cautionsOf(finished),
    isStatic: true,
    sections: [
      { id: 'station', title: 'Station', html: top + calendarHtml([station], dates, false) },
      {
        id: 'pooled',
        title: 'All days pooled',
        html: finished.length > 0 ? tableHtml(summaryTables(comparison)[0]) : '',
      },
      { id: 'days', title: 'Days', html: tableHtml(daysTable(station, comparison, yardstick)) },
    ],
  });
}
