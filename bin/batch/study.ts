import { join } from 'node:path';
import type { Counts } from '../../reports/batch/results.js';
import { type StudyTables, studySummary } from '../../reports/study/merge.js';
import { runStudy, type StudyRequest } from '../../reports/study/run.js';
import type { Fact } from '../../reports/text/describe.js';
import { formatStudy } from '../../reports/text/study-text.js';
import { formatFacts } from '../../reports/text/terminal.js';
import { toJson } from '../../reports/text/text.js';
import type { Options } from '../../src/options/options.js';
import { flagOf, type OptionName } from '../../src/options/table.js';
import { EXIT } from '../exit.js';
import { givenOptions, type RunFlags } from '../flags.js';
import { paletteFor, print, printError } from '../terminal.js';
import { describeCounts, describePiece, printShard, watched } from './watch.js';

export interface StudyFlags extends RunFlags, StudyRequest {}

/** A `--no-` flag that was not given reads as true, which must not override a recipe. */
function typedOptions(flags: StudyFlags): Options {
  const isDefault = (name: string, value: unknown): boolean =>
    value === true && flagOf(name as OptionName).startsWith('--no-');
  return Object.fromEntries(
    Object.entries(givenOptions(flags, 'sweep')).filter(([name, value]) => !isDefault(name, value)),
  );
}

const MOST_TRUTHS = 12;

/** What each set's errors are measured against. A plan has nothing to measure. */
function truthsOf({ result }: StudyTables): Fact[] {
  const observed = result.sets.filter(({ summary }) => summary.position);
  const lines = observed.map(
    ({ name, summary }) => `${name}: ${summary.position?.truth?.description ?? 'none, so no errors are measured'}`,
  );
  const shown = lines.length > MOST_TRUTHS ? [...lines.slice(0, MOST_TRUTHS - 1), 'sets.csv has the others'] : lines;
  return shown.map((line, i) => [i === 0 ? 'Truth' : '', line]);
}

/** Prints the result, and sets the exit code. `counts` are those of a run that has just ended. */
export async function printStudy(tables: StudyTables, folder: string, flags: RunFlags, counts?: Counts): Promise<void> {
  const lacking = tables.sets.filter(({ status }) => status !== 'ok');
  // A run has named its own failures as they came.
  for (const set of lacking)
    if (!counts || set.status === 'missing') printError(describePiece({ ...set, label: set.set }));
  if (lacking.length > 0) process.exitCode = EXIT.badInput;
  if (flags.json) process.stdout.write(toJson(studySummary(tables)));
  if (flags.json || flags.quiet) return;
  const palette = await paletteFor(process.stdout);
  const facts: Fact[] = [
    ...truthsOf(tables),
    ['This run', counts ? describeCounts(counts) : ''],
    ['Results', folder],
    ['Report', tables.hasReport ? join(folder, 'report.html') : ''],
    ['Recipe', join(folder, 'recipe.json')],
  ];
  const ending = formatFacts(
    facts.filter(([, value]) => value !== ''),
    palette,
  );
  print(formatStudy(tables.result, palette, ending));
}

export async function studyCommand(paths: readonly string[], flags: StudyFlags): Promise<void> {
  const { counts, tables } = await watched('sets', flags, (watcher, signal) =>
    runStudy(paths, typedOptions(flags), { ...flags, signal }, watcher),
  );
  if (flags.shard) printShard(flags.shard, counts, flags);
  else if (tables && flags.out) await printStudy(tables, flags.out, flags, counts);
}
