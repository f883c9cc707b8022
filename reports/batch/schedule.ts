import { relative } from 'node:path';
import { DAY_S } from '../../parsers/gnss/time.js';
import { sourceName } from '../../parsers/io/source.js';
import { asFound, type FoundFile, placeOf, sourceOf } from '../../src/archive/find.js';
import { nameOf } from '../../src/archive/orbit-index.js';
import { pairDays, type StationDay } from '../../src/archive/pairing.js';
import type { ProbedFile } from '../../src/archive/probe.js';
import type { Settings } from '../../src/options/options.js';
import { byStationAndDate, type DayRow } from '../network/days-table.js';
import { safeFileName } from '../text/text.js';
import type { DayFiles, Shard } from './results.js';
import { digest } from './state.js';

export interface PlannedDay extends StationDay {
  /** The name of the station's folder. */
  readonly station: string;
  /** Changes with the day's files, the options or the tool's version. */
  readonly key: string;
}

export interface UnreadableFile extends DayRow {
  readonly file: FoundFile;
}

export interface BatchPlan {
  /** Changes with the options or the tool's version. */
  readonly optionsKey: string;
  /** The method that the tables compare the others with, if one was asked for. */
  readonly against?: string;
  /** The options as flags, for the command that makes a day's page. */
  readonly flags?: readonly string[];
  readonly days: readonly PlannedDay[];
  readonly unreadable: readonly UnreadableFile[];
}

/** A name that had to be changed gains a digest of the original, so that two never share a folder. */
export function folderName(name: string): string {
  const safe = safeFileName(name.replaceAll('.', '_').slice(0, 48));
  return safe === name ? name : `${safe}-${digest(name).slice(0, 8)}`;
}

export function planBatch(files: readonly ProbedFile[], settings: Settings, optionsKey: string): BatchPlan {
  const days = pairDays(files, settings).map((day): PlannedDay => {
    const inputs = [...day.observations, ...day.navigation].map((file) => [
      sourceName(sourceOf(file)),
      file.size,
      file.changedMs,
    ]);
    return { ...day, station: folderName(day.station), key: digest([optionsKey, day.otherDaysS, inputs]) };
  });
  const unreadable = files.flatMap((file): UnreadableFile[] => {
    if (file.kind !== 'unreadable') return [];
    const station = folderName(nameOf(file).toUpperCase());
    return [{ station, date: '', status: 'failed', message: file.message, file: asFound(file) }];
  });
  return { optionsKey, against: settings.against, days: days.sort(byStationAndDate), unreadable };
}

/** A day's shard depends on its station and date alone, and a station's days go round the shards in turn. */
export function isInShard(station: string, dayS: number, shard: Shard | undefined): boolean {
  return !shard || (Number.parseInt(digest(station).slice(0, 8), 16) + dayS / DAY_S) % shard.count === shard.index - 1;
}

/** With paths from the working folder, where the files are under it. */
export function pairedDays({ days }: BatchPlan): DayFiles[] {
  const shown = (file: FoundFile): string =>
    placeOf({ ...file, path: relative('', file.path).startsWith('..') ? file.path : relative('', file.path) });
  return days.map(({ station, date, observations, navigation, hasOverlap }) => ({
    station,
    date,
    observations: observations.map(shown),
    navigation: navigation.map(shown),
    hasOverlap,
  }));
}
