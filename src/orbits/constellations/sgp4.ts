// Orbits from mean elements, by satellite.js's SGP4.

import type { SatRec } from 'satellite.js';
import { EQUATOR_RADIUS_M } from '../../../parsers/gnss/constants.js';
import { DAY_S, formatGpsTime, utcToGpsSeconds } from '../../../parsers/gnss/time.js';
import type { ElementSet } from '../../../parsers/orbits/elements.js';
import type { ConstellationOrbit } from './source.js';

type Library = Pick<typeof import('satellite.js'), 'json2satrec' | 'sgp4' | 'gstime'>;

const JULIAN_DAY_OF_GPS_EPOCH = 2_444_244.5;
/** In Earth radii. Nothing makes another turn from 80 km. */
const LOWEST_PERIGEE: number = 1 + 80_000 / EQUATOR_RADIUS_M;
/**
 * SGP4 has drag scale the root of the orbit's size by a polynomial in time. A low satellite is down before that is 5%
 * from 1. Farther out the polynomial runs away, and even brings the satellite back up.
 */
const MOST_SHRINKAGE = 0.05;
/** A set's life is searched in steps of at least this, and of this share of the age. */
const LIFE_STEP_S: number = DAY_S / 2;
const LIFE_STEP_SHARE = 0.1;

/** SGP4, and the turn from its axes (TEME) to the Earth's, which all satellites of an epoch share. */
export class Sgp4 {
  readonly library: Library;
  sinSidereal: number = 0;
  cosSidereal: number = 1;
  private gpsSeconds: number = Number.NaN;

  private constructor({ json2satrec, sgp4, gstime }: Library) {
    this.library = { json2satrec, sgp4, gstime };
  }

  static async load(): Promise<Sgp4> {
    return new Sgp4(await import('satellite.js'));
  }

  /** UTC stands in for UT1, which moves a low satellite by 450 m at most. */
  turnTo(gpsSeconds: number): void {
    if (gpsSeconds === this.gpsSeconds) return;
    const leapS = utcToGpsSeconds(gpsSeconds) - gpsSeconds;
    const siderealRad = this.library.gstime(JULIAN_DAY_OF_GPS_EPOCH + (gpsSeconds - leapS) / DAY_S);
    this.gpsSeconds = gpsSeconds;
    this.sinSidereal = Math.sin(siderealRad);
    this.cosSidereal = Math.cos(siderealRad);
  }
}

/** How far from its epoch a set is known to hold, in one direction of time. */
interface Reach {
  readonly sign: number;
  holdsForS: number;
  hasEnded: boolean;
}

export class ElementOrbit implements ConstellationOrbit {
  readonly kind = 'elements';
  readonly isHealthy: boolean = true;
  readonly origin: string;
  readonly epochS: number;
  private readonly set: ElementSet;
  private readonly theory: Sgp4;
  private record: SatRec | undefined;
  private readonly before: Reach = { sign: -1, holdsForS: -1, hasEnded: false };
  private readonly after: Reach = { sign: 1, holdsForS: -1, hasEnded: false };

  constructor(set: ElementSet, theory: Sgp4) {
    this.origin = set.origin;
    this.epochS = utcToGpsSeconds(set.epochUtcS);
    this.set = set;
    this.theory = theory;
  }

  ageS(gpsSeconds: number): number {
    return Math.abs(gpsSeconds - this.epochS);
  }

  /** The steps do not depend on the time asked for, so neither does the end that they find. */
  isAloftAt(gpsSeconds: number): boolean {
    const reach = gpsSeconds < this.epochS ? this.before : this.after;
    const ageS = this.ageS(gpsSeconds);
    while (ageS > reach.holdsForS && !reach.hasEnded) this.extend(reach);
    return ageS <= reach.holdsForS;
  }

  /** NaN where SGP4 gives nothing. */
  stateAt(gpsSeconds: number, state: Float64Array): void {
    const { theory } = this;
    const result = theory.library.sgp4(this.satrec(), (gpsSeconds - this.epochS) / 60);
    if (!result) {
      state.fill(Number.NaN);
      return;
    }
    theory.turnTo(gpsSeconds);
    const { sinSidereal, cosSidereal } = theory;
    for (let at = 0; at < 6; at += 3) {
      const { x, y, z } = at === 0 ? result.position : result.velocity;
      state[at] = 1000 * (x * cosSidereal + y * sinSidereal);
      state[at + 1] = 1000 * (y * cosSidereal - x * sinSidereal);
      state[at + 2] = 1000 * z;
    }
  }

  private extend(reach: Reach): void {
    const { sign, holdsForS } = reach;
    let nextS = holdsForS < 0 ? 0 : holdsForS + Math.max(LIFE_STEP_S, LIFE_STEP_SHARE * holdsForS);
    reach.hasEnded = !this.holdsAt(sign * nextS);
    if (!reach.hasEnded) reach.holdsForS = nextS;
    while (nextS - reach.holdsForS > 1) {
      const middleS = (reach.holdsForS + nextS) / 2;
      if (this.holdsAt(sign * middleS)) reach.holdsForS = middleS;
      else nextS = middleS;
    }
  }

  private holdsAt(sinceS: number): boolean {
    const record = this.satrec();
    const mean = this.theory.library.sgp4(record, sinceS / 60)?.meanElements;
    return !!mean && mean.am * (1 - mean.em) > LOWEST_PERIGEE && Math.abs(record.tempa - 1) < MOST_SHRINKAGE;
  }

  private satrec(): SatRec {
    const { set } = this;
    this.record ??= this.theory.library.json2satrec({
      OBJECT_NAME: '',
      OBJECT_ID: '',
      NORAD_CAT_ID: set.catalogueNumber,
      ELEMENT_SET_NO: 0,
      EPOCH: formatGpsTime(set.epochUtcS),
      MEAN_MOTION: set.meanMotionRevPerDay,
      ECCENTRICITY: set.eccentricity,
      INCLINATION: set.inclinationDeg,
      RA_OF_ASC_NODE: set.nodeDeg,
      ARG_OF_PERICENTER: set.perigeeDeg,
      MEAN_ANOMALY: set.meanAnomalyDeg,
      BSTAR: set.dragPerEarthRadius,
      // SGP4 does not read these.
      MEAN_MOTION_DOT: 0,
      MEAN_MOTION_DDOT: 0,
    });
    return this.record;
  }
}
