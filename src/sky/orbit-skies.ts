import { modelledCn0DbHz } from '../../algorithms/core/noise.js';
import { RAD_PER_DEG } from '../../parsers/gnss/coordinates.js';
import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { LocalFrame } from '../base/geodesy.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import type { Orbit } from '../orbits/orbit.js';
import type { Register } from '../orbits/register.js';
import { Sighting, SkyFiller, type SkyRules } from './filler.js';
import { RiseWatch } from './rise-watch.js';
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
  protected readonly state: Float64Array = new Float64Array(6);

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
    if (orbit !== undefined) {
      this.aimAlong(satellite, orbit, gpsSeconds, frame);
      return true;
    }
    sighting.satellite = satellite;
    sighting.orbit = undefined;
    sighting.status = NO_EPHEMERIS;
    this.filler.lacksOrbit(satellite);
    return false;
  }

  protected aimAlong(satellite: number, orbit: Orbit, gpsSeconds: number, frame: LocalFrame): void {
    const { sighting } = this;
    sighting.satellite = satellite;
    sighting.orbit = orbit;
    sighting.status = orbit.isHealthy ? USABLE : UNHEALTHY;
    orbit.stateAt(gpsSeconds, this.state);
    frame.lookAt(this.state, this.direction);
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
  /** The chosen systems' satellites: those with RINEX names, and then those of constellations, of which few are up. */
  private readonly named: readonly number[];
  private readonly others: Uint32Array;
  /** For each of `others`, its orbit if one serves the whole timetable. Looking it up costs as much as SGP4. */
  private readonly onlyOrbits: readonly (Orbit | undefined)[];
  private readonly watch: RiseWatch;
  /** For each of `others`, a span in which it is known to be out of view. It saves time, and changes no sky. */
  private readonly hiddenFromS: Float64Array;
  private readonly hiddenToS: Float64Array;

  constructor(catalogue: OrbitCatalogue, rules: SkyRules, timetable: Timetable, frame: LocalFrame) {
    super(catalogue, rules);
    this.epochCount = timetable.epochCount;
    this.timetable = timetable;
    this.frame = frame;
    this.lowestUp = Math.sin(Math.min(0, rules.maskDeg) * RAD_PER_DEG);
    const chosen = catalogue.satellites.filter((satellite) => this.filler.admits(satellite));
    this.named = chosen.filter((satellite) => satellite < SATELLITE_ID_COUNT);
    this.others = Uint32Array.from(chosen.slice(this.named.length));
    this.onlyOrbits = Array.from(this.others, (satellite) => {
      const [first, last] = [0, this.epochCount - 1].map((index) => catalogue.orbitAt(satellite, this.timeAt(index)));
      return first === last ? first : undefined;
    });
    this.watch = new RiseWatch(frame.originM, Math.min(0, rules.maskDeg));
    this.hiddenFromS = new Float64Array(this.others.length);
    this.hiddenToS = new Float64Array(this.others.length);
  }

  timeAt(index: number): number {
    return this.timetable.firstS + index * this.timetable.intervalS;
  }

  skyAt(index: number): Sky {
    const { filler, others, hiddenFromS, hiddenToS } = this;
    const gpsSeconds = this.timeAt(index);
    filler.begin(gpsSeconds);
    for (const satellite of this.named) if (this.aim(satellite, gpsSeconds, this.frame)) this.addIfUp();
    for (let at = 0; at < others.length; at++) {
      if (gpsSeconds >= hiddenToS[at] || gpsSeconds < hiddenFromS[at]) this.lookFor(at, gpsSeconds);
    }
    return filler.sky;
  }

  private addIfUp(): boolean {
    const { sighting, direction } = this;
    if (!(direction[2] >= this.lowestUp)) return false;
    sighting.pointAlong(direction);
    sighting.cn0DbHz = modelledCn0DbHz(direction[2]);
    this.filler.add(sighting);
    return true;
  }

  /** One without an orbit is passed over: elements are judged when a plan is prepared. */
  private lookFor(at: number, gpsSeconds: number): void {
    const { catalogue } = this;
    const satellite = this.others[at];
    const orbit = this.onlyOrbits[at] ?? catalogue.orbitAt(satellite, gpsSeconds);
    if (orbit === undefined) return;
    this.aimAlong(satellite, orbit, gpsSeconds, this.frame);
    if (this.addIfUp()) return;
    const toS = gpsSeconds + this.watch.hiddenForS(this.state);
    // Another set of elements may put the satellite anywhere.
    if (!(toS > gpsSeconds) || (this.onlyOrbits[at] ?? catalogue.orbitAt(satellite, toS)) !== orbit) return;
    this.hiddenFromS[at] = gpsSeconds;
    this.hiddenToS[at] = toS;
  }
}
