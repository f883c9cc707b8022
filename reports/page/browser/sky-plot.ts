import { satelliteName } from '../../../parsers/gnss/satellites.js';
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

interface Box {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
}

function markOf({ azimuthDeg, elevationDeg, cn0DbHz, status }: Satellite): Box {
  const [x, y] = skyPoint(azimuthDeg, elevationDeg, RADIUS_PX);
  const radiusPx = status === 'kept' || status === 'usable' ? 3 + Math.max(0, (cn0DbHz || 0) - 25) / 5 : 2.5;
  return { x, y, halfWidth: radiusPx, halfHeight: radiusPx };
}

/** The side of a mark on which its label covers least. */
function placeLabel(mark: Box, halfWidth: number, taken: Box[]): Box {
  const halfHeight = 6;
  const [dx, dy] = [mark.halfWidth + halfWidth + 1, mark.halfHeight + halfHeight + 1];
  const covered = (box: Box): number =>
    taken.filter(
      ({ x, y, ...size }) =>
        Math.abs(x - box.x) < size.halfWidth + halfWidth && Math.abs(y - box.y) < size.halfHeight + halfHeight,
    ).length;
  const [best] = [
    [0, -dy],
    [0, dy],
    [dx, 0],
    [-dx, 0],
  ]
    .map(([x, y]) => ({ x: mark.x + x, y: mark.y + y, halfWidth, halfHeight }))
    .filter(({ x }) => Math.abs(x) + halfWidth < RADIUS_PX + 28)
    .sort((a, b) => covered(a) - covered(b));
  taken.push(best);
  return best;
}

/** `satellites` come kept ones first, which gives their labels the first choice of place. */
function drawSatellites(satellites: readonly Satellite[], colour: string): string {
  const marks = satellites.map(markOf);
  const taken = [...marks];
  const parts = satellites.map(({ name, status, cn0DbHz }, i) => {
    const isKept = status === 'kept';
    const style = isKept
      ? `fill="${colour}" stroke="#fff"`
      : status === 'usable'
        ? 'fill="#fff" stroke="#666"'
        : 'fill="#aaa"';
    const level = isKept && !Number.isNaN(cn0DbHz) ? ` <tspan font-weight="400">${cn0DbHz.toFixed(0)}</tspan>` : '';
    const { x, y } = placeLabel(marks[i], level ? 22 : 12, taken);
    return {
      circle: `<circle class="${status}" cx="${marks[i].x}" cy="${marks[i].y}" r="${marks[i].halfWidth}" ${style}><title>${name}: ${status}, ${shown(cn0DbHz)} dB-Hz</title></circle>`,
      label: `<text x="${x}" y="${y + 4}" ${isKept ? 'font-weight="700"' : 'fill="#666"'}>${name}${level}</text>`,
    };
  });
  parts.reverse();
  const labelStyle = 'text-anchor="middle" font-size="11" stroke="#fff" stroke-width="2" paint-order="stroke"';
  return `${parts.map(({ circle }) => circle).join('')}<g ${labelStyle}>${parts.map(({ label }) => label).join('')}</g>`;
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
    const gdop = this.gdops[method * this.timesS.length + index];
    const result = Number.isNaN(gdop)
      ? `has no result from ${usableCount} usable`
      : `keeps ${kept.length} of ${usableCount}, GDOP ${gdop.toFixed(3)}`;
    byId('sky-caption').textContent =
      `${formatMoment(this.timesS[index])} ${this.timeLabel.replace('L', 'l')}: ${methods[method].label} ${result}`;
    const inView = [...kept, ...others].filter(({ elevationDeg }) => elevationDeg > -5);
    byId('sky-plot').innerHTML = skyGrid(RADIUS_PX, maskDeg) + drawSatellites(inView, methods[method].colour);
    byId('sky-table tbody').innerHTML = [...kept, ...others].map(tableRow).join('');
  }
}
