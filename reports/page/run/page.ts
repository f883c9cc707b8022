// The page of `analyze` and `plan`.
import { describeRun, type Fact } from '../../text/describe.js';
import { withCommas } from '../../text/text.js';
import { type Figure, WEIGHTED_DOWN } from '../draw/model.js';
import { figureHtml } from '../parts/figure.js';
import { methodsSection } from '../parts/glossary.js';
import {
  badgesOf,
  COMPARISONS_FILE,
  caveatsHtml,
  dataSection,
  filesSection,
  modelChoices,
  SUMMARY_FILE,
} from '../parts/record.js';
import { jsonScript, opening, pageHtml, paragraph, sideBySide, tableRow } from '../parts/shell.js';
import { tableHtml } from '../parts/table.js';
import type { RunContent } from './content.js';

/** Typed arrays go into the page as their name and the base64 of their bytes. */
function asBase64(_: string, value: unknown): unknown {
  if (!ArrayBuffer.isView(value)) return value;
  const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
  return { arrayType: value.constructor.name, base64 };
}

function skyNote({ summary, timeline }: RunContent): string {
  const { rangeDetail } = timeline.skies;
  const kept = timeline.skyRows.length;
  const from = summary.position?.truth ? 'the truth, where it is known' : 'the fix with all in view';
  return [
    'Filled marks are kept, open ones usable and grey dots not usable.',
    `A larger mark is a higher ${summary.cn0Source === 'modelled' ? 'modelled ' : ''}C/N0.`,
    rangeDetail !== 'none' &&
      `A halo grows with the range's residual at ${from}: orange if it is too long, dashed blue if too short.`,
    rangeDetail === 'weights' && `A stroke marks a range with under ${100 * WEIGHTED_DOWN}% of its weight.`,
    'Grey sky is masked or hidden.',
    kept < summary.span.epochs && `The page holds the skies of ${withCommas(kept)} epochs.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Its controls refuse the browser's memory of forms, which would set them behind the script's back. */
function skyPanel(content: RunContent): string {
  const { summary, timeline } = content;
  const { rangeDetail } = timeline.skies;
  const headings = [
    'Az.,&nbsp;°',
    'El.,&nbsp;°',
    `${summary.cn0Source === 'modelled' ? 'Modelled ' : ''}C/N0, dB&#8209;Hz`,
    ...(rangeDetail === 'none' ? [] : ['Residual, m']),
    ...(rangeDetail === 'weights' ? ['Post-fit, m', 'Weight, %'] : []),
  ].map((text) => `<th scope="col">${text}</th>`);
  const hasErrors = timeline.methods.some(({ largestErrorSky }) => largestErrorSky >= 0);
  const buttons = [
    ...(hasErrors ? [['sky-error', 'Largest error']] : []),
    ['sky-worst', 'Worst geometry'],
    ['sky-close', 'Close'],
  ].map(([id, label]) => `<button type="button" id="${id}">${label}</button>`);
  return `<div id="sky" role="group" aria-label="The sky at the chosen epoch">
<div class="drawing" id="sky-plot" role="img" aria-labelledby="sky-caption"></div>
<output id="sky-caption"></output>
<div class="controls"><select id="sky-method" aria-label="Method" autocomplete="off"></select>${buttons.join('')}</div>
<input type="range" id="sky-epoch" aria-label="Epoch" min="0" value="0" autocomplete="off">
${paragraph(skyNote(content), 'note')}
<details id="sky-table"><summary>Its satellites</summary><div class="scroll" tabindex="0" role="group" aria-label="Its satellites"><table>
<thead><tr><th scope="col" class="text">Satellite</th>${headings.join('')}<th scope="col" class="text">Status</th></tr></thead><tbody></tbody>
</table></div></details>
</div>`;
}

function overTime(content: RunContent, chartsHtml: string): string {
  const { summary, timeline } = content;
  const isThinned = timeline.timesS.length < summary.span.epochs;
  const help =
    'Click or tap a moment to see its sky, and drag across a chart to zoom all of them. ' +
    'By keyboard, arrows choose the moment, + and − zoom, 0 shows the whole span, Enter goes to the sky and Escape comes back. A legend entry hides or shows its line.' +
    (isThinned ? " The charts keep each stretch's extremes; the CSV files have every epoch." : '');
  const buttons = [
    ['in', 'Zoom in'],
    ['out', 'Zoom out'],
    ['whole', 'Whole span'],
  ].map(([zoom, label]) => `<button type="button" data-zoom="${zoom}">${label}</button>`);
  return `${paragraph(help, 'note')}
<div class="over-time">${skyPanel(content)}<div id="charts"><div class="controls zoom">${buttons.join('')}</div>${chartsHtml}</div></div>
${jsonScript(timeline, 'timeline', asBase64)}`;
}

function csvFiles({ summary: { options, position } }: RunContent): Fact[] {
  const dops = [...new Set(['gdop', options.objective])];
  const positions: Fact[] = position ? [['positions.csv', "Each method's fix at each epoch, and its error"]] : [];
  return [
    ['summary.csv', 'A row a method'],
    COMPARISONS_FILE,
    ...dops.map((dop): Fact => [`${dop}.csv`, `Each method's ${dop.toUpperCase()} at each epoch`]),
    ['selections.csv', 'The satellites that each method keeps at each epoch'],
    ...positions,
    ['sky.csv', "Each satellite's direction, signal and status at each epoch"],
  ];
}

export function runPage(content: RunContent, hasEpochTables: boolean): string {
  const { summary, comparison, timeline, setting, figures, windows } = content;
  const shown = (list: readonly Figure[]): string[] => list.map((figure) => figureHtml(figure, setting));
  const words = paragraph(content.finding, 'finding') + (windows ? tableHtml(windows) : '');
  const picture = figureHtml(figures.opening[0], setting, { isDrawn: true, timeline });
  const paperTables = `<div>${content.paperTables.map(tableHtml).join('')}</div>`;
  const [spread, scatter, ...residuals] = shown(figures.positions);
  return pageHtml({
    title: `${summary.command === 'plan' ? 'Plan' : 'Satellite selection'}: ${content.subject}`,
    subtitle: [...content.choices, ...modelChoices(summary)].join(', '),
    badges: badgesOf(summary),
    setting,
    sections: [
      { id: 'finding', title: 'Finding', html: opening(words, picture, caveatsHtml(summary, describeRun(summary))) },
      { id: 'tables', title: 'Tables', html: tableRow(...content.tables.map(tableHtml), paperTables) },
      methodsSection(summary.options.methods, comparison.methods),
      { id: 'time', title: 'Over time', html: overTime(content, shown(figures.overTime).join('\n')) },
      { id: 'positions', title: 'Positions', html: sideBySide(spread ?? '', scatter ?? '') + residuals.join('') },
      {
        id: 'geometry',
        title: 'Geometry',
        html:
          sideBySide(...shown([...figures.geometry, ...figures.sky]).slice(0, 2)) +
          shown([...figures.geometry, ...figures.sky])
            .slice(2)
            .join(''),
      },
      dataSection(summary, describeRun(summary)),
      filesSection(
        [...csvFiles(content).slice(0, hasEpochTables ? undefined : 2), SUMMARY_FILE],
        [...new Set(Object.values(figures).flat())],
      ),
    ],
  });
}
