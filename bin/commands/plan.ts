import type { Command } from 'commander';
import { preparePlan } from '../../src/run/job.js';
import { addRunFlags, type RunFlags, toOptions } from '../flags.js';
import { runSingle, writeRun } from './single-run.js';

const EXAMPLES = `
Examples:
  gnss-select plan nav.12n nav.12g --site 17.29,78.51,500 --subset 13
  gnss-select plan *_MN.rnx.gz --site -33.87,151.21 --date tomorrow --utc-offset +10:00 --block 150-210:40
  gnss-select plan starlink.tle --site 40,116 --subset 12
  gnss-select plan --walker 53:1584/72/1@550 --site 40,116 --date today`;

export function addPlan(program: Command): void {
  const command = program
    .command('plan')
    .summary('any place, from orbits alone')
    .description(
      'Compare the methods at any place, from orbits alone. C/N0 is modelled. Without --date, the span is the day that most records fall on.',
    )
    .argument('[files...]', 'RINEX navigation, SP3, YUMA, SEM, TLE or OMM files, packed or not; none with --walker');
  addRunFlags(command)
    .addHelpText('after', EXAMPLES)
    .action((files: string[], flags: RunFlags) =>
      runSingle({ prepare: preparePlan, write: writeRun }, files, toOptions(flags, 'plan'), flags),
    );
}
