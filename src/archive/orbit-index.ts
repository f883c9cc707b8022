// Finds orbit files by day. What is asked for each station is worked out once a day, so that pairing grows linearly.
import { dirname } from 'node:path';
import type { System } from '../../parsers/gnss/satellites.js';
import { DAY_S } from '../../parsers/gnss/time.js';
import { groupBy } from '../base/group-by.js';
import { stationKey, stationName } from '../observations/station.js';
import { forEachHour, weightWithin } from './coverage.js';
import { type FoundFile, placeOf } from './find.js';
import type { OrbitProbe } from './probe.js';

export type OrbitFile = FoundFile & OrbitProbe;

/** Whole hours since the GPS epoch, both ends included. */
export interface Hours {
  readonly firstH: number;
  readonly lastH: number;
}

/** What a file offers of one system over some hours. */
export interface Offer {
  readonly file: OrbitFile;
  readonly weight: number;
  /** A bit for each of the hours that has a record near it. */
  readonly hourBits: number;
}

/** A record counts as covering the hours this near it. */
const REACH_H = 2;

/** The station that a file's name speaks of. */
export function nameOf(file: FoundFile): string {
  return stationName({ marker: '', file: placeOf(file).replaceAll('\\', '/') });
}

export function offerOf(file: OrbitFile, system: System, { firstH, lastH }: Hours): Offer {
  let hourBits = 0;
  forEachHour(file.coverage[system], (hour) => {
    for (let near = Math.max(firstH, hour - REACH_H); near <= Math.min(lastH, hour + REACH_H); near++) {
      hourBits |= 1 << (near - firstH);
    }
  });
  return { file, weight: weightWithin(file.coverage[system], firstH - REACH_H, lastH + REACH_H), hourBits };
}

/** Whether the day holds a fair part of the file's records, and not just the few that spill over midnight. */
function isOfDay({ coverage }: OrbitFile, dayS: number): boolean {
  const lists = Object.values(coverage);
  const [fromH, toH] = [dayS / 3600, (dayS + DAY_S) / 3600 - 1];
  const total = (from: number, to: number): number =>
    lists.reduce((sum, list) => sum + weightWithin(list, from, to), 0);
  const reachesMidday =
    total(fromH + 4, toH - 4) > 0 &&
    total(fromH, toH) >= 0.5 * Math.max(total(fromH - 24, fromH - 1), total(toH + 1, toH + 24));
  return reachesMidday || total(fromH, toH) >= 0.5 * total(Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY);
}

function fullestFirst<Weighed extends Omit<Offer, 'hourBits'>>(offers: readonly Weighed[]): Weighed[] {
  const systemsOf = ({ file }: Weighed): number => Object.keys(file.coverage).length;
  return offers.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight || systemsOf(b) - systemsOf(a));
}

function remembered<Value>(known: Map<string, Value>, key: string, compute: () => Value): Value {
  if (!known.has(key)) known.set(key, compute());
  return known.get(key) as Value;
}

/** Files of one kind, by the days on which they have records. */
export function byDayOfRecords(files: readonly OrbitFile[]): Map<number, OrbitFile[]> {
  return groupBy(files, ({ coverage }) => {
    const days = new Set<number>();
    for (const list of Object.values(coverage)) forEachHour(list, (hour) => days.add(Math.floor(hour / 24)));
    return [...days];
  });
}

/** The orbit files of one kind, as the stations of one day see them. */
export class DayOrbits {
  readonly byName: ReadonlyMap<string, OrbitFile[]>;
  readonly byFolder: ReadonlyMap<string, OrbitFile[]>;
  private readonly byDay: ReadonlyMap<number, readonly OrbitFile[]>;
  private readonly files: readonly OrbitFile[];
  private readonly ofStations: ReadonlySet<OrbitFile>;
  private readonly offers: Map<string, { distinct: Offer[]; merged: Offer | undefined }> = new Map();
  private readonly fullest: Map<string, OrbitFile | undefined> = new Map();

  /** `stations` are the names of those that observed on the day. */
  constructor(byDay: ReadonlyMap<number, readonly OrbitFile[]>, dayS: number, stations: readonly string[]) {
    this.byDay = byDay;
    this.files = (byDay.get(dayS / DAY_S) ?? []).filter((file) => isOfDay(file, dayS));
    this.byName = groupBy(this.files, (file) => [stationKey(nameOf(file))]);
    this.byFolder = groupBy(this.files, (file) => [dirname(placeOf(file))]);
    this.ofStations = new Set(stations.flatMap((station) => this.byName.get(stationKey(station)) ?? []));
  }

  /**
   * `distinct` has the fullest file for each pattern of hours, fullest first. `merged` is the fullest file that bears
   * no station's name.
   */
  offersOf(system: System, hours: Hours): { distinct: readonly Offer[]; merged: Offer | undefined } {
    return remembered(this.offers, `${system} ${hours.firstH} ${hours.lastH}`, () => {
      const offers = fullestFirst(this.files.map((file) => offerOf(file, system, hours)));
      return {
        distinct: [...groupBy(offers, ({ hourBits }) => [hourBits]).values()].map(([first]) => first),
        merged: offers.find(({ file }) => !this.ofStations.has(file)),
      };
    });
  }

  /** On either side of the hours, the fullest file of the nearest day that has one. */
  nearestAround(system: System, { firstH, lastH }: Hours, maxAgeHours: number): OrbitFile[] {
    const reachH = Math.ceil(maxAgeHours);
    const nearest = (edgeH: number, direction: number): OrbitFile[] => {
      for (let nearH = 0; nearH < reachH; nearH += 24) {
        const ends = [nearH, Math.min(reachH, nearH + 24)].map((h) => edgeH + direction * h);
        const fullest = this.fullestWithin(system, Math.min(...ends), Math.max(...ends));
        if (fullest) return [fullest];
      }
      return [];
    };
    return [...nearest(firstH, -1), ...nearest(lastH, 1)];
  }

  private fullestWithin(system: System, fromH: number, toH: number): OrbitFile | undefined {
    return remembered(this.fullest, `${system} ${fromH} ${toH}`, () => {
      const files = [fromH, toH].flatMap((hour) => this.byDay.get(Math.floor(hour / 24)) ?? []);
      const weighed = files.map((file) => ({ file, weight: weightWithin(file.coverage[system], fromH, toH) }));
      return fullestFirst(weighed)[0]?.file;
    });
  }
}
