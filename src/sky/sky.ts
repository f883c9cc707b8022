import { MAX_SATELLITES, UsableSky } from '../../algorithms/core/sky.js';
import { InputError } from '../../parsers/errors.js';
import { SATELLITE_ID_COUNT, SYSTEMS, type System, systemIndexOf, systemOf } from '../../parsers/gnss/satellites.js';
import type { StoredEpoch } from '../observations/table.js';
import type { Settings } from '../options/options.js';
import { FRESH_AGE_S, type OrbitCatalogue } from '../orbits/catalogue.js';
import type { Orbit } from '../orbits/orbit.js';
import { DEG_PER_RAD, type LocalFrame, RAD_PER_DEG } from '../site/geodesy.js';

export const STATUSES = ['usable', 'below-mask', 'unhealthy', 'no-ephemeris', 'excluded'] as const;

export type SatelliteStatus = (typeof STATUSES)[number];

// Indices into STATUSES.
export const USABLE = 0;
const BELOW_MASK = 1;
const UNHEALTHY = 2;
const NO_EPHEMERIS = 3;
const EXCLUDED = 4;

const CLOCK_GROUP: Uint8Array = Uint8Array.from(SYSTEMS, (system) => SYSTEMS.indexOf(system === 'J' ? 'G' : system));

/** The satellites of one epoch, in tie order. NaN is a missing value. The arrays are reused. */
export class Sky {
  gpsSeconds: number = 0;
  count: number = 0;
  readonly satellites: Uint16Array = new Uint16Array(SATELLITE_ID_COUNT);
  readonly azimuthDeg: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly elevationDeg: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly cn0DbHz: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly status: Uint8Array = new Uint8Array(SATELLITE_ID_COUNT);
  /** What the methods choose from. */
  readonly usable: UsableSky = new UsableSky();
  /** Satellites with no record young enough, and the first of them. */
  withoutOrbit: number = 0;
  firstWithoutOrbit: number = 0;
  /** Satellites whose record is more than four hours from the epoch. */
  withStaleOrbit: number = 0;
}

/** The C/N0 that a plan assumes: a model, not a measurement. */
function modelledCn0DbHz(sinElevation: number): number {
  return 36 + 15 * sinElevation;
}

/** Works out skies from orbits: those that a receiver tracked, or all above a place's horizon. */
export class SkyBuilder {
  private readonly sky: Sky = new Sky();
  private readonly catalogue: OrbitCatalogue;
  private readonly maskDeg: number;
  private readonly includeUnhealthy: boolean;
  private readonly isChosen: Uint8Array;
  private readonly isExcluded: Uint8Array = new Uint8Array(SATELLITE_ID_COUNT);
  private readonly state: Float64Array = new Float64Array(6);
  private readonly direction: Float64Array = new Float64Array(3);

  constructor(catalogue: OrbitCatalogue, systems: readonly System[], settings: Settings) {
    this.catalogue = catalogue;
    this.maskDeg = settings.maskDeg;
    this.includeUnhealthy = settings.includeUnhealthy;
    this.isChosen = this.isExcluded.map((_, satellite) => Number(systems.includes(systemOf(satellite))));
    for (const satellite of settings.exclude) this.isExcluded[satellite] = 1;
  }

  tracked({ gpsSeconds, block, start, end }: StoredEpoch, frame: LocalFrame): Sky {
    this.begin(gpsSeconds);
    for (let row = start; row < end; row++) {
      const satellite = block.satellites[row];
      if (!this.isChosen[satellite]) continue;
      // Rounding restores the file's decimals from the table's single precision.
      this.add(satellite, this.aim(satellite, frame), Math.floor(block.cn0DbHz[row] * 1e4 + 0.5) / 1e4);
    }
    return this.sky;
  }

  visible(gpsSeconds: number, frame: LocalFrame): Sky {
    const { direction } = this;
    const lowestUp = Math.sin(Math.min(0, this.maskDeg) * RAD_PER_DEG);
    this.begin(gpsSeconds);
    for (const satellite of this.catalogue.satellites) {
      const orbit = this.isChosen[satellite] ? this.aim(satellite, frame) : undefined;
      if (orbit && direction[2] >= lowestUp) this.add(satellite, orbit, modelledCn0DbHz(direction[2]));
    }
    return this.sky;
  }

  private begin(gpsSeconds: number): void {
    const { sky } = this;
    sky.gpsSeconds = gpsSeconds;
    sky.count = 0;
    sky.usable.count = 0;
    sky.withoutOrbit = 0;
    sky.withStaleOrbit = 0;
  }

  /** Finds the satellite's orbit and, if it has one, leaves its direction in `direction`. */
  private aim(satellite: number, frame: LocalFrame): Orbit | undefined {
    const { sky } = this;
    const orbit = this.catalogue.orbitAt(satellite, sky.gpsSeconds);
    if (orbit) {
      orbit.stateAt(sky.gpsSeconds, this.state);
      frame.lookAt(this.state, this.direction);
    } else if (!this.isExcluded[satellite] && sky.withoutOrbit++ === 0) sky.firstWithoutOrbit = satellite;
    return orbit;
  }

  private add(satellite: number, orbit: Orbit | undefined, cn0DbHz: number): void {
    const { sky, direction } = this;
    const row = sky.count++;
    const isExcluded = this.isExcluded[satellite] === 1;
    sky.satellites[row] = satellite;
    sky.cn0DbHz[row] = cn0DbHz;
    if (!orbit) {
      sky.azimuthDeg[row] = Number.NaN;
      sky.elevationDeg[row] = Number.NaN;
      sky.status[row] = isExcluded ? EXCLUDED : NO_EPHEMERIS;
      return;
    }
    const azimuthDeg = Math.atan2(direction[0], direction[1]) * DEG_PER_RAD;
    const elevationDeg = Math.asin(Math.max(-1, Math.min(1, direction[2]))) * DEG_PER_RAD;
    sky.azimuthDeg[row] = azimuthDeg < 0 ? azimuthDeg + 360 : azimuthDeg;
    sky.elevationDeg[row] = elevationDeg;
    if (!isExcluded && orbit.ageS(sky.gpsSeconds) > FRESH_AGE_S) sky.withStaleOrbit++;

    if (isExcluded) sky.status[row] = EXCLUDED;
    else if (!orbit.isHealthy && !this.includeUnhealthy) sky.status[row] = UNHEALTHY;
    else if (elevationDeg < this.maskDeg) sky.status[row] = BELOW_MASK;
    else this.addUsable(row);
  }

  private addUsable(row: number): void {
    const { sky, direction } = this;
    const { usable } = sky;
    const index = usable.count++;
    if (index === MAX_SATELLITES) {
      throw new InputError(`More than the limit of ${MAX_SATELLITES} satellites are usable`, 'Choose fewer --systems');
    }
    sky.status[row] = USABLE;
    usable.id[index] = sky.satellites[row];
    usable.clockGroup[index] = CLOCK_GROUP[systemIndexOf(sky.satellites[row])];
    usable.east[index] = direction[0];
    usable.north[index] = direction[1];
    usable.up[index] = direction[2];
    usable.elevationDeg[index] = sky.elevationDeg[row];
    usable.cn0DbHz[index] = sky.cn0DbHz[row];
  }
}
