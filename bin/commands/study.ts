import type { Command } from 'commander';
import { addEngineFlags } from '../batch/engine-flags.js';
import type { StudyFlags } from '../batch/study.js';
import { addRunFlags } from '../flags.js';

const EXAMPLES = `
A set's truth is the last --truth that serves, else a reference track in its folder.
Beside a recipe, options replace the recipe's; truths and your own methods are added.
Exits with 1 if a set failed. A rerun skips the sets that are unchanged.

Examples:
  gnss-select study data/*/ --truth stations.csv --subset 6-12 --out results
  gnss-select study data/*/ --method-command 'mine=python3 mine.py' --out results
  gnss-select study results/recipe.json --run-code --out again`;

export function addStudy(program: Command): void {
  const command = program
    .command('study')
    .summary('several data sets, pooled, with a recipe that repeats it')
    .description('Sweep each data set, pool them by group, and write a report and a recipe that repeats the study.')
    .argument('<sets...>', 'a folder for each data set, or one recipe.json');
  addRunFlags(command).optionsGroup('Study:');
  addEngineFlags(command, 'sets')
    .option('--run-code', 'let a recipe run the method files and commands that it names')
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: StudyFlags) =>
      (await import('../batch/study.js')).studyCommand(paths, flags),
    );
}
