import { SYSTEM_NAMES, type System, satelliteName, systemOf } from '../../../parsers/gnss/satellites.js';
import { skyGrid, skyPoint } from '../axes.js';
import { SYSTEM_COLOURS } from '../colours.js';
import type { Content } from '../content.js';
import { SKY_ROW, SKY_SCALE, SKY_STATUS_UNIT } from '../model.js';
import { PathData } from './path-data.js';
import { SHEET_WIDTH_PX, Sheet, stroke, text } from './sheet.js';

const MOST_SKIES = 360;
/** Two points further apart than this share of the radius are not joined. */
const LONGEST_STEP = 0.12;
const THIN = { colour: '#a6a6a6', widthPx: 0.7 };
const THICK_PX = 2;

interface Point {
  readonly x: number;
  readonly y: number;
  readonly sample: number;
  readonly isKept: boolean;
}

/** Each satellite's points while it is usable. */
function tracksOf({ recording, featuredMethod }: Content, radiusPx: number): Map<number, Point[]> {
  const tracks = new Map<number, Point[]>();
  const stride = Math.ceil(recording.evenSkies.length / MOST_SKIES);
  for (const [sample, { rows }] of recording.evenSkies.filter((_, i) => i % stride === 0).entries()) {
    for (let at = 0; at < rows.length; at += SKY_ROW.length) {
      const satellite = rows[at + SKY_ROW.satellite];
      if (satellite >= SKY_STATUS_UNIT) continue;
      const elevationDeg = Math.max(-3, rows[at + SKY_ROW.elevation] / SKY_SCALE);
      const [x, y] = skyPoint(rows[at + SKY_ROW.azimuth] / SKY_SCALE, elevationDeg, radiusPx);
      const point = { x, y, sample, isKept: ((rows[at + SKY_ROW.methods] >> featuredMethod) & 1) === 1 };
      if (!tracks.get(satellite)?.push(point)) tracks.set(satellite, [point]);
    }
  }
  return tracks;
}

/** A point that joins no other is a line of no length, which its round cap shows as a dot. */
function addTrack(path: PathData, points: readonly Point[], radiusPx: number): void {
  let last: Point | undefined;
  for (const point of points) {
    const { x, y, sample } = point;
    const isJoined = last?.sample === sample - 1 && Math.hypot(x - last.x, y - last.y) < LONGEST_STEP * radiusPx;
    if (!isJoined) path.moveTo(x, y);
    path.lineTo(x, y);
    last = point;
  }
}

/** Names each track at a point where no other name stands, if it has one. */
function labelsOf(tracks: readonly (readonly [number, Point[]])[], radiusPx: number): string[] {
  // The rings' own labels stand there first.
  const taken = [30, 60].map((elevationDeg) => ({ x: 0, y: skyPoint(0, elevationDeg, radiusPx)[1] + 8 }));
  return tracks.flatMap(([satellite, points]) => {
    const spot = [0.5, 0.25, 0.75, 0.1, 0.9, 0.4, 0.6]
      .map((share) => points[Math.floor(share * points.length)])
      .find(({ x, y }) => !taken.some((other) => Math.abs(other.x - x) < 21 && Math.abs(other.y - y) < 11));
    if (!spot) return [];
    taken.push(spot);
    const label = (style: string): string =>
      text(spot.x, spot.y - 5, satelliteName(satellite), `text-anchor="middle" font-size="9"${style}`);
    return label(' stroke="#fff" stroke-width="2.5" stroke-linejoin="round"') + label('');
  });
}

function panel(system: System, allTracks: Map<number, Point[]>, radiusPx: number, maskDeg: number): string {
  const tracks = [...allTracks].filter(([satellite]) => systemOf(satellite) === system).sort((a, b) => a[0] - b[0]);
  const colour = SYSTEM_COLOURS[system];
  const [usable, kept] = [new PathData(), new PathData()];
  for (const [, points] of tracks) {
    const keptPoints = points.filter(({ isKept }) => isKept);
    addTrack(usable, points, radiusPx);
    addTrack(kept, keptPoints, radiusPx);
  }
  // A geostationary satellite, or any over a few minutes, hardly leaves a line.
  const dots = tracks
    .filter(([, points]) => points.every(({ x, y }) => Math.hypot(x - points[0].x, y - points[0].y) < 10))
    .map(([, points]) => {
      const fill = points.some(({ isKept }) => isKept) ? colour : THIN.colour;
      return `<circle cx="${points[0].x.toFixed(1)}" cy="${points[0].y.toFixed(1)}" r="3" fill="${fill}"/>`;
    });
  return [
    text(-radiusPx - 8, -radiusPx - 8, SYSTEM_NAMES[system], 'font-weight="bold"'),
    skyGrid(radiusPx, maskDeg),
    `<path d="${usable}" ${stroke(THIN)}/><path d="${kept}" ${stroke({ colour, widthPx: THICK_PX })}/>`,
    ...dots,
    ...labelsOf(tracks, radiusPx),
  ].join('\n');
}

/** The satellites' tracks over the whole span, a panel a system. */
export function skyFigure(content: Content): string {
  const { systems, methods, maskDeg } = content.summary.options;
  const sheet = new Sheet(
    `Sky tracks, and where ${methods[content.featuredMethod]} keeps a satellite`,
    content.setting,
  );
  sheet.legend([
    ...systems.map((system) => ({
      label: `${SYSTEM_NAMES[system as System]}, kept`,
      colour: SYSTEM_COLOURS[system as System],
      widthPx: THICK_PX,
    })),
    { label: 'usable, not kept', ...THIN },
  ]);
  const perRow = systems.length === 4 ? 2 : Math.min(3, systems.length);
  const cellPx = Math.min(500, (SHEET_WIDTH_PX - 16) / perRow);
  const radiusPx = cellPx / 2 - 24;
  const tracks = tracksOf(content, radiusPx);
  for (const [i, system] of systems.entries()) {
    const x = SHEET_WIDTH_PX / 2 + ((i % perRow) - (perRow - 1) / 2) * cellPx;
    const y = sheet.y + 14 + (Math.floor(i / perRow) + 0.5) * cellPx;
    sheet.add(
      `<g transform="translate(${x.toFixed(1)},${y.toFixed(1)})">${panel(system as System, tracks, radiusPx, maskDeg)}</g>`,
    );
  }
  sheet.y += 14 + Math.ceil(systems.length / perRow) * cellPx;
  sheet.note(
    'Azimuth runs clockwise from north, a spoke every 30°. Rings give the elevation in degrees; the dotted ring is the mask.',
  );
  return sheet.toString();
}
