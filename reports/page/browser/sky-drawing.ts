// The satellites of one epoch on a polar plot.
import { USABLE } from '../../../src/sky/sky.js';
import { escapeMarkup } from '../../text/text.js';
import { BOLD, FAINT, point, px } from '../draw/ink.js';
import { type NamedMark, nameSkyMarks, shortName } from '../draw/labels.js';
import { WEIGHTED_DOWN } from '../draw/model.js';
import type { SkySatellite } from '../draw/packed-skies.js';
import { skyPoint } from '../draw/polar.js';

export type NamedSatellite = SkySatellite & { readonly name: string; readonly state: string };

/** The widest halo stands for the kept satellites' largest residual or for this, so that a sound epoch looks calm. */
const LEAST_FULL_M = 10;
const WIDEST_HALO_PX = 14;
const LONG = 'fill="#d55e00" fill-opacity=".3" stroke="#d55e00"';
const SHORT = 'fill="#0072b2" fill-opacity=".15" stroke="#0072b2" stroke-dasharray="2.5 2"';

export function shown(value: number): string {
  return Number.isNaN(value) ? '–' : value.toFixed(1).replace(/^-(?=0\.0$)/, '');
}

/** `+0.4 m`, `−128 m`. */
export function signedMetres(metres: number): string {
  return `${metres < 0 ? '−' : '+'}${Math.abs(metres).toFixed(Math.abs(metres) < 99.95 ? 1 : 0)} m`;
}

/** The kept satellite whose range is furthest off, if any has a residual. */
export function furthestOff(satellites: readonly NamedSatellite[]): NamedSatellite | undefined {
  return satellites
    .filter(({ isKept, residualM }) => isKept && !Number.isNaN(residualM))
    .sort((a, b) => Math.abs(b.residualM) - Math.abs(a.residualM))[0];
}

function markupOf(satellite: NamedSatellite, { x, y, radiusPx }: NamedMark, colour: string): string {
  const { name, state, status, isKept, cn0DbHz, residualM, weightPct } = satellite;
  const open = status === USABLE ? 'fill="#fff" stroke="#777"' : 'fill="#999"';
  const facts = [
    state,
    `${shown(cn0DbHz)} dB-Hz`,
    ...(Number.isNaN(residualM) ? [] : [`residual ${signedMetres(residualM)}`]),
    ...(weightPct < 99.5 ? [`weight ${weightPct.toFixed(0)}%`] : []),
  ];
  const title = `<title>${escapeMarkup(name)}: ${facts.join(', ')}</title>`;
  const paint = isKept ? `fill="${colour}" stroke="#333"` : open;
  const reachPx = radiusPx + 2;
  const slash = `<path class="weighted-down" d="M${point(x - reachPx, y + reachPx)}L${point(x + reachPx, y - reachPx)}" stroke="#a33c00" stroke-width="1.6" pointer-events="none"/>`;
  const circle = `<circle class="${state}" cx="${px(x)}" cy="${px(y)}" r="${px(radiusPx)}" ${paint}>${title}</circle>`;
  return weightPct < 100 * WEIGHTED_DOWN ? circle + slash : circle;
}

/** `satellites` come kept ones first, which draws them on top. */
export function drawSatellites(
  satellites: readonly NamedSatellite[],
  colour: string,
  skyPx: number,
  reachPx: number,
): string {
  const size = Math.min(1, skyPx / 140, Math.sqrt(60 / satellites.length));
  const suspect = furthestOff(satellites);
  const marks = satellites.map((satellite): NamedMark => {
    const { name, azimuthDeg, elevationDeg, cn0DbHz, residualM, status, isKept } = satellite;
    const [x, y] = skyPoint(azimuthDeg, elevationDeg, skyPx);
    const radiusPx = status === USABLE ? 2 + size * (1 + Math.max(0, (cn0DbHz || 0) - 25) / 7) : 2;
    const isBlamed = satellite === suspect && Math.abs(residualM) >= LEAST_FULL_M;
    const label = isBlamed ? `${shortName(name)} ${signedMetres(residualM)}` : shortName(name);
    return { x, y, radiusPx, label, style: isKept ? BOLD : `fill="${FAINT}"`, isKey: isKept };
  });
  const sizesM = satellites.map(({ status, residualM }) => (status === USABLE ? Math.abs(residualM) || 0 : 0));
  const fullM = Math.max(LEAST_FULL_M, Math.abs(suspect?.residualM ?? 0));
  const halos = marks.map(({ x, y, radiusPx }, i) => {
    const haloPx = Math.min(1, skyPx / 140) * WIDEST_HALO_PX * Math.min(1, sizesM[i] / fullM);
    if (haloPx < 1.5) return '';
    const paint = satellites[i].residualM > 0 ? LONG : SHORT;
    return `<circle class="halo" cx="${px(x)}" cy="${px(y)}" r="${px(radiusPx + haloPx)}" ${paint} stroke-width=".7" opacity="${satellites[i].isKept ? 1 : 0.4}"/>`;
  });
  const circles = satellites.map((satellite, i) => markupOf(satellite, marks[i], colour));
  return halos.join('') + circles.reverse().join('') + nameSkyMarks(marks, skyPx, reachPx);
}
