import type { MethodSummary } from '../../src/results/columns.js';
import type { AppliedOptions } from '../../src/results/summary.js';
import { htmlPage, methodLabel, scrollingTable, summaryTable } from '../page/html.js';
import { fixed } from '../text/figures.js';
import { counted, escapeMarkup } from '../text/text.js';
import type { DayRow } from './days-table.js';

export interface FinishedDay extends DayRow {
  readonly marker: string;
  readonly options: AppliedOptions;
  readonly methods: readonly MethodSummary[];
}

/** One hue, darker for a higher GDOP, on a logarithmic scale from 1 to 6. */
function shade(gdop: number): string {
  const share = Math.min(1, Math.max(0, Math.log(gdop) / Math.log(6)));
  return `background:hsl(35 95% ${Math.round(99 - 37 * share)}%)`;
}

function meansTable(finished: readonly FinishedDay[], overall: readonly MethodSummary[]): string {
  const rows = finished.map(({ station, date, marker, options, methods }) => {
    const cells = overall.map(({ method }) => {
      const mean = methods.find((row) => row.method === method)?.mean ?? null;
      return mean === null ? '<td>-</td>' : `<td style="${shade(mean)}">${fixed(mean, 3)}</td>`;
    });
    const name = `<th scope="row">${escapeMarkup(marker || station)}</th>`;
    const link = `<td class="text"><a href="${station}/${date}/">${date}</a></td>`;
    const setting = `<td class="text">${escapeMarkup(`${options.subset} of ${options.systems}`)}</td>`;
    return `<tr>${name}${link}${setting}${cells.join('')}</tr>`;
  });
  const methods = overall.map(({ method }) => `<th class="method">${methodLabel(method)}</th>`).join('');
  const head = `<tr><th>Station</th><th class="text">Date</th><th class="text">Subset</th>${methods}</tr>`;
  return scrollingTable(head, rows);
}

function messageTable(days: readonly DayRow[]): string {
  if (days.length === 0) return '<p>None.</p>';
  const rows = days.map(({ station, date, status, message }) => {
    const [name, day, state, text] = [station, date, status, message].map(escapeMarkup);
    return `<tr><th scope="row">${name}</th><td class="text">${day}</td><td class="text">${state}</td><td class="prose">${text}</td></tr>`;
  });
  const head =
    '<tr><th>Station</th><th class="text">Date</th><th class="text">Status</th><th class="text">Message</th></tr>';
  return scrollingTable(head, rows);
}

export function overviewPage(
  days: readonly DayRow[],
  finished: readonly FinishedDay[],
  overall: readonly MethodSummary[],
): string {
  const unfinished = days.filter(({ status }) => status !== 'ok');
  const stations = new Set(finished.map(({ station }) => station)).size;
  const { maskDeg, clock } = finished[0]?.options ?? {};
  const results = `<h2>All epochs pooled</h2>
<p>${escapeMarkup(`Mask ${maskDeg}°, ${clock} clock.`)}</p>
${summaryTable(overall)}
<h2>Mean GDOP by station, date and method</h2>
<p>A darker cell is a higher, and so worse, GDOP.</p>
${meansTable(finished, overall)}`;
  return htmlPage(
    'Satellite selection: batch overview',
    `<p>${counted(finished.length, 'station day')} of ${counted(stations, 'station')} finished; <a href="#failures">${unfinished.length} failed or missing</a>.</p>
${finished.length > 0 ? results : ''}
<h2 id="failures">Failures</h2>
${messageTable(unfinished)}
<h2>Days with warnings</h2>
${messageTable(finished.filter(({ message }) => message !== ''))}`,
  );
}
