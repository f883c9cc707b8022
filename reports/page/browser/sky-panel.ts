import { STATUSES, USABLE } from '../../../src/sky/sky.js';
import { escapeMarkup } from '../../text/text.js';
import { dopColumn, errorColumn, optimumColumn, type RunTimeline } from '../draw/model.js';
import { type RangeDetail, satellitesOf } from '../draw/packed-skies.js';
import { skyGrid } from '../draw/polar.js';
import { inlineSvg } from '../draw/sheet.js';
import { formatMoment } from '../draw/time-axis.js';
import { byId, within } from './dom.js';
import { drawSatellites, furthestOff, type NamedSatellite, shown, signedMetres } from './sky-drawing.js';

const RIM_PX = 17;
const LOWEST_DRAWN_DEG = -5;
/** The bars that stay at the top of the window. */
const TOP_BARS_PX = 84;

function tableRow(satellite: NamedSatellite, detail: RangeDetail): string {
  const { name, azimuthDeg, elevationDeg, cn0DbHz, residualM, postfitM, weightPct, state } = satellite;
  const ofRange = { none: [], residuals: [residualM], weights: [residualM, postfitM, weightPct] }[detail];
  const numbers = [azimuthDeg, elevationDeg, cn0DbHz, ...ofRange].map((value) => `<td>${shown(value)}</td>`).join('');
  return `<tr class="${state}"><th scope="row" class="text">${escapeMarkup(name)}</th>${numbers}<td class="text">${state}</td></tr>`;
}

/** The sky at a chosen epoch, and what a chosen method keeps of it. */
export class SkyPanel {
  private readonly timeline: RunTimeline;
  private readonly epochInput: HTMLInputElement = byId('sky-epoch');
  private readonly methodInput: HTMLSelectElement = byId('sky-method');
  /** What had the focus before the reader came here by keyboard. */
  private origin: HTMLElement | undefined;

  /** `choose` is told of a sky that the reader picks here, and again when the method changes. */
  constructor(timeline: RunTimeline, choose: (sky: number) => void) {
    const { epochInput, methodInput } = this;
    const method = (): RunTimeline['methods'][number] => timeline.methods[methodInput.selectedIndex];
    this.timeline = timeline;
    epochInput.max = String(timeline.skyRows.length - 1);
    methodInput.append(...timeline.methods.map(({ label }) => new Option(label)));
    methodInput.selectedIndex = timeline.featured;
    for (const input of [epochInput, methodInput]) {
      input.addEventListener('input', () => choose(epochInput.valueAsNumber));
    }
    byId('sky-worst').addEventListener('click', () => choose(method().worstSky));
    byId('sky-error')?.addEventListener('click', () => choose(method().largestErrorSky));
    byId('sky-close').addEventListener('click', () => {
      byId('sky').classList.remove('docked');
      this.origin?.focus({ preventScroll: true });
    });
    byId('sky').addEventListener('keydown', ({ key }) => key === 'Escape' && this.origin?.focus());
    byId('charts').addEventListener('focusin', ({ target }) => {
      this.origin = target as HTMLElement;
      if (this.origin.matches(':focus-visible')) requestAnimationFrame(() => this.uncoverFocus());
    });
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(byId('sky-plot'));
  }

  get method(): string {
    return this.methodInput.value;
  }

  set method(label: string) {
    if (this.timeline.methods.some((method) => method.label === label)) this.methodInput.value = label;
  }

  show(sky: number): void {
    this.epochInput.valueAsNumber = sky;
    this.draw();
  }

  /** On a narrow screen, where it has no place beside the charts, it then stays at the foot. */
  dock(): void {
    byId('sky').classList.add('docked');
  }

  focus(): void {
    this.methodInput.focus({ preventScroll: true });
  }

  /** Scrolls what has the focus out from under the docked sky, as far as its top stays in view. */
  uncoverFocus(): void {
    const [focused, sky] = [document.activeElement, byId('sky')].map((element) => element?.getBoundingClientRect());
    const isBeside = !focused || !sky || sky.left >= focused.right;
    if (isBeside || !byId('sky').matches('.docked') || !byId('charts').contains(document.activeElement)) return;
    const coveredPx = Math.min(focused.bottom + 4 - sky.top, focused.top - TOP_BARS_PX);
    if (coveredPx > 0) window.scrollBy(0, coveredPx);
  }

  private describe(row: number, satellites: readonly NamedSatellite[]): string {
    const { methods, columns, dopName, optimum } = this.timeline;
    const { label } = methods[this.methodInput.selectedIndex];
    const usable = satellites.filter(({ status }) => status === USABLE).length;
    const dop = columns[dopColumn(label)][row];
    if (Number.isNaN(dop)) return `${label} has no result from ${usable} usable`;
    const ownOptima = columns[optimumColumn(label)];
    const excessPct = 100 * (dop / (ownOptima ?? columns[dopColumn(optimum ?? label)])[row] - 1);
    const errorM = columns[errorColumn(label)]?.[row];
    const suspect = furthestOff(satellites);
    return [
      `${label} keeps ${satellites.filter(({ isKept }) => isKept).length} of ${usable}`,
      `${dopName} ${dop.toFixed(3)}`,
      ...(excessPct >= 0.005 ? [`${excessPct.toFixed(2)}% above ${ownOptima ? 'the best of as many' : optimum}`] : []),
      ...(errorM >= 0 ? [`error ${errorM.toFixed(2)} m`] : []),
      ...(suspect ? [`largest residual ${signedMetres(suspect.residualM)} on ${suspect.name}`] : []),
    ].join(', ');
  }

  private draw(): void {
    const { timeline } = this;
    const [sky, method] = [this.epochInput.valueAsNumber, this.methodInput.selectedIndex];
    const row = timeline.skyRows[sky];
    const satellites = satellitesOf(timeline.skies, sky, method)
      .map((seen): NamedSatellite => {
        const state = seen.isKept ? 'kept' : STATUSES[seen.status];
        return { ...seen, name: timeline.satellites[seen.satellite][0], state };
      })
      .sort((a, b) => Number(b.isKept) - Number(a.isKept) || a.status - b.status);
    const moment = `${formatMoment(timeline.timesS[row])} ${timeline.timeLabel.replace('Local', 'local')}`;
    this.epochInput.setAttribute('aria-valuetext', moment);
    byId('sky-caption').textContent = `${moment}: ${this.describe(row, satellites)}`;
    byId<HTMLButtonElement>('sky-worst').disabled = timeline.methods[method].worstSky < 0;
    byId('sky-error')?.toggleAttribute('disabled', timeline.methods[method].largestErrorSky < 0);
    const rows = satellites.map((satellite) => tableRow(satellite, timeline.skies.rangeDetail));
    within(byId('sky-table'), 'tbody').innerHTML = rows.join('');

    const widthPx = byId('sky-plot').clientWidth;
    const skyPx = widthPx / 2 - RIM_PX;
    if (skyPx <= 0) return;
    const inView = satellites.filter(({ elevationDeg }) => elevationDeg > LOWEST_DRAWN_DEG);
    const content =
      skyGrid(skyPx, timeline) + drawSatellites(inView, timeline.methods[method].colour, skyPx, skyPx + RIM_PX);
    const markup = `<g transform="translate(${widthPx / 2},${widthPx / 2})">${content}</g>`;
    byId('sky-plot').innerHTML = inlineSvg({ markup, heightPx: widthPx }, widthPx);
  }
}
