import type { MethodId } from '../../algorithms/method-table.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { COLUMNS, type ColumnName, columnsOf } from '../../src/results/columns.js';
import { TOOL_VERSION } from '../../src/results/summary.js';
import { fixed } from '../text/figures.js';
import { escapeMarkup } from '../text/text.js';
import { methodColour } from './colours.js';
import { GENERATOR_MARK } from './files.js';

const STYLE = `
body { margin: 0 auto; padding: 1.5rem 1rem 3rem; max-width: 68rem; font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0 0 1rem; overflow-wrap: anywhere }
h2 { font-size: 1.2rem; margin: 2.4rem 0 .5rem; padding-top: .8rem; border-top: 1px solid #ddd }
p { margin: .4rem 0; max-width: 50rem }
a { color: #0b5fa5 }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .15rem 1.2rem; margin: 0 }
dt, .note, footer { color: #595959 }
dd { margin: 0; overflow-wrap: anywhere }
.note, footer { font-size: .88rem }
footer { margin-top: 3rem }
.scroll { overflow-x: auto; max-width: 100% }
.scroll table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: .9rem; margin: .4rem 0 }
.scroll caption { text-align: left; font-weight: 600; padding-bottom: .2rem }
.scroll :is(th, td) { padding: .22rem .5rem; text-align: right; white-space: nowrap; border-bottom: 1px solid #e6e6e6; vertical-align: top }
.scroll thead th { border-bottom: 1px solid #777; font-weight: 600; vertical-align: bottom }
.scroll tbody th { font-weight: 400 }
.scroll :is(tr > :first-child, .text, .prose) { text-align: left }
.scroll .prose { white-space: normal; min-width: 16rem; overflow-wrap: anywhere }
.scroll .method { white-space: normal; font-size: .85rem; padding-inline: .4rem }
.method .swatch { display: block; margin: 0 0 .2rem auto }
.swatch { display: inline-block; width: .75em; height: .75em; margin-right: .45em; border-radius: 2px; print-color-adjust: exact }
.side-by-side { display: flex; flex-wrap: wrap; gap: .5rem 2.5rem; margin-top: 1.2rem }
`;

/** A page that needs nothing but itself, and is allowed to fetch nothing. */
export function htmlPage(title: string, body: string, extraStyle: string = ''): string {
  return `<!doctype html>
${GENERATOR_MARK}
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}${extraStyle}</style>
</head>
<body>
<h1>${escapeMarkup(title)}</h1>
${body}
<footer>gnss-select ${TOOL_VERSION}</footer>
</body>
</html>
`;
}

export function methodLabel(method: MethodId): string {
  return `<span class="swatch" style="background:${methodColour(method)}"></span>${escapeMarkup(method)}`;
}

/** A table that scrolls sideways on a narrow screen. The arguments are markup. */
export function scrollingTable(headRows: string, bodyRows: readonly string[], caption: string = ''): string {
  const parts = `${caption && `<caption>${caption}</caption>`}<thead>${headRows}</thead><tbody>${bodyRows.join('\n')}</tbody>`;
  return `<div class="scroll"><table>${parts}</table></div>`;
}

export function summaryTable(methods: readonly MethodSummary[]): string {
  const statistics = columnsOf(methods);
  const cell = (row: MethodSummary, statistic: ColumnName): string => {
    const decimals = COLUMNS[statistic].shownDecimals;
    return `<td>${decimals === 0 ? escapeMarkup(String(row[statistic] ?? '-')) : fixed(row[statistic], decimals)}</td>`;
  };
  return scrollingTable(
    `<tr><th>Method</th>${statistics.map((statistic) => `<th>${COLUMNS[statistic].heading.replace('{DOP}', 'DOP')}</th>`).join('')}</tr>`,
    methods.map(
      (row) =>
        `<tr><th scope="row">${methodLabel(row.method)}</th>${statistics.map((name) => cell(row, name)).join('')}</tr>`,
    ),
  );
}
