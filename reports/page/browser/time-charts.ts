import type { RunTimeline, TimePanel } from '../draw/model.js';
import { valueAt } from '../draw/time.js';
import { firstFrom, formatMoment, TimeAxis, wholeSpanS } from '../draw/time-axis.js';
import type { FigureView } from './figure-view.js';
import { recalledPlace, rememberPlace } from './memory.js';
import { SkyPanel } from './sky-panel.js';

/** A shorter drag is a click. */
const LEAST_DRAG_PX = 8;
const FORMATS: Readonly<Record<TimePanel['quantity'], readonly [decimals: number, unit: string]>> = {
  count: [0, ''],
  dop: [3, ''],
  percent: [2, '%'],
  ratio: [2, ''],
  metres: [2, ' m'],
};

function nearest(ascending: Float64Array, wanted: number): number {
  const after = Math.min(ascending.length - 1, firstFrom(ascending, wanted));
  return after > 0 && wanted - ascending[after - 1] < ascending[after] - wanted ? after - 1 : after;
}

function added(parent: Element, tag: string, className: string): HTMLElement {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

interface Chart {
  readonly view: FigureView;
  readonly cursor: HTMLElement;
  readonly moment: HTMLElement;
  /** By the legend's switches. */
  readonly values: readonly HTMLElement[];
}

/** The charts over time, which share a span, a chosen epoch and its sky. */
export class TimeCharts {
  private readonly timeline: RunTimeline;
  private readonly skyTimesS: Float64Array;
  private readonly panel: SkyPanel;
  private readonly charts: readonly Chart[];
  private readonly remember: () => void;
  private spanS: readonly [number, number];
  private sky: number = 0;

  constructor(timeline: RunTimeline, views: readonly FigureView[]) {
    this.timeline = timeline;
    this.spanS = wholeSpanS(timeline);
    this.skyTimesS = Float64Array.from(timeline.skyRows, (row) => timeline.timesS[row]);
    this.panel = new SkyPanel(timeline, (sky) => this.choose(sky));
    this.charts = views.map((view) => this.enable(view));
    for (const button of document.querySelectorAll<HTMLElement>('[data-zoom]')) {
      const factor = { in: 0.5, out: 2 }[button.dataset.zoom ?? ''] ?? Number.POSITIVE_INFINITY;
      button.addEventListener('click', () => this.zoomBy(factor));
    }
    this.remember = rememberPlace(() => ({
      timeS: this.skyTimesS[this.sky],
      spanS: this.spanS,
      method: this.panel.method,
    }));
    const place = recalledPlace();
    if (place) {
      this.panel.method = place.method;
      this.showSpan(...place.spanS);
    }
    this.choose(place ? nearest(this.skyTimesS, place.timeS) : 0, false);
  }

  private enable(view: FigureView): Chart {
    const { holder } = view;
    holder.tabIndex = 0;
    holder.setAttribute('role', 'slider');
    holder.setAttribute('aria-valuemin', '0');
    holder.setAttribute('aria-valuemax', String(this.skyTimesS.length - 1));
    holder.addEventListener('keydown', (event) => this.onKey(event));
    this.followPointer(view);
    const chart = {
      view,
      cursor: added(holder, 'div', 'cursor'),
      values: view.switches.map((button) => added(button, 'span', 'value')),
      moment: added(holder.previousElementSibling ?? holder, 'span', 'moment'),
    };
    view.onDrawn = () => this.placeCursor(chart);
    return chart;
  }

  private followPointer(view: FigureView): void {
    const { holder } = view;
    const stretch = added(holder, 'div', 'stretch');
    const xOf = ({ clientX }: MouseEvent): number => clientX - holder.getBoundingClientRect().left;
    const timeAt = (x: number): number => {
      const axis = new TimeAxis(this.timeline, view.view);
      return axis.timeS(Math.min(axis.right, Math.max(axis.left, x)));
    };
    let [startX, wasDragged, skyBefore] = [Number.NaN, false, 0];
    const stopDragging = (): void => {
      startX = Number.NaN;
      stretch.style.width = '0';
    };
    holder.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      startX = xOf(event);
      holder.setPointerCapture(event.pointerId);
    });
    holder.addEventListener('pointermove', (event) => {
      const x = xOf(event);
      this.showValues(nearest(this.timeline.timesS, timeAt(x)));
      if (Number.isNaN(startX)) return;
      Object.assign(stretch.style, { left: `${Math.min(x, startX)}px`, width: `${Math.abs(x - startX)}px` });
    });
    holder.addEventListener('pointerup', (event) => {
      const x = xOf(event);
      wasDragged = Math.abs(x - startX) >= LEAST_DRAG_PX;
      if (wasDragged) this.showSpan(timeAt(Math.min(x, startX)), timeAt(Math.max(x, startX)));
      stopDragging();
    });
    holder.addEventListener('pointercancel', stopDragging);
    holder.addEventListener('pointerleave', () => this.showValues(this.timeline.skyRows[this.sky]));
    holder.addEventListener('click', (event) => {
      if (event.detail <= 1) skyBefore = this.sky;
      if (wasDragged || event.detail > 1) return;
      this.choose(nearest(this.skyTimesS, timeAt(xOf(event))), false);
      this.panel.dock();
    });
    // The first click of the two has chosen an epoch, which the reader did not mean.
    holder.addEventListener('dblclick', () => {
      this.zoomBy(Number.POSITIVE_INFINITY);
      this.choose(skyBefore);
    });
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const count = this.skyTimesS.length;
    const leap = Math.ceil((firstFrom(this.skyTimesS, this.spanS[1]) - firstFrom(this.skyTimesS, this.spanS[0])) / 20);
    const one = event.shiftKey ? leap : 1;
    const step = { ArrowLeft: -one, ArrowRight: one, PageDown: -leap, PageUp: leap, Home: -count, End: count }[
      event.key
    ];
    const factor = { '+': 0.5, '=': 0.5, '-': 2, '0': Number.POSITIVE_INFINITY }[event.key];
    if (factor !== undefined) this.zoomBy(factor);
    else if (step !== undefined) {
      this.choose(Math.min(count - 1, Math.max(0, this.sky + step)));
      this.panel.dock();
      this.panel.uncoverFocus();
    } else if (event.key === 'Enter') {
      this.panel.dock();
      this.panel.uncoverFocus();
      this.panel.focus();
    } else return;
    event.preventDefault();
  }

  /** The span moves to hold the epoch, unless told not to. */
  private choose(sky: number, isFollowed: boolean = true): void {
    this.sky = sky;
    const timeS = this.skyTimesS[sky];
    const [fromS, toS] = this.spanS;
    if (isFollowed && (timeS < fromS || timeS > toS))
      this.showSpan(timeS - (toS - fromS) / 2, timeS + (toS - fromS) / 2);
    this.panel.show(sky);
    this.showValues(this.timeline.skyRows[sky]);
    for (const chart of this.charts) this.placeCursor(chart);
    this.remember();
  }

  /** About the chosen epoch, if it is in view. */
  private zoomBy(factor: number): void {
    const [fromS, toS] = this.spanS;
    const [firstS, lastS] = wholeSpanS(this.timeline);
    const chosenS = this.skyTimesS[this.sky];
    const middleS = chosenS >= fromS && chosenS <= toS ? chosenS : (fromS + toS) / 2;
    const halfS = Math.min(lastS - firstS, (toS - fromS) * factor) / 2;
    this.showSpan(middleS - halfS, middleS + halfS);
  }

  /** Kept within the run, and no shorter than a few epochs. */
  private showSpan(fromS: number, toS: number): void {
    const [firstS, lastS] = wholeSpanS(this.timeline);
    const wholeS = lastS - firstS;
    const lengthS = Math.min(wholeS, Math.max(toS - fromS, (4 * wholeS) / this.timeline.timesS.length));
    const startS = Math.max(firstS, Math.min(lastS - lengthS, (fromS + toS - lengthS) / 2));
    if (startS === this.spanS[0] && startS + lengthS === this.spanS[1]) return;
    this.spanS = [startS, startS + lengthS];
    for (const { view } of this.charts) {
      view.spanS = lengthS < wholeS ? this.spanS : undefined;
      view.draw();
    }
    this.remember();
  }

  private placeCursor({ view, cursor }: Chart): void {
    const timeS = this.skyTimesS[this.sky];
    cursor.hidden = timeS < this.spanS[0] || timeS > this.spanS[1];
    cursor.style.left = `${new TimeAxis(this.timeline, view.view).x(timeS)}px`;
    view.holder.setAttribute('aria-valuenow', String(this.sky));
    view.holder.setAttribute('aria-valuetext', formatMoment(timeS));
    view.holder.setAttribute('aria-description', `Shows ${this.spanS.map(formatMoment).join(' to ')}`);
  }

  private showValues(row: number): void {
    for (const { view, moment, values } of this.charts) {
      const { figure } = view;
      if (figure.kind !== 'time') continue;
      moment.textContent = `at ${formatMoment(this.timeline.timesS[row]).slice(11)}`;
      for (const [i, element] of values.entries()) {
        const panel: TimePanel = figure.panels[i] ?? { ...figure.panels[0], ...figure.reference };
        const [value, [decimals, unit]] = [valueAt(this.timeline, panel, row), FORMATS[panel.quantity]];
        element.textContent = Number.isNaN(value)
          ? '–'
          : `${value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '')}${unit}`;
      }
    }
  }
}
