import { errorMeasure, type MethodResults } from '../page/parts/comparison.js';
import { factList, pageHtml, paragraph } from '../page/parts/shell.js';
import { summaryTables } from '../page/parts/summary-tables.js';
import { fixed, headed, MISSING, type Table, tableHtml } from '../page/parts/table.js';
import { counted, escapeMarkup, withCommas } from '../text/text.js';
import { calendarHtml } from './calendar.js';
import { assumptionsOf, methodResultsOf } from './finding.js';
import { dayLink } from './layout.js';
import { type FinishedDay, type NetworkDay, subsetsOf } from './pooled.js';
import { completenessCell, shadedCells, transposed } from './shading.js';
import { completeness, type StationFacts } from './station-facts.js';
import { warningsTable } from './station-tables.js';

export function cautionsOf(days: readonly FinishedDay[]): string[] {
  const simulated = days.filter(({ result }) => result.isSimulated).length;
  const subsets = subsetsOf(days);
  return [
    ...(simulated === 0 ? [] : [simulated === days.length ? 'Simulated data' : 'Partly simulated data']),
    ...(subsets.length > 1 ? [`Mixed subset sizes, N = ${subsets[0]} to ${subsets.at(-1)}`] : []),
  ];
}

function daysTable({ days }: StationFacts, results: MethodResults, yardstick: string): Table {
  const rows = days.map(({ result }) => result?.row(yardstick));
  const hasError = errorMeasure(results) !== undefined;
  const dop = results.objective.toUpperCase();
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
      days.map((day) => ({ text: day.date, href: dayLink(day) })),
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
    note: `${dop} and error are those of ${yardstick || 'no method'}. A date leads to the day's page, or to its files.`,
  };
}

function dayFilesHtml({ date, files = [], command }: NetworkDay): string {
  const links = files
    .filter((name) => /^[\w.]+\.(csv|json|html)$/.test(name))
    .map((name) => `<a href="${date}/${name}">${name}</a>`);
  const howTo = command && !files.includes('report.html') ? `<code>${escapeMarkup(command)}</code>` : '';
  return `<dt id="${date}">${date}</dt><dd>${links.join(' ') || 'No result.'}${howTo}</dd>`;
}

function filesHtml({ days }: StationFacts): string {
  const lacking = days.filter(({ files }) => !files?.includes('report.html'));
  const ways = [
    lacking.some(({ command }) => command) && "The command under a day makes that day's page, in a folder of its own.",
    lacking.length > 0 && 'To give every day its page here, run the batch again with --report.',
  ];
  return `${paragraph(ways.filter(Boolean).join(' '), 'note')}<dl class="day-files">${days.map(dayFilesHtml).join('\n')}</dl>`;
}

/** It has no script, as a network has hundreds of these. */
export function stationPage(station: StationFacts, dates: ReadonlyMap<string, number>, yardstick: string): string {
  const { name, days, finished, spanDays, completePct, hasStopped } = station;
  const assumed = assumptionsOf(finished);
  const warnings = warningsTable(finished);
  const stopped = hasStopped ? ` It has no file after ${days[days.length - 1].date}.` : '';
  const results = methodResultsOf(station.rows(), finished);
  const finding = `${finished.length} of ${counted(spanDays, 'day')} with a result; ${completenessCell(completePct).text}% complete.${stopped}`;
  const top = `${paragraph(finding, 'finding')}<p><a href="../overview.html">All stations</a></p>`;
  return pageHtml({
    title: `Satellite selection: ${name}`,
    subtitle: [...new Set([days[0].date, days[days.length - 1].date])].join(' to '),
    badges: cautionsOf(finished),
    isStatic: true,
    sections: [
      { id: 'station', title: 'Station', html: top + (spanDays > 1 ? calendarHtml([station], dates, false) : '') },
      {
        id: 'pooled',
        title: 'All days pooled',
        html:
          finished.length > 0
            ? tableHtml(summaryTables(results)[0]) + (assumed.length > 0 ? factList(assumed) : '')
            : '',
      },
      { id: 'days', title: 'Days', html: tableHtml(daysTable(station, results, yardstick)) },
      { id: 'warnings', title: 'Warnings', html: warnings ? tableHtml(warnings) : '' },
      { id: 'files', title: 'Files', html: filesHtml(station) },
    ],
  });
}
