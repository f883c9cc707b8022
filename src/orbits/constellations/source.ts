import type { Orbit, OrbitKind } from '../orbit.js';
import type { Register } from '../register.js';
import type { OrbitSource } from '../source.js';

/** The orbit of a satellite that RINEX has no name for. It gives directions and no ranges. */
export interface ConstellationOrbit extends Orbit {
  /** GPS seconds. */
  readonly epochS: number;
  /** False once the satellite has come down, or its theory has broken down. */
  isAloftAt(gpsSeconds: number): boolean;
}

/** Each satellite's orbits, in the order of their epochs. */
export type OrbitsByName = ReadonlyMap<string, readonly ConstellationOrbit[]>;

/** Of some orbits in the order of their epochs, the nearest in time; of two equally near, the later. */
export function nearestOrbit(orbits: readonly ConstellationOrbit[], gpsSeconds: number): ConstellationOrbit {
  let at = 0;
  while (at + 1 < orbits.length && orbits[at + 1].ageS(gpsSeconds) <= orbits[at].ageS(gpsSeconds)) at++;
  return orbits[at];
}

export class ConstellationOrbits implements OrbitSource {
  readonly kind: OrbitKind;
  readonly satellites: readonly number[];
  /** By satellite. */
  private readonly orbits: readonly (readonly ConstellationOrbit[] | undefined)[];

  constructor(kind: OrbitKind, byName: OrbitsByName, { names }: Register) {
    this.kind = kind;
    this.orbits = names.map((name) => byName.get(name));
    this.satellites = [...names.keys()].filter((satellite) => this.orbits[satellite]);
  }

  nearest(satellite: number, gpsSeconds: number): Orbit | undefined {
    const own = this.orbits[satellite];
    const orbit = own && nearestOrbit(own, gpsSeconds);
    return orbit?.isAloftAt(gpsSeconds) ? orbit : undefined;
  }

  forRange(): undefined {
    return undefined;
  }

  timesOf(satellite: number): readonly number[] {
    return this.orbits[satellite]?.map(({ epochS }) => epochS) ?? [];
  }
}
