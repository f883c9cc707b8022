import { type System, systemOf } from '../../../parsers/gnss/satellites.js';
import { type Ephemeris, isModernMessage } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { Orbit } from '../orbit.js';
import type { RecordOrbit } from './record-orbit.js';
import { isSameOrbit } from './twins.js';

const HOUR_S = 3600;
/** A modern message gives a direction only this far from every legacy record. */
const HOLE_S: number = 4 * HOUR_S;

/** How long before and after its toe a record serves for ranges, unless it states a longer fit interval. */
const RANGE_SPANS_S: Readonly<Record<System, readonly [number, number]>> = {
  G: [2 * HOUR_S, 2 * HOUR_S],
  R: [HOUR_S / 2, HOUR_S / 2],
  // Galileo fits its orbits from toe onward, and BeiDou's too hold longer after toe than before.
  E: [HOUR_S, 3.5 * HOUR_S],
  C: [1.5 * HOUR_S, 2.5 * HOUR_S],
  J: [2 * HOUR_S, 2 * HOUR_S],
  I: [2 * HOUR_S, 2 * HOUR_S],
};
/** So that an epoch at the very edge keeps its record, whether it is timed at sending or at reception. */
const EDGE_S = 1;

/** How far before (0) or after (1) its toe a record is meant for. */
function reachS(record: Ephemeris, side: 0 | 1): number {
  const statedS = record.model === 'kepler' ? record.fitIntervalS / 2 : 0;
  return Math.max(RANGE_SPANS_S[systemOf(record.satellite)][side], statedS) + EDGE_S;
}

/** Orbits in time order, one a time. */
class RecordSeries {
  readonly orbits: readonly RecordOrbit[];
  readonly times: readonly number[];
  private readonly reachesBeforeS: readonly number[];
  private readonly reachesAfterS: readonly number[];
  /** The last answer of `countUpTo`, which is usually the next. */
  private count: number = 0;

  constructor(orbits: readonly RecordOrbit[]) {
    this.orbits = orbits.filter(
      ({ record }, i) => i === 0 || record.toeGpsSeconds !== orbits[i - 1].record.toeGpsSeconds,
    );
    this.times = this.orbits.map(({ record }) => record.toeGpsSeconds);
    this.reachesBeforeS = this.orbits.map(({ record }) => reachS(record, 0));
    this.reachesAfterS = this.orbits.map(({ record }) => reachS(record, 1));
  }

  /** Of two equally near, the later. */
  nearest(gpsSeconds: number): RecordOrbit | undefined {
    const { times, orbits } = this;
    if (times.length === 0) return undefined;
    const next = this.countUpTo(gpsSeconds);
    const isNextNearer = next === 0 || (next < times.length && 2 * gpsSeconds >= times[next - 1] + times[next]);
    return orbits[isNextNearer ? next : next - 1];
  }

  /**
   * Of the records on either side that are meant for the time: the nearer, or where the past is preferred the one
   * before, unless only the other is healthy.
   */
  fitting(gpsSeconds: number, prefersPast: boolean): RecordOrbit | undefined {
    const { times, orbits } = this;
    const next = this.countUpTo(gpsSeconds);
    const before =
      next > 0 && gpsSeconds - times[next - 1] <= this.reachesAfterS[next - 1] ? orbits[next - 1] : undefined;
    if (next === times.length) return before;
    if (before && 2 * gpsSeconds < times[next - 1] + times[next]) return before;
    if (before && prefersPast && (before.isHealthy || !orbits[next].isHealthy)) return before;
    return times[next] - gpsSeconds <= this.reachesBeforeS[next] ? orbits[next] : before;
  }

  /** How many records have a time no later than this one. */
  private countUpTo(gpsSeconds: number): number {
    const { times, count } = this;
    if ((count === 0 || times[count - 1] <= gpsSeconds) && (count === times.length || gpsSeconds < times[count])) {
      return count;
    }
    let low = 0;
    for (let high = times.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (times[middle] <= gpsSeconds) low = middle + 1;
      else high = middle;
    }
    this.count = low;
    return low;
  }
}

function isLegacy({ record }: RecordOrbit): boolean {
  return !isModernMessage(record.message);
}

/** BeiDou's CNV3 has no delay for B1, which may be 14 m. */
function givesRanges({ record }: RecordOrbit): boolean {
  return !Number.isNaN(record.clockBiasS) && record.message !== 'CNV3';
}

/** One satellite's orbits, and which serves when. Modern messages only fill holes, so that health does not flip. */
export class Timeline {
  /** In the order of `byTimeAndPreference`, twins included. */
  private readonly all: readonly RecordOrbit[];
  private readonly forDirections: RecordSeries;
  private readonly legacyForRanges: RecordSeries;
  private readonly modernForRanges: RecordSeries;
  private readonly prefersPast: boolean;

  constructor(all: readonly RecordOrbit[]) {
    const legacy = new RecordSeries(all.filter(isLegacy));
    const isInHole = ({ record: { toeGpsSeconds } }: RecordOrbit): boolean =>
      (legacy.nearest(toeGpsSeconds)?.ageS(toeGpsSeconds) ?? Number.POSITIVE_INFINITY) > HOLE_S;
    this.all = all;
    this.forDirections = new RecordSeries(all.filter((orbit) => isLegacy(orbit) || isInHole(orbit)));
    this.legacyForRanges = new RecordSeries(all.filter((orbit) => givesRanges(orbit) && isLegacy(orbit)));
    this.modernForRanges = new RecordSeries(all.filter((orbit) => givesRanges(orbit) && !isLegacy(orbit)));
    this.prefersPast = systemOf(all[0].record.satellite) === 'E';
  }

  get times(): readonly number[] {
    return this.forDirections.times;
  }

  nearest(gpsSeconds: number): RecordOrbit | undefined {
    return this.forDirections.nearest(gpsSeconds);
  }

  forRange(gpsSeconds: number): RecordOrbit | undefined {
    return (
      this.legacyForRanges.fitting(gpsSeconds, this.prefersPast) ?? this.modernForRanges.fitting(gpsSeconds, false)
    );
  }

  /** The other orbits. A rejected record's exact copies go with it. */
  without(rejected: ReadonlySet<Orbit>): RecordOrbit[] {
    const own = this.all.filter((orbit) => rejected.has(orbit));
    return this.all.filter(
      ({ record }) =>
        !own.some((it) => isSameOrbit(it.record, record) && Object.is(it.record.clockBiasS, record.clockBiasS)),
    );
  }
}
