// A figure in a page, and as a file.
import { escapeMarkup } from '../../text/text.js';
import type { Figure, RunTimeline } from '../draw/model.js';
import { captionOf, draw, inlineSvg, printWidthPx, sheet } from '../draw/sheet.js';
import { figurePath } from '../files.js';
import { jsonScript } from './shell.js';

export interface Showing {
  /** Whether the page holds it ready drawn, for a reader without scripts. */
  readonly isDrawn?: boolean;
  /** Whether its print file stands beside the page. */
  readonly hasFile?: boolean;
  readonly timeline?: RunTimeline;
}

const SAVE_BUTTONS: string = [
  ['png', 'PNG'],
  ['png bare', 'PNG without title'],
  ['svg', 'SVG'],
  ['svg bare', 'SVG without title'],
]
  .map(([form, label]) => `<button type="button" data-save="${form}">${label}</button>`)
  .join('');

/** The page's script draws it from its data, to fit the screen. `setting` says what was analysed. */
export function figureHtml(
  figure: Figure,
  setting: string,
  { isDrawn, hasFile = true, timeline }: Showing = {},
): string {
  const title = escapeMarkup(figure.title);
  const drawing = isDrawn ? draw(figure, { widthPx: printWidthPx(figure), timeline }) : undefined;
  const link = hasFile ? `<a href="${figurePath(figure.name)}" aria-label="SVG file: ${title}">SVG</a>` : '';
  return `<figure${figure.isWide ? ' class="wide"' : ''} data-figure="${figure.name}" aria-label="${title}">
<div class="bar"><h3>${title}</h3>${link}<details class="menu"><summary aria-label="Save: ${title}">Save</summary><div>${SAVE_BUTTONS}</div></details></div>
<div class="legend"></div>
<div class="drawing" role="img" aria-label="${title}">${drawing ? inlineSvg(drawing, printWidthPx(figure)) : ''}</div>
<p class="note">${escapeMarkup(drawing ? captionOf(figure, drawing) : (figure.note ?? ''))}</p>
${jsonScript({ figure, setting })}
</figure>`;
}

export function figureFile(figure: Figure, setting: string, timeline?: RunTimeline): [name: string, text: string] {
  return [figurePath(figure.name), sheet(figure, { widthPx: printWidthPx(figure), timeline }, setting)];
}
