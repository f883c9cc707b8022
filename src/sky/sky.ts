import { MAX_SATELLITES, UsableSky } from '../../algorithms/core/sky.js';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import type { Orbit } from '../orbits/orbit.js';
import type { Register } from '../orbits/register.js';

export const STATUSES = ['usable', 'below-mask', 'unhealthy', 'no-ephemeris', 'excluded'] as const;
export type SatelliteStatus = (typeof STATUSES)[number];

// Indices into STATUSES.
export const USABLE = 0;
export const BELOW_MASK = 1;
export const UNHEALTHY = 2;
export const NO_EPHEMERIS = 3;
export const EXCLUDED = 4;

/** The satellites of one epoch, a row each, in tie order. NaN is a missing value. The arrays are reused. */
export class Sky {
  gpsSeconds: number = 0;
  count: number = 0;
  /** Ids, which index `names` and `groupOf`. */
  readonly satellites: Uint32Array;
  readonly azimuthDeg: Float64Array;
  readonly elevationDeg: Float64Array;
  readonly east: Float64Array;
  readonly north: Float64Array;
  readonly up: Float64Array;
  readonly cn0DbHz: Float64Array;
  readonly isCn0Coarse: Uint8Array;
  readonly status: Uint8Array;
  /** Whether a fix could use the satellite, and the signal of its pseudorange if so. */
  readonly hasRange: Uint8Array;
  readonly signal: Uint8Array;
  /** The modelled standard deviation of its range. */
  readonly sigmaM: Float64Array;
  /** What the all-in-view fix leaves of its range. NaN unless positions are computed. */
  readonly postfitM: Float64Array;
  /** The share of its weight that the screen leaves the range, which `sigmaM` allows for: 1 if nothing is against it. */
  readonly robustWeight: Float64Array;
  /** The range's miss at the true position. It is scored after the selections, and no method may be given it. */
  readonly residualM: Float64Array;
  /** The orbit that gave the direction, if one did. */
  readonly orbits: (Orbit | undefined)[];
  /** What the methods choose from, and the row of each of those satellites. */
  readonly usable: UsableSky;
  readonly usableRow: Uint32Array;
  /** Satellites that are left out for lack of an orbit. In a plan they have no row. */
  readonly withoutOrbit: number[] = [];
  readonly names: readonly string[];
  readonly groupOf: Uint16Array;

  constructor({ names, groups, groupOf }: Register) {
    const rows = names.length;
    this.satellites = new Uint32Array(rows);
    this.azimuthDeg = new Float64Array(rows);
    this.elevationDeg = new Float64Array(rows);
    this.east = new Float64Array(rows);
    this.north = new Float64Array(rows);
    this.up = new Float64Array(rows);
    this.cn0DbHz = new Float64Array(rows);
    this.isCn0Coarse = new Uint8Array(rows);
    this.status = new Uint8Array(rows);
    this.hasRange = new Uint8Array(rows);
    this.signal = new Uint8Array(rows);
    this.sigmaM = new Float64Array(rows);
    this.postfitM = new Float64Array(rows);
    this.robustWeight = new Float64Array(rows);
    this.residualM = new Float64Array(rows);
    this.orbits = new Array(rows).fill(undefined);
    this.usableRow = new Uint32Array(rows);
    this.names = names;
    this.groupOf = groupOf;
    this.usable = new UsableSky(Math.min(MAX_SATELLITES, rows));
    this.usable.names = names;
    this.usable.systemNames = groups;
    this.usable.time = () => formatGpsTime(this.gpsSeconds);
  }
}
