import { cpSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compareResults, merge, writeAnalysis, writePlan, writeSweep } from '../../reports/index.js';
import { batchHere } from '../support/batch.js';
import { gnssSelect, scratch, tree } from '../support/command.js';
import { readCsv, readText } from '../support/public-data.js';

const FIXTURE = 'test/fixtures/version-2';
const NAVIGATION = `${FIXTURE}/archive/brdc1110.12n.gz`;
const STATION = [`${FIXTURE}/archive/aaaa1110.12o.gz`, NAVIGATION];

function stored() {
  const path = scratch();
  cpSync(FIXTURE, path(), { recursive: true });
  return path;
}

/** A table of today's has every cell of the stored one, with its new columns after the old. */
function expectSameTable(today, before) {
  expect(readCsv(today), before).toMatchObject(readCsv(before));
  expect(readText(today).startsWith(readText(before).split('\n')[0]), before).toBe(true);
}

describe('what version 2 stored', () => {
  it.each([
    ['run', (out) => writeAnalysis(STATION, out, { report: false })],
    ['sweep', (out) => writeSweep(STATION, out, { report: false, subsets: '5-6', targetDop: 3 })],
    [
      'plan',
      (out) =>
        writePlan(NAVIGATION, out, {
          report: false,
          site: '17.29,78.51,500',
          from: '00:00',
          to: '02:00',
          intervalS: 900,
        }),
    ],
  ])('as a %s agrees with one of today, and gives way to it', async (name, write) => {
    const path = stored();
    await write(path(name));
    expect(readdirSync(path(name)).filter((file) => !file.endsWith('.csv'))).toEqual(['summary.json']);
    expect((await compareResults(`${FIXTURE}/${name}`, path(name))).differences).toEqual([]);
    for (const file of readdirSync(`${FIXTURE}/${name}`).filter((entry) => entry.endsWith('.csv'))) {
      expectSameTable(path(name, file), `${FIXTURE}/${name}/${file}`);
    }
  });

  it('as a batch merges to the same tables, leaves its days as they are, and says what they lack', async () => {
    const path = stored();
    const { code, stdout, stderr } = await gnssSelect('merge', path('batch'));
    expect([code, stderr]).toEqual([0, '']);
    for (const text of [stdout, readText(path('batch/overview.html'))]) {
      expect(text.replace(/\s+/g, ' ')).toContain('4 days that an earlier release stored without the sums');
    }
    for (const name of ['overall.csv', 'summary.csv', 'stations.csv', 'days.csv']) {
      expectSameTable(path('batch', name), `${FIXTURE}/batch/${name}`);
    }
    expect(tree(path('batch/AAAA/2012-04-21'))).toEqual(tree(`${FIXTURE}/batch/AAAA/2012-04-21`));
    expect((await merge(path('batch'))).comparisons).toEqual([]);
  });

  it('as a batch outlasts a rerun without orbits, and is taken up by one that ends as a fresh run does', async () => {
    const path = stored();
    expect((await batchHere(path('archive/*o.gz'), path('batch'))).failed).toBe(4);
    expect(tree(path('batch/AAAA/2012-04-21'))).toEqual(tree(`${FIXTURE}/batch/AAAA/2012-04-21`));
    for (const out of ['batch', 'fresh']) expect((await batchHere(path('archive'), path(out))).analysed).toBe(4);
    const shown = (out) => Object.entries(tree(path(out))).filter(([name]) => !name.startsWith('.batch/plan.'));
    expect(shown('batch')).toEqual(shown('fresh'));
    expect((await compareResults(`${FIXTURE}/batch`, path('batch'))).differences).toEqual([]);
  });
});
