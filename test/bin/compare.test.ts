import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compareResults, writeAnalysis, writeSweep } from '../../reports/index.js';
import { studyTables } from '../../reports/tables/study-tables.js';
import { sweep } from '../../src/index.js';
import { studyResult } from '../../src/study/result.js';
import { gnssSelect, scratch } from '../support/command.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { sourceOf } from '../support/rinex.js';
import { glonassNav, gpsNav, SAMPLE_PATHS, SAMPLE_SITE, simulate } from '../support/station.js';

const SOURCES = [simulate().text, gpsNav(), glonassNav()].map((text, i) => sourceOf(text, `file${i}`));

async function pair(options = {}) {
  const path = scratch();
  await writeAnalysis(SOURCES, path('old'), { report: false });
  await writeAnalysis(SOURCES, path('new'), { report: false, ...options });
  const edit = (name, change) => writeFileSync(path(name), change(readFileSync(path(name), 'utf8')));
  const compare = async (baseline = 'old', ...flags) => {
    const { code, stdout, stderr } = await gnssSelect('compare', path(baseline), path('new'), ...flags);
    return [code, (stdout + stderr).replace(/\s+/g, ' ')];
  };
  return { path, edit, compare };
}

describe('compare', () => {
  it('passes equal results, also after git has changed their line ends', async () => {
    const { edit, compare } = await pair();
    edit('old/gdop.csv', (text) => text.replaceAll('\n', '\r\n'));
    expect(await compare()).toEqual([0, expect.stringContaining('11 methods at 20 epochs')]);
  });

  it('finds one epoch that moved, by how much and where, and honours the tolerance', async () => {
    const { path, edit, compare } = await pair();
    edit('new/gdop.csv', (text) =>
      text.replace(/(?<=00:03:00.000,\d+,[\d.]+,)[\d.]+/, (gdop) => (+gdop + 0.0002).toFixed(6)),
    );
    expect(await compare('old/summary.json')).toEqual([
      3,
      expect.stringMatching(/best-n moved at 1 epoch, first at 2012-04-20T00:03:00.000: .*\+0.0002/),
    ]);
    expect((await compare('old', '--tolerance', 0.0002))[0]).toBe(0);
    cpSync(path('old/summary.json'), path('kept.json'));
    expect(await compare('kept.json')).toEqual([0, expect.stringContaining('summaries alone')]);
  });

  it('takes a value that became empty for a difference at any tolerance', async () => {
    const { edit, compare } = await pair();
    edit('new/gdop.csv', (text) => text.replace(/[\d.]+\n$/, '\n'));
    expect(await compare('old', '--tolerance', 1e9)).toEqual([3, expect.stringContaining('-> no value')]);
  });

  it.each([
    [{ subset: 8 }, 3, /option subset: 7 -> 8.*best-n mean: /],
    [{ methods: ['best-n'] }, 3, /method quasi is missing from the result/],
    [{ from: '00:01' }, 3, /2 epochs missing from the result, first 2012-04-20T00:00:00.000/],
    [{ truth: { ...SAMPLE_SITE, heightM: 505 } }, 3, /truth: .*best-var vertical_rms_m: /],
    [{ position: false }, 3, /best-n fixes: 20 -> no value/],
    [{ maxAgeHours: 12 }, 0, /option maxAgeHours: 24 -> 12.*agree/],
  ])('points out a run with %j', async (options, code, message) => {
    expect(await (await pair(options)).compare()).toEqual([code, expect.stringMatching(message)]);
  });

  it.each([
    [
      'summary.json',
      (text) => text.replace('"formatVersion": 3', '"formatVersion": 4'),
      /formatVersion is 4, newer.*Upgrade/,
    ],
    ['summary.json', (text) => text.slice(0, 99), /not JSON/],
    ['summary.json', (text) => text.replace('"std"', '"sdt"'), /not a whole summary.json: its methods.0.std is/],
    ['gdop.csv', (text) => text.replace(/\d\n/, 'x\n'), /gdop.csv:2: .* is no number/],
  ])('refuses a baseline whose %s is newer or damaged (%#)', async (name, change, message) => {
    const { edit, compare } = await pair();
    edit(`old/${name}`, change);
    expect(await compare()).toEqual([1, expect.stringMatching(message)]);
  });

  it('says what to give in place of a summary.csv', async () => {
    const { compare } = await pair();
    expect(await compare('old/summary.csv')).toEqual([
      1,
      expect.stringMatching(/a CSV table.*Give .* the summary.json/),
    ]);
  });

  it('finds a changed subset only when asked, and prints JSON', async () => {
    const { path, edit, compare } = await pair();
    edit('new/selections.csv', (text) => text.replace(/(?<=00:03:00.000,quasi,)G\d\d/, 'G99'));
    expect((await compare())[0]).toBe(0);
    const [code, json] = await compare('old', '--satellites', '--json');
    expect([code, JSON.parse(json)]).toMatchObject([
      3,
      {
        agree: false,
        differences: [expect.stringMatching(/^quasi chose other satellites at 1 epoch, .*00:03:00.000: G\d\d -> G99$/)],
      },
    ]);
    cpSync(path('old/summary.json'), path('kept.json'));
    await expect(compareResults(path('kept.json'), path('new'), { satellites: true })).rejects.toThrow(
      /no selections.csv.*`satellites`/,
    );
    await expect(compareResults(path('old'), path('new'), { tolerence: 1 })).rejects.toThrow(/no option `tolerence`/);
  });

  it("checks each epoch of the objective's table", async () => {
    const path = scratch();
    for (const name of ['old', 'new']) await writeAnalysis(SOURCES, path(name), { report: false, objective: 'hdop' });
    writeFileSync(path('new/hdop.csv'), readFileSync(path('new/hdop.csv'), 'utf8').replace(/[\d.]+\n$/, '9\n'));
    expect((await compareResults(path('old'), path('new'))).differences).toEqual([
      expect.stringMatching(/^hdop.csv: recursive-var moved/),
    ]);
  });

  it('compares sweeps row by row, and not with a run', async () => {
    const { path } = await pair();
    const options = { report: false, subsets: [5, 6], methods: ['best-n'] };
    await writeSweep(SOURCES, path('a'), options);
    await writeSweep(SOURCES, path('b'), { ...options, subsets: [6], clock: 'per-system' });
    expect(await compareResults(path('a'), path('a'))).toMatchObject({
      differences: [],
      scope: expect.stringMatching(/^2 rows/),
    });
    expect((await compareResults(path('a'), path('b'))).differences.join('\n')).toMatch(
      /N = 5\) is missing.*\nbest-n \(GR, 5°, N = 6\) min: /,
    );
    await expect(compareResults(path('a'), path('old'))).rejects.toThrow(/this is a sweep/);
  });
});

describe('compare --no-worse and a relative tolerance', () => {
  const PLAIN = { report: false, methods: ['best-n', 'recursive'], position: false };
  const scaled = (key, factor) => (text) =>
    text.replace(new RegExp(`(?<="${key}": )[\\d.]+`), (value) =>
      (value * factor).toFixed(key.includes('epochs') ? 0 : 6),
    );

  it('lets an improvement through, and not its reverse', async () => {
    const path = scratch();
    await writeAnalysis(SOURCES, path('few'), { ...PLAIN, subset: 6 });
    await writeAnalysis(SOURCES, path('more'), { ...PLAIN, subset: 8, methods: [...PLAIN.methods, 'quasi'] });
    const better = await gnssSelect('compare', path('few'), path('more'), '--no-worse', '--tolerance', '1%');
    expect(better).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/best-n is better at 20 epochs.*The result is no worse, within 1%/s),
    });
    expect((await compareResults(path('more'), path('few'), { noWorse: true })).differences.join('\n')).toMatch(
      /^best-n is worse at 20 epochs.*best-n mean: .*method quasi is missing from the result/s,
    );
  });

  it('judges each column by its own direction and size', async () => {
    const { path } = await pair();
    const text = readFileSync(path('old/summary.json'), 'utf8');
    const passes = async (key, factor, options) => {
      writeFileSync(path('edited.json'), scaled(key, factor)(text));
      return (await compareResults(path('old'), path('edited.json'), options)).differences.length === 0;
    };
    const noWorse = { noWorse: true };
    for (const [key, factor, options, expected] of [
      ['measured_rms_m', 1.04, { tolerance: '5%' }, true],
      ['measured_rms_m', 1.06, { tolerance: '5%' }, false],
      ['measured_rms_m', 0.94, { tolerance: '5%' }, false],
      ['measured_rms_m', 0.5, noWorse, true],
      ['measured_rms_m', 1.04, noWorse, false],
      ['measured_rms_m', 1.04, { ...noWorse, tolerance: '5%' }, true],
      ['p95', 1.01, noWorse, false],
      ['std', 2, noWorse, true],
      ['handovers', 2, noWorse, true],
      ['measured_epochs', 0.95, { ...noWorse, tolerance: '50%' }, false],
      ['measured_epochs', 1.05, noWorse, true],
    ]) {
      expect([key, factor, await passes(key, factor, options)]).toEqual([key, factor, expected]);
    }
    await expect(passes('std', 1, { tolerance: '-5%' })).rejects.toThrow(/`tolerance` cannot be "-5%"/);
  });

  it('takes lost epochs for worse, and gained ones not', async () => {
    const { path, edit } = await pair();
    edit('new/gdop.csv', (text) => text.replace(/[\d.]+\n$/, '\n').replace(/.*00:03:00.000.*\n/, ''));
    const differences = async (...names) =>
      (await compareResults(...names.map((name) => path(name)), { noWorse: true })).differences;
    expect(await differences('old', 'new')).toEqual([
      expect.stringMatching(/^1 epoch missing from the result/),
      expect.stringMatching(/^recursive-var is worse at 1 epoch.* -> no value/),
    ]);
    expect(await differences('new', 'old')).toEqual([]);
  });

  it('compares protection levels epoch by epoch', async () => {
    const path = scratch();
    for (const name of ['old', 'new'])
      await writeAnalysis(SOURCES, path(name), { ...PLAIN, subset: 12, integrity: 'lpv-200' });
    const table = readFileSync(path('new/selections.csv'), 'utf8');
    writeFileSync(path('new/selections.csv'), table.replace(/(?<=03:00.000,best-n,(?:[^,]*,){8})[\d.]+/, '9999'));
    expect((await compareResults(path('old'), path('new'), { noWorse: true })).differences).toEqual([
      expect.stringMatching(/^levels: best-n vpl_m is worse at 1 epoch, first at 2012-04-20T00:03:00.000/),
    ]);
  });

  it("takes a batch's lost day for worse, and a gained one not", async () => {
    const [whole, short] = ['test/fixtures/version-2/batch', scratch()('short')];
    cpSync(whole, short, { recursive: true });
    writeFileSync(
      `${short}/days.csv`,
      readFileSync(`${whole}/days.csv`, 'utf8').replace('BBBB,2012-04-20,ok', 'BBBB,2012-04-20,failed'),
    );
    expect((await compareResults(whole, short, { noWorse: true })).differences).toEqual([
      'BBBB/2012-04-20: ok -> failed',
    ]);
    expect(await compareResults(short, whole, { noWorse: true, tolerance: '5%' })).toMatchObject({
      differences: [],
      allowed: ['BBBB/2012-04-20: failed -> ok'],
    });
  });

  it('compares studies set by set', async () => {
    const { path } = await pair();
    const summary = await sweep(SOURCES, { subsets: [5], methods: ['best-n'] });
    const lower = { ...summary, rows: summary.rows.map((row) => ({ ...row, mean: row.mean - 1 })) };
    for (const [folder, sets] of Object.entries({ a: { 'x, y': summary }, b: { 'x, y': lower, z: summary } })) {
      mkdirSync(path(folder));
      const result = studyResult(Object.entries(sets).map(([name, summary]) => ({ name, summary })));
      for (const [name, text] of studyTables(result)) writeFileSync(path(`${folder}/${name}`), text);
    }
    expect(await compareResults(path('a'), path('b'), { noWorse: true })).toMatchObject({
      differences: [],
      scope: '1 set, 1 row',
    });
    expect((await compareResults(path('b/study.csv'), path('a'), { noWorse: true })).differences).toEqual([
      'z: the set is missing from the result',
      expect.stringMatching(/^x, y: best-n \(GR, 5°, N = 5\) mean: .*\(\+1\)/),
    ]);
    await expect(compareResults(path('old'), path('a'))).rejects.toThrow(
      /this is a study, and the other result is a single run/,
    );
  });
});

// These show that nothing has changed. That the results are right is for test/src/reference.test.ts to show.
describe('regression against stored baselines', () => {
  async function check(baseline, ...args) {
    const out = scratch()();
    expect((await gnssSelect(...args, '--no-report', '--out', out)).code).toBe(0);
    const { code, stdout } = await gnssSelect('compare', `test/baselines/${baseline}`, out);
    expect(code, stdout).toBe(0);
  }

  it('the sample day', () => check('sample', 'analyze', ...SAMPLE_PATHS));

  it.skipIf(!hasPublicData)("the paper's GPS experiment", () =>
    check('paper-gps', 'plan', dataPath('orbits-2012/aira1130.12n'), '--site', '17.29,78.51,500', '--subset', 7),
  );

  it.skipIf(!hasPublicData)("the paper's GPS + GLONASS experiment", () =>
    check(
      'paper-dual',
      'plan',
      ...['n', 'g'].map((type) => dataPath(`orbits-2012/brdc3050.12${type}`)),
      '--site',
      '17.30,78.55,500',
      '--subset',
      13,
    ),
  );
});
