// Which files in a folder this tool provably wrote. No other file is ever replaced or removed.
import { closeSync, lstatSync, openSync, readFileSync, readSync, realpathSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { RUN_REPORT_FILES, STUDY_REPORT_FILES, SWEEP_REPORT_FILES } from '../page/files.js';
import { RUN_TABLES, SWEEP_TABLES } from '../tables/files.js';
import { STUDY_TABLES } from '../tables/study-tables.js';

export interface FolderLayout {
  /** By file name: a table's first characters, or what stands near the start of another file. */
  readonly marks: Readonly<Record<string, string | RegExp>>;
  /** The files that every run writes. The last marks the folder as finished. */
  readonly always: readonly string[];
  /** Tables that users write too, as input. Their marks count only beside a table that the tool alone writes. */
  readonly alsoInputs?: { readonly names: readonly string[]; readonly witnesses: readonly string[] };
}

/** JSON that begins with these keys, in this order. */
function jsonMark(...entries: string[]): RegExp {
  return new RegExp(`^\\{\\s*${entries.join(',\\s*').replaceAll(':', ':\\s*')}`);
}

const VERSION_KEY = '"formatVersion":\\d+';

/** Of a run, a sweep, a batch and a study, whose tables differ in the columns that come first. */
export const COMPARISONS_MARK: RegExp = /^(\w+,)*method,against,measure,epochs,/;

export const RECIPE_MARK: RegExp = jsonMark(VERSION_KEY, '"toolVersion":"[^"]+"', '"options":\\{');
export const SET_COLUMNS = ['set', 'group', 'status', 'message', 'epochs', 'truth', 'folder'] as const;

// Runs, sweeps and studies know each other's files, so that one can replace another whole.
const SINGLE_RUN: Omit<FolderLayout, 'always'> = {
  marks: {
    ...RUN_REPORT_FILES,
    ...SWEEP_REPORT_FILES,
    ...STUDY_REPORT_FILES,
    ...RUN_TABLES,
    ...SWEEP_TABLES,
    'study.csv': STUDY_TABLES['study.csv'],
    'sets.csv': SET_COLUMNS.join(),
    'comparisons.csv': COMPARISONS_MARK,
    'timing.json': jsonMark(VERSION_KEY, '"epochs":\\d+', '"methods":\\[\\s*\\{'),
    'summary.json': jsonMark(VERSION_KEY, '"toolVersion":"[^"]+"', '"command":"(analyze|plan|sweep)"', '"station":'),
  },
  alsoInputs: { names: ['sky.csv', 'selections.csv'], witnesses: ['gdop.csv', 'summary.csv'] },
};

export const RESULT_LAYOUT: FolderLayout = { ...SINGLE_RUN, always: ['summary.csv', 'summary.json'] };
export const SWEEP_LAYOUT: FolderLayout = { ...SINGLE_RUN, always: ['sweep.csv', 'summary.json'] };
export const STUDY_LAYOUT: FolderLayout = { ...SINGLE_RUN, always: ['comparisons.csv', 'sets.csv', 'study.csv'] };

const HEAD_BYTES = 512;

/** `blank` is what a crash can leave of a file: nothing, or only zeros. */
type FileState = 'absent' | 'marked' | 'blank' | 'foreign';

function hasMark(name: string, head: string, mark: string | RegExp): boolean {
  if (typeof mark !== 'string') return mark.test(head);
  return name.endsWith('.csv') ? head.startsWith(mark) : head.includes(mark);
}

function inspect(folder: string, name: string, mark: string | RegExp | undefined): FileState {
  const path = join(folder, name);
  let descriptor: number | undefined;
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return 'absent';
    if (!stats.isFile() || mark === undefined) return 'foreign';
    const buffer = Buffer.alloc(HEAD_BYTES);
    descriptor = openSync(path, 'r');
    const head = buffer.subarray(0, readSync(descriptor, buffer));
    if (hasMark(name, head.toString().replace(/^\uFEFF/, ''), mark)) return 'marked';
    return head.some(Boolean) || readFileSync(path).some(Boolean) ? 'foreign' : 'blank';
  } catch (error) {
    // Another shard may remove the file at any moment.
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return 'absent';
    throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The names in a folder that this tool wrote, with the one that marks it as finished first. */
export function ownFiles(folder: string, { marks, always, alsoInputs }: FolderLayout): string[] {
  const marked = Object.keys(marks).filter((name) => inspect(folder, name, marks[name]) === 'marked');
  const hasWitness = alsoInputs?.witnesses.some((name) => marked.includes(name));
  const rank = (name: string): number =>
    name === always.at(-1) ? 0 : alsoInputs?.witnesses.includes(name) === true ? 2 : 1;
  return marked.filter((name) => hasWitness || !alsoInputs?.names.includes(name)).sort((a, b) => rank(a) - rank(b));
}

/** The layout's files that hold nothing. */
export function blankFiles(folder: string, { marks }: FolderLayout): string[] {
  return Object.keys(marks).filter((name) => inspect(folder, name, marks[name]) === 'blank');
}

/** The same for every name of one file, whatever links lead to it. Undefined if there is no file. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    // Some network disks number no file.
    return ino === 0n ? realpathSync.native(path) : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** Those of a folder's names that stand for one of the files at `paths`. */
export function namesAmong(folder: string, names: readonly string[], paths: readonly string[]): string[] {
  const identities = new Set(names.length > 0 ? paths.flatMap((path) => identityOf(path) ?? []) : []);
  return identities.size === 0 ? [] : names.filter((name) => identities.has(identityOf(join(folder, name)) ?? ''));
}

export function overwritesInput(file: string): InputError {
  return new InputError('the run reads this file, so it is not overwritten', 'Copy it, or choose another --out', {
    file,
  });
}

/**
 * The files that give way to a new result made of `newNames`: the tool's own and, beside those, blank ones that stand
 * in the way. Throws if any other file does. A file that the run reads never gives way, whoever wrote it.
 */
export function filesToReplace(
  folder: string,
  layout: FolderLayout,
  newNames: readonly string[],
  readPaths: readonly string[] = [],
): string[] {
  const own = new Set(ownFiles(folder, layout));
  const holdsResult = own.size > 0;
  for (const name of namesAmong(folder, [...own, ...newNames], readPaths)) {
    if (newNames.includes(name)) throw overwritesInput(join(folder, name));
    own.delete(name);
  }
  for (const name of newNames.filter((candidate) => !own.has(candidate))) {
    const finding = inspect(folder, name, layout.marks[name]);
    if (finding === 'absent') continue;
    const isOwn = finding === 'marked' ? !layout.alsoInputs?.names.includes(name) : finding === 'blank' && holdsResult;
    if (!isOwn) {
      const cause = 'this is not a file of an earlier result, so it is not overwritten';
      throw new InputError(cause, 'Move it, or choose another --out', { file: join(folder, name) });
    }
    own.add(name);
  }
  return [...own];
}

export function removeFiles(folder: string, names: readonly string[]): void {
  for (const name of names) rmSync(join(folder, name), { force: true });
}
