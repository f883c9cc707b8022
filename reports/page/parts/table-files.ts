// tables.md and tables.tex: the page's tables, to paste into a document.
import { printable } from '../../text/text.js';
import { GENERATOR_MARK, TEX_MARK } from '../files.js';
import { type Table, textOf } from './table.js';

function markdownText(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>|&#~$]/g, '\\$&');
}

function markdownTable({ caption, columns, rows, note }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.map(markdownText).join(' | ')} |`;
  return [
    `## ${markdownText(caption)}\n`,
    line(columns.map(({ heading }) => heading)),
    `|${columns.map(({ kind }) => (kind === 'number' ? '--:' : '---')).join('|')}|`,
    ...rows.map((row) => line(row.map(textOf))),
    ...(note ? [`\n${markdownText(note)}`] : []),
  ].join('\n');
}

const TEX_SIGNS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...'#%&_{}'].map((sign) => [sign, `\\${sign}`])),
  ...Object.fromEntries([...'[]*'].map((sign) => [sign, `{${sign}}`])),
  ...Object.fromEntries([...'<>|'].map((sign) => [sign, `$${sign}$`])),
  $: '{\\char36}',
  '\\': '$\\backslash$',
  '^': '\\^{}',
  '~': '\\~{}',
  '"': "''",
  '≤': '$\\le$',
  '±': '$\\pm$',
  '’': "'",
  '“': '``',
  '”': "''",
  µ: '$\\mu$',
  '°': '$^\\circ$',
  '×': '$\\times$',
  '−': '$-$',
  '–': '--',
  '\u00a0': '~',
};

/** ASCII that plain LaTeX sets as the text reads. A letter loses its accent, and what it has no sign for is a "?". */
function texText(text: string): string {
  const signs = [...printable(text).normalize('NFD').replace(/\p{M}/gu, '')];
  // Two hyphens would be set as a dash.
  return signs
    .map((sign, i) => (sign === '-' && signs[i + 1] === '-' ? '-{}' : (TEX_SIGNS[sign] ?? (sign <= '~' ? sign : '?'))))
    .join('');
}

/** More rows would run off the page. */
const MOST_TEX_ROWS = 44;

/** `setting` says what was analysed. */
export function texTables({ caption, columns, rows, note }: Table, setting: string): string[] {
  const heading = (text: string, side: string): string =>
    `\\shortstack[${side}]{${text
      .split(/ (?=[^ ]{2})/)
      .map(texText)
      .join('\\\\')}\\strut}`;
  const sides = columns.map(({ kind }) => (kind === 'number' ? 'r' : 'l'));
  const cell = (text: string): string => texText(text).replace(/^-(?=[\d.]+$)/, '$$-$$');
  return Array.from({ length: Math.ceil(rows.length / MOST_TEX_ROWS) }, (_, part) =>
    [
      '\\begin{table}[!htbp]',
      '\\centering\\footnotesize',
      `\\caption{${texText(`${caption}${part > 0 ? ', continued' : ''}. ${setting}.`)}}`,
      '\\smallskip',
      `\\sbox0{\\begin{tabular}{${sides.join('')}}`,
      '\\hline\\noalign{\\smallskip}',
      `${columns.map((column, i) => heading(column.heading, sides[i])).join(' & ')} \\\\`,
      '\\hline\\noalign{\\smallskip}',
      ...rows
        .slice(part * MOST_TEX_ROWS, (part + 1) * MOST_TEX_ROWS)
        .map((row) => `${row.map(textOf).map(cell).join(' & ')} \\\\`),
      '\\hline',
      '\\end{tabular}}',
      '\\ifdim\\wd0>\\linewidth\\resizebox{\\linewidth}{!}{\\usebox0}\\else\\usebox0\\fi',
      ...(note ? [`\\par\\smallskip ${texText(note)}`] : []),
      '\\end{table}',
    ].join('\n'),
  );
}

/** `setting` says what was analysed. */
export function tableFiles(tables: readonly Table[], setting: string): [name: string, text: string][] {
  const floats = tables.flatMap((table) => texTables(table, setting));
  const markdown = [
    GENERATOR_MARK,
    '# Satellite selection',
    `Of ${markdownText(setting)}.`,
    ...tables.map(markdownTable),
  ];
  // LaTeX holds back only so many tables for later pages.
  const spaced = floats.map((float, i) => (i % 10 === 9 ? `${float}\n\\clearpage` : float));
  const tex = [
    `${TEX_MARK}\n% This compiles as it is. A table copied into another document needs the package graphicx.`,
    '\\documentclass{article}\n\\usepackage{graphicx}\n\\usepackage[margin=2cm]{geometry}\n\\begin{document}',
    ...spaced,
    '\\end{document}',
  ];
  return [
    ['tables.md', `${markdown.join('\n\n')}\n`],
    ['tables.tex', `${tex.join('\n\n')}\n`],
  ];
}
