// The package's main entry. What is exported here stays in every later release.
import type { Source } from '../parsers/io/source.js';
import type { Options } from './options/options.js';
import type { Control } from './pipeline/control.js';
import { type Job, prepareAnalysis, preparePlan } from './pipeline/job.js';
import { type EpochSink, runJob } from './pipeline/run.js';
import { type EpochResult, toEpochResult } from './results/epoch-result.js';
import type { Summary } from './results/summary.js';

export * from '../algorithms/index.js';
export { InputError } from '../parsers/errors.js';
export type { Source } from '../parsers/io/source.js';
export type { Warning, WarningCode } from '../parsers/warnings.js';
export { OptionError, type Options } from './options/options.js';
export type { Progress } from './pipeline/control.js';
export type { EpochResult, MethodResult, SatelliteResult } from './results/epoch-result.js';
export type { MethodSummary } from './results/statistics.js';
export type { Summary } from './results/summary.js';

export interface RunOptions extends Options, Control {
  /** Called for each epoch in time order, with a result that is yours to keep. */
  readonly onEpoch?: (epoch: EpochResult) => void;
}

async function run(job: Job, { onEpoch, onProgress, signal }: RunOptions): Promise<Summary> {
  const sinks: EpochSink[] = onEpoch ? [{ add: (sky, selections) => onEpoch(toEpochResult(sky, selections)) }] : [];
  return (await runJob(job, sinks, { onProgress, signal })).summary;
}

/** Compares the methods on what one station tracked. `files` are its observation and navigation files, in any order. */
export async function analyze(files: readonly Source[], options: RunOptions = {}): Promise<Summary> {
  return run(await prepareAnalysis(files, options, options), options);
}

/** Compares the methods at any place, from navigation files alone. C/N0 is modelled. */
export async function plan(
  files: readonly Source[],
  options: RunOptions & Required<Pick<Options, 'site'>>,
): Promise<Summary> {
  return run(await preparePlan(files, options, options), options);
}
