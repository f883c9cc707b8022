// The package's `gnss-select/reports` subpath.
import { asLibraryCall, requirePath, WITHOUT_LISTENER } from '../src/options/library.js';
import type { Options, PlainOptions } from '../src/options/options.js';
import type { Summary } from '../src/results/summary.js';
import type { SweepSummary } from '../src/results/sweep-summary.js';
import type { Control } from '../src/run/control.js';
import { type EpochListener, sinksFor } from '../src/run/epochs.js';
import type { Sources } from '../src/run/inputs/inputs.js';
import { type Job, prepareAnalysis, preparePlan } from '../src/run/job.js';
import { prepareSweep } from '../src/run/sweep-job.js';
import { type Comparison, CRITERIA, type Criteria } from './compare/findings.js';
import { writeResults } from './folder/write-run.js';
import { writeSweepResults } from './folder/write-sweep.js';

export * from './batch/library.js';
export type { Comparison };

export interface WriteOptions extends PlainOptions, Control, EpochListener {}

type AnyWriteOptions = Options & Control & EpochListener;

async function write(job: Job, folder: string, options: AnyWriteOptions): Promise<Summary> {
  const { onProgress, signal } = options;
  requirePath(folder, 'output folder');
  return (await writeResults(job, folder, { onProgress, signal, sinks: sinksFor(job, options) })).summary;
}

/** Does what `gnss-select analyze` does, without printing: writes the output folder, and resolves to its summary. */
export function writeAnalysis(files: Sources, folder: string, options: AnyWriteOptions = {}): Promise<Summary> {
  return asLibraryCall(options, async () => write(await prepareAnalysis(files, options, options), folder, options));
}

/** Does what `gnss-select plan` does, without printing. */
export function writePlan(
  files: Sources,
  folder: string,
  options: AnyWriteOptions & Required<Pick<Options, 'site'>>,
): Promise<Summary> {
  return asLibraryCall(options, async () => write(await preparePlan(files, options, options), folder, options));
}

/** Does what `gnss-select sweep` does, without printing. */
export function writeSweep(files: Sources, folder: string, options: Options & Control = {}): Promise<SweepSummary> {
  return asLibraryCall(
    options,
    async () => {
      requirePath(folder, 'output folder');
      const job = await prepareSweep(files, options, options);
      return (await writeSweepResults(job, folder, options)).summary;
    },
    WITHOUT_LISTENER,
  );
}

/** Does what `gnss-select compare` does: each path is an output folder or its `summary.json`, or both a batch's folder. */
export function compareResults(
  baselinePath: string,
  resultPath: string,
  options: Partial<Criteria> = {},
): Promise<Comparison> {
  const compare = async (): Promise<Comparison> => {
    requirePath(baselinePath, 'baseline');
    requirePath(resultPath, 'result');
    return (await import('./compare/compare.js')).compareResults(baselinePath, resultPath, options);
  };
  return asLibraryCall(options, compare, CRITERIA);
}
