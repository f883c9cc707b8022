import { SATELLITE_ID_COUNT, type System, systemOf } from '../../parsers/gnss/satellites.js';
import { describeSpan, startOfDay } from '../../parsers/gnss/time.js';
import { type Ephemeris, isModernMessage } from '../../parsers/rinex/navigation/ephemeris.js';
import { Warnings } from '../../parsers/warnings.js';
import { withoutImpostors } from './broadcast/consistency.js';
import { type Orbit, orbitOf } from './orbit.js';

/** Beyond this, the use of a record is counted in a warning. */
export const FRESH_AGE_S: number = 4 * 3600;

function firstElement(record: Ephemeris): number {
  return record.model === 'kepler' ? record.m0Rad : record.positionM[0];
}

/** By time; for one time, I/NAV before F/NAV and unhealthy before healthy. The files' order never matters. */
function byTimeAndPreference(a: Ephemeris, b: Ephemeris): number {
  return (
    a.toeGpsSeconds - b.toeGpsSeconds ||
    Number(a.message === 'FNAV') - Number(b.message === 'FNAV') ||
    Number(a.isHealthy) - Number(b.isHealthy) ||
    firstElement(a) - firstElement(b) ||
    a.clockBiasS - b.clockBiasS
  );
}

/** The index of the record nearest in time; of two equally near, the later. */
function nearestIndex(records: readonly Ephemeris[], gpsSeconds: number): number {
  let low = 0;
  let high = records.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (2 * gpsSeconds >= records[middle].toeGpsSeconds + records[middle + 1].toeGpsSeconds) low = middle + 1;
    else high = middle;
  }
  return low;
}

function ageOfNearestS(records: readonly Ephemeris[], gpsSeconds: number): number {
  if (records.length === 0) return Number.POSITIVE_INFINITY;
  return Math.abs(records[nearestIndex(records, gpsSeconds)].toeGpsSeconds - gpsSeconds);
}

/** One record a time. Modern messages only fill holes, so that health does not flip between two kinds of message. */
function recordsInUse(all: Ephemeris[]): Ephemeris[] {
  all.sort(byTimeAndPreference);
  const legacy = all.filter(({ message }) => !isModernMessage(message));
  return all
    .filter(
      ({ message, toeGpsSeconds }) => !isModernMessage(message) || ageOfNearestS(legacy, toeGpsSeconds) > FRESH_AGE_S,
    )
    .filter((record, i, kept) => i === 0 || record.toeGpsSeconds !== kept[i - 1].toeGpsSeconds);
}

/** One satellite's records, and the orbit last asked for with the span in which it is the nearest. */
class Timeline {
  readonly records: readonly Ephemeris[];
  private orbit: Orbit | undefined = undefined;
  private fromS: number = Number.NaN;
  private untilS: number = Number.NaN;

  constructor(records: readonly Ephemeris[]) {
    this.records = records;
  }

  nearest(gpsSeconds: number): Orbit {
    return this.orbit && gpsSeconds >= this.fromS && gpsSeconds < this.untilS ? this.orbit : this.moveTo(gpsSeconds);
  }

  private moveTo(gpsSeconds: number): Orbit {
    const index = nearestIndex(this.records, gpsSeconds);
    const record = this.records[index];
    this.fromS = (record.toeGpsSeconds + (this.records[index - 1]?.toeGpsSeconds ?? Number.NEGATIVE_INFINITY)) / 2;
    this.untilS = (record.toeGpsSeconds + (this.records[index + 1]?.toeGpsSeconds ?? Number.POSITIVE_INFINITY)) / 2;
    this.orbit = orbitOf(record);
    return this.orbit;
  }
}

/** All broadcast records, and the choice among them. */
export class OrbitCatalogue {
  /** The satellites that have a record, in tie order. */
  readonly satellites: readonly number[];
  readonly maxAgeS: number;
  private readonly timelines: readonly (Timeline | undefined)[];

  constructor(records: readonly Ephemeris[], maxAgeS: number, warnings: Warnings = new Warnings()) {
    const bySatellite = Array.from({ length: SATELLITE_ID_COUNT }, (): Ephemeris[] => []);
    for (const record of records) bySatellite[record.satellite].push(record);
    this.timelines = bySatellite.map((own) =>
      own.length > 0 ? new Timeline(withoutImpostors(recordsInUse(own), warnings)) : undefined,
    );
    this.satellites = [...bySatellite.keys()].filter((satellite) => this.timelines[satellite]);
    this.maxAgeS = maxAgeS;
  }

  /** The orbit from the record nearest in time, before or after, if it is within the greatest age. */
  orbitAt(satellite: number, gpsSeconds: number): Orbit | undefined {
    const orbit = this.timelines[satellite]?.nearest(gpsSeconds);
    return orbit && Math.abs(gpsSeconds - orbit.ephemeris.toeGpsSeconds) <= this.maxAgeS ? orbit : undefined;
  }

  /** Whether any record of the system can serve at some time in the span. */
  serves(system: System, firstS: number, lastS: number): boolean {
    const reachS = (lastS - firstS) / 2 + this.maxAgeS;
    return this.recordsOf(system).some((records) => ageOfNearestS(records, (firstS + lastS) / 2) <= reachS);
  }

  /** The span of the records' times, of one system or all; undefined if there are none. */
  describeSpan(system?: System): string | undefined {
    const lists = this.recordsOf(system);
    if (lists.length === 0) return undefined;
    return describeSpan(
      Math.min(...lists.map((records) => records[0].toeGpsSeconds)),
      Math.max(...lists.map((records) => records[records.length - 1].toeGpsSeconds)),
    );
  }

  /** The start of the day that most records fall on. */
  busiestDayS(): number {
    const counts = new Map<number, number>();
    for (const { toeGpsSeconds } of this.recordsOf().flat()) {
      counts.set(startOfDay(toeGpsSeconds), (counts.get(startOfDay(toeGpsSeconds)) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0][0];
  }

  private recordsOf(system?: System): (readonly Ephemeris[])[] {
    return this.satellites
      .filter((satellite) => system === undefined || systemOf(satellite) === system)
      .map((satellite) => this.timelines[satellite]?.records ?? []);
  }
}
