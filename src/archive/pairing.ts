import { dirname } from 'node:path';
import { SYSTEMS } from '../../parsers/gnss/satellites.js';
import { DAY_S, formatGpsDate } from '../../parsers/gnss/time.js';
import { isSameStation } from '../observations/station.js';
import type { Settings } from '../options/options.js';
import { DEFAULTS } from '../options/table.js';
import { type NavigationFile, NavigationIndex, type ObservationFile } from './choose-navigation.js';
import type { FoundFile } from './find.js';
import { groupBy } from './group-by.js';
import type { Probe } from './probe.js';

export type ProbedFile = FoundFile & Probe;

export interface StationDay {
  /** As the files give it, in upper case. It may hold any character. */
  readonly station: string;
  readonly date: string;
  readonly dayS: number;
  /** Other days that the same files serve. */
  readonly otherDaysS: readonly number[];
  readonly observations: readonly FoundFile[];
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

function found({ path, size, changedMs }: FoundFile): FoundFile {
  return { path, size, changedMs };
}

/** Groups observation files into station days, and gives each its navigation files. */
export function pairDays(files: readonly ProbedFile[], { systems, maxAgeHours }: Settings): StationDay[] {
  const observations = files.filter((file): file is ObservationFile => file.kind === 'observation');
  const index = new NavigationIndex(files.filter((file): file is NavigationFile => file.kind === 'navigation'));
  return [...groupBy(observations, ({ daysS }) => daysS)].flatMap(([dayS, ofDay]) => {
    const byFolder = groupBy(ofDay, ({ path }) => [dirname(path)]);
    return [...byStation(ofDay)].map(([station, own]): StationDay => {
      const ownFolders = own
        .map(({ path }) => dirname(path))
        .filter((folder) => byFolder.get(folder)?.every((file) => own.includes(file)));
      const navigation = index.choose({
        dayS,
        station,
        observations: own,
        ownFolders,
        askedSystems: systems && SYSTEMS.filter((system) => systems.includes(system)),
        maxAgeHours: maxAgeHours ?? DEFAULTS.maxAgeHours,
      });
      return {
        station,
        date: formatGpsDate(dayS),
        dayS,
        otherDaysS: [...new Set(own.flatMap(({ daysS }) => daysS))].filter((otherS) => otherS !== dayS),
        observations: own.map(found),
        navigation: navigation.map(found),
        hasOverlap: overlaps(own),
      };
    });
  });
}
