import { modelledCn0DbHz } from '../../algorithms/core/noise.js';
import { RAD_PER_DEG } from '../../parsers/gnss/coordinates.js';
import type { LocalFrame } from '../base/geodesy.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import type { Register } from '../orbits/register.js';
import { Sighting, SkyFiller, type SkyRules } from './filler.js';
import { NO_EPHEMERIS, type Sky, UNHEALTHY, USABLE } from './sky.js';
import type { SkySource } from './source.js';

/** What the two sources that work from orbits share. */
export abstract class OrbitSkies {
  readonly register: Register;
  readonly systems: readonly string[];
  protected readonly catalogue: OrbitCatalogue;
  protected readonly filler: SkyFiller;
  protected readonly sighting: Sighting = new Sighting();
  protected readonly direction: Float64Array = new Float64Array(3);
  private readonly state: Float64Array = new Float64Array(6);

  constructor(catalogue: OrbitCatalogue, rules: SkyRules) {
    this.register = catalogue.register;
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
