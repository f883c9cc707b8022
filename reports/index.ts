// The package's `gnss-select/reports` subpath.
import type { Source } from '../parsers/io/source.js';
import type { Options } from '../src/options/options.js';
import { prepareAnalysis, preparePlan } from '../src/pipeline/job.js';
import type { Summary } from '../src/results/summary.js';
import { type OutputOptions, writeResults } from './folder/write-run.js';

export { type Comparison, compareResults } from './compare/compare.js';

export interface WriteOptions extends Options, OutputOptions {}

/** Does what `gnss-select analyze` does, without printing: writes the output folder, and resolves to its summary. */
export async function writeAnalysis(
  files: readonly Source[],
  folder: string,
  options: WriteOptions = {},
): Promise<Summary> {
  return (await writeResults(await prepareAnalysis(files, options, options), folder, options)).summary;
}

/** Does what `gnss-select plan` does, without printing. */
export async function writePlan(
  files: readonly Source[],
  folder: string,
  options: WriteOptions & Required<Pick<Options, 'site'>>,
): Promise<Summary> {
  return (await writeResults(await preparePlan(files, options, options), folder, options)).summary;
}
