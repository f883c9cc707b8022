import type { Command } from 'commander';
import { writeSweepResults } from '../../reports/folder/write-sweep.js';
import { sweepParagraphs } from '../../reports/text/sweep-finding.js';
import { formatSweep } from '../../reports/text/sweep-text.js';
import type { Control } from '../../src/run/control.js';
import { prepareSweep, type SweepJob } from '../../src/run/sweep-job.js';
import { addRunFlags, type RunFlags, toOptions } from '../flags.js';
import { runSingle, type Written } from './single-run.js';

const EXAMPLES = `
Examples:
  gnss-select sweep obs.12o nav.12n nav.12g --subset 4-13 --systems G --systems G,R
  gnss-select sweep *_MN.rnx.gz --site 17.29,78.51 --mask 5 --mask 15 --target 2.5`;

async function write(job: SweepJob, folder: string, control: Control): Promise<Written> {
  const { summary, timing } = await writeSweepResults(job, folder, control);
  return {
    summary,
    tables: (palette) => [formatSweep(summary, palette, timing)],
    finding: () => sweepParagraphs(summary),
  };
}

export function addSweep(program: Command): void {
  const command = program
    .command('sweep')
    .summary('a range of subset sizes, systems and masks')
    .description(
      'Compare the methods over subset sizes, sets of systems and masks. An epoch with fewer satellites than a size uses all that it has.',
    )
    .argument('[files...]', 'the files of analyze, or those of plan with --site; none with --walker');
  addRunFlags(command)
    .addHelpText('after', EXAMPLES)
    .action((files: string[], flags: RunFlags) =>
      runSingle({ prepare: prepareSweep, write }, files, toOptions(flags, 'sweep'), flags),
    );
}
