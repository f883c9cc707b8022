import { copyFileSync, rmSync, symlinkSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { readRecipe } from '../reports/study/recipe.js';
import { HAS_PUBLIC_DATA } from './inputs.js';
import { alternate, ours, printTable, type Row, type Runner, ratio } from './measure.js';

const ROUNDS = 3;
const FLAGS: readonly string[] = ['--subset', '6-12', '--method-command', 'mine=python3 examples/spread.py'];

/** The public study with a Python method, beside its sets' own sweeps on one core each. */
export function benchStudy(folder: string): void {
  if (!HAS_PUBLIC_DATA) {
    console.log('\nThe study needs the public data.');
    return;
  }
  const file = join(folder, 'recipe.json');
  copyFileSync('studies/public/recipe.json', file);
  symlinkSync(resolve(process.env.GNSS_SELECT_DATA ?? '', 'data'), join(folder, 'data'));
  const { sets } = readRecipe(file).recipe;
  const inFolder = (word: string): string => (word.startsWith('data/') ? join(folder, word) : word);
  const sweeps = sets.map(({ files, truth }) => {
    const inputs = [...files, '--truth', String(truth)].map(inFolder);
    return ours(folder, 'sweep', ...inputs, ...FLAGS, '--jobs', '1', '--out', join(folder, 'sweep'));
  });
  const rerun = ours(folder, 'study', file, ...FLAGS, '--out', join(folder, 'study'));
  const fresh: Runner = () => {
    rmSync(join(folder, 'study'), { recursive: true, force: true });
    return rerun();
  };
  const [study, again, ...own] = alternate([fresh, rerun, ...sweeps], ROUNDS);
  const cores = Math.min(availableParallelism(), sets.length);
  const seconds = own.reduce((sum, sweep) => sum + sweep.seconds, 0) / cores;
  const shared = { seconds, peakMb: Number.NaN, coresBusy: Number.NaN };
  printTable('The public study, N = 6 to 12, with a Python method', [
    ...sets.map(({ name }, i): Row => [`sweep --jobs 1, ${name}`, own[i]]),
    [`Their sum, shared among ${cores} cores`, shared],
    ['study', study, ratio(study, shared, 'that')],
    ['study, rerun', again],
  ]);
}
