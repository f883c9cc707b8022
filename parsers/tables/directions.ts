// The columns of a direction, which skies and horizons share.

import { InputError } from '../errors.js';
import type { ColumnMatch } from './heading.js';
import type { Row } from './row.js';
import type { TableStart } from './table-start.js';
import { quoted } from './text-file.js';
import { AZIMUTH, ELEVATION, type Quantity, ZENITH_ANGLE } from './units.js';

export type DirectionColumn = 'azimuth_deg' | 'elevation_deg' | 'zenith_deg';

export const ZENITH_NAMES: RegExp = /^(zen|zenith)(angle|distance)?$/;
export const DIRECTION_QUANTITIES: Readonly<Record<DirectionColumn, Quantity>> = {
  azimuth_deg: AZIMUTH,
  elevation_deg: ELEVATION,
  zenith_deg: ZENITH_ANGLE,
};

export function lackingDirection(has: (column: DirectionColumn) => boolean): string[] {
  return [
    ...(has('azimuth_deg') ? [] : ['azimuth_deg']),
    ...(has('elevation_deg') || has('zenith_deg') ? [] : ['elevation_deg']),
  ];
}

export function elevationDegIn(row: Pick<Row<DirectionColumn>, 'has' | 'number'>): number {
  return row.has('elevation_deg') ? row.number('elevation_deg', [-90, 90]) : 90 - row.number('zenith_deg', [0, 180]);
}

const NAMES_AZIMUTH = /\b(az|azi|azim\w*|bearings?)(\b|_)/i;
const OTHER_ORIGIN =
  /\bfrom (the )?(south|east|west)\b|(?<![\d.])0 ?°? ?(=|is|at) ?(s|south|e|east)\b|\b(s|south|e|east) ?= ?0(?![\d.])|(counter|anti)-? ?clockwise|\bccw\b|\bmagnetic\b/i;
const OTHER_UNIT = /\b(radians|percent|gons?|mils|zenith (angle|distance)s?)\b|[([](rad|%)[)\]]/i;

/** Refuses a title or comment that gives the angles another origin, or another unit where the headings name none. */
export function checkRemarks({ leading }: TableStart, columns: ReadonlyMap<string, ColumnMatch>, file: string): void {
  const isStated = (column: DirectionColumn): boolean => (columns.get(column)?.unit ?? '') !== '';
  const hasUnits = isStated('azimuth_deg') && (isStated('elevation_deg') || columns.has('zenith_deg'));
  for (const { text, number } of leading) {
    const [words] = (NAMES_AZIMUTH.test(text) && OTHER_ORIGIN.exec(text)) || (!hasUnits && OTHER_UNIT.exec(text)) || [];
    if (words === undefined) continue;
    const remedy =
      'Give degrees, with azimuths clockwise from true north and elevations from the horizon; if they are so, remove the line';
    throw new InputError(`this line says ${quoted(words)}`, remedy, { file, line: number });
  }
}

const FEWEST_TO_JUDGE = 4;

/** Whether angles are so many, and all so small, that they are hardly degrees. NaN is no angle. */
export function seemRadians(anglesDeg: readonly number[], largestRad: number): boolean {
  let count = 0;
  for (const angleDeg of anglesDeg) {
    if (Math.abs(angleDeg) > largestRad) return false;
    if (!Number.isNaN(angleDeg)) count++;
  }
  return count >= FEWEST_TO_JUDGE;
}

export const FULL_TURN_RAD = 6.3;
export const RIGHT_ANGLE_RAD = 1.571;

export function radiansError(angle: 'azimuth' | 'elevation', largestRad: number, file: string): InputError {
  const cause = `no ${angle} is above ${largestRad}, so the angles seem to be radians`;
  return new InputError(cause, `Give degrees, or call the column ${angle}_rad`, { file });
}
