import { satelliteName } from '../../../parsers/satellites.js';
import { formatMoment, skyGrid, skyPoint } from '../axes.js';
import { type PageData, SKY_MISSING, SKY_ROW, SKY_SCALE, SKY_STATUS_UNIT } from '../model.js';
import { byId, decode } from './dom.js';

const RADIUS_PX = 222;

interface Satellite {
  readonly name: string;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly cn0DbHz: number;
  readonly status: string;
}

function shown(value: number): string {
  return Number.isNaN(value) ? '–' : value.toFixed(1);
}

function mark({ name, azimuthDeg, elevationDeg, cn0DbHz, status }: Satellite, colour: string): string {
  const [x, y] = skyPoint(azimuthDeg, elevationDeg, RADIUS_PX);
  const isUsable = status === 'kept' || status === 'usable';
  const radiusPx = isUsable ? 3 + Math.max(0, (cn0DbHz || 0) - 25) / 4.5 : 2.5;
  const style = isUsable
    ? `fill="${status === 'kept' ? colour : '#fff'}" stroke="${status === 'kept' ? colour : '#666'}"`
    : 'fill="#aaa"';
  const textStyle = status === 'kept' ? 'font-weight="700"' : 'fill="#666"';
  const label =
    status === 'kept' && !Number.isNaN(cn0DbHz)
      ? `${name} <tspan font-weight="400">${cn0DbHz.toFixed(0)}</tspan>`
      : name;
  return `<g class="${status}" transform="translate(${x},${y})"><title>${name}: ${status}, ${shown(cn0DbHz)} dB-Hz</title>
<circle r="${radiusPx}" ${style}/><text y="${-radiusPx - 3}" text-anchor="middle" font-size="11" ${textStyle} stroke="#fff" stroke-width="3" paint-order="stroke">${label}</text></g>`;
}

function tableRow({ name, azimuthDeg, elevationDeg, cn0DbHz, status }: Satellite): string {
  const numbers = [azimuthDeg, elevationDeg, cn0DbHz].map((value) => `<td>${shown(value)}</td>`).join('');
  return `<tr class="${status}"><th scope="row">${name}</th>${numbers}<td class="text">${status}</td></tr>`;
}

/** The sky at a chosen epoch, and what a chosen method keeps of it. Nothing here comes from a user's text. */
export class SkyPlot {
  private readonly sky: PageData['sky'];
  private readonly timeLabel: string;
  private readonly timesS: Float64Array;
  private readonly gdops: Float32Array;
  private readonly ends: Int32Array;
  private readonly rows: Int16Array;
  private readonly epochInput: HTMLInputElement = byId('sky-epoch');
  private readonly methodInput: HTMLSelectElement = byId('sky-method');

  constructor({ sky, timeLabel }: PageData) {
    this.sky = sky;
    this.timeLabel = timeLabel;
    this.timesS = new Float64Array(decode(sky.times));
    this.gdops = new Float32Array(decode(sky.gdops));
    this.ends = new Int32Array(decode(sky.ends));
    this.rows = new Int16Array(decode(sky.rows));
    this.epochInput.max = String(this.timesS.length - 1);
    this.methodInput.append(...sky.methods.map(({ label }) => new Option(label)));
    this.methodInput.selectedIndex = sky.firstMethod;
    for (const input of [this.epochInput, this.methodInput]) input.addEventListener('input', () => this.draw());
    byId('sky-worst').addEventListener('click', () => this.show(sky.methods[this.methodInput.selectedIndex].worstSky));
    this.draw();
  }

  showNearest(timeS: number): void {
    const off = (index: number): number => Math.abs(this.timesS[index] - timeS);
    this.show(this.timesS.reduce((nearest, _, index) => (off(index) < off(nearest) ? index : nearest), 0));
  }

  private show(index: number): void {
    this.epochInput.valueAsNumber = index;
    this.draw();
  }

  private satellitesAt(index: number, method: number): Satellite[] {
    const { rows } = this;
    const satellites: Satellite[] = [];
    for (let at = this.ends[index - 1] ?? 0; at < this.ends[index]; at += SKY_ROW.length) {
      const value = (field: number): number =>
        rows[at + field] === SKY_MISSING ? Number.NaN : rows[at + field] / SKY_SCALE;
      const isKept = (rows[at + SKY_ROW.methods] >> method) & 1;
      satellites.push({
        name: satelliteName(rows[at + SKY_ROW.satellite] % SKY_STATUS_UNIT),
        azimuthDeg: value(SKY_ROW.azimuth),
        elevationDeg: value(SKY_ROW.elevation),
        cn0DbHz: value(SKY_ROW.cn0),
        status: isKept ? 'kept' : this.sky.statuses[Math.floor(rows[at + SKY_ROW.satellite] / SKY_STATUS_UNIT)],
      });
    }
    return satellites;
  }

  private draw(): void {
    const { methods, maskDeg } = this.sky;
    const index = this.epochInput.valueAsNumber;
    const method = this.methodInput.selectedIndex;
    const satellites = this.satellitesAt(index, method);
    const kept = satellites.filter(({ status }) => status === 'kept');
    const others = satellites.filter(({ status }) => status !== 'kept');
    const usableCount = kept.length + others.filter(({ status }) => status === 'usable').length;
    const gdop = this.gdops[index * methods.length + method];
    const result = Number.isNaN(gdop)
      ? `has no result from ${usableCount} usable`
      : `keeps ${kept.length} of ${usableCount}, GDOP ${gdop.toFixed(3)}`;
    byId('sky-caption').textContent =
      `${formatMoment(this.timesS[index])} ${this.timeLabel.replace('L', 'l')}: ${methods[method].label} ${result}`;
    const marks = [...others, ...kept]
      .filter(({ elevationDeg }) => elevationDeg > -5)
      .map((satellite) => mark(satellite, methods[method].colour));
    byId('sky-plot').innerHTML = skyGrid(RADIUS_PX, maskDeg) + marks.join('');
    byId('sky-table tbody').innerHTML = [...kept, ...others].map(tableRow).join('');
  }
}
