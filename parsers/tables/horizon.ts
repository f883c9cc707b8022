import { InputError } from '../errors.js';
import type { Source } from '../io/source.js';
import { BLANKS, delimiterOf } from './csv.js';
import type { HorizonProfile } from './horizon-profile.js';
import { TABLE_LIMITS } from './limits.js';
import { type Layout, leastLacking, readTable } from './table.js';
import { readText, type TextFile } from './text-file.js';

const LAYOUT: Layout<'azimuth_deg' | 'elevation_deg'> = {
  what: 'a horizon',
  remedy: "Give pairs of azimuth and elevation in degrees: CSV with azimuth_deg,elevation_deg, or RTKLIB's mask file",
  columns: {
    azimuth_deg: /^(a|(horizon)?(azi?|azimuth?|bearing)(angle)?(deg|degrees)?)$/,
    elevation_deg: /^(hhor|(horizon)?(el|elev|elevation|alt|altitude|mask|horizon)(angle|mask)?(deg|degrees)?)$/,
  },
  lacking: (has) => (['azimuth_deg', 'elevation_deg'] as const).filter((column) => !has(column)),
  headerless: ['azimuth_deg', 'elevation_deg'],
};

interface Point {
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly line: number;
}

const NUMBER_START = /^\s*"?[+-]?[\d.]/;

/** RTKLIB's file has pairs parted by blanks, and no header but in `%` comments. */
function isRtklibMask(lines: readonly string[]): boolean {
  const first = lines.find((text) => !/^\s*(%|#|$)/.test(text)) ?? '';
  const delimiter = delimiterOf(
    first,
    (cells) => cells.length === 2 && cells.every((cell) => /^[-+\d.,]+$/.test(cell)),
  );
  return NUMBER_START.test(first) && (delimiter === BLANKS || delimiter === '\t');
}

/** PVGIS counts azimuths from the south, and ends with a legend. */
async function* withoutLegend(lines: TextFile['lines']): TextFile['lines'] {
  for await (const batch of lines)
    yield batch.filter(({ text }) => NUMBER_START.test(text) || /^A\b[^:]*H_hor/.test(text));
}

/** From 0 to 360 in ascending order. The points may start anywhere and run either way round, but only once. */
function inOrder(points: readonly Point[], file: string): Point[] {
  const stepsDeg = points.slice(1).map(({ azimuthDeg }, at) => azimuthDeg - points[at].azimuthDeg);
  const isReversed =
    stepsDeg.filter((stepDeg) => stepDeg < 0).length > stepsDeg.filter((stepDeg) => stepDeg > 0).length;
  const sorted = (isReversed ? points.toReversed() : points).toSorted((a, b) => a.azimuthDeg - b.azimuthDeg);
  // Points out of order are only sorted, but which side of a wall is which shows only if its two points are neighbours.
  const order = new Map(points.map((point, at) => [point, at]));
  for (const [at, point] of sorted.slice(1).entries()) {
    const twin = sorted[at];
    const apart = Math.abs((order.get(point) ?? 0) - (order.get(twin) ?? 0));
    if (twin.azimuthDeg === point.azimuthDeg && twin.elevationDeg !== point.elevationDeg && apart > 1) {
      const cause = `azimuth ${point.azimuthDeg} has another elevation on line ${twin.line}`;
      throw new InputError(cause, 'Keep one; for a wall, put its two points next to each other', {
        file,
        line: point.line,
      });
    }
  }
  return sorted;
}

async function readProfile(text: TextFile): Promise<HorizonProfile> {
  const { file } = text;
  const head = text.head.split('\n');
  const isPvgis = head.some((line) => /^A\b[^:]*H_hor/.test(line) && leastLacking(line, LAYOUT).length === 0);
  const isMask = isRtklibMask(head);
  const points: Point[] = [];
  const lines = isPvgis ? withoutLegend(text.lines) : isMask ? withoutComments(text.lines) : text.lines;
  await readTable({ ...text, lines }, LAYOUT, (row) => {
    const azimuthDeg = isPvgis ? row.number('azimuth_deg', [-180, 180]) + 180 : row.number('azimuth_deg', [-180, 360]);
    const point = { azimuthDeg, elevationDeg: row.number('elevation_deg', [-90, 90]), line: row.place.line };
    if (points.push(point) > TABLE_LIMITS.horizonPoints) {
      row.refuse(`the horizon has more than the limit of ${TABLE_LIMITS.horizonPoints} points`, 'Thin it');
    }
  });
  const negative = points.find(({ azimuthDeg }) => azimuthDeg < 0);
  if (negative && points.every(({ azimuthDeg }) => azimuthDeg <= 180)) {
    const cause = 'azimuths from -180 to 180 may count from north or, as in solar tools, from south';
    throw new InputError(cause, 'Give them from 0 to 360, clockwise from north', { file, line: negative.line });
  }
  if (points.length > 3 && points.every(({ azimuthDeg }) => azimuthDeg <= 6.3)) {
    throw new InputError('no azimuth is above 6.3, so the angles seem to be radians', 'Give degrees', { file });
  }
  const turned = points.map((point) =>
    point.azimuthDeg < 0 ? { ...point, azimuthDeg: point.azimuthDeg + 360 } : point,
  );
  return {
    file,
    notes: [],
    shape: isMask ? 'steps' : 'lines',
    points: inOrder(turned, file).map(({ azimuthDeg, elevationDeg }) => [azimuthDeg, elevationDeg]),
  };
}

/** RTKLIB reads two numbers a line, so its users write remarks after them. */
async function* withoutComments(lines: TextFile['lines']): TextFile['lines'] {
  for await (const batch of lines) {
    yield batch.map((line) => ({ ...line, text: line.text.replace(/[%#].*/, '').replaceAll('\t', ' ') }));
  }
}

/** Reads RTKLIB's elevation mask file, a table of azimuths and elevations, or a horizon from PVGIS. */
export function readHorizon(source: Source): Promise<HorizonProfile> {
  return readText(source, readProfile);
}
