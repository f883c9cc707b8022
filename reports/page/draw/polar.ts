// A polar plot of the sky, centred on the origin: the zenith in the middle, north up and east to the right.
import { FAINT, MIDDLE, point, px, text } from './ink.js';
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

/** The names of the rings and of the compass points, each with its middle. */
export function gridLabels(radiusPx: number): [label: string, x: number, y: number][] {
  const isSmall = radiusPx < LEAST_LABELLED_PX;
  type PlacedText = [string, number, number];
  return [
    ...(isSmall ? [] : [30, 60]).map((heightDeg): PlacedText => [`${heightDeg}°`, ...skyPoint(0, heightDeg, radiusPx)]),
    ...[...(isSmall ? 'N' : 'NESW')].map((name, i): PlacedText => [name, ...skyPoint(90 * i, 0, radiusPx + 8)]),
  ];
}

/** The disc with its spokes, rings and their labels. `shading` lies under those. */
export function skyGrid(radiusPx: number, surroundings: Surroundings, shading: string = ''): string {
  const at = (azimuthDeg: number): string => point(...skyPoint(azimuthDeg, 0, radiusPx));
  const spokes = [0, 30, 60, 90, 120, 150].map((azimuthDeg) => `M${at(azimuthDeg)}L${at(azimuthDeg + 180)}`);
  const rings = [1, 2].map((third) => `<circle r="${px((radiusPx * third) / 3)}"/>`);
  const halo = shading && ' stroke="#fff" stroke-width="2.5" paint-order="stroke"';
  return [
    skyDisc(radiusPx, surroundings),
    shading,
    `<g fill="none" stroke="#ccc" stroke-width=".6"><path d="${spokes.join('')}"/>${rings.join('')}</g>`,
    ...gridLabels(radiusPx).map(([label, x, y]) => text(x, y + 4, label, `${MIDDLE} fill="${FAINT}"${halo}`)),
  ].join('');
}
