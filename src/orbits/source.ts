import type { Orbit, OrbitKind, RangeOrbit } from './orbit.js';

/** The orbits of one kind, and the choice among a satellite's records. */
export interface OrbitSource {
  readonly kind: OrbitKind;
  /** The satellites that have a record, in tie order. */
  readonly satellites: readonly number[];
  /** The orbit for a direction: that of the record nearest in time, however old, and healthy or not. */
  nearest(satellite: number, gpsSeconds: number): Orbit | undefined;
  /** The orbit for a pseudorange, healthy or not: only from a record that is meant for that time. */
  forRange(satellite: number, gpsSeconds: number): RangeOrbit | undefined;
  /** The times of the satellite's records, in order; empty if it has none. */
  timesOf(satellite: number): readonly number[];
  /** The same source as if these orbits' records had never been read, so that a twin or a neighbour takes over. */
  without?(rejected: ReadonlySet<Orbit>): OrbitSource;
}
