import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { OptionError } from '../../src/options/options.js';
import { type DayRow, readDaysTable } from '../network/days-table.js';
import { readMethodRows, readNumberTable, readSummary } from '../stored/stored.js';
import { counted } from '../text/text.js';
import { compareEpochs } from './epochs.js';
import type { Findings } from './findings.js';
import { compareRow, compareSummaries } from './summaries.js';

export const DEFAULT_TOLERANCE = 1e-4;

const SUMMARIES_ALONE = 'by their summaries alone';

export interface Comparison {
  /** What moved by more than the tolerance, or is missing. Empty if the results agree. */
  readonly differences: readonly string[];
  /** Differing options and the like, which may explain a difference but are none. */
  readonly notes: readonly string[];
  /** What was compared, in words. */
  readonly scope: string;
}

function isBatch(path: string): boolean {
  return existsSync(join(path, 'days.csv'));
}

function filesOf(path: string): { summaryPath: string; gdopPath: string | undefined } {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const summaryPath = isFolder ? join(path, 'summary.json') : path;
  if (isFolder && !existsSync(summaryPath)) {
    const remedy = "Give a run's output folder or summary.json, or a batch's folder after `gnss-select merge`";
    throw new InputError('the folder holds no finished result', remedy, { file: path });
  }
  // A summary under another name has been taken from its folder, so a table beside it is some other run's.
  const gdopPath = join(dirname(summaryPath), 'gdop.csv');
  return {
    summaryPath,
    gdopPath: basename(summaryPath) === 'summary.json' && existsSync(gdopPath) ? gdopPath : undefined,
  };
}

function compareRuns(
  baselinePath: string,
  resultPath: string,
  tolerance: number,
): { comparison: Comparison; isByEpoch: boolean } {
  const [baseline, result] = [baselinePath, resultPath].map(filesOf);
  const findings: Findings = { differences: [], notes: [] };
  const summary = readSummary(baseline.summaryPath);
  compareSummaries(summary, readSummary(result.summaryPath), tolerance, findings);
  const methods = counted(summary.methods.length, 'method');
  if (!baseline.gdopPath || !result.gdopPath) {
    return { comparison: { ...findings, scope: `${methods}, ${SUMMARIES_ALONE}` }, isByEpoch: false };
  }
  const table = readNumberTable(baseline.gdopPath, 'time');
  const differences = [
    ...compareEpochs(table, readNumberTable(result.gdopPath, 'time'), tolerance),
    ...findings.differences,
  ];
  const scope = `${methods} at ${counted(table.keys.length, 'epoch')}`;
  return { comparison: { ...findings, differences, scope }, isByEpoch: true };
}

/** A day's folder. A file that could not be read has no date, and is known by its message. */
function nameOf({ station, date, message }: DayRow): string {
  return date === '' ? message : `${station}/${date}`;
}

async function compareBatches(baselinePath: string, resultPath: string, tolerance: number): Promise<Comparison> {
  const byDay = async (path: string): Promise<Map<string, DayRow>> =>
    new Map((await readDaysTable(path)).map((row) => [nameOf(row), row]));
  const [baseline, result] = [await byDay(baselinePath), await byDay(resultPath)];
  const { differences, notes }: Findings = { differences: [], notes: [] };
  let [compared, bySummary] = [0, 0];
  for (const day of [...new Set([...baseline.keys(), ...result.keys()])].sort()) {
    const [was, is] = [baseline.get(day), result.get(day)];
    if (!was || !is) differences.push(`${day}: the day is missing from the ${was ? 'result' : 'baseline'}`);
    else if (was.status !== is.status)
      differences.push(`${day}: ${was.status} -> ${is.status} ${is.message}`.trimEnd());
    else if (was.status !== 'ok') notes.push(`${day}: ${was.status} in both`);
    else {
      const { comparison, isByEpoch } = compareRuns(join(baselinePath, day), join(resultPath, day), tolerance);
      compared++;
      if (!isByEpoch) bySummary++;
      differences.push(...comparison.differences.map((text) => `${day}: ${text}`));
      notes.push(...comparison.notes.map((text) => `${day}: ${text}`));
    }
  }
  if (compared === 0 && differences.length === 0) {
    throw new InputError('no day of these batches has a result to compare', 'Mend the failures in days.csv', {
      file: resultPath,
    });
  }
  const [before, after] = [baselinePath, resultPath].map((path) => readMethodRows(join(path, 'overall.csv')));
  for (const row of before) {
    const other = after.find(({ method }) => method === row.method);
    if (other) differences.push(...compareRow(row, other, tolerance).map((text) => `overall: ${text}`));
  }
  return {
    differences,
    notes,
    scope: counted(compared, 'station day') + (bySummary > 0 ? `, ${bySummary} ${SUMMARIES_ALONE}` : ''),
  };
}

/** Compares two results: each an output folder or its `summary.json`, or both a batch's folder. */
export async function compareResults(
  baselinePath: string,
  resultPath: string,
  { tolerance = DEFAULT_TOLERANCE }: { readonly tolerance?: number } = {},
): Promise<Comparison> {
  if (!(tolerance >= 0)) throw new OptionError(`--tolerance cannot be "${tolerance}". Give a number, 0 or more.`);
  if (isBatch(baselinePath) && isBatch(resultPath)) return compareBatches(baselinePath, resultPath, tolerance);
  const [batchPath, otherPath] = isBatch(baselinePath) ? [baselinePath, resultPath] : [resultPath, baselinePath];
  if (!isBatch(batchPath)) return compareRuns(baselinePath, resultPath, tolerance).comparison;
  readSummary(filesOf(otherPath).summaryPath);
  throw new InputError(
    'this is a batch, and the other result is a single run',
    'Give two batches, or one day of this one',
    {
      file: batchPath,
    },
  );
}
