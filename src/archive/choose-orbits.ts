// Which orbit files a station day gets.
import { basename, dirname } from 'node:path';
import { type System, systemOf } from '../../parsers/gnss/satellites.js';
import { DAY_S, WEEK_S } from '../../parsers/gnss/time.js';
import { fileStem, isSameStation, stationKey } from '../observations/station.js';
import { DEFAULTS } from '../options/table.js';
import { type FoundFile, placeOf } from './find.js';
import { type DayOrbits, type Hours, nameOf, type OrbitFile, offerOf } from './orbit-index.js';
import type { AlmanacProbe, ObservationProbe } from './probe.js';

export type ObservationFile = FoundFile & ObservationProbe;
export type ProbedAlmanac = FoundFile & AlmanacProbe;

export interface OrbitNeed {
  readonly dayS: number;
  readonly station: string;
  readonly observations: readonly ObservationFile[];
  /** The folders in which this is the only station of the day. */
  readonly ownFolders: readonly string[];
  /** From `--systems` and `--max-age`. */
  readonly askedSystems: readonly System[] | undefined;
  readonly maxAgeHours: number | undefined;
}

export interface DaySupply {
  readonly broadcast: DayOrbits;
  readonly precise: DayOrbits;
  readonly almanacs: readonly ProbedAlmanac[];
}

/** A station hears about two fifths of the world's records. A file with under this share of a merged one's is thin. */
const THIN_SHARE = 0.25;
const ROLLOVER_S = 1024 * WEEK_S;

function hoursOf({ dayS, observations }: OrbitNeed): Hours {
  const firstH = Math.floor(Math.max(dayS, Math.min(...observations.map(({ firstS }) => firstS))) / 3600);
  const lastH = Math.floor(Math.min(dayS + DAY_S - 1, Math.max(...observations.map(({ lastS }) => lastS))) / 3600);
  return { firstH, lastH: Math.max(firstH, lastH) };
}

function systemsOf({ observations }: OrbitNeed, withDeclared: boolean): Set<System> {
  return new Set(
    observations.flatMap((file) => [
      ...[...new Set(file.seenSatellites.map(systemOf))].sort(),
      ...(withDeclared ? file.declaredSystems : []),
    ]),
  );
}

function bitCount(bits: number): number {
  return bits === 0 ? 0 : 1 + bitCount(bits & (bits - 1));
}

function ownFiles({ byName, byFolder }: DayOrbits, { station, observations, ownFolders }: OrbitNeed): OrbitFile[] {
  const folderOf = (file: FoundFile): string => dirname(placeOf(file));
  const stemOf = (file: FoundFile): string => fileStem(basename(placeOf(file)));
  const names = [station, ...observations.map(nameOf)];
  const [folders, stems] = [observations.map(folderOf), observations.map(stemOf)];
  const named = [...new Set(names.map(stationKey))]
    .flatMap((key) => byName.get(key) ?? [])
    .filter((file) => names.some((name) => isSameStation(name, nameOf(file))));
  // `base.nav` beside `base.obs` is its own; one of that name in another folder is not, if this one exists.
  const near = named.filter((file) => folders.includes(folderOf(file)));
  if (named.length > 0) return near.some((file) => stems.includes(stemOf(file))) ? near : named;
  const inOwnFolder = [...new Set(ownFolders)].flatMap((folder) => byFolder.get(folder) ?? []);
  // More files than systems means an archive of many stations' files, from which the fullest will do.
  const systems = new Set(inOwnFolder.flatMap(({ coverage }) => Object.keys(coverage)));
  return inOwnFolder.length <= systems.size ? inOwnFolder : [];
}

/** A file that has what the chosen ones lack of a system: tracked satellites, or, if it is merged, hours or records. */
function fullerFile(orbits: DayOrbits, chosen: readonly OrbitFile[], system: System, need: OrbitNeed): OrbitFile[] {
  const hours = hoursOf(need);
  const { distinct, merged } = orbits.offersOf(system, hours);
  const offers = chosen.map((file) => offerOf(file, system, hours));
  const held = new Set(chosen.flatMap(({ coverage }) => coverage[system]?.satellites ?? []));
  const addedBy = (file: OrbitFile): number[] =>
    (file.coverage[system]?.satellites ?? []).filter((id) => !held.has(id));
  const isTracked = (id: number): boolean =>
    need.observations.some(({ seenSatellites }) => seenSatellites.includes(id));
  const isMergedFuller =
    merged &&
    (offers.reduce((bits, { hourBits }) => bits & ~hourBits, merged.hourBits) !== 0 ||
      offers.reduce((sum, { weight }) => sum + weight, 0) < THIN_SHARE * merged.weight ||
      (addedBy(merged.file).length > 0 && need.observations.some(({ isReadWhole }) => !isReadWhole)));
  const fuller = isMergedFuller
    ? merged
    : [merged, distinct[0]].find((offer) => offer && addedBy(offer.file).some(isTracked));
  return fuller ? [fuller.file] : [];
}

/**
 * Adds to `own`. For a system that those cover for less than half the time: the fullest other files, which puts a
 * merged one first, and where even these fall short, the nearest on either side. For any other: a fuller file.
 */
function completed(orbits: DayOrbits, own: readonly OrbitFile[], need: OrbitNeed): OrbitFile[] {
  const hours = hoursOf(need);
  const hourCount = hours.lastH - hours.firstH + 1;
  const systems = systemsOf(need, own.length === 0);
  const chosen = [...own];
  for (const system of need.askedSystems ?? systems) {
    let covered = chosen.reduce((bits, file) => bits | offerOf(file, system, hours).hourBits, 0);
    if (2 * bitCount(covered) >= hourCount) {
      if (own.some(({ coverage }) => coverage[system])) chosen.push(...fullerFile(orbits, chosen, system, need));
      continue;
    }
    for (const { file, hourBits } of orbits.offersOf(system, hours).distinct) {
      if ((hourBits & ~covered) !== 0) chosen.push(file);
      covered |= hourBits;
    }
    if (2 * bitCount(covered) < hourCount && systems.has(system)) {
      chosen.push(...orbits.nearestAround(system, hours, need.maxAgeHours ?? DEFAULTS.maxAgeHours));
    }
  }
  return chosen;
}

/** For each system, the almanac nearest the day. */
function nearestAlmanacs(almanacs: readonly ProbedAlmanac[], need: OrbitNeed): ProbedAlmanac[] {
  const ageS = ({ toaS }: ProbedAlmanac): number => {
    const offS = need.dayS + DAY_S / 2 - toaS;
    return Math.abs(toaS < ROLLOVER_S ? offS - ROLLOVER_S * Math.round(offS / ROLLOVER_S) : offS);
  };
  const maxAgeS = 3600 * (need.maxAgeHours ?? DEFAULTS.planMaxAgeHours) + DAY_S / 2;
  const near = almanacs.filter((file) => ageS(file) <= maxAgeS).sort((a, b) => ageS(a) - ageS(b));
  const systems = [...(need.askedSystems ?? systemsOf(need, true))];
  return systems.flatMap((system) => near.find((file) => file.systems.includes(system)) ?? []);
}

/** Broadcast orbits if the day has any; else SP3; else almanacs. */
export function chooseOrbits({ broadcast, precise, almanacs }: DaySupply, need: OrbitNeed): FoundFile[] {
  let chosen: FoundFile[] = completed(broadcast, ownFiles(broadcast, need), need);
  if (!need.observations.some(({ hasOrbits }) => hasOrbits)) {
    if (chosen.length === 0) chosen = completed(precise, [], need);
    if (chosen.length === 0) chosen = nearestAlmanacs(almanacs, need);
  }
  return [...new Set(chosen)].sort((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1));
}
