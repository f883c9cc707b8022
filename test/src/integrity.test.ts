import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeAnalysis } from '../../reports/index.js';
import { availabilityFinding, channelsFinding, integrityFacts } from '../../reports/text/integrity.js';
import { analyze, InputError, OptionError, plan, protectionLevels, sweep } from '../../src/index.js';
import { gnssSelect, scratch } from '../support/command.js';
import { readCsv } from '../support/public-data.js';
import { sourceOf } from '../support/rinex.js';
import { SAMPLE_PATHS, SAMPLE_SITE } from '../support/station.js';

const HEADER = 'system,sigma_ura_m,sigma_ure_m,bias_m,p_satellite,p_system';
const ORBITS = SAMPLE_PATHS.filter((path) => !path.endsWith('o'));
const PLAN = { site: SAMPLE_SITE, intervalS: 3600, subset: 8, integrity: 'lpv-200' };
const ismOf = (...rows) => sourceOf(`${[HEADER, ...rows].join('\n')}\n`, 'ism.csv');
const failure = (promise) => promise.then(expect.unreachable, (error) => error);
const ratioOf = ({ levels: l }) => (l ? Math.max(l.vplM / 35, l.hplM / 40, l.emtM / 15, l.accuracyM / 1.87) : Infinity);

async function epochsOf(options) {
  const epochs = [];
  const summary = await plan(ORBITS, { ...PLAN, ...options, onEpoch: (epoch) => epochs.push(epoch) });
  return { summary, epochs };
}

describe('a run with integrity', () => {
  it("gives each method's subset its levels under the file's values, and counts the epochs within the limits", async () => {
    const first = {
      id: 'first',
      select: ({ satellites, subset }) => satellites.slice(0, subset).map(({ satellite }) => satellite),
    };
    const { summary, epochs } = await epochsOf({
      methods: ['all-in-view', 'best-n', 'best-n@2h', 'best-araim', first],
      maskDeg: 25,
      clock: 'per-system',
      ism: ismOf('GPS,0.5,0.4,0.2,1e-5,0', 'r,0.8,0.6,0.3,1e-4,1e-3'),
    });
    const ism = [
      { system: 'G', sigmaUraM: 0.5, sigmaUreM: 0.4, biasM: 0.2, pSatellite: 1e-5, pSystem: 0 },
      { system: 'R', sigmaUraM: 0.8, sigmaUreM: 0.6, biasM: 0.3, pSatellite: 1e-4, pSystem: 1e-3 },
    ];
    expect(summary.integrity.support).toEqual(ism);
    for (const [i, row] of summary.methods.entries()) {
      for (const { sky, selections } of epochs) {
        const expected = protectionLevels(sky, selections[i].satellites, { ism });
        expect(selections[i].levels?.vplM ?? 0).toBeCloseTo(expected?.vplM ?? 0, 4);
      }
      const available = epochs.filter(({ selections }) => ratioOf(selections[i]) <= 1);
      expect(row.available_pct).toBeCloseTo((100 * available.length) / epochs.length, 5);
    }
    expect(new Set(summary.methods.map((row) => row.available_pct)).size).toBeGreaterThan(2);
  });

  it('keeps best-araim no worse than the methods with a history, where it has no budget', async () => {
    const methods = ['best-araim', 'steady', 'random@3h', 'best-var@6h'];
    const { summary, epochs } = await epochsOf({ methods, maxNodes: 1, holdPct: 50, intervalS: 1800 });
    for (const { selections } of epochs) expect(ratioOf(selections[0])).toBe(Math.min(...selections.map(ratioOf)));
    expect(epochs.every(({ selections }) => selections[0].proven === false)).toBe(true);
    expect(summary.warnings.map(({ code }) => code)).toContain('search-unproven');
  });

  it('gives a sweep the figures of the single runs', async () => {
    const options = { ...PLAN, subset: undefined, methods: ['best-n', 'best-araim'] };
    const { rows } = await sweep(ORBITS, { ...options, subsets: [6, 8], systemSets: ['G', 'GR'] });
    for (const { systems, subset, method, available_pct, vpl_median_m } of rows.filter((row) => row.subset === 6)) {
      const { methods } = await plan(ORBITS, { ...options, systems, subset });
      expect(methods.find((row) => row.method === method)).toMatchObject({ available_pct, vpl_median_m });
    }
    expect(rows).toHaveLength(8);
  });

  it('adds columns, figures and its caution, and changes nothing else', async () => {
    const path = scratch();
    const options = { intervalS: 3600, subset: 8 };
    await writeAnalysis(SAMPLE_PATHS, path('without'), options);
    await writeAnalysis(SAMPLE_PATHS, path('with'), { ...options, integrity: [35, 40, 15, 1.87] });
    for (const [file, added] of [
      ['selections.csv', ['vpl_m', 'hpl_m', 'emt_m', 'accuracy_m']],
      ['summary.csv', ['available_pct', 'vpl_median_m']],
    ]) {
      const [before, after] = ['without', 'with'].map((folder) => readCsv(path(folder, file)));
      expect(Object.keys(after[0])).toEqual([...Object.keys(before[0]), ...added]);
      expect(after.filter(({ method }) => method !== 'best-araim')).toMatchObject(before);
    }
    expect(readdirSync(path('with', 'figures'))).toContain('levels.svg');
    expect(readFileSync(path('with', 'report.html'), 'utf8')).toContain('not for certification');
    expect(readFileSync(path('without', 'summary.json'), 'utf8')).not.toMatch(/integrity|"ism"|araim/);
  });

  it('says on the terminal what it assumes, and why one untrusted system has no level', async () => {
    const flags = ['--systems', 'R', '--subset', 6, '--interval', '6h', '--integrity', 'lpv-200', '--no-report'];
    const { stdout } = await gnssSelect('analyze', ...SAMPLE_PATHS, ...flags, '--out', scratch()('out'));
    expect(stdout.replace(/\s+/g, ' ')).toMatch(
      /are assumptions.* not for certification.*No subset has a protection level/,
    );
  });
});

describe('the options of integrity', () => {
  it.each([
    [{ integrity: 'lpv-250' }, /Give lpv-200, or four limits/],
    [{ integrity: '35,40,15,1,87' }, /Give lpv-200, or four limits/],
    [{ integrity: '35,40,,1.87' }, /Give lpv-200, or four limits/],
    [{ ism: 'ism.csv' }, /`ism` has no use without `integrity`/],
    [{ methods: ['best-araim'] }, /best-araim needs limits/],
  ])('refuse %j', async (options, message) => {
    const error = await failure(analyze(SAMPLE_PATHS, options));
    expect(error).toBeInstanceOf(OptionError);
    expect(error.message).toMatch(message);
  });

  it.each([
    [['G,1,0.7,0.75,1e-5,'], /^ism.csv:2: p_system is empty/],
    [['G,1,0.7,0.75,1,1e-8'], /^ism.csv:2: p_satellite "1" is not from 0 to 0.5/],
    [['G,-1,0.7,0.75,1e-5,1e-8'], /^ism.csv:2: sigma_ura_m "-1" is not from 0/],
    [['E,1,0.7,0.75,1e-5,1e-4', 'Galileo,1,0.7,0.75,1e-5,1e-4'], /^ism.csv:3: E has a row already, on line 2/],
    [['G05,1,0.7,0.75,1e-5,1e-8'], /^ism.csv:2: G05 is a satellite/],
    [[',1,0.7,0.75,1e-5,1e-8'], /^ism.csv:2: system "" is no system's name/],
    [['G,1,0.7,0.75,1e-5,1e-8', 'Glonas,1,0.7,0.75,1e-5,1e-4'], /^ism.csv:3: GLONAS is no system of this run.* R\./],
    [['G,1,0.7,0.75,0.05,1e-8', 'R,1,0.7,0.75,0.05,1e-4'], /^ism.csv: .* more than the limit of 20000 fault modes/],
  ])('refuse the support values %j', async (rows, message) => {
    const error = await failure(plan(ORBITS, { ...PLAN, ism: ismOf(...rows) }));
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('say which systems keep the defaults', async () => {
    const summary = await plan(ORBITS, { ...PLAN, methods: ['best-n'], ism: ismOf('G,2,1,0.75,1e-5,1e-8') });
    expect(summary.notes.find(({ code }) => code === 'ism-defaults').message).toContain('no row for R');
    expect(integrityFacts(summary)[1][1]).toMatch(/^from ism.csv and the defaults: URA 2 m for GPS, 1 m for GLONASS/);
  });
});

describe('availability in words', () => {
  const integrity = { limits: { vplM: 35, hplM: 40, emtM: 15, accuracyM: 1.87 }, support: [] };
  const rowsOf = (method, ...sharesPct) =>
    sharesPct.map((available_pct, k) => ({ method, subset: 6 + k, available_pct }));

  it('never rounds a share up to every epoch', () => {
    const rows = [...rowsOf('all-in-view', 100), ...rowsOf('best-n', 72), ...rowsOf('best-araim', 99.97)];
    expect(availabilityFinding(integrity, rows)[0]).toMatch(/best-araim .* at 99.9% of the epochs, and best-n at 72%/);
  });

  it('gives the fewest channels that are enough, and says where the sweep cannot tell', () => {
    const say = (...rows) => channelsFinding(integrity, [{ label: 'GPS', rows: rows.flat() }])[0];
    expect(say(rowsOf('best-n', 10, 50, 98.96), rowsOf('best-araim', 90, 99, 100))).toMatch(
      /best-araim needs 7 channels and best-n falls short up to N = 8 \(98.9% at best\)/,
    );
    expect(say(rowsOf('all-in-view', 100, 100), rowsOf('mine', 100, 100))).toMatch(
      /, mine needs at most 6 channels\.$/,
    );
  });
});
