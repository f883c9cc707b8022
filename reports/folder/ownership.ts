import { closeSync, lstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { RUN_TABLES, SWEEP_TABLES } from '../tables/files.js';

/** Stands near the start of every page and figure. */
export const GENERATOR_MARK = '<!-- Written by gnss-select -->';

export const FIGURES = [
  'satellites',
  'gdop-quasi',
  'gdop-recursive',
  'gdop-conventional',
  'excess',
  'sky-tracks',
] as const;

export type FigureName = (typeof FIGURES)[number];

/** File names, and text that the first bytes hold if this tool wrote the file. */
export interface FolderLayout {
  /** Written by every run. The last marks the folder as finished. */
  readonly always: Readonly<Record<string, string>>;
  readonly sometimes: Readonly<Record<string, string>>;
}

export const RESULT_LAYOUT: FolderLayout = {
  always: {
    'gdop.csv': 'time,usable,',
    'selections.csv': 'time,method,satellites,',
    'sky.csv': 'time,satellite,azimuth_deg,',
    'summary.csv': 'method,epochs,min,',
    'summary.json': '"formatVersion"',
  },
  sometimes: {
    ...Object.fromEntries(
      ['pdop', 'hdop', 'vdop', 'positions'].map((name) => [`${name}.csv`, RUN_TABLES[`${name}.csv`]]),
    ),
    'timing.json': '"formatVersion"',
    'report.html': GENERATOR_MARK,
    ...Object.fromEntries(FIGURES.map((name) => [`figures/${name}.svg`, GENERATOR_MARK])),
  },
};

export const SWEEP_LAYOUT: FolderLayout = {
  always: { 'sweep.csv': SWEEP_TABLES['sweep.csv'], 'summary.json': '"formatVersion"' },
  sometimes: { 'fewest.csv': SWEEP_TABLES['fewest.csv'], 'timing.json': '"formatVersion"' },
};

function ownerOf(path: string, signature: string): 'nobody' | 'tool' | 'user' {
  let descriptor: number | undefined;
  try {
    if (!lstatSync(path).isFile()) return 'user';
    const head = Buffer.alloc(256);
    descriptor = openSync(path, 'r');
    return head.subarray(0, readSync(descriptor, head)).includes(signature) ? 'tool' : 'user';
  } catch (error) {
    // Another shard may remove the file at any moment.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return 'nobody';
    throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/**
 * The files of an earlier result that give way to a new one made of `newNames`. Throws if a file of the user's is in
 * the way. A damaged table counts as the tool's own if any other table beside it is.
 */
export function filesToReplace(folder: string, layout: FolderLayout, newNames: readonly string[]): string[] {
  const files = Object.entries({ ...layout.sometimes, ...layout.always })
    .map(([name, signature]) => ({ name, owner: ownerOf(join(folder, name), signature) }))
    .filter(({ owner }) => owner !== 'nobody');
  const holdsResult = files.some(({ name, owner }) => name in layout.always && owner === 'tool');
  const ours = files
    .filter(
      ({ name, owner }) =>
        owner === 'tool' || (holdsResult && name in layout.always && lstatSync(join(folder, name)).isFile()),
    )
    .map(({ name }) => name);
  const inTheWay = files.find(({ name }) => newNames.includes(name) && !ours.includes(name));
  if (!inTheWay) return ours;
  throw new InputError(
    'this is not a file of an earlier result, so it is not overwritten',
    'Move it, or choose another --out',
    {
      file: join(folder, inTheWay.name),
    },
  );
}
