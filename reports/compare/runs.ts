import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import type { Summary } from '../../src/results/summary.js';
import type { SweepSummary } from '../../src/results/sweep-summary.js';
import { readNumberTable } from '../stored/number-table.js';
import { readAnySummary } from '../stored/summary.js';
import { counted } from '../text/text.js';
import { compareEpochs } from './epochs.js';
import { type Change, type Findings, type Strictness, within } from './findings.js';
import { compareLevels } from './levels.js';
import { compareSubsets } from './subsets.js';
import { compareSummaries, labelledRows } from './summaries.js';

export const SUMMARIES_ALONE = 'by their summaries alone';

interface StoredRun {
  readonly path: string;
  readonly summary: Summary | SweepSummary;
  /** The path of one of its tables, if it is there. */
  readonly table: (name: string) => string | undefined;
}

export function openRun(path: string): StoredRun {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const summaryPath = isFolder ? join(path, 'summary.json') : path;
  if (isFolder && !existsSync(summaryPath)) {
    const remedy =
      "Give a run's output folder or summary.json, or a batch's or a study's folder after `gnss-select merge`";
    throw new InputError('the folder holds no finished result', remedy, { file: path });
  }
  // A summary under another name has been taken from its folder, so a table beside it is some other run's.
  const table = (name: string): string | undefined =>
    [join(dirname(summaryPath), name)].find((found) => basename(summaryPath) === 'summary.json' && existsSync(found));
  return { path, summary: readAnySummary(summaryPath), table };
}

function selectionsOf({ path, table }: StoredRun): string {
  const found = table('selections.csv');
  if (found) return found;
  throw new InputError(
    'there is no selections.csv to compare the subsets by',
    'Keep it beside summary.json, or leave out --satellites',
    {
      file: path,
    },
  );
}

/** Compares two runs, or two sweeps. */
export async function compareRuns(
  baselinePath: string,
  resultPath: string,
  strictness: Strictness,
): Promise<Findings & { readonly isByEpoch: boolean }> {
  const [baseline, result] = [baselinePath, resultPath].map(openRun);
  const sweeps = [baseline, result].filter(({ summary }) => summary.command === 'sweep');
  if (sweeps.length === 1) {
    throw new InputError('this is a sweep, and the other result is a single run', 'Give two of a kind', {
      file: sweeps[0].path,
    });
  }
  const changes: Change[] = [];
  let epochs: number | undefined;
  for (const name of new Set(['gdop.csv', `${baseline.summary.options.objective}.csv`])) {
    const [beforePath, afterPath] = [baseline.table(name), result.table(name)];
    if (!beforePath || !afterPath) continue;
    const [before, after] = [await readNumberTable(beforePath, 'time'), await readNumberTable(afterPath, 'time')];
    const moved = compareEpochs(name, before, after, strictness);
    changes.push(...(name === 'gdop.csv' ? moved : within(name, moved)));
    epochs = before.keys.length;
  }
  const [levelsBefore, levelsNow] = [baseline, result].map(
    (run) => run.summary.integrity && run.table('selections.csv'),
  );
  if (levelsBefore && levelsNow)
    changes.push(...within('levels', await compareLevels(levelsBefore, levelsNow, strictness)));
  const { satellites } = strictness;
  const subsets = satellites ? await compareSubsets(selectionsOf(baseline), selectionsOf(result)) : [];
  const summaries = compareSummaries(baseline.summary, result.summary, strictness);
  const rows = counted(labelledRows(baseline.summary).size, sweeps.length > 0 ? 'row' : 'method');
  const depth = epochs === undefined ? `, ${SUMMARIES_ALONE}` : ` at ${counted(epochs, 'epoch')}`;
  return {
    changes: [...changes, ...subsets.map((text) => ({ text, isWorse: true })), ...summaries.changes],
    notes: summaries.notes,
    scope: `${rows}${depth}${satellites ? ', and their subsets' : ''}`,
    isByEpoch: epochs !== undefined,
  };
}
