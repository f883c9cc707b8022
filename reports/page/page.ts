import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Summary } from '../../src/results/summary.js';
import { describeRun } from '../text/describe.js';
import { counted, escapeMarkup, withCommas } from '../text/text.js';
import type { Content } from './content.js';
import { htmlPage, scrollingTable, summaryTable } from './html.js';
import { MOST_PAGE_ROWS, pageData } from './page-data.js';
import { paperTables } from './paper-tables.js';

/** The build makes these from `browser/`. */
function builtAsset(name: '#page-script' | '#page-style'): string {
  return readFileSync(createRequire(import.meta.url).resolve(name), 'utf8');
}

function facts(summary: Summary): string {
  const files = summary.inputs.map(({ name, size }) => `${name} (${counted(size, 'byte')})`).join(', ');
  const rows = [...describeRun(summary), ['Files', files]].map(
    ([label, value]) => `<dt>${label}</dt><dd>${escapeMarkup(value)}</dd>`,
  );
  const warnings =
    summary.warnings.length > 0
      ? `<a href="#warnings">${counted(summary.warnings.length, 'kind')}, listed below</a>`
      : 'none';
  return `<dl>${rows.join('\n')}<dt>Warnings</dt><dd>${warnings}</dd></dl>`;
}

function timeSections({ charts, timesS }: Content): string {
  const thinned =
    timesS.length > MOST_PAGE_ROWS ? " The charts keep each stretch's extremes; gdop.csv has every epoch." : '';
  const help = `<p class="note">Drag across a chart to zoom all of them, and double-click to zoom out. Click a legend entry to hide or show it, or a moment to see its sky below. Triangles mark peaks above the axis.${thinned}</p>`;
  return charts
    .map(({ name, title }, i) => `<h2>${title}</h2>${i === 0 ? help : ''}<div class="chart" id="${name}"></div>`)
    .join('\n');
}

function excessSection({ excess }: Content): string {
  if (!excess) return '<h2>Excess over Best-N</h2><p>This needs best-n and another method among --methods.</p>';
  return `<h2>${excess.title}</h2>
<p class="note">A curve that is higher, or further left, is closer to the optimum.</p>
<div class="chart" id="excess"></div>`;
}

function skySection({ summary, recording }: Content): string {
  const cn0 = summary.cn0Source === 'modelled' ? 'Modelled C/N0' : 'C/N0';
  const kept = recording.evenSkies.length;
  const thinned =
    kept < summary.span.epochs
      ? ` The page holds ${withCommas(kept)} evenly spaced epochs and each method's worst.`
      : '';
  const head = `<tr><th>Satellite</th><th>Az., °</th><th>El., °</th><th>${cn0},<br>dB-Hz</th><th class="text">Status</th></tr>`;
  return `<h2>Sky plot</h2>
<p class="note">Filled marks are kept, open ones are usable but not kept, and grey dots are not usable. A larger mark is a higher ${cn0.replace('M', 'm')}; beside a kept satellite it stands in dB-Hz.${thinned}</p>
<div class="controls">
<label>Method <select id="sky-method"></select></label>
<button type="button" id="sky-worst">Its worst epoch</button>
<label class="grow">Epoch <input type="range" id="sky-epoch" min="0" value="0"></label>
</div>
<p><output id="sky-caption"></output></p>
<div class="sky"><svg id="sky-plot" viewBox="-250 -250 500 500" role="img" aria-label="Sky plot"></svg>
<div id="sky-table">${scrollingTable(head, [])}</div></div>`;
}

function warningsTable({ warnings }: Summary): string {
  if (warnings.length === 0) return '<p>None.</p>';
  return scrollingTable(
    '<tr><th>Code</th><th>Count</th><th class="text">What happened, and first where</th></tr>',
    warnings.map(({ code, count, first, message }) => {
      const what = `${escapeMarkup(message)} <span class="note">${escapeMarkup(first)}</span>`;
      return `<tr><th scope="row">${code}</th><td>${withCommas(count)}</td><td class="prose">${what}</td></tr>`;
    }),
  );
}

export function reportPage(content: Content): string {
  const { summary } = content;
  const body = `${facts(summary)}
<h2>Summary</h2>
${summaryTable(summary.methods)}
<p class="note">Excess is over best-n at the same epoch. A switch is an epoch whose subset differs from the one before.</p>
${paperTables(summary.methods)}
<noscript><p>The charts need JavaScript. The folder figures/ beside this page has them as SVG.</p></noscript>
${timeSections(content)}
${excessSection(content)}
${skySection(content)}
<h2 id="warnings">Warnings</h2>
${warningsTable(summary)}
<script type="application/json" id="data">${JSON.stringify(pageData(content)).replaceAll('<', '\\u003c')}</script>
<script>${builtAsset('#page-script')}</script>`;
  return htmlPage(`Satellite selection: ${content.subject}`, body, builtAsset('#page-style'));
}
