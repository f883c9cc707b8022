// A polar plot of the sky, centred on the origin: the zenith in the middle, north up and east to the right.
import { FAINT, MIDDLE, point, px, text, widthOf } from './ink.js';
import type { Surroundings } from './model.js';

export function skyPoint(azimuthDeg: number, elevationDeg: number, radiusPx: number): [number, number] {
  const distancePx = (radiusPx * (90 - elevationDeg)) / 90;
  const angleRad = (azimuthDeg * Math.PI) / 180;
  return [distancePx * Math.sin(angleRad), -distancePx * Math.cos(angleRad)];
}

/** The outline's sides are straight in azimuth and elevation, and so curved here. */
const LONGEST_SIDE_DEG = 4;

/** The rim, and the sky that the mask and the horizon hide. */
export function skyDisc(radiusPx: number, { maskDeg, horizon }: Surroundings): string {
  const outline = horizon ?? [];
  const corners = outline.flatMap(([azimuthDeg, elevationDeg], i) => {
    const [nextAzimuthDeg, nextElevationDeg] = outline[i + 1] ?? outline[i];
    const steps = Math.max(1, Math.ceil((nextAzimuthDeg - azimuthDeg) / LONGEST_SIDE_DEG));
    return Array.from({ length: steps }, (_, step) => {
      const between = (from: number, to: number): number => from + ((to - from) * step) / steps;
      const heightDeg = Math.max(0, maskDeg, between(elevationDeg, nextElevationDeg));
      return point(...skyPoint(between(azimuthDeg, nextAzimuthDeg), heightDeg, radiusPx));
    });
  });
  const open = horizon
    ? `<path class="horizon" d="M${corners.join('L')}z" fill="#fff" stroke="#888" stroke-width=".6"/>`
    : `<circle r="${px((radiusPx * (90 - Math.max(0, maskDeg))) / 90)}" fill="#fff"/>`;
  return `<circle r="${px(radiusPx)}" fill="#dcdcdc" stroke="#888" stroke-width=".7"/>${open}`;
}

/** A sky of a smaller radius names only north. */
export const LEAST_LABELLED_PX = 80;

/** The disc with its spokes, rings and their labels. */
export function skyGrid(radiusPx: number, surroundings: Surroundings): string {
  const at = (azimuthDeg: number): string => point(...skyPoint(azimuthDeg, 0, radiusPx));
  const label = (content: string, [x, y]: [number, number]): string =>
    text(x, y + 4, content, `${MIDDLE} fill="${FAINT}"`);
  const spokes = [0, 30, 60, 90, 120, 150].map((azimuthDeg) => `M${at(azimuthDeg)}L${at(azimuthDeg + 180)}`);
  const rings = [1, 2].map((third) => `<circle r="${px((radiusPx * third) / 3)}"/>`);
  return [
    skyDisc(radiusPx, surroundings),
    `<g fill="none" stroke="#ccc" stroke-width=".6"><path d="${spokes.join('')}"/>${rings.join('')}</g>`,
    ...(radiusPx < LEAST_LABELLED_PX
      ? []
      : [30, 60].map((heightDeg) => label(`${heightDeg}°`, skyPoint(0, heightDeg, radiusPx)))),
    ...[...(radiusPx < LEAST_LABELLED_PX ? 'N' : 'NESW')].map((name, i) =>
      label(name, skyPoint(90 * i, 0, radiusPx + 8)),
    ),
  ].join('');
}

interface Patch {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
}

export interface SkyMark {
  readonly x: number;
  readonly y: number;
  readonly radiusPx: number;
  readonly label: string;
  readonly style: string;
  /** Another mark goes without its name where there is no room. */
  readonly isAlwaysNamed: boolean;
}

/** Names each mark on the side where that covers least, within `reachPx` of the centre. Earlier marks choose first. */
export function nameMarks(marks: readonly SkyMark[], skyPx: number, reachPx: number): string {
  const taken: Patch[] = marks.map(({ x, y, radiusPx }) => ({ x, y, halfWidth: radiusPx, halfHeight: radiusPx }));
  // The rings' own labels stand there first.
  for (const third of skyPx < LEAST_LABELLED_PX ? [] : [1, 2])
    taken.push({ x: 0, y: (-skyPx * third) / 3, halfWidth: 9, halfHeight: 5 });
  const covered = (patch: Patch): number =>
    taken.filter(
      ({ x, y, halfWidth, halfHeight }) =>
        Math.abs(x - patch.x) < halfWidth + patch.halfWidth && Math.abs(y - patch.y) < halfHeight + patch.halfHeight,
    ).length;
  const names = marks.map(({ x, y, radiusPx, label, style, isAlwaysNamed }) => {
    const [halfWidth, halfHeight] = [widthOf(label) / 2, 5];
    const [dx, dy] = [radiusPx + halfWidth + 1, radiusPx + halfHeight + 1];
    const [best] = [
      { x, y: y - dy },
      { x, y: y + dy },
      { x: x + dx, y },
      { x: x - dx, y },
    ]
      .map((place) => ({ ...place, halfWidth, halfHeight }))
      .filter((patch) => Math.abs(patch.x) + halfWidth < reachPx && Math.abs(patch.y) + halfHeight < reachPx)
      .sort((a, b) => covered(a) - covered(b));
    if (!best || (covered(best) > 0 && !isAlwaysNamed)) return '';
    taken.push(best);
    return text(best.x, best.y + 4, label, style);
  });
  return `<g ${MIDDLE}>${names.join('')}</g>`;
}
