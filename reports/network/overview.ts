import { leadingMeasure } from '../../src/results/standing.js';
import { stationContrasts } from '../../src/study/network-contest.js';
import type { MethodResults } from '../page/parts/comparison.js';
import { contrastsFigure, contrastsTable } from '../page/parts/contrasts.js';
import { figureHtml } from '../page/parts/figure.js';
import { methodsSection } from '../page/parts/glossary.js';
import { methodLabels } from '../page/parts/method-looks.js';
import { methodsFigure } from '../page/parts/methods-figure.js';
import { factList, fileList, opening, pageHtml, paragraph, sideBySide, tableRow } from '../page/parts/shell.js';
import { summaryTables } from '../page/parts/summary-tables.js';
import { fixed, headed, type Table, tableHtml } from '../page/parts/table.js';
import { counted, withCommas } from '../text/text.js';
import { calendarHtml } from './calendar.js';
import { assumptionsOf, batchFinding, methodResultsOf, worstStations } from './finding.js';
import { dayLink, stationPagePath } from './layout.js';
import type { Network, NetworkDay } from './pooled.js';
import { datesOf, type StationFacts, stationFacts, yardstickOf } from './station-facts.js';
import { cautionsOf, stationPage } from './station-page.js';
import { methodsTable, rankingTable, warningsTable, weakestTables } from './station-tables.js';
import { missingEpochsOf } from './tables.js';

/** The CSV files and the stations' pages have the rest. */
const MOST_STATIONS = 1000;
const MOST_DAYS = 200;
/** More single stations than this would hide the forest plot's intervals. */
const MOST_TICKS = 30;

/** In a frame that scrolls, with headings that sort it. */
function longTable(table: Table): string {
  return `<div class="long">${tableHtml(table)}</div>`;
}

function truthOf({ finished }: Network): string {
  const measured = finished.filter(({ result }) => result.truthSource);
  if (measured.length === 0) return 'none, so no errors are measured';
  const byHeader = measured.filter(({ result }) => result.truthSource === 'header').length;
  const source = byHeader > 0 ? "each file's header position, which may itself be a metre or more off" : 'as given';
  const rest = measured.length < finished.length ? '; errors are of those alone' : '';
  return `${source}, on ${counted(measured.length, 'day')}${rest}`;
}

function factsOf(network: Network): [string, string][] {
  const { days, finished } = network;
  const count = (status: NetworkDay['status']): string =>
    withCommas(days.filter((day) => day.status === status).length);
  const gapped = finished.filter((day) => day.missing_epochs).length;
  const missing = counted(missingEpochsOf(finished), 'epoch');
  const facts: [string, string][] = [
    ['Station days', `${count('ok')} with a result, ${count('failed')} failed, ${count('missing')} not run`],
    ['Gaps', gapped > 0 ? `${missing} missing, on ${counted(gapped, 'day')}` : 'none'],
  ];
  if (finished.length === 0) return facts.slice(0, 1);
  const { maskDeg, clock } = finished[0].result;
  return [...facts, ['Truth', truthOf(network)], ['Setting', `mask ${maskDeg}°, ${clock} clock`]];
}

function subsetsTable({ bySubset, overall }: Network, { objective }: MethodResults): string {
  if (bySubset.length === 0) return '';
  return tableHtml({
    caption: `Mean ${objective.toUpperCase()} by subset size`,
    columns: [...headed('text', 'N'), ...headed('number', 'Days', ...overall.map(({ method }) => method))],
    rows: bySubset.map(({ subset, days, rows }) => [
      String(subset),
      withCommas(days),
      ...overall.map(({ method }) => fixed(rows.find((row) => row.method === method)?.mean, 3)),
    ]),
    note: '--subset auto gave the days different sizes. Every other pooled figure on this page mixes them.',
  });
}

function dayList(caption: string, days: readonly NetworkDay[]): string {
  if (days.length === 0) return '';
  return longTable({
    caption: `${caption} (${withCommas(days.length)})`,
    columns: [...headed('text', 'Station', 'Date', 'Status'), ...headed('prose', 'Message')],
    rows: days
      .slice(0, MOST_DAYS)
      .map(({ station, date, status, message, files }) => [
        { text: station, href: date === '' ? undefined : stationPagePath(station) },
        { text: date, href: date === '' ? undefined : `${station}/${dayLink({ date, files })}` },
        status,
        message,
      ]),
    note: days.length > MOST_DAYS ? `The first ${MOST_DAYS} of ${withCommas(days.length)}; days.csv has them all.` : '',
  });
}

function problemsHtml({ days, finished }: Network): string {
  const warnings = warningsTable(finished);
  const parts = [
    dayList(
      'Failed or not run',
      days.filter(({ status }) => status !== 'ok'),
    ),
    warnings ? tableHtml(warnings) : '',
    dayList(
      'Days with warnings',
      finished.filter(({ message }) => message !== ''),
    ),
  ];
  return parts.join('') || paragraph('No day failed or has a warning.');
}

/** The forest plot and its table, unless no day has the sums for them. */
function contrastsHtml(
  { contest, against, stations }: Network,
  { objective }: MethodResults,
  setting: string,
): string[] {
  if (against === undefined) return ['', ''];
  const singles = contest.unit === 'station' && stations.length <= MOST_TICKS ? stations : [];
  const parts = singles.map(({ finished }) => {
    const days = finished
      .map(({ result }) => result.paired)
      .filter(({ kind }) => (kind === 'moving') === (contest.kind === 'moving'));
    return { ...stationContrasts(days), kind: contest.kind, own: contest.own };
  });
  const shown = { contest, measure: leadingMeasure([contest]), parts, unit: contest.unit };
  const terms = { against, objective, methods: methodLabels(contest.methods, contest.own) };
  const figure = contrastsFigure('comparisons', `Each method against ${against}`, [shown], terms);
  const table = contrastsTable(shown, terms);
  return [figure ? figureHtml(figure, setting, { isDrawn: true, hasFile: false }) : '', table ? tableHtml(table) : ''];
}

function overviewPage(network: Network, all: readonly StationFacts[], dates: ReadonlyMap<string, number>): string {
  const { finished, overall, bySubset } = network;
  const results = {
    ...methodResultsOf(overall, finished),
    measure: network.contest.unitCount > 0 ? leadingMeasure([network.contest]) : undefined,
  };
  const stations = all.slice(0, MOST_STATIONS);
  const span = [...new Set([...dates.keys()].filter((_, place) => place === 0 || place === dates.size - 1))].join(
    ' to ',
  );
  const setting = [counted(all.length, 'station'), span].filter(Boolean).join(', ');
  const ifAny = (html: () => string): string => (finished.length > 0 ? html() : '');
  const cut = `The tables and the calendar show the worst ${withCommas(MOST_STATIONS)} stations; stations.csv has all.`;
  const ranking = `${tableRow(...weakestTables(all, results).map(tableHtml))}
${paragraph(all.length > stations.length ? cut : '', 'note')}${longTable(rankingTable(stations, results))}`;
  const worstFirst = (measure: 'meanDop' | 'errorM'): StationFacts[] =>
    all
      .filter((station) => station[measure] !== undefined)
      .sort((a, b) => (b[measure] ?? 0) - (a[measure] ?? 0))
      .slice(0, MOST_STATIONS);
  const byMethod = [
    methodsTable(
      worstFirst('meanDop'),
      results,
      'mean',
      `Mean ${results.objective.toUpperCase()}, worst station first`,
    ),
    methodsTable(worstFirst('errorM'), results, 'measured_rms_m', '3-D RMS error in metres, worst station first'),
  ].filter(({ rows }) => rows.length > 0);
  const [forest, contrasts] = contrastsHtml(network, results, setting);
  const levels = ifAny(() => figureHtml(methodsFigure(results), setting, { isDrawn: true, hasFile: false }));
  const facts = [...worstStations(all, results, yardstickOf(overall)), ...factsOf(network), ...assumptionsOf(finished)];
  const finding = ifAny(() => batchFinding(network, overall, finished)) || 'No day has a result.';
  const top = opening(paragraph(finding, 'finding') + factList(facts), forest || levels);
  const pooled = ifAny(() => subsetsTable(network, results) + tableRow(...summaryTables(results).map(tableHtml)));
  const files = fileList([
    ['days.csv', "each station day's status, epochs and gaps"],
    ['summary.csv', 'a row a station day and method'],
    ['stations.csv', 'a row a station and method, pooled over its days'],
    ['overall.csv', 'a row a method, pooled over all days'],
    ['comparisons.csv', 'each method against the reference, with 95% intervals'],
    ...(bySubset.length > 0 ? [['subsets.csv', 'a row a subset size and method'] as const] : []),
  ]);
  return pageHtml({
    title: 'Satellite selection: batch overview',
    subtitle: setting,
    badges: cautionsOf(finished),
    sections: [
      { id: 'finding', title: 'Finding', html: top },
      { id: 'compared', title: 'Methods compared', html: contrasts },
      { id: 'stations', title: 'Stations', html: all.length > 0 ? ranking : '' },
      { id: 'calendar', title: 'Calendar', html: calendarHtml(stations, dates, true) },
      { id: 'by-method', title: 'By method', html: byMethod.map(longTable).join('') },
      { id: 'pooled', title: 'All days pooled', html: (forest && sideBySide(levels)) + pooled },
      { id: 'failures', title: 'Problems', html: problemsHtml(network) },
      methodsSection(overall.map(({ method }) => method)),
      { id: 'files', title: 'Files', html: files },
    ],
  });
}

/** The overview, and a page for each station. */
export function* networkPages(network: Network): Generator<[name: string, html: string]> {
  const dates = datesOf(network);
  const stations = stationFacts(network, dates);
  const yardstick = yardstickOf(network.overall);
  yield ['overview.html', overviewPage(network, stations, dates)];
  for (const station of stations) yield [stationPagePath(station.station), stationPage(station, dates, yardstick)];
}
