#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { printable } from '../reports/text/text.js';
import { OptionError } from '../src/options/options.js';
import { TOOL_VERSION } from '../src/results/summary.js';
import { isUserError } from '../src/workers/task.js';
import { addAnalyze } from './commands/analyze.js';
import { addBatch } from './commands/batch.js';
import { addCompare } from './commands/compare.js';
import { addMerge } from './commands/merge.js';
import { addPlan } from './commands/plan.js';
import { addStudy } from './commands/study.js';
import { addSweep } from './commands/sweep.js';
import { EXIT, Interrupted } from './exit.js';
import { paletteFor, printError } from './terminal.js';

const EXAMPLES = `
Examples:
  gnss-select analyze obs.12o nav.12n --subset 7
  gnss-select plan nav.12n nav.12g --site 17.29,78.51,500 --subset 13
  gnss-select sweep obs.12o nav.12n nav.12g --subset 4-13 --systems G --systems G,R
  gnss-select study data/*/ --truth stations.csv --out results
  gnss-select batch archive/ --out results --subset 7
  gnss-select compare baseline/ results/

Exit codes: 0 done, 1 unusable input or a failed day or set, 2 wrong usage,
3 compare found a difference.`;

function buildProgram(): Command {
  const program = new Command('gnss-select')
    .description('Compare ways to choose N GNSS satellites: by position error, geometry and integrity.')
    .version(TOOL_VERSION)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Add --help for the options and examples.')
    .configureOutput({ outputError: (text, write) => write(text.replace(/[^\n]+/g, printable)) })
    .exitOverride();
  for (const add of [addAnalyze, addPlan, addSweep, addStudy, addBatch, addMerge, addCompare]) add(program);
  return program;
}

/** Says what went wrong, and returns the exit code. */
async function explain(error: unknown): Promise<number> {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badUsage;
  const isExpected = isUserError(error) || error instanceof Interrupted;
  const message = isExpected
    ? error.message
    : `${String(error)}. This is a fault of gnss-select; please report it. GNSS_SELECT_DEBUG=1 shows where it arose.`;
  printError(`${(await paletteFor(process.stderr)).red('error:')} ${printable(message)}`);
  if (process.env.GNSS_SELECT_DEBUG && error instanceof Error) printError(error.stack ?? '');
  if (error instanceof Interrupted) return error.endProcess();
  return error instanceof OptionError ? EXIT.badUsage : EXIT.badInput;
}

// A reader such as `head` may stop listening, which must not stop the work.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    if (code === 'EPIPE') return;
    process.exitCode = EXIT.badInput;
    if (stream === process.stderr) return;
    const cause = code === 'ENOSPC' ? 'there is no space left on its device' : message;
    printError(`error: standard output cannot be written: ${cause}. Free some space, or send it elsewhere.`);
  });
}

buildProgram()
  .parseAsync()
  .catch(async (error: unknown) => {
    process.exitCode = await explain(error);
  });
