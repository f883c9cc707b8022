import { statSync } from 'node:fs';
import { InputError } from '../../parsers/errors.js';
import { readFailure, type Source, sourceName } from '../../parsers/io/source.js';
import { LIMITS } from '../../parsers/limits.js';
import { readInto } from '../../parsers/read.js';
import type { DocumentSink } from '../../parsers/rinex/document.js';
import type { Ephemeris } from '../../parsers/rinex/navigation/ephemeris.js';
import type { Station } from '../../parsers/rinex/observation/header.js';
import type { Warnings } from '../../parsers/warnings.js';
import { isSameStation } from '../observations/station.js';
import { ObservationTable } from '../observations/table.js';
import type { Control } from './control.js';

export interface InputFile {
  readonly name: string;
  /** In bytes, as given (packed). */
  readonly size: number;
}

/** Everything that the given files hold. */
export interface Inputs {
  readonly files: readonly InputFile[];
  /** One for each observation header. */
  readonly stations: readonly Station[];
  readonly table: ObservationTable;
  readonly navigationFiles: readonly string[];
  readonly ephemerides: readonly Ephemeris[];
  readonly passedOverRecords: number;
}

function sizeOf(source: Source): number {
  if (typeof source !== 'string') return source.bytes.length;
  try {
    return statSync(source).size;
  } catch (error) {
    throw readFailure(error, source);
  }
}

function requireSameStation(known: readonly Station[], station: Station): void {
  const other = known.find(
    ({ marker }) => marker !== '' && station.marker !== '' && !isSameStation(marker, station.marker),
  );
  if (!other) return;
  throw new InputError(
    `this is station "${station.marker}", and ${other.file} is station "${other.marker}"`,
    'Analyse one station at a time, or keep each in files of its own and use `gnss-select batch`',
    { file: station.file },
  );
}

/** Reads the files in the order of their names, so that the order they were given in changes nothing. */
export async function readInputs(sources: readonly Source[], warnings: Warnings, control: Control): Promise<Inputs> {
  const ordered = [...new Set(sources)]
    .map((source) => ({ source, name: sourceName(source), size: sizeOf(source) }))
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name) || a.size - b.size);
  const total = ordered.reduce((sum, { size }) => sum + size, 0);
  const files: InputFile[] = [];
  const stations: Station[] = [];
  const table = new ObservationTable();
  const navigationFiles: string[] = [];
  const ephemerides: Ephemeris[] = [];
  let passedOverRecords = 0;
  let done = 0;

  for (const { source, name, size } of ordered) {
    const sink: DocumentSink = {
      header(_, station) {
        if (!station) navigationFiles.push(name);
        else {
          requireSameStation(stations, station);
          stations.push(station);
        }
      },
      epoch: (epoch) => table.add(epoch),
      ephemeris(ephemeris) {
        if (ephemerides.push(ephemeris) <= LIMITS.navigationRecords) return;
        const cause = `the input has more than the limit of ${LIMITS.navigationRecords} navigation records`;
        throw new InputError(cause, 'Give fewer days at once', { file: name });
      },
      passOver: () => passedOverRecords++,
    };
    const doneBefore = done;
    const itemsBefore = table.epochs.length + ephemerides.length;
    const onRead = (bytes: number): void => {
      control.signal?.throwIfAborted();
      done += bytes;
      control.onProgress?.({ stage: 'reading', done, total });
    };
    await readInto(source, sink, warnings, { onRead });
    files.push({ name, size: size || done - doneBefore });
    if (table.epochs.length + ephemerides.length === itemsBefore) {
      warnings.add('empty-file', 'The file has a header but no usable epoch or orbit.', name);
    }
  }
  return { files, stations, table, navigationFiles: [...new Set(navigationFiles)], ephemerides, passedOverRecords };
}

/** The first sign of damage, for an error that says why nothing usable was found. */
export function describeDamage(warnings: Warnings, codes: readonly string[]): string {
  const damage = warnings.list().find(({ code }) => codes.includes(code));
  return damage ? ` (${damage.first}: ${damage.message.replace(/\.$/, '')})` : '';
}

export function requireOrbits({ ephemerides, navigationFiles, stations }: Inputs, warnings: Warnings): void {
  if (ephemerides.length > 0) return;
  const remedy = "Add the day's broadcast navigation file: .YYn for GPS, .YYg for GLONASS, or a mixed _MN.rnx";
  if (navigationFiles.length === 0) {
    throw new InputError(
      'there is no navigation file to go with it',
      remedy,
      stations[0] && { file: stations[0].file },
    );
  }
  const damage = describeDamage(warnings, ['damaged-record', 'impossible-orbit', 'truncated']);
  throw new InputError(`the navigation file holds no usable orbit${damage}`, remedy, { file: navigationFiles[0] });
}
