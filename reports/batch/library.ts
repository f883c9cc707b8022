// The library's twins of `batch`, `study` and `merge`. The engine is loaded when one is first called.
import { TypedValueError } from '../../parsers/typed/value.js';
import { asLibraryCall, requirePath, WITHOUT_LISTENER } from '../../src/options/library.js';
import { OptionError, type Options } from '../../src/options/options.js';
import { checkJobs } from '../../src/options/rows/threads.js';
import { checkSwitch, checkText } from '../../src/options/values.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import type { Control } from '../../src/run/control.js';
import type { EngineRequest, Watcher } from './engine.js';
import { checkKeep, checkShard } from './request.js';
import type { BatchSummary, Counts, DayFiles, DayStatus, SetStatus, Shard, StudySummary } from './results.js';

export type { BatchSummary, DayFiles, DayStatus, SetStatus, Shard, StudySummary };

/** `onProgress` counts files while its stage is `reading`, and then days or sets. */
export interface EngineOptions extends Options, Control {
  /** The output folder, if it is not given as the second argument. */
  readonly out?: string;
  /** How many run at once, in worker threads; by default one a core. With 1, they run in the caller's thread. */
  readonly jobs?: number;
  /** `'3/16'`: runs one share, and builds no tables. Call `merge` when all have ended. */
  readonly shard?: string | Shard;
  /** Redoes what is unchanged. */
  readonly force?: boolean;
}

export interface BatchOptions extends EngineOptions {
  readonly keep?: 'all' | 'summary';
  /** Only pairs the files, and writes nothing. */
  readonly dryRun?: boolean;
  /** Only looks at the files, for shards that start later. */
  readonly pairOnly?: boolean;
}

export interface Warned {
  /** What the command would print as warnings of the whole. Each day or set has its own. */
  readonly warnings: readonly string[];
}

/** Its tables are empty unless they were built. */
export interface BatchResult extends BatchSummary, Readonly<Counts>, Warned {
  /** The days of this call, with their files. */
  readonly pairing: readonly DayFiles[];
}

export interface StudyOptions extends EngineOptions {
  /** Lets a recipe run the method files and commands that it names. */
  readonly runCode?: boolean;
}

/** A shard's tables are empty. */
export interface StudyRun extends StudySummary, Readonly<Counts>, Warned {}

export interface MergeOptions extends Pick<Control, 'signal'>, Pick<Options, 'against'> {}

/** A batch's has `days`, and a study's `sets`. */
export type MergeResult = (BatchSummary | StudySummary) & Warned;

type Paths = string | readonly string[];

const NO_TABLES = { formatVersion: FORMAT_VERSION, against: null, comparisons: [] } as const;
const ENGINE_OPTIONS: readonly string[] = [...WITHOUT_LISTENER, 'out', 'shard', 'force'];

function checked<Given extends object, Value>(
  options: Given,
  name: keyof Given & string,
  check: (value: never) => Value,
): Value | undefined {
  const value = options[name];
  try {
    return value === undefined || value === null ? undefined : check(value as never);
  } catch (error) {
    if (!(error instanceof TypedValueError)) throw error;
    throw new OptionError(`\`${name}\` cannot be ${JSON.stringify(value)}. ${error.message}`, name, value);
  }
}

function requestOf(options: EngineOptions): EngineRequest {
  return {
    jobs: checked(options, 'jobs', checkJobs),
    shard: checked(options, 'shard', checkShard),
    force: checked(options, 'force', checkSwitch),
    signal: options.signal,
    mayShareThread: true,
  };
}

function watcherOf({ onProgress }: Control, warnings: string[]): Watcher {
  return {
    looked: (done, total) => onProgress?.({ stage: 'reading', done, total }),
    waiting: () => {},
    started: (total) => onProgress?.({ stage: 'selecting', done: 0, total }),
    finished: (_, { analysed, skipped, failed }, total) =>
      onProgress?.({ stage: 'selecting', done: analysed + skipped + failed, total }),
    refused: () => {},
    warn: (message) => warnings.push(message),
  };
}

function pathsOf(paths: Paths): string[] {
  const list = [paths].flat();
  if (list.length > 0 && list.every((path) => typeof path === 'string')) return list;
  throw new OptionError('The files must be one path or more: folders, files or globs.', undefined, paths);
}

function folderOf(second: unknown, { out }: EngineOptions): string | undefined {
  const folder = typeof second === 'string' ? second : out;
  if (folder !== undefined) requirePath(folder || undefined, 'output folder');
  return folder;
}

/**
 * Does what `gnss-select batch` does, without printing. A day that fails does not reject the call: see `failed` and
 * `days`. Methods that are given as objects run in the caller's thread, and their days are never skipped.
 */
export function batch(paths: Paths, folder: string, options?: BatchOptions): Promise<BatchResult>;
export function batch(paths: Paths, options: BatchOptions): Promise<BatchResult>;
export function batch(
  paths: Paths,
  second: string | BatchOptions = {},
  third: BatchOptions = {},
): Promise<BatchResult> {
  const options = typeof second === 'string' ? third : second;
  const call = async (): Promise<BatchResult> => {
    const request = {
      ...requestOf(options),
      out: folderOf(second, options),
      keep: checked(options, 'keep', checkKeep),
      dryRun: checked(options, 'dryRun', checkSwitch),
      pairOnly: checked(options, 'pairOnly', checkSwitch),
    };
    const [{ runBatch }, { batchSummary, tableWarnings }, { pairedDays }] = await Promise.all([
      import('./run.js'),
      import('./merge.js'),
      import('./schedule.js'),
    ]);
    const warnings: string[] = [];
    const { onProgress: _onProgress, signal: _signal, ...plain } = options;
    const given = { ...plain, report: options.report ?? false };
    const { pairing, counts, tables } = await runBatch(pathsOf(paths), given, request, watcherOf(options, warnings));
    return {
      ...(tables ? batchSummary(tables) : { ...NO_TABLES, days: [], overall: [], subsets: [] }),
      ...(counts ?? { analysed: 0, skipped: 0, failed: 0 }),
      warnings: [...warnings, ...(tables ? tableWarnings(tables) : [])],
      pairing: pairedDays(pairing.plan),
    };
  };
  return asLibraryCall(options, call, [...ENGINE_OPTIONS, 'keep', 'dryRun', 'pairOnly']);
}

/**
 * Does what `gnss-select study` does, without printing. `paths` are the sets' folders, or one recipe. A set that fails
 * does not reject the call: see `failed` and `sets`.
 */
export function study(paths: Paths, folder: string, options?: StudyOptions): Promise<StudyRun>;
export function study(paths: Paths, options: StudyOptions): Promise<StudyRun>;
export function study(paths: Paths, second: string | StudyOptions = {}, third: StudyOptions = {}): Promise<StudyRun> {
  const options = typeof second === 'string' ? third : second;
  const call = async (): Promise<StudyRun> => {
    const request = {
      ...requestOf(options),
      out: folderOf(second, options),
      runCode: checked(options, 'runCode', checkSwitch),
    };
    const [{ runStudy }, { studySummary }] = await Promise.all([
      import('../study/run.js'),
      import('../study/merge.js'),
    ]);
    const warnings: string[] = [];
    const { counts, tables } = await runStudy(pathsOf(paths), options, request, watcherOf(options, warnings));
    return { ...(tables ? studySummary(tables) : { ...NO_TABLES, sets: [], rows: [] }), ...counts, warnings };
  };
  return asLibraryCall(options, call, [...ENGINE_OPTIONS, 'runCode']);
}

/** Does what `gnss-select merge` does, without printing. What is missing does not reject the call. */
export function merge(folder: string, options: MergeOptions = {}): Promise<MergeResult> {
  const call = async (): Promise<MergeResult> => {
    requirePath(folder, 'folder');
    const request = { signal: options.signal, against: checked(options, 'against', checkText) };
    const state = new (await import('./state.js')).BatchState(folder);
    if (state.kind() === 'study') {
      const { mergeStudy, studySummary } = await import('../study/merge.js');
      return { ...studySummary(await mergeStudy(state, request)), warnings: [] };
    }
    const { batchSummary, mergeBatch, tableWarnings } = await import('./merge.js');
    const tables = await mergeBatch(state, request);
    return { ...batchSummary(tables), warnings: tableWarnings(tables) };
  };
  return asLibraryCall(options, call, ['signal', 'against']);
}
