// The manual's Slurm recipe, as written, on a real cluster whose nodes share the temporary folder.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { COMMAND, gnssSelect, scratch, start } from '../support/command.js';
import { glonassNav, gpsNav, simulate } from '../support/station.js';

const [RECIPE] = /^\w+=\$\(sbatch .*?(?=\n```)/ms.exec(readFileSync('docs/batch.md', 'utf8'));
const STATIONS = ['AAAA', 'BBBB', 'CCCC', 'DDDD', 'EEEE'];
const NAME = `gnss-select-test-${process.pid}`;

it('gives the tables of one plain batch', { timeout: 300_000 }, async () => {
  const path = scratch({
    ...Object.fromEntries(
      STATIONS.map((marker) => [`archive/${marker.toLowerCase()}1110.12o`, simulate({ marker }).text]),
    ),
    'archive/brdc1110.12n': gpsNav(),
    'archive/brdc1110.12g': glonassNav(),
  });
  mkdirSync(path('bin'));
  symlinkSync(COMMAND, path('bin/gnss-select'));
  const env = { ...process.env, PATH: `${path('bin')}${delimiter}${process.env.PATH}`, SBATCH_JOB_NAME: NAME };
  expect(await start('bash', ['-ec', RECIPE], { cwd: path(), env }).ended).toMatchObject({ code: 0, stderr: '' });
  while (execFileSync('squeue', ['--noheader', '--name', NAME], { encoding: 'utf8' }) !== '') await sleep(500);

  expect((await gnssSelect('batch', path('archive'), '--out', path('plain'))).code).toBe(0);
  expect(readFileSync(path('results/days.csv'), 'utf8').match(/,ok,/g)).toHaveLength(STATIONS.length);
  for (const name of ['summary.csv', 'overall.csv', 'comparisons.csv']) {
    expect(readFileSync(path('results', name), 'utf8'), name).toBe(readFileSync(path('plain', name), 'utf8'));
  }
});
