// One description of a table, from which its HTML, Markdown and LaTeX are made. Every string is plain text.
import { escapeMarkup } from '../../text/text.js';

import { unbroken } from './unbroken.js';

export interface Cell {
  readonly text: string;
  readonly href?: string;
  /** Of a swatch before the text. */
  readonly colour?: string;
  /** From 0 to 1: how strongly the cell is tinted. */
  readonly shade?: number;
}

export interface TableColumn {
  readonly heading: string;
  /** Numbers stand to the right; only prose wraps. */
  readonly kind: 'number' | 'text' | 'prose';
}

export interface Table {
  readonly caption: string;
  /** The first names the rows. A narrow screen shows about five and scrolls to the rest, so the main ones lead. */
  readonly columns: readonly TableColumn[];
  readonly rows: readonly (readonly (Cell | string)[])[];
  readonly note?: string;
}

export const MISSING = '–';

/** With the same decimals whatever its size, so that a column's points line up. */
export function fixed(value: number | null | undefined, decimals: number): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return MISSING;
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

/** A caption with what tells its table from others of its kind, if there are any. */
export function captioned(title: string, label: string | undefined): string {
  return label ? `${title}: ${label}` : title;
}

export function headed(kind: TableColumn['kind'], ...headings: string[]): TableColumn[] {
  return headings.map((heading) => ({ heading, kind }));
}

export function textOf(cell: Cell | string): string {
  return typeof cell === 'string' ? cell : cell.text;
}

export function swatch(colour: string): string {
  return `<span class="swatch" style="background:${escapeMarkup(colour)}"></span>`;
}

function cellHtml(entry: Cell | string, { kind }: TableColumn, isFirst: boolean): string {
  const { text, href, colour, shade }: Cell = typeof entry === 'string' ? { text: entry } : entry;
  const label = href ? `<a href="${escapeMarkup(href)}">${escapeMarkup(text)}</a>` : escapeMarkup(text);
  const tint = shade === undefined ? '' : ` style="background:rgb(240 140 0/${Math.round(45 * shade)}%)"`;
  const rest = `${kind === 'number' ? '' : ` class="${kind}"`}${tint}>${colour ? swatch(colour) : ''}${label}`;
  return isFirst ? `<th scope="row"${rest}</th>` : `<td${rest}</td>`;
}

/** The table with its caption, buttons that copy it, and its note. It scrolls sideways where it must. */
export function tableHtml({ caption, columns, rows, note }: Table): string {
  const name = escapeMarkup(caption);
  const head = columns.map(({ heading, kind }) => `<th scope="col" class="${kind}">${unbroken(heading, 8)}</th>`);
  const body = rows.map((row) => `<tr>${row.map((cell, i) => cellHtml(cell, columns[i], i === 0)).join('')}</tr>`);
  return `<div class="table">
<div class="bar"><h3>${name}</h3><button type="button" data-copy aria-label="Copy: ${name}">Copy</button><button type="button" data-copy="latex" aria-label="Copy as LaTeX: ${name}">LaTeX</button></div>
<div class="scroll" tabindex="0" role="group" aria-label="${name}"><table aria-label="${name}">
<thead><tr>${head.join('')}</tr></thead>
<tbody>${body.join('\n')}</tbody>
</table></div>${note ? `\n<p class="note">${escapeMarkup(note)}</p>` : ''}
</div>`;
}
