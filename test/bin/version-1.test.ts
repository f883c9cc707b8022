import { cpSync, readdirSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { gnssSelect, scratch, tree, writeFiles } from '../support/command.js';
import { readCsv } from '../support/public-data.js';

const FIXTURE = 'test/fixtures/version-1';

function stored() {
  const path = scratch();
  cpSync(FIXTURE, path(), { recursive: true });
  return path;
}

describe('what version 1 stored', () => {
  it('as a run agrees with a run of today, and gives way to one', async () => {
    const path = stored();
    const inputs = ['aaaa1110.12o.gz', 'brdc1110.12n.gz'].map((name) => path('archive', name));
    expect(await gnssSelect('analyze', ...inputs, '--no-report', '--out', path('run'))).toMatchObject({ code: 0 });
    expect(readdirSync(path('run'))).toEqual([
      'comparisons.csv',
      'gdop.csv',
      'positions.csv',
      'selections.csv',
      'sky.csv',
      'summary.csv',
      'summary.json',
    ]);
    expect(await gnssSelect('compare', `${FIXTURE}/run`, path('run'))).toMatchObject({ code: 0 });
  });

  it('as a batch merges to the same tables, with gaps counted, and leaves its days as they are', async () => {
    const path = stored();
    expect(await gnssSelect('merge', path('batch'))).toMatchObject({ code: 0, stderr: '' });
    for (const name of ['overall.csv', 'summary.csv', 'AAAA/2012-04-20/summary.json']) {
      expect(tree(path('batch'))[name], name).toBe(tree(`${FIXTURE}/batch`)[name]);
    }
    expect(readCsv(path('batch/days.csv'))).toMatchObject([
      { station: 'AAAA', status: 'ok', epochs: '8', missing_epochs: '88' },
      { station: 'BBBB', status: 'ok', epochs: '5', missing_epochs: '91' },
    ]);

    const table = 'batch/BBBB/2012-04-20/gdop.csv';
    writeFiles(path(), { [table]: Buffer.alloc(statSync(path(table)).size) });
    expect(await gnssSelect('merge', path('batch'))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('BBBB 2012-04-20 missing'),
    });
  });

  it('as a batch is taken up by a rerun, which ends as a fresh run does, and agrees with it', async () => {
    const path = stored();
    for (const out of ['batch', 'fresh']) {
      expect(await gnssSelect('batch', path('archive'), '--out', path(out))).toMatchObject({ code: 0 });
    }
    const shown = (out) => Object.entries(tree(path(out))).filter(([name]) => !name.startsWith('.batch/plan.'));
    expect(shown('batch')).toEqual(shown('fresh'));
    expect(await gnssSelect('compare', `${FIXTURE}/batch`, path('batch'))).toMatchObject({ code: 0 });
  });
});
