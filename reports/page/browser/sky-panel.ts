import { STATUSES, USABLE } from '../../../src/sky/sky.js';
import { escapeMarkup } from '../../text/text.js';
import { BOLD, FAINT, px } from '../draw/ink.js';
import { dopColumn, errorColumn, type RunTimeline } from '../draw/model.js';
import { type SkySatellite, satellitesOf } from '../draw/packed-skies.js';
import { nameMarks, type SkyMark, skyGrid, skyPoint } from '../draw/polar.js';
import { inlineSvg } from '../draw/sheet.js';
import { formatMoment } from '../draw/time-axis.js';
import { byId, within } from './dom.js';

const RIM_PX = 17;
const LOWEST_DRAWN_DEG = -5;

type Named = SkySatellite & { readonly name: string; readonly state: string };

function shown(value: number): string {
  return Number.isNaN(value) ? '–' : value.toFixed(1);
}

/** `satellites` come kept ones first, which gives their names the first choice of place. */
function drawSatellites(satellites: readonly Named[], colour: string, skyPx: number): string {
  const size = Math.min(1, skyPx / 140, Math.sqrt(60 / satellites.length));
  const marks = satellites.map(({ name, azimuthDeg, elevationDeg, cn0DbHz, status, isKept }): SkyMark => {
    const [x, y] = skyPoint(azimuthDeg, elevationDeg, skyPx);
    const radiusPx = status === USABLE ? 2 + size * (1 + Math.max(0, (cn0DbHz || 0) - 25) / 7) : 2;
    return { x, y, radiusPx, label: name, style: isKept ? BOLD : `fill="${FAINT}"`, isAlwaysNamed: isKept };
  });
  const circles = satellites.map(({ name, state, status, isKept, cn0DbHz }, i) => {
    const { x, y, radiusPx } = marks[i];
    const paint = isKept
      ? `fill="${colour}" stroke="#333"`
      : status === USABLE
        ? 'fill="#fff" stroke="#777"'
        : 'fill="#999"';
    const title = `<title>${escapeMarkup(name)}: ${state}, ${shown(cn0DbHz)} dB-Hz</title>`;
    return `<circle class="${state}" cx="${px(x)}" cy="${px(y)}" r="${px(radiusPx)}" ${paint}>${title}</circle>`;
  });
  return circles.reverse().join('') + nameMarks(marks, skyPx, skyPx + RIM_PX);
}

function tableRow({ name, azimuthDeg, elevationDeg, cn0DbHz, state }: Named): string {
  const numbers = [azimuthDeg, elevationDeg, cn0DbHz].map((value) => `<td>${shown(value)}</td>`).join('');
  return `<tr class="${state}"><th scope="row" class="text">${escapeMarkup(name)}</th>${numbers}<td class="text">${state}</td></tr>`;
}

/** The sky at a chosen epoch, and what a chosen method keeps of it. */
export class SkyPanel {
  private readonly timeline: RunTimeline;
  private readonly epochInput: HTMLInputElement = byId('sky-epoch');
  private readonly methodInput: HTMLSelectElement = byId('sky-method');

  /** `choose` is told of a sky that the reader picks here. */
  constructor(timeline: RunTimeline, choose: (sky: number) => void) {
    const { epochInput, methodInput } = this;
    this.timeline = timeline;
    epochInput.max = String(timeline.skyRows.length - 1);
    methodInput.append(...timeline.methods.map(({ label }) => new Option(label)));
    methodInput.selectedIndex = timeline.featured;
    epochInput.addEventListener('input', () => choose(epochInput.valueAsNumber));
    methodInput.addEventListener('input', () => this.draw());
    byId('sky-worst').addEventListener('click', () => choose(timeline.methods[methodInput.selectedIndex].worstSky));
    byId('sky-close').addEventListener('click', () => byId('sky').classList.remove('docked'));
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(byId('sky-plot'));
  }

  show(sky: number): void {
    this.epochInput.valueAsNumber = sky;
    this.draw();
  }

  /** On a narrow screen, where it has no place beside the charts, it then stays at the foot. */
  dock(): void {
    byId('sky').classList.add('docked');
  }

  private describe(row: number, satellites: readonly Named[]): string {
    const { methods, columns, dopName, optimum } = this.timeline;
    const { label } = methods[this.methodInput.selectedIndex];
    const usable = satellites.filter(({ status }) => status === USABLE).length;
    const dop = columns[dopColumn(label)][row];
    if (Number.isNaN(dop)) return `${label} has no result from ${usable} usable`;
    const excessPct = optimum === undefined ? 0 : 100 * (dop / columns[dopColumn(optimum)][row] - 1);
    const errorM = columns[errorColumn(label)]?.[row];
    return [
      `${label} keeps ${satellites.filter(({ isKept }) => isKept).length} of ${usable}`,
      `${dopName} ${dop.toFixed(3)}`,
      ...(excessPct >= 0.005 ? [`${excessPct.toFixed(2)}% above ${optimum}`] : []),
      ...(errorM >= 0 ? [`error ${errorM.toFixed(2)} m`] : []),
    ].join(', ');
  }

  private draw(): void {
    const { timeline } = this;
    const [sky, method] = [this.epochInput.valueAsNumber, this.methodInput.selectedIndex];
    const row = timeline.skyRows[sky];
    const satellites = satellitesOf(timeline.skies, sky, method)
      .map((seen): Named => {
        const state = seen.isKept ? 'kept' : STATUSES[seen.status];
        return { ...seen, name: timeline.satellites[seen.satellite][0], state };
      })
      .sort((a, b) => Number(b.isKept) - Number(a.isKept) || a.status - b.status);
    const moment = `${formatMoment(timeline.timesS[row])} ${timeline.timeLabel.replace('Local', 'local')}`;
    this.epochInput.setAttribute('aria-valuetext', moment);
    byId('sky-caption').textContent = `${moment}: ${this.describe(row, satellites)}`;
    byId<HTMLButtonElement>('sky-worst').disabled = timeline.methods[method].worstSky < 0;
    within(byId('sky-table'), 'tbody').innerHTML = satellites.map(tableRow).join('');

    const widthPx = byId('sky-plot').clientWidth;
    const skyPx = widthPx / 2 - RIM_PX;
    if (skyPx <= 0) return;
    const inView = satellites.filter(({ elevationDeg }) => elevationDeg > LOWEST_DRAWN_DEG);
    const content = skyGrid(skyPx, timeline) + drawSatellites(inView, timeline.methods[method].colour, skyPx);
    const markup = `<g transform="translate(${widthPx / 2},${widthPx / 2})">${content}</g>`;
    byId('sky-plot').innerHTML = inlineSvg({ markup, heightPx: widthPx }, widthPx);
  }
}
