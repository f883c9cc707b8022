import { dirname } from 'node:path';
import { SYSTEMS } from '../../parsers/gnss/satellites.js';
import { DAY_S, formatGpsDate } from '../../parsers/gnss/time.js';
import { groupBy } from '../base/group-by.js';
import { isSameStation } from '../observations/station.js';
import type { Settings } from '../options/options.js';
import { chooseOrbits, type ObservationFile } from './choose-orbits.js';
import { asFound, type FoundFile, placeOf } from './find.js';
import { byDayOfRecords, DayOrbits, nameOf, type OrbitFile } from './orbit-index.js';
import type { ProbedFile } from './probe.js';

export interface StationDay {
  /** As the files give it, in upper case. It may hold any character. */
  readonly station: string;
  readonly date: string;
  readonly dayS: number;
  /** Other days that the same files serve. */
  readonly otherDaysS: readonly number[];
  /** Of its files, whatever the day. */
  readonly firstS: number;
  readonly lastS: number;
  readonly observations: readonly FoundFile[];
  /** Broadcast files or, for want of any, SP3 files or almanacs. */
  readonly navigation: readonly FoundFile[];
  /** Whether two observation files hold the same hours, as two downloads of one day do. */
  readonly hasOverlap: boolean;
}

/** One day's files by station. `ESBC` joins `ESBC00DNK`, unless two long names begin that way. */
function byStation(files: readonly ObservationFile[]): Map<string, ObservationFile[]> {
  const names = [...new Set(files.map(({ station }) => station.toUpperCase()))];
  const byPrefix = groupBy(names, (name) => [name.slice(0, 4)]);
  return groupBy(files, ({ station }) => {
    const name = station.toUpperCase();
    const longer = (byPrefix.get(name) ?? []).filter((other) => other !== name && isSameStation(other, name));
    return longer.length === 1 ? longer : [name];
  });
}

function overlaps(files: readonly ObservationFile[]): boolean {
  const byStart = files.toSorted((a, b) => a.firstS - b.firstS);
  return byStart.some((file, i) => {
    const before = byStart[i - 1];
    // A piece that begins at midnight is only assumed to last the day.
    const isAssumed = before?.lastS % DAY_S === DAY_S - 1 && file.firstS - before.firstS >= 900;
    return i > 0 && !isAssumed && (file.firstS < before.lastS || file.firstS === before.firstS);
  });
}

/** Groups observation files into station days, and gives each its orbit files. */
export function pairDays(files: readonly ProbedFile[], { systems, maxAgeHours }: Settings): StationDay[] {
  const observations = files.filter((file) => file.kind === 'observation');
  const almanacs = files.filter((file) => file.kind === 'almanac');
  const [broadcast, precise] = ['navigation', 'precise'].map((kind) =>
    byDayOfRecords(files.filter((file): file is OrbitFile => file.kind === kind)),
  );
  const askedSystems = systems && SYSTEMS.filter((system) => systems.includes(system));
  const folderOf = (file: FoundFile): string => dirname(placeOf(file));

  return [...groupBy(observations, ({ daysS }) => daysS)].flatMap(([dayS, ofDay]) => {
    const byFolder = groupBy(ofDay, (file) => [folderOf(file)]);
    const names = ofDay.flatMap((file) => [file.station, nameOf(file)]);
    const supply = {
      broadcast: new DayOrbits(broadcast, dayS, names),
      precise: new DayOrbits(precise, dayS, []),
      almanacs,
    };
    return [...byStation(ofDay)].map(([station, own]): StationDay => {
      const ownFolders = own
        .map(folderOf)
        .filter((folder) => byFolder.get(folder)?.every((file) => own.includes(file)));
      const need = { dayS, station, observations: own, ownFolders, askedSystems, maxAgeHours };
      return {
        station,
        date: formatGpsDate(dayS),
        dayS,
        otherDaysS: [...new Set(own.flatMap(({ daysS }) => daysS))].filter((otherS) => otherS !== dayS),
        firstS: Math.min(...own.map(({ firstS }) => firstS)),
        lastS: Math.max(...own.map(({ lastS }) => lastS)),
        observations: own.map(asFound),
        navigation: chooseOrbits(supply, need).map(asFound),
        hasOverlap: overlaps(own),
      };
    });
  });
}
