import { type System, systemOf } from '../../parsers/gnss/satellites.js';
import { describeSpan, startOfDay } from '../../parsers/gnss/time.js';
import type { Ephemeris } from '../../parsers/rinex/navigation/ephemeris.js';
import { Warnings } from '../../parsers/warnings.js';
import { BroadcastOrbits } from './broadcast/source.js';
import type { RangeOrbit } from './orbit.js';

/** Beyond this, the use of a record is counted in a warning. */
export const FRESH_AGE_S: number = 4 * 3600;

/** All broadcast records, and the choice among them. */
export class OrbitCatalogue {
  /** The satellites that have a record, in tie order. */
  readonly satellites: readonly number[];
  readonly maxAgeS: number;
  private readonly source: BroadcastOrbits;

  constructor(records: readonly Ephemeris[], maxAgeS: number, warnings: Warnings = new Warnings()) {
    this.source = new BroadcastOrbits(records, warnings);
    this.satellites = this.source.satellites;
    this.maxAgeS = maxAgeS;
  }

  /** The orbit from the record nearest in time, before or after, if it is within the greatest age. */
  orbitAt(satellite: number, gpsSeconds: number): RangeOrbit | undefined {
    const orbit = this.source.nearest(satellite, gpsSeconds);
    return orbit && orbit.ageS(gpsSeconds) <= this.maxAgeS ? orbit : undefined;
  }

  /** Whether any record of the system can serve at some time in the span. */
  serves(system: System, firstS: number, lastS: number): boolean {
    const reachS = (lastS - firstS) / 2 + this.maxAgeS;
    return this.recordsOf(system).some((records) =>
      records.some((timeS) => Math.abs(timeS - (firstS + lastS) / 2) <= reachS),
    );
  }

  /** The span of the records' times, of one system or all; undefined if there are none. */
  describeSpan(system?: System): string | undefined {
    const lists = this.recordsOf(system);
    if (lists.length === 0) return undefined;
    return describeSpan(
      Math.min(...lists.map((records) => records[0])),
      Math.max(...lists.map((records) => records[records.length - 1])),
    );
  }

  /** The start of the day that most records fall on. */
  busiestDayS(): number {
    const counts = new Map<number, number>();
    for (const toeGpsSeconds of this.recordsOf().flat()) {
      counts.set(startOfDay(toeGpsSeconds), (counts.get(startOfDay(toeGpsSeconds)) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0][0];
  }

  private recordsOf(system?: System): (readonly number[])[] {
    return this.satellites
      .filter((satellite) => system === undefined || systemOf(satellite) === system)
      .map((satellite) => this.source.timesOf(satellite));
  }
}
