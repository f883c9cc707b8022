import type { Ephemeris } from '../../parsers/rinex/navigation/ephemeris.js';
import { GlonassOrbit } from './broadcast/glonass.js';
import { KeplerOrbit } from './broadcast/kepler.js';

/** A satellite's path according to one broadcast record. */
export interface Orbit {
  readonly ephemeris: Ephemeris;
  /**
   * Writes six numbers, on the Earth-fixed axes of that instant: the position in metres, and the velocity against
   * inertial space in metres a second. The velocity serves for light time, and is good to about 1 m/s.
   */
  stateAt(gpsSeconds: number, state: Float64Array): void;
}

export function orbitOf(record: Ephemeris): Orbit {
  return record.model === 'kepler' ? new KeplerOrbit(record) : new GlonassOrbit(record);
}
