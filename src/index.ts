// The package's main entry. What is exported here stays in every later release.

import { asLibraryCall, WITHOUT_LISTENER } from './options/library.js';
import type { Options, PlainOptions } from './options/options.js';
import type { EpochResult } from './results/epoch-result.js';
import type { Summary } from './results/summary.js';
import type { SweepSummary } from './results/sweep-summary.js';
import type { Control } from './run/control.js';
import { type EpochListener, eachEpoch, sinksFor } from './run/epochs.js';
import type { Sources } from './run/inputs/inputs.js';
import { type Job, prepareAnalysis, preparePlan } from './run/job.js';
import { type Fixes, fixesOf } from './run/open-fixes.js';
import { runJob } from './run/run.js';
import { runSweep } from './run/sweep.js';
import { prepareSweep } from './run/sweep-job.js';

export * from '../algorithms/index.js';
export type { IntegritySettings } from '../algorithms/integrity/levels.js';
export { InputError } from '../parsers/errors.js';
export type { Source } from '../parsers/io/source.js';
export type { Note, Warning, WarningCode } from '../parsers/warnings.js';
export { OptionError, type Options as AnyOptions, type PlainOptions as Options } from './options/options.js';
export type { MethodCommand } from './options/rows/selection.js';
export type { MethodSummary } from './results/columns.js';
export type { ComparisonRow } from './results/comparisons.js';
export type { EpochResult, MethodResult, PositionResult, SatelliteResult } from './results/epoch-result.js';
export type { SummaryOfAnyRelease as Summary } from './results/summary.js';
export type { SweepRow, SweepSummary } from './results/sweep-summary.js';
export type { Progress } from './run/control.js';
export type { Sources } from './run/inputs/inputs.js';
export { StrictError } from './run/strict.js';
export type { StudyResult } from './study/result.js';
export type { Fixes };

export interface RunOptions extends PlainOptions, Control, EpochListener {}

type AnyRunOptions = Options & Control & EpochListener;

type WithSite = Required<Pick<Options, 'site'>>;

async function run(job: Job, options: AnyRunOptions): Promise<Summary> {
  return (await runJob(job, sinksFor(job, options), options)).summary;
}

/** Compares the methods on what one station tracked. `files` are its observations and orbits in any order, or a sky table. */
export function analyze(files: Sources, options: AnyRunOptions = {}): Promise<Summary> {
  return asLibraryCall(options, async () => run(await prepareAnalysis(files, options, options), options));
}

/** Compares the methods at any place, from orbits alone. C/N0 is modelled. */
export function plan(files: Sources, options: AnyRunOptions & WithSite): Promise<Summary> {
  return asLibraryCall(options, async () => run(await preparePlan(files, options, options), options));
}

/** The epochs of `analyze`, each computed when it is asked for. The iterator's return value is the summary. */
export function analyzeEpochs(
  files: Sources,
  options: Options & Control = {},
): AsyncGenerator<EpochResult, Summary, void> {
  return eachEpoch(
    () => asLibraryCall(options, () => prepareAnalysis(files, options, options), WITHOUT_LISTENER),
    options,
  );
}

/** The epochs of `plan`, likewise. */
export function planEpochs(
  files: Sources,
  options: Options & Control & WithSite,
): AsyncGenerator<EpochResult, Summary, void> {
  return eachEpoch(() => asLibraryCall(options, () => preparePlan(files, options, options), WITHOUT_LISTENER), options);
}

/** Reads and calibrates the files of `analyze`, to give the sky and the fix of any subset at any of their epochs. */
export function openFixes(files: Sources, options: Options & Control = {}): Promise<Fixes> {
  return asLibraryCall(options, async () => fixesOf(await prepareAnalysis(files, options, options)), WITHOUT_LISTENER);
}

/** Compares the methods over subset sizes, sets of systems and masks, on the files of `analyze` or of `plan`. */
export function sweep(files: Sources, options: Options & Control = {}): Promise<SweepSummary> {
  return asLibraryCall(
    options,
    async () => (await runSweep(await prepareSweep(files, options, options), options)).summary,
    WITHOUT_LISTENER,
  );
}
