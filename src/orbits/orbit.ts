export type OrbitKind = 'broadcast' | 'precise' | 'almanac' | 'elements' | 'walker';

/** A satellite's path according to one record. A source gives the same object each time that it picks the record. */
export interface Orbit {
  readonly kind: OrbitKind;
  readonly isHealthy: boolean;
  /** Where the record was read, as a warning's first place: `file:line`, or a file. */
  readonly origin: string;
  /** How far the time is from the record's own, before or after: never negative. */
  ageS(gpsSeconds: number): number;
  /**
   * Writes six numbers, on the Earth-fixed axes of that instant: the position in metres, and the velocity against
   * inertial space in metres a second. The velocity serves for light time, and is good to about 1 m/s.
   */
  stateAt(gpsSeconds: number, state: Float64Array): void;
}

/** An orbit with a clock, which a pseudorange can be compared with. Signals are those of `parsers/gnss/signals.ts`. */
export interface RangeOrbit extends Orbit {
  /**
   * Writes the state as `stateAt` does, and returns how far the satellite's clock is ahead of its system's time, in
   * seconds, with the relativistic term. Corrected range = pseudorange + c × (clock − group delay).
   */
  rangeStateAt(gpsSeconds: number, state: Float64Array): number;
  /** The signal's delay against the clock. 0 where the record gives none. */
  groupDelayS(signal: number): number;
  /** NaN for a band that the system does not have. */
  carrierHz(signal: number): number;
}

export function hasClock(orbit: Orbit): orbit is RangeOrbit {
  return 'rangeStateAt' in orbit;
}
