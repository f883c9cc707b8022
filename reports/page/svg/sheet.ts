import { escapeMarkup, printable, wrap } from '../../text/text.js';
import { GENERATOR_MARK } from '../files.js';
import type { Series } from '../model.js';

export const SHEET_WIDTH_PX = 760;
const MARGIN_PX = 14;
const LINE_PX = 17;

export function text(x: number, y: number, content: string, attributes: string = ''): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}"${attributes && ` ${attributes}`}>${escapeMarkup(content)}</text>`;
}

export function stroke({ colour, widthPx, dashPx }: Omit<Series, 'label'>): string {
  const pattern = dashPx ? `stroke-dasharray="${dashPx.join(' ')}"` : 'stroke-linecap="round"';
  return `fill="none" stroke="${colour}" stroke-width="${widthPx}" stroke-linejoin="round" ${pattern}`;
}

/** A print figure, filled from the top down: title, what was analysed, legend, then the drawing. */
export class Sheet {
  /** Where the next part begins. */
  y: number = 24;
  private readonly title: string;
  private readonly parts: string[] = [];

  constructor(title: string, setting: string) {
    this.title = title;
    this.add(text(MARGIN_PX, this.y, title, 'font-size="15" font-weight="bold"'));
    this.note(setting);
  }

  add(markup: string): void {
    this.parts.push(markup);
  }

  note(content: string): void {
    for (const line of wrap(printable(content), '', 122).split('\n')) {
      this.y += LINE_PX;
      this.add(text(MARGIN_PX, this.y, line, 'font-size="11.5" fill="#555"'));
    }
  }

  legend(series: readonly Series[]): void {
    let x = MARGIN_PX;
    this.y += LINE_PX + 5;
    for (const entry of series) {
      const widthPx = 44 + 5.6 * entry.label.length + 3 * entry.label.replace(/[^A-Z]/g, '').length;
      if (x + widthPx > SHEET_WIDTH_PX) [x, this.y] = [MARGIN_PX, this.y + LINE_PX];
      const sample = stroke({ ...entry, widthPx: entry.widthPx < 0.9 ? entry.widthPx : Math.max(2, entry.widthPx) });
      this.add(`<path d="M${x},${this.y - 4}h24" ${sample}/>${text(x + 30, this.y, entry.label)}`);
      x += widthPx;
    }
  }

  toString(): string {
    const heightPx = Math.ceil(this.y + 12);
    return `<?xml version="1.0" encoding="UTF-8"?>
${GENERATOR_MARK}
<svg xmlns="http://www.w3.org/2000/svg" width="${SHEET_WIDTH_PX}" height="${heightPx}" viewBox="0 0 ${SHEET_WIDTH_PX} ${heightPx}" font-family="Helvetica, Arial, sans-serif" font-size="12" role="img">
<title>${escapeMarkup(this.title)}</title>
<rect width="${SHEET_WIDTH_PX}" height="${heightPx}" fill="#fff"/>
${this.parts.join('\n')}
</svg>
`;
  }
}
