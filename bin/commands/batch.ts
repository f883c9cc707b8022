import type { Command } from 'commander';
import { checkKeep } from '../../reports/batch/request.js';
import { addEngineFlags, asFlag } from '../batch/engine-flags.js';
import type { BatchFlags } from '../batch/run.js';
import { addRunFlags } from '../flags.js';

const EXAMPLES = `
Exits with 1 if a day failed or is missing. A rerun skips the days that are unchanged.

Examples:
  gnss-select batch archive/ --out results --subset 7
  gnss-select batch 'obs/2021/*/*.gz' nav/ --dry-run
  gnss-select batch archive/ --out results --keep summary --shard 3/16`;

export function addBatch(program: Command): void {
  const command = program
    .command('batch')
    .summary('many station days')
    .description('Find the station days under folders or globs, pair them with navigation files, and analyse each.')
    .argument('<paths...>', 'folders, files or quoted globs, in any layout');
  addRunFlags(command).optionsGroup('Batch:');
  addEngineFlags(command, 'days')
    .option('--keep <what>', 'all, or summary for only what merge and compare need (default: all)', asFlag(checkKeep))
    .option('--dry-run', 'show the pairing, and write nothing')
    .option('--pair-only', 'look at the files once, for shards that start later; run no day')
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: BatchFlags) => (await import('../batch/run.js')).batchCommand(paths, flags));
}
