import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { ForeignFileError, InputError } from '../../parsers/errors.js';
import { type System, systemOf } from '../../parsers/gnss/satellites.js';
import { DAY_S } from '../../parsers/gnss/time.js';
import { readInto } from '../../parsers/read.js';
import type { DocumentSink } from '../../parsers/rinex/document.js';
import type { Station } from '../../parsers/rinex/observation/header.js';
import { Warnings } from '../../parsers/warnings.js';
import { stationName } from '../observations/station.js';
import { describeDamage } from '../pipeline/sufficient.js';
import { dayOfEpoch, daysWorthAJob } from './days.js';
import type { FoundFile } from './find.js';

export interface ObservationProbe {
  readonly kind: 'observation';
  readonly station: string;
  readonly firstS: number;
  readonly lastS: number;
  /** The starts of the days that it serves. */
  readonly daysS: readonly number[];
  readonly declaredSystems: readonly System[];
  readonly seenSystems: readonly System[];
}

/** For each hour with records, counted from the GPS epoch: the hour, and how many satellites have one. */
export type Coverage = readonly (readonly [hour: number, satellites: number])[];

export interface NavigationProbe {
  readonly kind: 'navigation';
  readonly coverage: Readonly<Partial<Record<System, Coverage>>>;
}

/** What a file is, as plain data that can cross threads and be stored. */
export type Probe =
  | ObservationProbe
  | NavigationProbe
  | { readonly kind: 'other' }
  /** Not named like RINEX, but it could not be looked into. */
  | { readonly kind: 'unopened'; readonly message: string }
  | { readonly kind: 'unreadable'; readonly message: string };

const RINEX_NAME = /\.(rnx|crx|obs|nav|\d\d[odnglpqfi])(\.(gz|z|bz2|zip|xz|zst|7z|tar))*$/i;
/** Files up to this size are read to their end, whatever their header says. */
const SMALL_FILE_BYTES = 262_144;
const EPOCHS_TO_SEE = 5;

class Look implements DocumentSink {
  station: Station | undefined = undefined;
  hasHeader: boolean = false;
  readonly timesS: number[] = [];
  readonly seenSystems: Set<System> = new Set();
  readonly satellitesByHour: Map<System, Map<number, Set<number>>> = new Map();

  header: DocumentSink['header'] = (_, station) => {
    this.hasHeader = true;
    this.station ??= station;
  };

  epoch: DocumentSink['epoch'] = ({ gpsSeconds, satellites, count }) => {
    this.timesS.push(gpsSeconds);
    for (let i = 0; i < count; i++) this.seenSystems.add(systemOf(satellites[i]));
  };

  ephemeris: DocumentSink['ephemeris'] = ({ satellite, toeGpsSeconds }) => {
    const hours = this.satellitesByHour.get(systemOf(satellite)) ?? new Map<number, Set<number>>();
    const hour = Math.floor(toeGpsSeconds / 3600);
    this.satellitesByHour.set(
      systemOf(satellite),
      hours.set(hour, (hours.get(hour) ?? new Set<number>()).add(satellite)),
    );
  };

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

function observationProbe(look: Look, station: Station, foreseenEndS: number | undefined): ObservationProbe {
  const timesS = Float64Array.from(look.timesS).sort();
  return {
    kind: 'observation',
    station: stationName(station),
    firstS: timesS[0],
    lastS: foreseenEndS ?? timesS[timesS.length - 1],
    daysS: foreseenEndS === undefined ? daysWorthAJob(timesS) : [dayOfEpoch(timesS[0])],
    declaredSystems: station.systems,
    seenSystems: [...look.seenSystems].sort(),
  };
}

function navigationProbe({ satellitesByHour }: Look): NavigationProbe {
  const coverage = [...satellitesByHour].map(([system, hours]) => [
    system,
    [...hours].map(([hour, satellites]) => [hour, satellites.size]),
  ]);
  return { kind: 'navigation', coverage: Object.fromEntries(coverage) };
}

/** Tells a file by its content. A large observation file is judged by its start where that is enough. */
export async function probeFile({ path, size }: FoundFile): Promise<Probe> {
  const look = new Look();
  const warnings = new Warnings();
  const file = basename(path);
  let foreseenEndS: number | undefined;
  const hasEnough = (): boolean => {
    // A member of a zip file says nothing of those after it.
    if (size > SMALL_FILE_BYTES && look.station?.file === file) foreseenEndS ??= look.foreseenEndS;
    return foreseenEndS !== undefined;
  };
  try {
    if (size < 0 && statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      return { kind: 'unreadable', message: `${file}: the folder cannot be listed. Check its permissions.` };
    }
    await readInto(path, look, warnings, { hasEnough });
  } catch (error) {
    const foreignKind = error instanceof ForeignFileError ? error.kind : undefined;
    const isRinex =
      look.hasHeader || RINEX_NAME.test(file) || (error instanceof InputError && error.line !== undefined);
    const isPlainlyOther =
      (foreignKind === 'other' || foreignKind === 'empty') &&
      !isRinex &&
      !warnings.list().some(({ code }) => code === 'truncated');
    if (foreignKind === 'product' || isPlainlyOther) return { kind: 'other' };
    if (!isRinex) return { kind: 'unopened', message: (error as Error).message };
    // With epochs in hand the day is known, and its own run will meet the fault and record it.
    if (look.timesS.length === 0) return { kind: 'unreadable', message: (error as Error).message };
  }
  if (look.station && look.timesS.length > 0) return observationProbe(look, look.station, foreseenEndS);
  const damage = describeDamage(warnings, [
    'damaged-epoch',
    'skipped-lines',
    'damaged-record',
    'impossible-orbit',
    'truncated',
  ]);
  if (!look.station && (look.satellitesByHour.size > 0 || damage === '')) return navigationProbe(look);
  const what = look.station ? 'whole epoch' : 'usable orbit';
  return { kind: 'unreadable', message: `${file}: the file holds no ${what}${damage}. Download or export it again.` };
}
