// Skies as rows of 16-bit integers, a row a satellite.

/** What the rows hold of the ranges: nothing, a residual, or also what the robust screen made of each. */
export type RangeDetail = 'none' | 'residuals' | 'weights';

export interface SkyRowShape {
  readonly rangeDetail: RangeDetail;
  readonly rowLength: number;
  /** Where a row's flags begin. They run on to its end: the status, the satellite's 17th bit, and a bit for each method that keeps it. */
  readonly flagsAt: number;
}

export interface PackedSkies extends SkyRowShape {
  /** Where each sky ends in `rows`. */
  readonly ends: Int32Array;
  readonly rows: Int16Array;
}

export const FIELD = { satellite: 0, azimuth: 1, elevation: 2, cn0: 3, residual: 4, postfit: 5, weight: 6 } as const;
const FIELD_COUNTS: Readonly<Record<RangeDetail, number>> = { none: 4, residuals: 5, weights: 7 };
const STATUS_BITS = 3;
const HIGH_SATELLITE = 1 << STATUS_BITS;
export const FIRST_METHOD_BIT: number = STATUS_BITS + 1;
/** Angles, C/N0 and percentages are kept in these parts of their unit. */
const SCALE = 50;
const MISSING = -32_768;

export function rowShapeFor(methodCount: number, rangeDetail: RangeDetail): SkyRowShape {
  const flagsAt = FIELD_COUNTS[rangeDetail];
  return { rangeDetail, flagsAt, rowLength: flagsAt + Math.ceil((FIRST_METHOD_BIT + methodCount) / 16) };
}

export function packed(value: number): number {
  return Math.abs(value) * SCALE < -MISSING - 1 ? Math.round(value * SCALE) : MISSING;
}

function unpacked(value: number): number {
  return value === MISSING ? Number.NaN : value / SCALE;
}

/** Up to this, lengths are kept in centimetres. Beyond, to a part in 1,000, which reaches past any range. */
const LINEAR_M = 200;
const LINEAR_STEPS = 100 * LINEAR_M;

export function packedMetres(metres: number): number {
  if (Math.abs(metres) <= LINEAR_M) return Math.round(100 * metres);
  if (Number.isNaN(metres)) return MISSING;
  const steps = LINEAR_STEPS + Math.round(1000 * Math.log(Math.abs(metres) / LINEAR_M));
  return Math.sign(metres) * Math.min(-MISSING - 1, steps);
}

function unpackedMetres(value: number): number {
  if (value === MISSING) return Number.NaN;
  if (Math.abs(value) <= LINEAR_STEPS) return value / 100;
  return Math.sign(value) * LINEAR_M * Math.exp((Math.abs(value) - LINEAR_STEPS) / 1000);
}

/** The number of the satellite in the row that begins at `at`. */
export function satelliteAt(rows: Int16Array, at: number, flagsAt: number): number {
  return (rows[at + FIELD.satellite] & 0xffff) + (rows[at + flagsAt] & HIGH_SATELLITE ? 0x10000 : 0);
}

export function setSatellite(rows: Int16Array, at: number, flagsAt: number, satellite: number): void {
  rows[at + FIELD.satellite] = satellite;
  rows[at + flagsAt] = (rows[at + flagsAt] & ~HIGH_SATELLITE) | (satellite > 0xffff ? HIGH_SATELLITE : 0);
}

/** NaN is a missing value. */
export interface SkySatellite {
  readonly satellite: number;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly cn0DbHz: number;
  /** At the truth where that is known, and otherwise at the fix with all in view. */
  readonly residualM: number;
  readonly postfitM: number;
  readonly weightPct: number;
  /** An index into `STATUSES`. */
  readonly status: number;
  readonly isKept: boolean;
}

/** One sky, with what one method keeps of it. */
export function satellitesOf(skies: PackedSkies, sky: number, method: number): SkySatellite[] {
  const { rowLength, flagsAt, ends, rows } = skies;
  const bit = FIRST_METHOD_BIT + method;
  const satellites: SkySatellite[] = [];
  for (let at = sky > 0 ? ends[sky - 1] : 0; at < ends[sky]; at += rowLength) {
    satellites.push({
      satellite: satelliteAt(rows, at, flagsAt),
      azimuthDeg: unpacked(rows[at + FIELD.azimuth]),
      elevationDeg: unpacked(rows[at + FIELD.elevation]),
      cn0DbHz: unpacked(rows[at + FIELD.cn0]),
      residualM: FIELD.residual < flagsAt ? unpackedMetres(rows[at + FIELD.residual]) : Number.NaN,
      postfitM: FIELD.postfit < flagsAt ? unpackedMetres(rows[at + FIELD.postfit]) : Number.NaN,
      weightPct: FIELD.weight < flagsAt ? unpacked(rows[at + FIELD.weight]) : Number.NaN,
      status: rows[at + flagsAt] & ((1 << STATUS_BITS) - 1),
      isKept: ((rows[at + flagsAt + (bit >> 4)] >> (bit & 15)) & 1) === 1,
    });
  }
  return satellites;
}
