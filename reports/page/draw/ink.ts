// The marks that figures are made of, as SVG. Every string that comes in is plain text.
import { escapeMarkup, printable } from '../../text/text.js';
import type { Look } from './model.js';

export const FONT_PX = 11.5;
export const LINE_PX = 14;
export const FAINT = '#555';
export const MIDDLE = 'text-anchor="middle"';
export const END = 'text-anchor="end"';
export const BOLD = 'font-weight="bold"';

/** To a tenth of a pixel. Whole numbers turn into text much faster than fractions do. */
export function px(value: number): string {
  const tenths = Math.round(Math.abs(value) * 10);
  const rest = tenths % 10;
  return `${value < 0 && tenths > 0 ? '-' : ''}${(tenths - rest) / 10}${rest === 0 ? '' : `.${rest}`}`;
}

export function point(x: number, y: number): string {
  return `${px(x)},${px(y)}`;
}

export function text(x: number, y: number, content: string, attributes: string = ''): string {
  return `<text x="${px(x)}" y="${px(y)}"${attributes && ` ${attributes}`}>${escapeMarkup(content)}</text>`;
}

/** Lines of text, the first with its baseline at `y`. */
export function textLines(x: number, y: number, lines: readonly string[], attributes: string = ''): string {
  return lines.map((line, i) => text(x, y + i * LINE_PX, line, attributes)).join('');
}

export function rect(x: number, y: number, width: number, height: number, attributes: string = ''): string {
  return `<rect x="${px(x)}" y="${px(y)}" width="${px(width)}" height="${px(height)}" ${attributes}/>`;
}

/** A little more than Helvetica needs. Nothing can measure text where the print figures are drawn. */
export function widthOf(content: string, isBold: boolean = false): number {
  let ems = 0;
  for (const sign of printable(content)) {
    if (" .,:;'|!()/-fijlrtI".includes(sign)) ems += 0.31;
    else if ('mwMW%@'.includes(sign) || sign > '\u2e7f') ems += 0.95;
    else ems += sign >= 'A' && sign <= 'Z' ? 0.72 : 0.57;
  }
  return ems * FONT_PX * (isBold ? 1.08 : 1);
}

/** Breaks text at spaces, but not in `N = 7` or `mask 5°`; a word that is too long, after a hyphen or anywhere. */
export function linesOf(content: string, widthPx: number, isBold: boolean = false): string[] {
  const fits = (part: string): boolean => widthOf(part.trimEnd(), isBold) <= widthPx;
  const pieces = (content.match(/\S+( = \S+| [\d.]+°\S*)?\s*/g) ?? [])
    .flatMap((word) => (fits(word) ? [word] : (word.match(/[^-_]+[-_]*|[-_]+/g) ?? [])))
    .flatMap((piece) => (fits(piece) ? [piece] : [...piece]));
  const lines: string[] = [];
  for (const piece of pieces) {
    if (lines.length > 0 && fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trimEnd());
}

export function stroke({ colour, widthPx = 1.3, dashPx }: Omit<Look, 'label'>): string {
  const pattern = dashPx ? `stroke-dasharray="${dashPx.join(' ')}"` : 'stroke-linecap="round"';
  return `fill="none" stroke="${colour}" stroke-width="${widthPx}" stroke-linejoin="round" ${pattern}`;
}

/** Open shapes, so that those at one place all show. */
const SHAPES: readonly string[] = [
  'm-2.8,0a2.8,2.8 0 1 0 5.6,0a2.8,2.8 0 1 0 -5.6,0',
  'm-3,-3h6v6h-6z',
  'm0,-4l3.6,6.3h-7.2z',
  'm-3,-3l6,6m0,-6l-6,6',
  'm0,-4l4,4l-4,4l-4,-4z',
  'm-4.2,0h8.4m-4.2,-4.2v8.4',
  'm0,4l3.6,-6.3h-7.2z',
];

export const SHAPE_COUNT: number = SHAPES.length;

export function markers(points: readonly string[], { marker, colour }: Look): string {
  if (marker === undefined || points.length === 0) return '';
  const path = points.map((at) => `M${at}${SHAPES[marker % SHAPE_COUNT]}`).join('');
  return `<path d="${path}" ${stroke({ colour, widthPx: 1.1 })}/>`;
}

export const SAMPLE_PX = 26;

/** The piece of line that stands for a look in a legend. */
export function sample(x: number, y: number, look: Look): string {
  const cap = (look.widthPx ?? 0) > 4 ? 5 : 1;
  const line = `<path d="M${point(x + cap, y)}h${SAMPLE_PX - 2 * cap}" ${stroke(look)}/>`;
  return line + markers([point(x + SAMPLE_PX / 2, y)], look);
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A plot's grid, its content cut at the edges, and its frame. `owner` keeps ids apart where figures share a page. */
export function plot(
  owner: string,
  box: Box,
  xsPx: readonly number[],
  ysPx: readonly number[],
  content: string,
): string {
  const { left, top, right, bottom } = box;
  const id = [owner, ...[left, top, right, bottom].map(Math.round)].join('-');
  const area = (attributes?: string): string => rect(left, top, right - left, bottom - top, attributes);
  const grid = [
    ...xsPx.map((x) => `M${point(x, top)}V${px(bottom + 3)}`),
    ...ysPx.map((y) => `M${point(left - 3, y)}H${px(right)}`),
  ];
  return `<path d="${grid.join('')}" stroke="#e2e2e2" stroke-width=".7"/>${area('fill="none" stroke="#888" stroke-width=".7"')}
<clipPath id="${id}">${area()}</clipPath><g class="plot" clip-path="url(#${id})">${content}</g>`;
}

/** Centred on its tick, unless it would then reach the next plot's labels. */
export function tickLabel(x: number, y: number, label: string, left: number, right: number): string {
  const insetPx = widthOf(label) / 2 - 3;
  return text(Math.min(right - insetPx, Math.max(left + insetPx, x)), y, label, MIDDLE);
}

/** An axis's title, reading upward, centred between two heights. */
export function sideTitle(x: number, top: number, bottom: number, content: string): string {
  return text(-(top + bottom) / 2, x, content, `transform="rotate(-90)" ${MIDDLE}`);
}
