// Draws any figure, for a page or as a file for print.
import { escapeMarkup } from '../../text/text.js';
import { GENERATOR_MARK } from '../files.js';
import { drawForest } from './forest.js';
import { drawGrid } from './grid.js';
import { BOLD, FAINT, FONT_PX, LINE_PX, linesOf, SAMPLE_PX, sample, text, textLines, widthOf } from './ink.js';
import type { Drawing, Figure, Look, Viewport } from './model.js';
import { drawBars, drawBoxes } from './rows.js';
import { drawTime, drawVisibility } from './time.js';
import { drawTracks } from './tracks.js';

/** Set in a journal's column of 88 mm, or across two in 180 mm, a figure this wide has 7-point text. */
export function printWidthPx({ isWide }: Figure): number {
  return isWide ? 820 : 400;
}

const MARGIN_PX = 4;
/** Texts are laid out for Helvetica, whose digits are 0.556 em wide. A browser scales any other font to match. */
const FIT_FONT = 'style="font-size-adjust:ch-width 0.556"';
const FONT = `font-family="Helvetica, Arial, sans-serif" font-size="${FONT_PX}" ${FIT_FONT}`;

export function draw(figure: Figure, view: Viewport): Drawing {
  if (figure.kind === 'bars') return drawBars(figure, view);
  if (figure.kind === 'boxes') return drawBoxes(figure, view);
  if (figure.kind === 'forest') return drawForest(figure, view);
  if (figure.kind === 'grid') return drawGrid(figure, view);
  if (!view.timeline) throw new Error(`The figure ${figure.name} needs a timeline`);
  if (figure.kind === 'time') return drawTime(figure, view.timeline, view);
  if (figure.kind === 'visibility') return drawVisibility(figure, view.timeline, view);
  return drawTracks(figure, view.timeline, view);
}

export function captionOf({ note }: Figure, { remarks = [] }: Drawing): string {
  return [note, ...remarks].filter(Boolean).join(' ');
}

/** The drawing alone. A page sets the title, legend and caption as its own text. */
export function inlineSvg({ markup, heightPx }: Drawing, widthPx: number): string {
  return `<svg viewBox="0 0 ${widthPx} ${Math.ceil(heightPx)}" ${FONT} aria-hidden="true">${markup}</svg>`;
}

function drawLegend(looks: readonly Look[], widthPx: number): [markup: string, heightPx: number] {
  let [x, y] = [MARGIN_PX, 12];
  const entries = looks.map((look) => {
    const entryPx = SAMPLE_PX + 4 + widthOf(look.label);
    if (x > MARGIN_PX && x + entryPx > widthPx) [x, y] = [MARGIN_PX, y + LINE_PX + 1];
    const entry = sample(x, y - 4, look) + text(x + SAMPLE_PX + 4, y, look.label);
    x += entryPx + 10;
    return entry;
  });
  return [entries.join(''), looks.length > 0 ? y + 6 : 0];
}

/**
 * A file of its own. The title, with what was analysed, and the caption are each one group at an edge, to delete or
 * crop off. With no `setting` they are left out.
 */
export function sheet(figure: Figure, view: Viewport, setting?: string): string {
  const { widthPx } = view;
  const drawing = draw(figure, view);
  const wrapped = (content: string, isBold?: boolean): string[] =>
    setting === undefined ? [] : linesOf(content, widthPx - 2 * MARGIN_PX, isBold);
  const [title, facts, caption] = [
    wrapped(figure.title, true),
    wrapped(setting ?? ''),
    wrapped(captionOf(figure, drawing)),
  ];
  const [legend, legendPx] = drawLegend(drawing.legend ?? [], widthPx);
  const titlePx = title.length > 0 ? LINE_PX * (title.length + facts.length) + 10 : 0;
  const bottom = titlePx + legendPx + drawing.heightPx;
  const heightPx = Math.ceil(bottom + (caption.length > 0 ? LINE_PX * caption.length + 8 : 2));
  const faint = `fill="${FAINT}"`;
  const heading =
    textLines(MARGIN_PX, LINE_PX, title, BOLD) + textLines(MARGIN_PX, LINE_PX * (title.length + 1), facts, faint);
  const parts = [
    title.length > 0 && `<g id="title">${heading}</g>`,
    legend && `<g id="legend" transform="translate(0,${titlePx})">${legend}</g>`,
    `<g id="drawing" transform="translate(0,${titlePx + legendPx})">\n${drawing.markup}\n</g>`,
    caption.length > 0 && `<g id="caption">${textLines(MARGIN_PX, bottom + LINE_PX, caption, faint)}</g>`,
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>
${GENERATOR_MARK}
<svg xmlns="http://www.w3.org/2000/svg" width="${widthPx}" height="${heightPx}" viewBox="0 0 ${widthPx} ${heightPx}" ${FONT} role="img">
<title>${escapeMarkup(figure.title)}</title>
<rect width="${widthPx}" height="${heightPx}" fill="#fff"/>
${parts.filter(Boolean).join('\n')}
</svg>
`;
}
