import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { OptionError } from '../../src/options/error.js';
import { compareBatches } from './batches.js';
import type { Comparison, Criteria } from './findings.js';
import { compareRuns, openRun } from './runs.js';

export type { Comparison };

export const DEFAULT_TOLERANCE = 1e-4;

function isBatch(path: string): boolean {
  return existsSync(join(path, 'days.csv'));
}

/** Compares two results: each an output folder or its `summary.json`, or both a batch's folder. */
export async function compareResults(
  baselinePath: string,
  resultPath: string,
  options: Partial<Criteria> = {},
): Promise<Comparison> {
  const { tolerance = DEFAULT_TOLERANCE, satellites = false } = options;
  if (!(tolerance >= 0)) {
    throw new OptionError(`--tolerance cannot be "${tolerance}". Give a number, 0 or more.`, 'tolerance', tolerance);
  }
  if (isBatch(baselinePath) && isBatch(resultPath))
    return compareBatches(baselinePath, resultPath, { tolerance, satellites });
  const [batchPath, otherPath] = isBatch(baselinePath) ? [baselinePath, resultPath] : [resultPath, baselinePath];
  if (isBatch(batchPath)) {
    openRun(otherPath);
    const remedy = 'Give two batches, or one day of this one';
    throw new InputError('this is a batch, and the other result is a single run', remedy, { file: batchPath });
  }
  const { differences, notes, scope } = await compareRuns(baselinePath, resultPath, { tolerance, satellites });
  return { differences, notes, scope };
}
