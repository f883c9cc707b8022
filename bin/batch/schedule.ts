import { basename } from 'node:path';
import { DAY_S } from '../../parsers/gnss/time.js';
import { byStationAndDate, type DayRow } from '../../reports/network/days-table.js';
import { safeFileName } from '../../reports/text/text.js';
import type { FoundFile } from '../../src/archive/find.js';
import { type ProbedFile, pairDays, type StationDay } from '../../src/archive/pairing.js';
import { stationName } from '../../src/observations/station.js';
import { checkOptions, type Options } from '../../src/options/options.js';
import { TOOL_VERSION } from '../../src/results/summary.js';
import { digest } from './state.js';

/** Plain data, as it crosses to the workers. */
export type DayOptions = Options;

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
  readonly days: readonly PlannedDay[];
  readonly unreadable: readonly UnreadableFile[];
}

export interface Shard {
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
}

/** A name that had to be changed gains a digest of the original, so that two stations never share a folder. */
function stationFolder(name: string): string {
  const safe = safeFileName(name.replaceAll('.', '_').slice(0, 48));
  return safe === name ? name : `${safe}-${digest(name).slice(0, 8)}`;
}

export function planBatch(files: readonly ProbedFile[], options: DayOptions): BatchPlan {
  const settings = checkOptions(options);
  const { report = false, utcOffset, strict = false, timing = false } = options;
  const optionsKey = digest([TOOL_VERSION, settings, report, utcOffset, strict, timing]);
  const days = pairDays(files, settings).map((day): PlannedDay => {
    const inputs = [...day.observations, ...day.navigation].map(({ path, size, changedMs }) => [
      basename(path),
      size,
      changedMs,
    ]);
    return { ...day, station: stationFolder(day.station), key: digest([optionsKey, day.otherDaysS, inputs]) };
  });
  const unreadable = files.flatMap((file): UnreadableFile[] => {
    if (file.kind !== 'unreadable') return [];
    const { path, size, changedMs } = file;
    const station = stationFolder(stationName({ marker: '', file: basename(path) }).toUpperCase());
    return [{ station, date: '', status: 'failed', message: file.message, file: { path, size, changedMs } }];
  });
  return { optionsKey, days: days.sort(byStationAndDate), unreadable };
}

/** A day's shard depends on its station and date alone, and a station's days go round the shards in turn. */
export function isInShard(station: string, dayS: number, shard: Shard | undefined): boolean {
  return !shard || (Number.parseInt(digest(station).slice(0, 8), 16) + dayS / DAY_S) % shard.count === shard.index - 1;
}
