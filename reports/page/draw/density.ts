// Where in the sky satellites stand, for skies with too many to draw a track each.
import { USABLE } from '../../../src/sky/sky.js';
import { BOLD, MIDDLE, point, px, text } from './ink.js';
import type { Drawing, Look, RunTimeline } from './model.js';
import { satellitesOf } from './packed-skies.js';
import { skyGrid, skyPoint } from './polar.js';

const RAD = Math.PI / 180;
/** From the mask up: so many cells a ring make them about square on the plot. */
const SECTORS: readonly number[] = [48, 48, 36, 36, 24, 24, 16, 8, 4];

/** By the least multiple of an even spread that each stands for. They darken in grey print too. */
const SHADES: readonly (Look & { readonly least: number })[] = [
  { least: 0, label: 'under ½', colour: '#e1ecf6' },
  { least: 0.5, label: '½ to 1', colour: '#b3d0e8' },
  { least: 1, label: '1 to 2', colour: '#6ba6d2' },
  { least: 2, label: '2 to 4', colour: '#2b74b0' },
  { least: 4, label: '4 or more', colour: '#0b3c6e' },
];

/** The elevation at which a ring begins. */
function edgeDeg(ring: number, maskDeg: number): number {
  return maskDeg + ((90 - maskDeg) * ring) / SECTORS.length;
}

function cellPath(ring: number, sector: number, maskDeg: number, radiusPx: number): string {
  const [fromDeg, toDeg] = [sector, sector + 1].map((edge) => (360 * edge) / SECTORS[ring]);
  const [lowDeg, highDeg] = [edgeDeg(ring, maskDeg), edgeDeg(ring + 1, maskDeg)];
  const at = (azimuthDeg: number, elevationDeg: number): string =>
    point(...skyPoint(azimuthDeg, elevationDeg, radiusPx));
  const [outerPx, innerPx] = [lowDeg, highDeg].map((elevationDeg) => px((radiusPx * (90 - elevationDeg)) / 90));
  return (
    `M${at(fromDeg, lowDeg)}A${outerPx},${outerPx} 0 0 1 ${at(toDeg, lowDeg)}` +
    `L${at(toDeg, highDeg)}A${innerPx},${innerPx} 0 0 0 ${at(fromDeg, highDeg)}z`
  );
}

function shadedCells(counts: readonly (readonly number[])[], maskDeg: number, radiusPx: number): string {
  const total = counts.flat().reduce((sum, count) => sum + count, 0);
  const heightOf = (ring: number): number => Math.sin(edgeDeg(ring, maskDeg) * RAD);
  const paths = SHADES.map(() => '');
  for (const [ring, sectors] of counts.entries()) {
    const shareOfSky = (heightOf(ring + 1) - heightOf(ring)) / (1 - heightOf(0)) / SECTORS[ring];
    for (const [sector, count] of sectors.entries()) {
      if (count === 0) continue;
      paths[SHADES.findLastIndex(({ least }) => count / total / shareOfSky >= least)] += cellPath(
        ring,
        sector,
        maskDeg,
        radiusPx,
      );
    }
  }
  return paths.map((path, i) => path && `<path d="${path}" fill="${SHADES[i].colour}"/>`).join('');
}

/** Two skies: of the usable satellites, and of those that a method keeps. */
export function drawDensity(timeline: RunTimeline, method: number, widthPx: number): Drawing {
  const maskDeg = Math.max(0, timeline.maskDeg);
  const [usable, kept] = [0, 1].map(() => SECTORS.map((count) => new Array<number>(count).fill(0)));
  for (let sky = 0; sky < timeline.skies.ends.length; sky++) {
    for (const { azimuthDeg, elevationDeg, status, isKept } of satellitesOf(timeline.skies, sky, method)) {
      if (status !== USABLE) continue;
      const ring = Math.min(
        SECTORS.length - 1,
        Math.max(0, Math.floor((SECTORS.length * (elevationDeg - maskDeg)) / (90 - maskDeg))),
      );
      const sector = Math.floor((azimuthDeg / 360) * SECTORS[ring]) % SECTORS[ring];
      usable[ring][sector]++;
      if (isKept) kept[ring][sector]++;
    }
  }
  const cellPx = Math.min(400, widthPx / 2);
  const radiusPx = cellPx / 2 - 16;
  const skies = [usable, kept].map((counts, i) => {
    const heading = text(0, -radiusPx - 19, i === 0 ? 'Usable' : 'Kept', `${MIDDLE} ${BOLD}`);
    const content = heading + skyGrid(radiusPx, timeline, shadedCells(counts, maskDeg, radiusPx));
    return `<g transform="translate(${point(widthPx / 2 + (i - 0.5) * cellPx, radiusPx + 32)})">${content}</g>`;
  });
  return {
    markup: skies.join('\n'),
    heightPx: 2 * radiusPx + 50,
    legend: SHADES.map(({ label, colour }) => ({ label, colour, widthPx: 9 })),
    remarks: [
      'There are too many tracks to draw. A cell’s shade is how often it holds a satellite, as a multiple of an even spread above the mask.',
    ],
  };
}
