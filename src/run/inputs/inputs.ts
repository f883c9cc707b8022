import { resolve } from 'node:path';
import { ForeignFileError, InputError } from '../../../parsers/errors.js';
import type { InputSink } from '../../../parsers/formats.js';
import { type ArchiveMember, type Source, sourceName, sourceSize } from '../../../parsers/io/source.js';
import { LIMITS } from '../../../parsers/limits.js';
import { readInto } from '../../../parsers/read.js';
import type { Station } from '../../../parsers/rinex/observation/header.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { isSameStation } from '../../observations/station.js';
import { ObservationTable } from '../../observations/table.js';
import { OptionError } from '../../options/error.js';
import { listOf } from '../../options/values.js';
import type { InputFile } from '../../results/summary.js';
import type { Control } from '../control.js';
import { expandPaths } from './expand-paths.js';
import { FileContent, type NavigationCache } from './file-content.js';

/** A file, a folder or a glob, or a list of them. */
export type Sources = Source | readonly (Source | ArchiveMember)[];

type Listed = 'stations' | 'ephemerides' | 'ionosphere' | 'precise' | 'almanacs' | 'elements' | 'skyTables' | 'logs';

/** Everything that the given files hold. */
export type Inputs = { readonly [List in Listed]: Readonly<FileContent[List]> } & {
  readonly files: readonly InputFile[];
  /** Those of the files that are on disk, and whether each gives whole skies, which a run may pass over. */
  readonly paths: readonly { readonly path: string; readonly isSky: boolean }[];
  readonly table: ObservationTable;
  /** Navigation, SP3 and almanac files. */
  readonly orbitFiles: readonly string[];
  readonly passedOverRecords: number;
  /** Why each file that holds nothing of use was refused. */
  readonly spare: readonly InputError[];
};

export interface Reading extends Control {
  /** Paths that options name, which a folder of inputs may hold too. */
  readonly otherPaths: readonly string[];
  readonly navigationCache: NavigationCache | undefined;
  /** Whether code and phase on two frequencies are to be kept. */
  readonly wantsPairs?: boolean;
  /** Whether an NMEA log may give the skies. */
  readonly takesLog?: boolean;
}

async function listSources(sources: Sources): Promise<(Source | ArchiveMember)[]> {
  const given = [...new Set(listOf<Source | ArchiveMember>(sources))];
  const isSource = (source: unknown): boolean =>
    typeof source === 'string' || ArrayBuffer.isView(Object(source).bytes) || 'member' in Object(source);
  if (!given.every(isSource))
    throw new OptionError('The files must be paths, or objects with a name and bytes, a Uint8Array.');
  const paths = await expandPaths(given.filter((source) => typeof source === 'string'));
  return [...paths.map(({ path }) => path), ...given.filter((source) => typeof source !== 'string')];
}

function requireSameStation(known: readonly Station[], station: Station): void {
  const other = known.find(
    ({ marker }) => marker !== '' && station.marker !== '' && !isSameStation(marker, station.marker),
  );
  if (!other) return;
  throw new InputError(
    `this is station "${station.marker}", and ${other.file} is station "${other.marker}"`,
    'Analyse one station at a time, or use `gnss-select batch`',
    { file: station.file },
  );
}

function requireFewRecords(count: number, file: string): void {
  if (count <= LIMITS.navigationRecords) return;
  const cause = `the input has more than the limit of ${LIMITS.navigationRecords} navigation records`;
  throw new InputError(cause, 'Give fewer days at once', { file });
}

async function readFile(
  source: Source | ArchiveMember,
  table: ObservationTable,
  stations: Station[],
  onRead: (bytes: number) => void,
  takesLogs: boolean,
): Promise<FileContent> {
  const name = sourceName(source);
  const content = new FileContent();
  const sink: InputSink = {
    wantsPairs: table.wantsPairs,
    header(_, station) {
      if (!station) content.hasOrbitFile = true;
      else {
        requireSameStation(stations, station);
        stations.push(station);
        content.stations.push(station);
      }
    },
    epoch: (epoch) => table.add(epoch),
    ephemeris: (ephemeris) => requireFewRecords(content.ephemerides.push(ephemeris), name),
    ionosphere: (set) => content.ionosphere.push(set),
    passOver: () => content.passedOverRecords++,
    precise: (file) => content.precise.push(file),
    almanac: (file) => content.almanacs.push(file),
    elements: (file) => content.elements.push(file),
    skyTable: (skyTable) => content.skyTables.push(skyTable),
    log: takesLogs ? (log) => content.logs.push(log) : undefined,
  };
  const epochsBefore = table.epochs.length;
  await readInto(source, sink, content.warnings, { onRead });
  const { ephemerides, precise, almanacs, elements, skyTables, logs } = content;
  content.hasOrbitFile ||= precise.length + almanacs.length > 0;
  const epochs = table.epochs.length - epochsBefore;
  if (epochs > 0 || [ephemerides, precise, almanacs, elements, skyTables, logs].some(({ length }) => length > 0))
    return content;
  const isOtherKind = content.passedOverRecords > 0 && content.stations.length + content.ionosphere.length === 0;
  if (isOtherKind && content.warnings.list().length === 0) {
    const cause = 'this file holds only SBAS or other records that are not used';
    throw new ForeignFileError(cause, "Give the day's GPS or mixed navigation file", { file: name }, 'product');
  }
  content.warnings.add('empty-file', 'The file has a header but no usable epoch or orbit.', name);
  return content;
}

interface GivenFile extends InputFile {
  readonly source: Source | ArchiveMember;
}

interface ReadFile extends GivenFile {
  readonly content: FileContent;
}

/** Takes out the files that hold only elements, which cannot be matched with what a receiver tracked. */
function takeElements(read: ReadFile[]): InputError[] {
  const isOnlyElements = ({ content }: ReadFile): boolean =>
    content.elements.length > 0 && !content.hasOrbitFile && content.stations.length + content.skyTables.length === 0;
  const taken = read.filter(isOnlyElements);
  read.splice(0, read.length, ...read.filter((file) => !taken.includes(file)));
  const remedy = "Give the day's navigation file with observations, or use `gnss-select plan`";
  return taken.map(
    ({ name }) => new InputError('these are TLE or OMM elements, which serve only for a plan', remedy, { file: name }),
  );
}

/** Reads the files in the order of their names, so that the order they were given in changes nothing. */
export async function readInputs(sources: Sources, warnings: Warnings, reading: Reading): Promise<Inputs> {
  const ordered = (await listSources(sources))
    .map((source) => ({ source, name: sourceName(source), size: sourceSize(source) }))
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name) || a.size - b.size);
  const total = ordered.reduce((sum, { size }) => sum + size, 0);
  const table = new ObservationTable(reading.wantsPairs);
  const stations: Station[] = [];
  const read: ReadFile[] = [];
  let done = 0;
  let records = 0;
  const onRead = (bytes: number): void => {
    reading.signal?.throwIfAborted();
    done += bytes;
    reading.onProgress?.({ stage: 'reading', done, total });
  };

  const refused = new Map<GivenFile, ForeignFileError>();
  const attempt = async (file: GivenFile, takesLogs: boolean): Promise<void> => {
    const { source, name, size } = file;
    const doneBefore = done;
    const itemsBefore = stations.length;
    const parse = (): Promise<FileContent> => readFile(source, table, stations, onRead, takesLogs);
    try {
      const content = await (reading.navigationCache?.read(source, parse) ?? parse());
      warnings.absorb(content.warnings);
      records += content.ephemerides.length;
      requireFewRecords(records, name);
      read.push({ name, size: size || done - doneBefore, source, content });
      refused.delete(file);
    } catch (error) {
      if (!(error instanceof ForeignFileError) || stations.length > itemsBefore) throw error;
      refused.set(file, error);
    }
  };

  // An NMEA log gives the skies only where nothing else does, so it is read last; but a pipe can be read only once.
  for (const file of ordered) await attempt(file, file.size === 0);
  const isNamed = ({ source }: GivenFile): boolean =>
    reading.otherPaths.some((path) => typeof source === 'string' && resolve(path) === resolve(source));
  if (reading.takesLog && stations.length === 0 && read.every(({ content }) => content.skyTables.length === 0)) {
    for (const file of [...refused.keys()])
      if (file.size > 0 && !(isNamed(file) && read.length > 0)) await attempt(file, true);
  }
  const spare: InputError[] = [...refused].flatMap(([file, error]) => (isNamed(file) ? [] : [error]));
  if (stations.length > 0) spare.push(...takeElements(read));
  const all = <List extends Listed>(list: List): FileContent[List][number][] =>
    read.flatMap(({ content }): FileContent[List][number][] => content[list]);
  return {
    files: read.map(({ name, size }) => ({ name, size })),
    paths: read.flatMap(({ source, content }) => {
      const path = typeof source === 'string' ? source : 'path' in source ? source.path : undefined;
      return path === undefined ? [] : [{ path, isSky: content.skyTables.length + content.logs.length > 0 }];
    }),
    table,
    stations,
    ephemerides: all('ephemerides'),
    ionosphere: all('ionosphere'),
    precise: all('precise'),
    almanacs: all('almanacs'),
    elements: all('elements'),
    skyTables: all('skyTables'),
    logs: all('logs'),
    orbitFiles: read.filter(({ content }) => content.hasOrbitFile).map(({ name }) => name),
    passedOverRecords: read.reduce((sum, { content }) => sum + content.passedOverRecords, 0),
    spare,
  };
}
