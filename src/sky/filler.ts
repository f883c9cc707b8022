import { type NoiseModel, sigmaM } from '../../algorithms/core/noise.js';
import { MAX_SATELLITES } from '../../algorithms/core/sky.js';
import { InputError } from '../../parsers/errors.js';
import { DEG_PER_RAD, RAD_PER_DEG } from '../../parsers/gnss/coordinates.js';
import { SYSTEMS } from '../../parsers/gnss/satellites.js';
import { NO_SIGNAL } from '../../parsers/gnss/signals.js';
import type { Orbit } from '../orbits/orbit.js';
import type { Register } from '../orbits/register.js';
import type { Horizon } from './horizon.js';
import { BELOW_MASK, EXCLUDED, Sky, UNHEALTHY, USABLE } from './sky.js';

/** What makes a satellite usable, and how its range is weighed. */
export interface SkyRules {
  readonly systems: readonly string[];
  readonly maskDeg: number;
  readonly horizon: Horizon | undefined;
  /** Names, in upper case. */
  readonly exclude: readonly string[];
  readonly includeUnhealthy: boolean;
  readonly noise: NoiseModel;
}

/** What a source knows of one satellite at one epoch. A source refills one instance. */
export class Sighting {
  satellite: number = 0;
  /** The source's own verdict. `USABLE` leaves it to the rules. */
  status: number = USABLE;
  orbit: Orbit | undefined = undefined;
  azimuthDeg: number = Number.NaN;
  elevationDeg: number = Number.NaN;
  east: number = Number.NaN;
  north: number = Number.NaN;
  up: number = Number.NaN;
  cn0DbHz: number = Number.NaN;
  isCn0Coarse: boolean = false;
  hasRange: boolean = true;
  signal: number = NO_SIGNAL;
  /** NaN leaves it to the noise model. */
  sigmaM: number = Number.NaN;
  postfitM: number = Number.NaN;
  robustWeight: number = 1;

  /** Takes the direction from an east-north-up unit vector. */
  pointAlong(direction: Float64Array): void {
    const azimuthDeg = Math.atan2(direction[0], direction[1]) * DEG_PER_RAD;
    this.azimuthDeg = azimuthDeg < 0 ? azimuthDeg + 360 : azimuthDeg;
    this.elevationDeg = Math.asin(Math.max(-1, Math.min(1, direction[2]))) * DEG_PER_RAD;
    this.east = direction[0];
    this.north = direction[1];
    this.up = direction[2];
  }

  /** NaN for both stands for no direction. */
  pointAt(azimuthDeg: number, elevationDeg: number): void {
    const horizontal = Math.cos(elevationDeg * RAD_PER_DEG);
    this.azimuthDeg = azimuthDeg;
    this.elevationDeg = elevationDeg;
    this.east = horizontal * Math.sin(azimuthDeg * RAD_PER_DEG);
    this.north = horizontal * Math.cos(azimuthDeg * RAD_PER_DEG);
    this.up = Math.sin(elevationDeg * RAD_PER_DEG);
  }
}

/** Fills a sky from a source's sightings, and applies the rules, which are thus the same for every source. */
export class SkyFiller {
  readonly sky: Sky;
  private readonly rules: SkyRules;
  private readonly clockOf: Uint8Array;
  private readonly isChosen: Uint8Array;
  private readonly isExcluded: Uint8Array;
  /** By group: its index among the known systems, or -1. */
  private readonly systemOfGroup: Int8Array;
  private readonly copy: Sighting = new Sighting();

  constructor(register: Register, rules: SkyRules) {
    const { names, groups, groupOf, clockOf } = register;
    const [chosen, excluded] = [new Set(rules.systems), new Set(rules.exclude)];
    this.sky = new Sky(register);
    this.rules = rules;
    this.clockOf = clockOf;
    this.isChosen = Uint8Array.from(groupOf, (group) => Number(chosen.has(groups[group])));
    this.isExcluded = Uint8Array.from(names, (name) => Number(excluded.has(name.toUpperCase())));
    this.systemOfGroup = Int8Array.from(groups, (group) => (SYSTEMS as readonly string[]).indexOf(group));
  }

  /** Whether the satellite is of a chosen system. Others get no row. */
  admits(satellite: number): boolean {
    return this.isChosen[satellite] === 1;
  }

  begin(gpsSeconds: number): void {
    const { sky } = this;
    sky.gpsSeconds = gpsSeconds;
    sky.count = 0;
    sky.withoutOrbit.length = 0;
    sky.usable.gpsSeconds = gpsSeconds;
    sky.usable.count = 0;
  }

  lacksOrbit(satellite: number): void {
    if (this.isExcluded[satellite] === 0) this.sky.withoutOrbit.push(satellite);
  }

  /** Satellites must come in ascending id. */
  add(sighting: Sighting): void {
    const { sky } = this;
    const { satellite, cn0DbHz, up } = sighting;
    const row = sky.count++;
    sky.satellites[row] = satellite;
    sky.orbits[row] = sighting.orbit;
    sky.azimuthDeg[row] = sighting.azimuthDeg;
    sky.elevationDeg[row] = sighting.elevationDeg;
    sky.east[row] = sighting.east;
    sky.north[row] = sighting.north;
    sky.up[row] = up;
    sky.cn0DbHz[row] = cn0DbHz;
    sky.isCn0Coarse[row] = sighting.isCn0Coarse ? 1 : 0;
    sky.hasRange[row] = sighting.hasRange ? 1 : 0;
    sky.signal[row] = sighting.hasRange ? sighting.signal : NO_SIGNAL;
    sky.postfitM[row] = sighting.postfitM;
    sky.robustWeight[row] = sighting.robustWeight;
    sky.residualM[row] = Number.NaN;
    if (sighting.sigmaM > 0 || Number.isNaN(up)) sky.sigmaM[row] = sighting.sigmaM;
    else {
      const system = this.systemOfGroup[sky.groupOf[satellite]];
      sky.sigmaM[row] = sigmaM(this.rules.noise, system, up, sighting.isCn0Coarse ? Number.NaN : cn0DbHz);
    }
    sky.status[row] = this.statusOf(sighting);
    if (sky.status[row] === USABLE) this.addUsable(row);
  }

  /** Refills the sky with those usable satellites of a wider one that these rules leave. */
  narrow(wide: Sky): Sky {
    const { copy } = this;
    this.begin(wide.gpsSeconds);
    for (let i = 0; i < wide.usable.count; i++) {
      const row = wide.usableRow[i];
      copy.satellite = wide.satellites[row];
      if (!this.admits(copy.satellite)) continue;
      copy.azimuthDeg = wide.azimuthDeg[row];
      copy.elevationDeg = wide.elevationDeg[row];
      copy.east = wide.east[row];
      copy.north = wide.north[row];
      copy.up = wide.up[row];
      copy.cn0DbHz = wide.cn0DbHz[row];
      copy.hasRange = wide.hasRange[row] === 1;
      copy.isCn0Coarse = wide.isCn0Coarse[row] === 1;
      copy.signal = wide.signal[row];
      copy.orbit = wide.orbits[row];
      copy.sigmaM = wide.sigmaM[row];
      copy.postfitM = wide.postfitM[row];
      copy.robustWeight = wide.robustWeight[row];
      this.add(copy);
    }
    return this.sky;
  }

  private statusOf({ satellite, status, azimuthDeg, elevationDeg }: Sighting): number {
    const { maskDeg, horizon, includeUnhealthy } = this.rules;
    if (this.isExcluded[satellite] === 1) return EXCLUDED;
    if (status !== USABLE && !(status === UNHEALTHY && includeUnhealthy)) return status;
    if (!(elevationDeg >= maskDeg)) return BELOW_MASK;
    return horizon !== undefined && elevationDeg < horizon.elevationAtDeg(azimuthDeg) ? BELOW_MASK : USABLE;
  }

  private addUsable(row: number): void {
    const { sky } = this;
    const { usable } = sky;
    const index = usable.count++;
    if (index === MAX_SATELLITES) {
      const cause = `More than the limit of ${MAX_SATELLITES} satellites are usable at ${usable.time()}`;
      throw new InputError(cause, 'Choose fewer --systems, or raise --mask');
    }
    sky.usableRow[index] = row;
    usable.id[index] = sky.satellites[row];
    usable.system[index] = sky.groupOf[sky.satellites[row]];
    usable.clockGroup[index] = this.clockOf[sky.satellites[row]];
    usable.east[index] = sky.east[row];
    usable.north[index] = sky.north[row];
    usable.up[index] = sky.up[row];
    usable.elevationDeg[index] = sky.elevationDeg[row];
    usable.cn0DbHz[index] = sky.cn0DbHz[row];
    usable.sigmaM[index] = sky.sigmaM[row];
    usable.hasRange[index] = sky.hasRange[row];
    usable.postfitM[index] = sky.postfitM[row];
  }
}
