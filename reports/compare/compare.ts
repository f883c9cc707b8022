import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { OptionError } from '../../src/options/error.js';
import { compareBatches } from './batches.js';
import type { Comparison, Criteria, Findings, Strictness, Tolerance } from './findings.js';
import { compareRuns, openRun } from './runs.js';
import { compareStudies, studyTableAt } from './studies.js';

export type { Comparison };

export const DEFAULT_TOLERANCE = 1e-4;

function checkTolerance(given: Criteria['tolerance']): Tolerance {
  const percent = typeof given === 'string' ? /^\s*(\S+?)\s*%\s*$/.exec(given)?.[1] : undefined;
  const size = percent === undefined ? Number(given) : Number(percent) / 100;
  if (size >= 0) return { size, isRelative: percent !== undefined };
  const message = `--tolerance cannot be "${given}". Give a number, 0 or more, or a percentage such as 5%.`;
  throw new OptionError(message, 'tolerance', given);
}

function kindAt(path: string): 'study' | 'batch' | 'single run' {
  if (studyTableAt(path)) return 'study';
  return existsSync(join(path, 'days.csv')) ? 'batch' : 'single run';
}

function findChanges(baselinePath: string, resultPath: string, strictness: Strictness): Promise<Findings> {
  const [baselineStudy, resultStudy] = [baselinePath, resultPath].map(studyTableAt);
  if (baselineStudy && resultStudy) return compareStudies(baselineStudy, resultStudy, strictness);
  const [one, other] = kindAt(baselinePath) === 'single run' ? [resultPath, baselinePath] : [baselinePath, resultPath];
  const [kind, otherKind] = [one, other].map(kindAt);
  if (kind === otherKind)
    return (kind === 'batch' ? compareBatches : compareRuns)(baselinePath, resultPath, strictness);
  const isSweep = otherKind === 'single run' && openRun(other).summary.command === 'sweep';
  const remedy =
    kind === 'batch' ? 'Give two batches, or one day of this one' : 'Give two studies, or one set of this one';
  throw new InputError(`this is a ${kind}, and the other result is a ${isSweep ? 'sweep' : otherKind}`, remedy, {
    file: one,
  });
}

/** Compares two results of a kind: each an output folder or its `summary.json`, a batch's folder, or a study's. */
export async function compareResults(
  baselinePath: string,
  resultPath: string,
  options: Partial<Criteria> = {},
): Promise<Comparison> {
  const { tolerance = DEFAULT_TOLERANCE, satellites = false, noWorse = false } = options;
  if (typeof noWorse !== 'boolean') throw new OptionError('`noWorse` must be true or false.', 'noWorse', noWorse);
  const strictness = { tolerance: checkTolerance(tolerance), satellites, noWorse };
  const { changes, notes, scope } = await findChanges(baselinePath, resultPath, strictness);
  const differences = changes.filter(({ isWorse }) => isWorse || !noWorse).map(({ text }) => text);
  const allowed = changes.filter(({ isWorse }) => !isWorse).map(({ text }) => text);
  return { differences, notes, scope, ...(noWorse && { allowed }) };
}
