import { describeSpan, startOfDay } from '../../parsers/gnss/time.js';
import type { Orbit, OrbitKind, RangeOrbit } from './orbit.js';
import { REACH_S } from './precise/clock.js';
import { type Register, RINEX_REGISTER } from './register.js';
import type { OrbitSource } from './source.js';

/** Up to this age a broadcast record comes before every other source. Beyond it, its use is counted in a warning. */
export const FRESH_AGE_S: number = 4 * 3600;

/** The order of preference, and the age up to which each kind comes before a nearer orbit of a later kind. */
const PRECEDENCE: readonly (readonly [kind: OrbitKind, freshAgeS: number])[] = [
  ['broadcast', FRESH_AGE_S],
  ['precise', REACH_S],
  ['almanac', 0],
  ['elements', 0],
  ['walker', 0],
];

/** What is found wrong in one source. */
export interface Rejection {
  readonly kind: OrbitKind;
  readonly orbits: ReadonlySet<Orbit>;
  /** Those for which no record of the source is to be used. */
  readonly satellites: ReadonlySet<number>;
}

interface Entry {
  readonly source: OrbitSource;
  readonly freshAgeS: number;
  readonly maxAgeS: number;
}

function withoutSatellites(source: OrbitSource, barred: ReadonlySet<number>): OrbitSource {
  if (barred.size === 0) return source;
  return {
    kind: source.kind,
    satellites: source.satellites.filter((satellite) => !barred.has(satellite)),
    nearest: (satellite, gpsSeconds) => (barred.has(satellite) ? undefined : source.nearest(satellite, gpsSeconds)),
    forRange: (satellite, gpsSeconds) => (barred.has(satellite) ? undefined : source.forRange(satellite, gpsSeconds)),
    timesOf: (satellite) => (barred.has(satellite) ? [] : source.timesOf(satellite)),
    without: (rejected) => withoutSatellites(source.without?.(rejected) ?? source, barred),
  };
}

/** All the sources of orbits, and the choice among them. */
export class OrbitCatalogue {
  readonly register: Register;
  /** The satellites that have a record, in tie order. */
  readonly satellites: readonly number[];
  private readonly maxAgeS: number;
  private readonly almanacMaxAgeS: number;
  private readonly entries: readonly Entry[];
  private readonly entriesBySatellite: readonly (readonly Entry[])[];

  /** An almanac's own time lies days after its issue, so it may be allowed a greater age. */
  constructor(
    sources: readonly OrbitSource[],
    maxAgeS: number,
    almanacMaxAgeS: number = maxAgeS,
    register: Register = RINEX_REGISTER,
  ) {
    this.register = register;
    const bySatellite = register.names.map((): Entry[] => []);
    this.entries = PRECEDENCE.flatMap(([kind, freshAgeS]) =>
      sources
        .filter((source) => source.kind === kind)
        .map((source) => ({ source, freshAgeS, maxAgeS: kind === 'almanac' ? almanacMaxAgeS : maxAgeS })),
    );
    for (const entry of this.entries)
      for (const satellite of entry.source.satellites) bySatellite[satellite].push(entry);
    this.entriesBySatellite = bySatellite;
    this.satellites = [...bySatellite.keys()].filter((satellite) => bySatellite[satellite].length > 0);
    this.maxAgeS = maxAgeS;
    this.almanacMaxAgeS = almanacMaxAgeS;
  }

  /** For a direction: a fresh broadcast record, else SP3, else the nearest in time within the greatest age. */
  orbitAt(satellite: number, gpsSeconds: number): Orbit | undefined {
    const entries = this.entriesBySatellite[satellite];
    let nearest: Orbit | undefined;
    let nearestAgeS = Number.POSITIVE_INFINITY;
    for (let i = 0; i < entries.length; i++) {
      const { source, freshAgeS, maxAgeS } = entries[i];
      const orbit = source.nearest(satellite, gpsSeconds);
      if (orbit === undefined) continue;
      const ageS = orbit.ageS(gpsSeconds);
      if (ageS > maxAgeS) continue;
      if (ageS <= freshAgeS) return orbit;
      if (ageS < nearestAgeS) {
        nearest = orbit;
        nearestAgeS = ageS;
      }
    }
    return nearest;
  }

  /** For a pseudorange, healthy or not: a broadcast record meant for that time, else SP3 with a clock. */
  rangeOrbitAt(satellite: number, gpsSeconds: number): RangeOrbit | undefined {
    const entries = this.entriesBySatellite[satellite];
    for (let i = 0; i < entries.length; i++) {
      const orbit = entries[i].source.forRange(satellite, gpsSeconds);
      if (orbit !== undefined) return orbit;
    }
    return undefined;
  }

  /** Another catalogue, in which twins, neighbours and other sources take the place of what is rejected. */
  without({ kind, orbits, satellites }: Rejection): OrbitCatalogue {
    const sources = this.entries.map(({ source }) =>
      source.kind === kind ? withoutSatellites(source.without?.(orbits) ?? source, satellites) : source,
    );
    return new OrbitCatalogue(sources, this.maxAgeS, this.almanacMaxAgeS, this.register);
  }

  withoutSatellites(satellites: readonly number[]): OrbitCatalogue {
    if (satellites.length === 0) return this;
    const sources = this.entries.map(({ source }) => withoutSatellites(source, new Set(satellites)));
    return new OrbitCatalogue(sources, this.maxAgeS, this.almanacMaxAgeS, this.register);
  }

  /** Whether any record of the system can serve at some time in the span. */
  serves(system: string, firstS: number, lastS: number): boolean {
    return this.satellitesOf(system).some((satellite) =>
      this.entriesBySatellite[satellite].some(({ source, maxAgeS }) => {
        const ageS = source.nearest(satellite, (firstS + lastS) / 2)?.ageS((firstS + lastS) / 2);
        return ageS !== undefined && ageS <= (lastS - firstS) / 2 + maxAgeS;
      }),
    );
  }

  has(kind: OrbitKind): boolean {
    return this.entries.some(({ source }) => source.kind === kind);
  }

  /** The span of the records' times, of one system and kind or all; undefined if there are none. */
  describeSpan(system?: string, kind?: OrbitKind): string | undefined {
    const entries = this.entries.filter(({ source }) => (kind ?? source.kind) === source.kind);
    const lists = this.timesOf(entries, system);
    if (lists.length === 0) return undefined;
    return describeSpan(
      lists.reduce((firstS, timesS) => Math.min(firstS, timesS[0]), Number.POSITIVE_INFINITY),
      lists.reduce((lastS, timesS) => Math.max(lastS, timesS[timesS.length - 1]), 0),
    );
  }

  /** The greatest age at which the sources at hand serve, such as `24 h`. */
  describeMaxAge(): string {
    const [usual = this.maxAgeS, almanac] = new Set(this.entries.map(({ maxAgeS }) => maxAgeS));
    return `${usual / 3600} h${almanac === undefined ? '' : ` (${almanac / 3600} h for an almanac)`}`;
  }

  /** The start of the day that most records of the first source in the order of preference fall on. */
  busiestDayS(): number {
    const counts = new Map<number, number>();
    for (const timeS of this.timesOf(this.entries.slice(0, 1)).flat()) {
      counts.set(startOfDay(timeS), (counts.get(startOfDay(timeS)) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0][0];
  }

  private satellitesOf(system: string | undefined): number[] {
    const { groups, groupOf } = this.register;
    return this.satellites.filter((satellite) => system === undefined || groups[groupOf[satellite]] === system);
  }

  private timesOf(entries: readonly Entry[], system?: string): (readonly number[])[] {
    return this.satellitesOf(system)
      .flatMap((satellite) => entries.map(({ source }) => source.timesOf(satellite)))
      .filter((timesS) => timesS.length > 0);
  }
}
