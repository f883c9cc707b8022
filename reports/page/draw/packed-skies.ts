// Skies as rows of 16-bit integers, a row a satellite.

export interface PackedSkies {
  readonly rowLength: number;
  /** Where each sky ends in `rows`. */
  readonly ends: Int32Array;
  readonly rows: Int16Array;
}

/** The flags run on over as many integers as they need: the status, then a bit for each method that keeps it. */
export const FIELD = { satellite: 0, azimuth: 1, elevation: 2, cn0: 3, flags: 4 } as const;
export const STATUS_BITS = 3;
/** Angles and C/N0 are kept in these parts of a degree or dB-Hz. */
const SCALE = 50;
const MISSING = -32_768;

export function rowLengthFor(methodCount: number): number {
  return FIELD.flags + Math.ceil((STATUS_BITS + methodCount) / 16);
}

export function packed(value: number): number {
  return Math.abs(value) * SCALE < -MISSING - 1 ? Math.round(value * SCALE) : MISSING;
}

function unpacked(value: number): number {
  return value === MISSING ? Number.NaN : value / SCALE;
}

export interface SkySatellite {
  readonly satellite: number;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly cn0DbHz: number;
  /** An index into `STATUSES`. */
  readonly status: number;
  readonly isKept: boolean;
}

/** One sky, with what one method keeps of it. */
export function satellitesOf({ rowLength, ends, rows }: PackedSkies, sky: number, method: number): SkySatellite[] {
  const bit = STATUS_BITS + method;
  const satellites: SkySatellite[] = [];
  for (let at = sky > 0 ? ends[sky - 1] : 0; at < ends[sky]; at += rowLength) {
    satellites.push({
      satellite: rows[at + FIELD.satellite] & 0xffff,
      azimuthDeg: unpacked(rows[at + FIELD.azimuth]),
      elevationDeg: unpacked(rows[at + FIELD.elevation]),
      cn0DbHz: unpacked(rows[at + FIELD.cn0]),
      status: rows[at + FIELD.flags] & ((1 << STATUS_BITS) - 1),
      isKept: ((rows[at + FIELD.flags + (bit >> 4)] >> (bit & 15)) & 1) === 1,
    });
  }
  return satellites;
}
