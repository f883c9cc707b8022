import { statSync } from 'node:fs';
import { ForeignFileError, InputError } from '../../parsers/errors.js';
import type { InputSink } from '../../parsers/formats.js';
import { type System, systemOf } from '../../parsers/gnss/satellites.js';
import { DAY_S, WEEK_S } from '../../parsers/gnss/time.js';
import { listMembers } from '../../parsers/io/containers/unpack.js';
import { sourceName } from '../../parsers/io/source.js';
import { readInto } from '../../parsers/read.js';
import type { DocumentSink } from '../../parsers/rinex/document.js';
import type { Station } from '../../parsers/rinex/observation/header.js';
import { Warnings } from '../../parsers/warnings.js';
import { stationKey, stationName } from '../observations/station.js';
import { describeDamage } from '../run/inputs/sufficient.js';
import { CoverageTally, type SystemCoverage } from './coverage.js';
import { dayOfEpoch, daysWorthAJob } from './days.js';
import { type FoundFile, sourceOf } from './find.js';

export interface ObservationProbe {
  readonly kind: 'observation';
  readonly station: string;
  readonly firstS: number;
  readonly lastS: number;
  /** The starts of the days that it serves. */
  readonly daysS: readonly number[];
  readonly declaredSystems: readonly System[];
  /** All that it tracked if it was read whole; else those of its first epochs. */
  readonly seenSatellites: readonly number[];
  readonly isReadWhole: boolean;
  /** An archive may hold the station's navigation file too. */
  readonly hasOrbits: boolean;
}

/** Broadcast records, or the rows of an SP3 file. */
export interface OrbitProbe {
  readonly kind: 'navigation' | 'precise';
  readonly coverage: SystemCoverage;
}

export interface AlmanacProbe {
  readonly kind: 'almanac';
  readonly systems: readonly System[];
  /** From its week as written, which is usually modulo 1024. */
  readonly toaS: number;
}

export interface FailedProbe {
  /** `unopened` is not named like RINEX, but could not be looked into. `bad-orbits` is an SP3 file or an almanac. */
  readonly kind: 'unreadable' | 'unopened' | 'bad-orbits';
  readonly message: string;
  /** The cause is not in the file's content, so another try may succeed. */
  readonly mayPass?: boolean;
}

/** What a file is, as plain data that can cross threads and be stored. */
export type Probe = ObservationProbe | OrbitProbe | AlmanacProbe | FailedProbe | { readonly kind: 'other' };

export type ProbedFile = FoundFile & Probe;

const RINEX_NAME = /\.(rnx|crx|obs|nav|\d\d[odnglpqfi])(\.(gz|z|bz2|zip|xz|zst|7z|tar))*$/i;
const READ_FAILURE = /^(no such file|permission to read|it cannot be read)/;
/** Files up to this size are read to their end, whatever their header says. */
const SMALL_FILE_BYTES = 262_144;
/** The same for a member of an archive, whose size is not known. */
const SMALL_MEMBER_EPOCHS = 500;
const EPOCHS_TO_SEE = 5;

class FirstLook implements DocumentSink {
  station: Station | undefined = undefined;
  hasHeader: boolean = false;
  readonly timesS: number[] = [];
  readonly seenSatellites: Set<number> = new Set();
  readonly orbits: CoverageTally = new CoverageTally();

  header: DocumentSink['header'] = (_, station) => {
    this.hasHeader = true;
    this.station ??= station;
  };

  epoch: DocumentSink['epoch'] = ({ gpsSeconds, satellites, count }) => {
    this.timesS.push(gpsSeconds);
    for (let i = 0; i < count; i++) this.seenSatellites.add(satellites[i]);
  };

  ephemeris: DocumentSink['ephemeris'] = ({ satellite, toeGpsSeconds, isHealthy }) =>
    this.orbits.add(satellite, toeGpsSeconds, isHealthy);

  passOver(): void {}

  /** Where the file ends, if its start gives that away: it begins at midnight, or its header says so. */
  get foreseenEndS(): number | undefined {
    const { station, timesS } = this;
    if (!station || timesS.length < EPOCHS_TO_SEE) return undefined;
    const [firstS, lastS] = [timesS[0], timesS[timesS.length - 1]];
    const dayS = dayOfEpoch(firstS);
    if (dayOfEpoch(lastS) !== dayS) return undefined;
    const statedS = station.statedEndGpsSeconds;
    // A stated end on a later day is checked by reading on, since it would create days.
    if (statedS >= lastS) return statedS <= dayS + DAY_S ? statedS : undefined;
    return firstS - dayS < 60 ? dayS + DAY_S - 1 : undefined;
  }
}

function observationProbe(look: FirstLook, station: Station, foreseenEndS: number | undefined): ObservationProbe {
  const timesS = Float64Array.from(look.timesS).sort();
  return {
    kind: 'observation',
    station: stationName(station),
    firstS: timesS[0],
    lastS: foreseenEndS ?? timesS[timesS.length - 1],
    daysS: foreseenEndS === undefined ? daysWorthAJob(timesS) : [dayOfEpoch(timesS[0])],
    declaredSystems: station.systems,
    seenSatellites: [...look.seenSatellites].sort((a, b) => a - b),
    isReadWhole: foreseenEndS === undefined,
    hasOrbits: !look.orbits.isEmpty,
  };
}

/** A known product other than RINEX. SP3 files and almanacs are of use, and damage to them fails no day by itself. */
async function probeProduct(found: FoundFile): Promise<Probe> {
  const rows = new CoverageTally();
  let almanac: AlmanacProbe | undefined;
  const sink: InputSink = Object.assign<FirstLook, Partial<InputSink>>(new FirstLook(), {
    precise: ({ samples }) => {
      for (const { satellite, gpsSeconds } of samples) rows.add(satellite, gpsSeconds, true);
    },
    almanac: ({ records }) => {
      const systems = [...new Set(records.map(({ satellite }) => systemOf(satellite)))];
      almanac = { kind: 'almanac', systems, toaS: records[0].week * WEEK_S + records[0].toaSecondOfWeek };
    },
  });
  try {
    await readInto(sourceOf(found), sink, new Warnings());
  } catch (error) {
    const isOtherProduct = error instanceof ForeignFileError && !/SP3|almanac/i.test(error.reason);
    if (!isOtherProduct) return { kind: 'bad-orbits', message: (error as Error).message };
  }
  return rows.isEmpty ? (almanac ?? { kind: 'other' }) : { kind: 'precise', coverage: rows.close() };
}

/** Tells a file by its content. A large observation file is judged by its start where that is enough. */
async function probeOne(found: FoundFile): Promise<Probe> {
  const look = new FirstLook();
  const warnings = new Warnings();
  const file = sourceName(sourceOf(found));
  let foreseenEndS: number | undefined;
  const hasEnough = (): boolean => {
    const isLarge =
      found.member === undefined ? found.size > SMALL_FILE_BYTES : look.timesS.length > SMALL_MEMBER_EPOCHS;
    // A member of an archive says nothing of those after it.
    if (isLarge && look.station?.file === file) foreseenEndS ??= look.foreseenEndS;
    return foreseenEndS !== undefined;
  };
  try {
    if (found.size < 0 && statSync(found.path, { throwIfNoEntry: false })?.isDirectory()) {
      const message = `${file}: the folder cannot be listed. Check its permissions.`;
      return { kind: 'unreadable', message, mayPass: true };
    }
    await readInto(sourceOf(found), look, warnings, { hasEnough });
  } catch (error) {
    const foreignKind = error instanceof ForeignFileError ? error.kind : undefined;
    if (foreignKind === 'product') return probeProduct(found);
    const isRinex =
      look.hasHeader || RINEX_NAME.test(file) || (error instanceof InputError && error.line !== undefined);
    const isCut = warnings.list().some(({ code }) => code === 'truncated');
    if ((foreignKind === 'other' || foreignKind === 'empty') && !isRinex && !isCut) return { kind: 'other' };
    const { message } = error as Error;
    const mayPass = !(error instanceof InputError) || READ_FAILURE.test(error.reason);
    if (!isRinex) return { kind: 'unopened', message, mayPass };
    // With epochs in hand the day is known, and its own run will meet the fault and record it.
    if (look.timesS.length === 0) return { kind: 'unreadable', message, mayPass };
  }
  if (look.station && look.timesS.length > 0) return observationProbe(look, look.station, foreseenEndS);
  const codes = ['damaged-epoch', 'skipped-lines', 'damaged-record', 'impossible-orbit', 'truncated'];
  const damage = describeDamage(warnings, codes);
  if (!look.station && (!look.orbits.isEmpty || damage === '')) {
    return { kind: 'navigation', coverage: look.orbits.close() };
  }
  const what = look.station ? 'whole epoch' : 'usable orbit';
  return { kind: 'unreadable', message: `${file}: the file holds no ${what}${damage}. Download or export it again.` };
}

/** Whether the members are one station day's files, as a receiver or a data service packs them. */
function isOneStationDay(members: readonly Probe[]): boolean {
  const observations = members.filter((member) => member.kind === 'observation');
  const stations = new Set(observations.map(({ station }) => stationKey(station)));
  const daysS = new Set(observations.flatMap(({ daysS }) => daysS));
  const isRinex = ({ kind }: Probe): boolean => kind === 'observation' || kind === 'navigation' || kind === 'other';
  return stations.size === 1 && daysS.size === 1 && members.every(isRinex);
}

/** What a file is. An archive is taken like a folder, unless it holds a single file or a single station day. */
async function probeFile(found: FoundFile): Promise<ProbedFile[]> {
  const warnings = new Warnings();
  const names = await listMembers(found.path, warnings).catch(() => undefined);
  const whole = async (): Promise<ProbedFile[]> => [{ ...found, ...(await probeOne(found)) }];
  if (names === undefined || names.length < 2) return whole();
  const members: ProbedFile[] = [];
  for (const member of names.sort()) members.push({ ...found, member, ...(await probeOne({ ...found, member })) });
  if (isOneStationDay(members)) return whole();
  if (!warnings.list().some(({ code }) => code === 'truncated')) return members;
  const message = `${sourceName(found.path)}: the archive ends early, so files may be missing. Download it again.`;
  return [{ ...found, kind: 'unreadable', message }, ...members];
}

/** Several at once, since most of the time is spent waiting for the disk. */
export function probeFiles(files: readonly FoundFile[]): Promise<ProbedFile[][]> {
  return Promise.all(files.map(probeFile));
}
