import { basename, dirname } from 'node:path';
import type { System } from '../../parsers/gnss/satellites.js';
import { DAY_S } from '../../parsers/gnss/time.js';
import { fileStem, isSameStation, stationName } from '../observations/station.js';
import type { FoundFile } from './find.js';
import { groupBy } from './group-by.js';
import type { Coverage, NavigationProbe, ObservationProbe } from './probe.js';

export type NavigationFile = FoundFile & NavigationProbe;
export type ObservationFile = FoundFile & ObservationProbe;

export interface NavigationNeed {
  readonly dayS: number;
  readonly station: string;
  readonly observations: readonly ObservationFile[];
  /** The folders in which this is the only station of the day. */
  readonly ownFolders: readonly string[];
  /** From `--systems`. */
  readonly askedSystems: readonly System[] | undefined;
  readonly maxAgeHours: number;
}

/** A record counts as covering the hours this near it. */
const REACH_H = 2;

function nameOf({ path }: FoundFile): string {
  return stationName({ marker: '', file: basename(path) });
}

function weightWithin(coverage: Coverage | undefined, fromH: number, toH: number): number {
  return (coverage ?? []).reduce(
    (sum, [hour, satellites]) => (hour >= fromH && hour <= toH ? sum + satellites : sum),
    0,
  );
}

function hoursCovered(files: readonly NavigationFile[], system: System, hours: readonly number[]): number {
  const covers = ({ coverage }: NavigationFile, hour: number): boolean =>
    weightWithin(coverage[system], hour - REACH_H, hour + REACH_H) > 0;
  return hours.filter((hour) => files.some((file) => covers(file, hour))).length;
}

/** Whether the day holds a fair part of the file's records, and not just the few that spill over midnight. */
function isOfDay({ coverage }: NavigationFile, dayS: number): boolean {
  const lists = Object.values(coverage);
  const [fromH, toH] = [dayS / 3600, (dayS + DAY_S) / 3600 - 1];
  const total = (from: number, to: number): number =>
    lists.reduce((sum, list) => sum + weightWithin(list, from, to), 0);
  const reachesMidday =
    total(fromH + 4, toH - 4) > 0 &&
    total(fromH, toH) >= 0.5 * Math.max(total(fromH - 24, fromH - 1), total(toH + 1, toH + 24));
  return reachesMidday || total(fromH, toH) >= 0.5 * total(Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY);
}

/** Finds navigation files by the days on which they have records. */
export class NavigationIndex {
  private readonly byDay: Map<number, NavigationFile[]>;
  private readonly names: Map<NavigationFile, string>;

  constructor(files: readonly NavigationFile[]) {
    this.names = new Map(files.map((file) => [file, nameOf(file)]));
    this.byDay = groupBy(files, ({ coverage }) => {
      const hours = Object.values(coverage).flat();
      return [...new Set(hours.map(([hour]) => Math.floor(hour / 24)))];
    });
  }

  /**
   * The station's own files of the day. For a system that they cover for less than half the time, the fullest other
   * files, which puts a merged one first. Where even those fall short, the nearest on either side within `--max-age`.
   */
  choose(need: NavigationNeed): NavigationFile[] {
    const { dayS, observations, askedSystems } = need;
    const firstH = Math.floor(Math.max(dayS, Math.min(...observations.map(({ firstS }) => firstS))) / 3600);
    const lastH = Math.floor(Math.min(dayS + DAY_S - 1, Math.max(...observations.map(({ lastS }) => lastS))) / 3600);
    const hours = Array.from({ length: Math.max(1, lastH - firstH + 1) }, (_, i) => firstH + i);
    const ofDay = (this.byDay.get(dayS / DAY_S) ?? []).filter((file) => isOfDay(file, dayS));
    const chosen = this.ownFiles(ofDay, need);
    const systems = observations.flatMap((file) => [
      ...file.seenSystems,
      ...(chosen.length > 0 ? [] : file.declaredSystems),
    ]);

    for (const system of askedSystems ?? new Set(systems)) {
      const covered = (...more: NavigationFile[]): number => hoursCovered([...chosen, ...more], system, hours);
      if (2 * covered() >= hours.length) continue;
      for (const file of fullestFirst(ofDay, system, firstH - REACH_H, lastH + REACH_H)) {
        if (covered() === hours.length) break;
        if (covered(file) > covered()) chosen.push(file);
      }
      if (2 * covered() < hours.length && systems.includes(system)) {
        chosen.push(...this.nearestAround(system, firstH, lastH, need.maxAgeHours));
      }
    }
    return [...new Set(chosen)].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  private ownFiles(
    files: readonly NavigationFile[],
    { station, observations, ownFolders }: NavigationNeed,
  ): NavigationFile[] {
    const names = [station, ...observations.map(nameOf)];
    const folders = observations.map(({ path }) => dirname(path));
    const stems = observations.map(({ path }) => fileStem(basename(path)));
    const named = files.filter((file) => names.some((name) => isSameStation(name, this.names.get(file) ?? '')));
    // `base.nav` beside `base.obs` is its own; one of that name in another folder is not, if this one exists.
    const beside = named.filter(
      ({ path }) => folders.includes(dirname(path)) && stems.includes(fileStem(basename(path))),
    );
    if (named.length > 0)
      return beside.length > 0 ? named.filter(({ path }) => folders.includes(dirname(path))) : named;
    const inOwnFolder = files.filter(({ path }) => ownFolders.includes(dirname(path)));
    // More files than systems means an archive of many stations' files, from which the fullest will do.
    return inOwnFolder.length <= new Set(inOwnFolder.flatMap(({ coverage }) => Object.keys(coverage))).size
      ? inOwnFolder
      : [];
  }

  private nearestAround(system: System, firstH: number, lastH: number, maxAgeHours: number): NavigationFile[] {
    const reachH = Math.ceil(maxAgeHours);
    const nearest = (edgeH: number, direction: number): NavigationFile[] => {
      for (let nearH = 0; nearH < reachH; nearH += 24) {
        const [fromH, toH] = [nearH, Math.min(reachH, nearH + 24)]
          .map((h) => edgeH + direction * h)
          .sort((a, b) => a - b);
        const files = [fromH, toH].flatMap((hour) => this.byDay.get(Math.floor(hour / 24)) ?? []);
        const [fullest] = fullestFirst(files, system, fromH, toH);
        if (fullest) return [fullest];
      }
      return [];
    };
    return [...nearest(firstH, -1), ...nearest(lastH, 1)];
  }
}

function fullestFirst(files: readonly NavigationFile[], system: System, fromH: number, toH: number): NavigationFile[] {
  return files
    .map((file) => ({ file, weight: weightWithin(file.coverage[system], fromH, toH) }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight || Object.keys(b.file.coverage).length - Object.keys(a.file.coverage).length)
    .map(({ file }) => file);
}
