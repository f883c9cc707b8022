import type { Command } from 'commander';
import type { RunFlags } from '../flags.js';

const EXAMPLES = `
Exits with 1 if a day failed or is missing.

Example:
  gnss-select merge results`;

export function addMerge(program: Command): void {
  program
    .command('merge')
    .summary("rebuild a batch's tables")
    .description("Rebuild a batch's tables and overview from its finished days, and say which days are missing.")
    .argument('<dir>', 'the --out folder of a batch, or of all its shards')
    .option('--json', 'print the tables as JSON')
    .option('--quiet', 'print no table')
    .addHelpText('after', EXAMPLES)
    .action(async (folder: string, flags: RunFlags) => (await import('../batch/run.js')).mergeCommand(folder, flags));
}
