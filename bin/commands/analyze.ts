import type { Command } from 'commander';
import { prepareAnalysis } from '../../src/pipeline/job.js';
import { addRunFlags, type RunFlags } from '../flags.js';
import { runSingle } from './single-run.js';

const EXAMPLES = `
Examples:
  gnss-select analyze obs.12o nav.12n --subset 7
  gnss-select analyze delf0010.21d.Z brdc0010.21n brdc0010.21g --subset 13
  gnss-select analyze *_MO.crx.gz *_MN.rnx.gz --systems G,E --from 06:00`;

export function addAnalyze(program: Command): void {
  const command = program
    .command('analyze')
    .summary('one station, from what its receiver tracked')
    .description("Compare the methods on what one station's receiver tracked.")
    .argument('<files...>', 'RINEX observation and navigation files, in any order, packed or not');
  addRunFlags(command)
    .addHelpText('after', EXAMPLES)
    .action((files: string[], flags: RunFlags) => runSingle(prepareAnalysis, files, flags));
}
