import type { Command } from 'commander';
import type { MergeFlags } from '../batch/run.js';

const EXAMPLES = `
Exits with 1 if a day or a set failed or is missing.

Example:
  gnss-select merge results`;

export function addMerge(program: Command): void {
  program
    .command('merge')
    .summary('rebuild the tables of a batch or a study')
    .description('Rebuild the tables and pages of a batch or a study from what is finished, and say what is missing.')
    .argument('<dir>', 'the --out folder of a batch or a study, or of all its shards')
    .option('--against <method>', 'the method that the others are compared with (default: that of the latest run)')
    .option('--json', 'print the tables as JSON')
    .option('--quiet', 'print no table')
    .addHelpText('after', EXAMPLES)
    .action(async (folder: string, flags: MergeFlags) => (await import('../batch/run.js')).mergeCommand(folder, flags));
}
