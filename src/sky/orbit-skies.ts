import { modelledCn0DbHz } from '../../algorithms/core/noise.js';
import { RAD_PER_DEG } from '../../parsers/gnss/coordinates.js';
import type { LocalFrame } from '../base/geodesy.js';
import type { Trajectory } from '../base/trajectory.js';
import type { StoredEpoch } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import { type Register, RINEX_REGISTER } from '../orbits/register.js';
import { hasUsableRange } from '../ranges/usable-range.js';
import { Sighting, SkyFiller, type SkyRules } from './filler.js';
import { NO_EPHEMERIS, type Sky, UNHEALTHY, USABLE } from './sky.js';
import type { SkySource } from './source.js';

/** What the two sources that work from orbits share. */
abstract class OrbitSkies {
  readonly register: Register = RINEX_REGISTER;
  readonly systems: readonly string[];
  protected readonly catalogue: OrbitCatalogue;
  protected readonly filler: SkyFiller;
  protected readonly sighting: Sighting = new Sighting();
  protected readonly direction: Float64Array = new Float64Array(3);
  private readonly state: Float64Array = new Float64Array(6);

  constructor(catalogue: OrbitCatalogue, rules: SkyRules) {
    this.systems = rules.systems;
    this.catalogue = catalogue;
    this.filler = new SkyFiller(this.register, rules);
  }

  /** Begins a sighting. If the satellite has an orbit, leaves its unit vector in `direction` and returns true. */
  protected aim(satellite: number, gpsSeconds: number, frame: LocalFrame): boolean {
    const { sighting } = this;
    const orbit = this.catalogue.orbitAt(satellite, gpsSeconds);
    sighting.satellite = satellite;
    sighting.orbit = orbit;
    if (orbit === undefined) {
      sighting.status = NO_EPHEMERIS;
      this.filler.lacksOrbit(satellite);
      return false;
    }
    sighting.status = orbit.isHealthy ? USABLE : UNHEALTHY;
    orbit.stateAt(gpsSeconds, this.state);
    frame.lookAt(this.state, this.direction);
    return true;
  }
}

/** The satellites that a receiver tracked. */
export class TrackedSkies extends OrbitSkies implements SkySource {
  readonly kind = 'tracked';
  readonly cn0Source = 'observed';
  readonly epochCount: number;
  private readonly epochs: readonly StoredEpoch[];
  private readonly track: Trajectory;

  constructor(catalogue: OrbitCatalogue, rules: SkyRules, epochs: readonly StoredEpoch[], track: Trajectory) {
    super(catalogue, rules);
    this.epochCount = epochs.length;
    this.epochs = epochs;
    this.track = track;
  }

  timeAt(index: number): number {
    return this.epochs[index].gpsSeconds;
  }

  skyAt(index: number): Sky {
    const { filler, sighting } = this;
    const { gpsSeconds, block, start, end } = this.epochs[index];
    const frame = this.track.frameAt(gpsSeconds);
    filler.begin(gpsSeconds);
    for (let row = start; row < end; row++) {
      if (!filler.admits(block.satellites[row])) continue;
      const hasOrbit = this.aim(block.satellites[row], gpsSeconds, frame);
      if (hasOrbit) sighting.pointAlong(this.direction);
      else sighting.pointAt(Number.NaN, Number.NaN);
      // Rounding restores the file's decimals from the table's single precision.
      sighting.cn0DbHz = Math.floor(block.cn0DbHz[row] * 1e4 + 0.5) / 1e4;
      sighting.isCn0Coarse = block.isCn0Coarse[row] === 1;
      sighting.hasRange = hasOrbit && hasUsableRange(block, row, this.catalogue, gpsSeconds);
      sighting.signal = block.signal[row];
      filler.add(sighting);
    }
    return filler.sky;
  }
}

/** Evenly spaced epochs. */
export interface Timetable {
  readonly firstS: number;
  readonly intervalS: number;
  readonly epochCount: number;
}

/** Every satellite above a place's horizon. Its C/N0 is a model, not a measurement. */
export class VisibleSkies extends OrbitSkies implements SkySource {
  readonly kind = 'visible';
  readonly cn0Source = 'modelled';
  readonly epochCount: number;
  private readonly timetable: Timetable;
  private readonly frame: LocalFrame;
  private readonly lowestUp: number;

  constructor(catalogue: OrbitCatalogue, rules: SkyRules, timetable: Timetable, frame: LocalFrame) {
    super(catalogue, rules);
    this.epochCount = timetable.epochCount;
    this.timetable = timetable;
    this.frame = frame;
    this.lowestUp = Math.sin(Math.min(0, rules.maskDeg) * RAD_PER_DEG);
  }

  timeAt(index: number): number {
    return this.timetable.firstS + index * this.timetable.intervalS;
  }

  skyAt(index: number): Sky {
    const { filler, sighting, direction } = this;
    const gpsSeconds = this.timeAt(index);
    filler.begin(gpsSeconds);
    for (const satellite of this.catalogue.satellites) {
      if (!filler.admits(satellite) || !this.aim(satellite, gpsSeconds, this.frame)) continue;
      if (direction[2] < this.lowestUp) continue;
      sighting.pointAlong(direction);
      sighting.cn0DbHz = modelledCn0DbHz(direction[2]);
      filler.add(sighting);
    }
    return filler.sky;
  }
}
