import { InputError } from '../errors.js';
import type { Source } from '../io/source.js';
import type { KnownNote } from '../warnings.js';
import { BLANKS, filledWidth, isComment } from './csv.js';
import {
  checkRemarks,
  DIRECTION_QUANTITIES,
  type DirectionColumn,
  elevationDegIn,
  FULL_TURN_RAD,
  lackingDirection,
  RIGHT_ANGLE_RAD,
  radiansError,
  seemRadians,
  ZENITH_NAMES,
} from './directions.js';
import { headingKey, matchHeadings } from './heading.js';
import type { HorizonProfile } from './horizon-profile.js';
import { headingsOf, type Layout, leastLacking, nearestHeader } from './layout.js';
import { TABLE_LIMITS } from './limits.js';
import type { Row } from './row.js';
import { readTable } from './table.js';
import type { TableStart } from './table-start.js';
import { quoted, readText, type TextFile } from './text-file.js';
import { AZIMUTH } from './units.js';

const LAYOUT: Layout<DirectionColumn> = {
  what: 'a horizon',
  remedy: "Give pairs of azimuth and elevation in degrees: CSV with azimuth_deg,elevation_deg, or RTKLIB's mask file",
  columns: {
    azimuth_deg: /^(a|(horizon)?(azi?|azim|azimuth?|bearing)(angle)?)$/,
    elevation_deg: /^(hhor|(horizon)?(el|elev|elevation|alt|altitude|mask|horizon)(angle|mask)?)$/,
    zenith_deg: ZENITH_NAMES,
  },
  quantities: DIRECTION_QUANTITIES,
  lacking: lackingDirection,
  headerless: ['azimuth_deg', 'elevation_deg'],
};

interface HorizonRow {
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly line: number;
}

const NUMBER_START = /^\s*"?[+-]?[\d.]/;

/** Pairs parted by blanks, with no header but in comments: the form of RTKLIB, and of N.I.N.A., Stellarium and NumPy. */
function hasBarePairs(lines: readonly string[]): boolean {
  const first = lines.find((text) => !/^\s*(%|#|$)/.test(text)) ?? '';
  return /^\s*[-+\d.,]*\d\.?\s+[-+\d.,]+\s*([%#].*)?$/.test(first) && !/^\s*\S*,\s/.test(first);
}

/** True of `# Az Alt`, and not of a sentence such as `# azimuth and elevation in degrees`. */
function namesOnlyColumns(text: string): boolean {
  const { delimiter, lacking } = nearestHeader(text, LAYOUT);
  return lacking.length === 0 && filledWidth(headingsOf(text, delimiter)) === 2;
}

/** RTKLIB's comments begin with `%`. The others name their columns after `#`, or call the file `.hrz`. */
function isRtklibMask(lines: readonly string[], file: string): boolean {
  if (!hasBarePairs(lines)) return false;
  if (lines.some((text) => /^\s*%/.test(text))) return true;
  return !lines.some((text) => isComment(text) && namesOnlyColumns(text)) && !/\.hrz(\.\w+)?$/i.test(file);
}

const OTHER_MEANING =
  /rad\b|radian|pct|percent|gon\b|mils?\b|zenit|slope|tan\b|south|east|ccw|counter|dist|index|unnamed|magnetic|\b(id|no|n|i|m|ft)\b/i;

/** A line of two unknown names above the rows is a header all the same. It is refused if it hints at other meanings. */
function unknownHeader({ leading, delimiter }: TableStart, file: string): string | undefined {
  const line = leading.findLast(({ text }) => text.trim() !== '');
  const cells = line ? headingsOf(line.text, delimiter) : [];
  // Two words are a title more often than a header.
  const known = [...matchHeadings(cells, LAYOUT)];
  if (!line || filledWidth(cells) !== 2 || (delimiter === BLANKS && known.length === 0)) return undefined;
  if (isComment(line.text) && known.length === 0) return undefined;
  const isOdd = (cell: string): boolean => {
    const unit = headingKey(/[([].*/.exec(cell)?.[0] ?? '');
    return (
      cell === '' ||
      OTHER_MEANING.test(cell.replace(/\bGrad\b|_/g, ' ').replace('%', ' pct')) ||
      !AZIMUTH.units[0][0].test(unit)
    );
  };
  const isSwapped = known.some(([column, [{ index }]]) => LAYOUT.headerless?.[index] !== column);
  if (isSwapped || cells.slice(0, 2).some(isOdd)) {
    const cause = `the header ${quoted(line.text.trim())} lacks ${leastLacking(line.text, LAYOUT).join(' and ')}, in degrees or radians`;
    throw new InputError(cause, LAYOUT.remedy, { file, line: line.number });
  }
  return `Under the header ${quoted(line.text.trim())}, the columns are taken as azimuth and elevation in degrees.`;
}

/** PVGIS counts azimuths from the south, and ends with a legend. */
async function* withoutLegend(lines: TextFile['lines']): TextFile['lines'] {
  for await (const batch of lines)
    yield batch.filter(({ text }) => NUMBER_START.test(text) || /^A\b[^:]*H_hor/.test(text));
}

/** From 0 to 360 in ascending order. The points may start anywhere and run either way round, but only once. */
function inOrder(points: readonly HorizonRow[], file: string): HorizonRow[] {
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

function checkAzimuths(rows: readonly HorizonRow[], isNamed: boolean, file: string): void {
  const negative = rows.find(({ azimuthDeg }) => azimuthDeg < 0);
  if (negative && rows.every(({ azimuthDeg }) => azimuthDeg <= 180)) {
    const cause = 'azimuths from -180 to 180 may count from north or, as in solar tools, from south';
    throw new InputError(cause, 'Give them from 0 to 360, clockwise from north', { file, line: negative.line });
  }
  const azimuthsDeg = rows.map(({ azimuthDeg }) => azimuthDeg);
  const counts = azimuthsDeg[0] <= 1 && azimuthsDeg.every((azimuthDeg, at) => azimuthDeg === azimuthsDeg[0] + at);
  if (!isNamed && counts && rows.length > 3 && rows.length <= 180) {
    throw new InputError('the first column counts the rows, so it is hardly the azimuth', LAYOUT.remedy, { file });
  }
  if (seemRadians(azimuthsDeg, FULL_TURN_RAD)) throw radiansError('azimuth', FULL_TURN_RAD, file);
}

type Points = HorizonProfile['points'];

function describeSteps(points: Points): string {
  const [firstDeg, lastDeg] = [points[0][0], points[points.length - 1][0]];
  const open =
    firstDeg > 0 || lastDeg < 360
      ? ` The sky is open from its last azimuth, ${lastDeg}°, round to its first, ${firstDeg}°; rows for 0 and 360 close it.`
      : '';
  return `It is read as RTKLIB's mask, in steps: each elevation holds until the next azimuth.${open} For straight lines between the points, put the line "azimuth elevation" above them.`;
}

/** Lines through a few points of one building go on round the sky. */
function describeWall(points: Points): string | undefined {
  if (points[points.length - 1][0] - points[0][0] === 360) return undefined;
  for (const [at, [fromDeg, fromLevelDeg]] of points.entries()) {
    const [toDeg, toLevelDeg] = points[(at + 1) % points.length];
    const gapDeg = toDeg - fromDeg + (at === points.length - 1 ? 360 : 0);
    const levelDeg = Math.min(fromLevelDeg, toLevelDeg);
    if (gapDeg <= 180 || levelDeg <= 0) continue;
    const topDeg = points.reduce((top, [, elevationDeg]) => Math.max(top, elevationDeg), 0);
    const [from, to, level, top] = [fromDeg, toDeg, levelDeg, topDeg].map((angleDeg) => Number(angleDeg.toFixed(1)));
    const block = from === to ? 'FROM-TO:ELEVATION' : `${to}-${from}:${top}`;
    return `It has no point from ${from}° round to ${to}°, so a line at least ${level}° high hides that side too. For one building, give --block ${block} instead, or add points at elevation 0 beside it.`;
  }
  return undefined;
}

async function readProfile(text: TextFile): Promise<HorizonProfile> {
  const { file } = text;
  const head = text.head.split('\n');
  const isPvgis = head.some((line) => /^A\b[^:]*H_hor/.test(line) && leastLacking(line, LAYOUT).length === 0);
  const isMask = isRtklibMask(head, file);
  const lines = isPvgis ? withoutLegend(text.lines) : hasBarePairs(head) ? withoutRemarks(text.lines) : text.lines;
  const rows: HorizonRow[] = [];
  const readings: (string | false | undefined)[] = [];
  let [isNamed, hasUnit] = [false, false];
  const onRow = (row: Row<DirectionColumn>): void => {
    const azimuthDeg = isPvgis ? row.number('azimuth_deg', [-180, 180]) + 180 : row.number('azimuth_deg', [-180, 360]);
    if (
      rows.push({ azimuthDeg, elevationDeg: elevationDegIn(row), line: row.place.line }) > TABLE_LIMITS.horizonPoints
    ) {
      row.refuse(`the horizon has more than the limit of ${TABLE_LIMITS.horizonPoints} points`, 'Thin it');
    }
  };
  const notes: KnownNote[] = await readTable({ ...text, lines }, LAYOUT, onRow, {
    onStart: (start, columns) => {
      [isNamed, hasUnit] = [columns.size > 0, !!columns.get('elevation_deg')?.unit];
      if (!isNamed) readings.push(unknownHeader(start, file));
      checkRemarks(start, columns, file);
    },
  });
  checkAzimuths(rows, isNamed, file);
  const turned = rows.map((row) => (row.azimuthDeg < 0 ? { ...row, azimuthDeg: row.azimuthDeg + 360 } : row));
  const points: Points = inOrder(turned, file).map(({ azimuthDeg, elevationDeg }) => [azimuthDeg, elevationDeg]);
  const levelsDeg = points.map(([, elevationDeg]) => elevationDeg);
  const isLow = !hasUnit && levelsDeg.some((levelDeg) => levelDeg > 0) && seemRadians(levelsDeg, RIGHT_ANGLE_RAD);
  readings.push(
    isLow &&
      `No elevation is above ${RIGHT_ANGLE_RAD}, and they are taken as degrees. If they are radians, call the column elevation_rad.`,
    !isMask &&
      hasBarePairs(head) &&
      'Straight lines join its points. For steps, as in RTKLIB, begin it with a line "% mask".',
    isMask ? describeSteps(points) : describeWall(points),
  );
  const message = readings.filter((reading) => reading).join(' ');
  if (message) notes.push({ code: 'horizon-reading', message: `${file}: ${message}` });
  return { file, shape: isMask ? 'steps' : 'lines', points, notes };
}

/** RTKLIB reads two numbers a line, so its users write remarks after them. */
async function* withoutRemarks(lines: TextFile['lines']): TextFile['lines'] {
  const bare = (text: string): string => (isComment(text) ? text : text.replace(/[%#].*/, '')).replaceAll('\t', ' ');
  for await (const batch of lines) yield batch.map((line) => ({ ...line, text: bare(line.text) }));
}

/** Reads RTKLIB's elevation mask file, a table of azimuths and elevations, or a horizon from PVGIS. */
export function readHorizon(source: Source): Promise<HorizonProfile> {
  return readText(source, readProfile);
}
