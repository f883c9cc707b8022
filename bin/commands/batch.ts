import { type Command, InvalidArgumentError } from 'commander';
import type { BatchFlags } from '../batch/run.js';
import type { Shard } from '../batch/schedule.js';
import { addRunFlags } from '../flags.js';

const EXAMPLES = `
Exits with 1 if a day failed. A rerun skips the days that are unchanged.

Examples:
  gnss-select batch archive/ --out results --subset 7
  gnss-select batch 'obs/2021/*/*.gz' nav/ --dry-run
  gnss-select batch archive/ --out results --keep summary --shard 3/16`;

const MOST_JOBS = 1024;

function parseJobs(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_JOBS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_JOBS}.`);
}

function parseKeep(text: string): BatchFlags['keep'] {
  if (text === 'all' || text === 'summary') return text;
  throw new InvalidArgumentError('Give all or summary.');
}

function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give I/N with I from 1 to N, such as 3/16.');
}

export function addBatch(program: Command): void {
  const command = program
    .command('batch')
    .summary('many station days')
    .description('Find the station days under folders or globs, pair them with navigation files, and analyse each.')
    .argument('<paths...>', 'folders, files or quoted globs, in any layout')
    .optionsGroup('Batch:')
    .option('--jobs <n>', 'days to run at once (default: all cores)', parseJobs)
    .option('--shard <i/n>', 'run share I of N, counted from 1; then use merge', parseShard)
    .option('--keep <what>', 'all, or summary for only what merge and compare need (default: all)', parseKeep)
    .option('--force', 'redo days that are unchanged')
    .option('--dry-run', 'show the pairing, and write nothing')
    .option('--pair-only', 'look at the files once, for shards that start later; run no day');
  addRunFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: BatchFlags) => (await import('../batch/run.js')).runBatch(paths, flags));
}
