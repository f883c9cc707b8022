import type { Command } from 'commander';
import { prepareAnalysis } from '../../src/run/job.js';
import { addRunFlags, type RunFlags, toOptions } from '../flags.js';
import { runSingle, writeRun } from './single-run.js';

const EXAMPLES = `
Examples:
  gnss-select analyze obs.12o nav.12n --subset 7
  gnss-select analyze delf0010.21d.Z brdc0010.21n brdc0010.21g --subset 13
  gnss-select analyze *_MO.crx.gz *_MN.rnx.gz --systems G,E --from 06:00
  gnss-select analyze drive/ --truth track.pos --method-file mine.mjs`;

export function addAnalyze(program: Command): void {
  const command = program
    .command('analyze')
    .summary('one station, from what its receiver tracked')
    .description("Compare the methods on what one station's receiver tracked.")
    .argument(
      '<files...>',
      'RINEX observations and orbits (RINEX, SP3, almanac), packed or not, or a folder; or a sky table',
    );
  addRunFlags(command)
    .addHelpText('after', EXAMPLES)
    .action((files: string[], flags: RunFlags) =>
      runSingle({ prepare: prepareAnalysis, write: writeRun }, files, toOptions(flags, 'analyze'), flags),
    );
}
