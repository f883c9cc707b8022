import { escapeMarkup } from '../../text/text.js';
import { SAMPLE_PX, sample } from '../draw/ink.js';
import type { Figure, Look, RunTimeline, Viewport } from '../draw/model.js';
import { captionOf, draw, inlineSvg, printWidthPx, sheet } from '../draw/sheet.js';
import { asOneTabStop, dataOf, within } from './dom.js';
import { saveFigure } from './save.js';

/** A figure's panels grow to this on a wide screen. */
const ROOMY_PANEL_PX = 135;

/** What a reader can switch off. */
function switchesOf(figure: Figure): readonly Look[] {
  if (figure.kind === 'time') return [...figure.panels, ...(figure.reference ? [figure.reference] : [])];
  return figure.kind === 'grid' ? figure.legend : [];
}

function entryHtml(look: Look): string {
  const line = sample(0, 6, {
    ...look,
    widthPx: look.marker === undefined ? Math.max(2, look.widthPx ?? 0) : look.widthPx,
  });
  return `<svg width="${SAMPLE_PX}" height="12" aria-hidden="true">${line}</svg><span>${escapeMarkup(look.label)}</span>`;
}

/** One figure of a page: drawn to fit, with a legend of switches and a menu that saves it as it is shown. */
export class FigureView {
  readonly figure: Figure;
  readonly holder: HTMLElement;
  /** By `switchesOf`. */
  readonly switches: readonly HTMLElement[];
  spanS: Viewport['spanS'];
  onDrawn: (() => void) | undefined;
  private readonly element: HTMLElement;
  private readonly timeline: RunTimeline | undefined;
  private readonly hidden: Set<string> = new Set();
  private readonly keys: HTMLElement = document.createElement('span');
  private widthPx: number = 0;

  constructor(element: HTMLElement, timeline: RunTimeline | undefined) {
    const { figure, setting } = dataOf<{ figure: Figure; setting: string }>(within(element, 'script'));
    this.element = element;
    this.figure = figure;
    this.timeline = timeline;
    this.holder = within(element, '.drawing');
    this.switches = switchesOf(figure).map((look) => this.switchFor(look));
    this.keys.className = 'keys';
    within(element, '.legend').append(...this.switches, this.keys);
    asOneTabStop(within(element, '.legend'), this.switches, `Lines of: ${figure.title}`);
    this.enableSaving(setting);
    // Drawing changes the height, which an observer must not do within its own call.
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this.holder);
  }

  get view(): Viewport {
    return { widthPx: this.widthPx, timeline: this.timeline, spanS: this.spanS, hidden: this.hidden };
  }

  fit(): void {
    const widthPx = this.holder.clientWidth;
    if (widthPx === this.widthPx || widthPx === 0) return;
    this.widthPx = widthPx;
    this.draw();
  }

  draw(): void {
    const { figure, widthPx } = this;
    const isRoomy = figure.kind === 'grid' && widthPx > 700;
    const fitted = isRoomy ? { ...figure, leastPanelPx: Math.max(figure.leastPanelPx, ROOMY_PANEL_PX) } : figure;
    const drawing = draw(fitted, this.view);
    const switched = switchesOf(figure).map(({ label }) => label);
    const others = (drawing.legend ?? []).filter(({ label }) => !switched.includes(label));
    this.holder.querySelector('svg')?.remove();
    this.holder.insertAdjacentHTML('afterbegin', inlineSvg(drawing, widthPx));
    this.keys.innerHTML = others.map((look) => `<span>${entryHtml(look)}</span>`).join('');
    within(this.element, '.note').textContent = captionOf(figure, drawing);
    this.onDrawn?.();
  }

  private switchFor(look: Look): HTMLElement {
    const button = document.createElement('button');
    button.type = 'button';
    button.innerHTML = entryHtml(look);
    button.setAttribute('aria-pressed', 'true');
    button.addEventListener('click', () => {
      const wasHidden = this.hidden.delete(look.label);
      if (!wasHidden) this.hidden.add(look.label);
      button.setAttribute('aria-pressed', String(wasHidden));
      this.draw();
    });
    return button;
  }

  private enableSaving(setting: string): void {
    const menu = within<HTMLDetailsElement>(this.element, '.menu');
    const close = (): void => {
      menu.open = false;
      within(menu, 'summary').focus();
    };
    const save = (format: string, isBare: boolean): void => {
      const svg = sheet(
        this.figure,
        { ...this.view, widthPx: printWidthPx(this.figure) },
        isBare ? undefined : setting,
      );
      void saveFigure(svg, this.figure.name, format);
    };
    // The file beside the page has the whole span and every line.
    this.element.querySelector('.bar > a')?.addEventListener('click', (event) => {
      if (this.spanS === undefined && this.hidden.size === 0) return;
      event.preventDefault();
      save('svg', false);
    });
    for (const button of menu.querySelectorAll<HTMLElement>('[data-save]')) {
      const [format, bare] = (button.dataset.save ?? '').split(' ');
      button.addEventListener('click', () => {
        close();
        save(format, bare !== undefined);
      });
    }
    menu.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
    document.addEventListener('pointerdown', ({ target }) => {
      if (!menu.contains(target as Node)) menu.open = false;
    });
  }
}
