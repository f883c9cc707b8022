import { SATELLITE_ID_COUNT } from '../../../parsers/gnss/satellites.js';
import type { Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import { Warnings } from '../../../parsers/warnings.js';
import type { Orbit, OrbitKind, RangeOrbit } from '../orbit.js';
import type { OrbitSource } from '../source.js';
import { withoutImpostors } from './consistency.js';
import { withoutMisinclined } from './inclination.js';
import { MotionCache, RecordOrbit } from './record-orbit.js';
import { Timeline } from './timeline.js';
import { byTimeAndPreference, reportHealthTwins } from './twins.js';

/** All broadcast records that pass the checks among themselves, and the choice among them. */
export class BroadcastOrbits implements OrbitSource {
  readonly kind: OrbitKind = 'broadcast';
  satellites: readonly number[] = [];
  private timelines: readonly (Timeline | undefined)[] = [];

  constructor(ephemerides: readonly Ephemeris[], warnings: Warnings = new Warnings()) {
    const cache = new MotionCache();
    const bySatellite = Array.from({ length: SATELLITE_ID_COUNT }, (): RecordOrbit[] => []);
    for (const record of withoutMisinclined(ephemerides, warnings)) {
      bySatellite[record.satellite].push(new RecordOrbit(record, cache));
    }
    for (const own of bySatellite) own.sort((a, b) => byTimeAndPreference(a.record, b.record));
    const kept = withoutImpostors(bySatellite, warnings);
    for (const own of kept) {
      reportHealthTwins(own, warnings);
      for (const orbit of own) orbit.lenders = own;
    }
    this.hold(kept);
  }

  nearest(satellite: number, gpsSeconds: number): RangeOrbit | undefined {
    return this.timelines[satellite]?.nearest(gpsSeconds);
  }

  forRange(satellite: number, gpsSeconds: number): RangeOrbit | undefined {
    return this.timelines[satellite]?.forRange(gpsSeconds);
  }

  timesOf(satellite: number): readonly number[] {
    return this.timelines[satellite]?.times ?? [];
  }

  without(rejected: ReadonlySet<Orbit>): BroadcastOrbits {
    const rest = new BroadcastOrbits([]);
    rest.hold(this.timelines.map((timeline) => timeline?.without(rejected) ?? []));
    return rest;
  }

  private hold(bySatellite: readonly (readonly RecordOrbit[])[]): void {
    this.timelines = bySatellite.map((orbits) => (orbits.length > 0 ? new Timeline(orbits) : undefined));
    this.satellites = [...bySatellite.keys()].filter((satellite) => this.timelines[satellite]);
  }
}
