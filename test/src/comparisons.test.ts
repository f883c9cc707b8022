import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runFinding } from '../../reports/text/finding.js';
import { seededRandom } from '../../scripts/sample/constellation.js';
import { analyze, sweep } from '../../src/index.js';
import { compared, contrastsIn } from '../../src/results/comparisons.js';
import { contestOf } from '../../src/results/contests.js';
import { intervalRule } from '../../src/results/interval-rule.js';
import { pairUp } from '../../src/results/paired.js';
import { EPOCHS, series, summaryOf } from '../support/contests.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { sourceOf } from '../support/rinex.js';
import { gpsNav, run, simulate } from '../support/station.js';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const middle = (sorted) => (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
const PLAINLY = {
  mean_dop: (one, epochs) => mean(epochs.map((i) => one.dops[i])),
  measured_rms_m: (one, epochs) => Math.sqrt(mean(epochs.map((i) => one.horizontalM[i] ** 2 + one.upM[i] ** 2))),
  horizontal_median_m: (one, epochs) => middle(epochs.map((i) => one.horizontalM[i]).sort((a, b) => a - b)),
};

describe('a comparison within one file', () => {
  it('is the plain jackknife on the epochs that the two share, whatever each lost', () => {
    const cell = fc.oneof({ weight: 8, arbitrary: fc.integer({ min: 1, max: 12 }) }, fc.constant(Number.NaN));
    const made = fc.array(fc.array(cell, { minLength: 61, maxLength: 61 }), { minLength: 2, maxLength: 3 });
    const agrees = (lists) => {
      // The last two lose the same epochs, and one more loses none.
      const all = [...lists, lists.at(-1).map((value, i) => value + (i % 3)), lists[0].map((_, i) => 1 + (i % 7))].map(
        (values, at) => ({
          method: `m${at}`,
          dops: Float64Array.from(values, (value) => value + 1),
          horizontalM: Float64Array.from(values),
          upM: Float32Array.from(values, (_, i) => ((i * (at + 2)) % 5) - 2),
        }),
      );
      const contrasts = contrastsIn(
        pairUp(all, () => true),
        [],
      );
      for (const [a, b] of all.flatMap((one) => all.map((other) => [one, other]))) {
        const epochs = [...a.dops.keys()].filter((i) => a.dops[i] > 0 && b.dops[i] > 0);
        for (const [measure, of] of Object.entries(PLAINLY)) {
          const left = [0, 1, 2, 3, 4, 5, 6, 7].map((at) =>
            epochs.filter((_, i) => Math.floor((8 * i) / epochs.length) !== at),
          );
          const logs = left.map((rest) => Math.log(of(a, rest) / of(b, rest)));
          expect(contrasts.between(a.method, b.method, measure)).toMatchObject({
            epochs: epochs.length,
            value: expect.closeTo(of(a, epochs), 6),
            againstValue: expect.closeTo(of(b, epochs), 6),
            halfWidth: expect.closeTo(2.365 * Math.sqrt(7 * mean(logs.map((log) => (log - mean(logs)) ** 2))), 6),
          });
        }
      }
    };
    fc.assert(fc.property(made, agrees), { seed: 3, numRuns: 12 });
  });

  it('tells equal methods apart about one time in twenty', () => {
    const alarms = Array.from({ length: 400 }, (_, seed) => {
      const { comparisons } = summaryOf([
        series('a', 1, { seed: 10_000 * seed }),
        series('b', 1, { seed: 7_777 * seed }),
      ]);
      return Number(comparisons[1].verdict !== 'unclear');
    });
    expect(mean(alarms)).toBeGreaterThan(0.02);
    expect(mean(alarms)).toBeLessThan(0.08);
  });

  it('has no verdict for twins, strangers or an error of zero', () => {
    const twin = { ...series('a', 1), method: 'twin' };
    const half = (method, parity) => series(method, 1, { alter: (m, i) => (i % 2 === parity ? m : Number.NaN) });
    const contest = contestOf(summaryOf([series('a', 1), twin, half('odd', 1), half('even', 0), series('exact', 0)]));
    const row = (method, against) => Object.values(compared(contest, method, against, 'measured_rms_m')).slice(3);
    expect(row('twin', 'a').slice(3)).toEqual([0, 0, 0, 'unclear']);
    expect(row('odd', 'even')).toEqual([0, null, null, null, null, null, 'unclear']);
    expect(row('a', 'exact').slice(2)).toEqual([0, null, null, null, 'unclear']);
  });
});

describe('an interval', () => {
  const random = seededRandom(5);
  const fast = { upM: Float32Array.from({ length: EPOCHS }, () => 30 * random()) };
  const slow = { upM: Float32Array.from({ length: EPOCHS }, () => 3 + 0.5 * random()) };
  const isGiven = ({ count = EPOCHS, stepS = 1, gapS = 0, isMoving = false, key = 'horizontalM', errors = fast }) => {
    const rule = intervalRule((epoch) => epoch * stepS + (epoch > 120 ? gapS : 0), isMoving);
    return rule(
      key,
      [errors],
      Int32Array.from({ length: count }, (_, i) => i),
    );
  };

  it.each([
    ['six hours at a station', { stepS: 54 }, true],
    ['four hours at a station', { stepS: 36 }, false],
    ['two short visits, a day apart', { gapS: 86_400 }, false],
    ['a day of hourly epochs', { count: 24, stepS: 3600 }, false],
    ['two minutes in a city', { count: 120, isMoving: true }, true],
    ['one minute in a city', { count: 60, isMoving: true }, false],
    ['the geometry of a short drive', { isMoving: true, key: 'dops' }, false],
    ['a short drive under open sky', { isMoving: true, errors: slow }, false],
  ])('for %s: %j gives %s', (_what, conditions, expected) => expect(isGiven(conditions)).toBe(expected));
});

describe('a run', () => {
  const { text } = simulate();

  it('compares with best-var, best-n, the first method, or the one asked for', async () => {
    const against = async (options) => (await run(text, options)).summary.comparisons[0].against;
    expect(await against({})).toBe('best-var');
    expect(await against({ methods: ['quasi', 'best-n'] })).toBe('best-n');
    expect(await against({ methods: ['quasi', 'recursive'] })).toBe('quasi');
    expect(await against({ against: 'Best-7' })).toBe('best-n');
    await expect(against({ against: 'steady' })).rejects.toThrow(/`against` cannot be "steady".*all-in-view, best-n/);
  });

  it("gives the summary's figures where no epoch is lost, and a sweep gives the same", async () => {
    const { summary, epochs } = await run(text, { systems: ['G'], subset: 5 }, [gpsNav()]);
    const quasi = summary.methods.find(({ method }) => method === 'quasi');
    expect(summary.comparisons.filter(({ method }) => method === 'quasi')).toMatchObject(
      [quasi.mean, quasi.measured_rms_m, quasi.horizontal_median_m].map((value) => ({
        value,
        epochs: 20,
        low_pct: null,
      })),
    );
    const predictedM = Math.sqrt(mean(epochs.map(({ selections }) => selections[2].position.predictedM ** 2)));
    expect(quasi).toMatchObject({ measured_epochs: 20, predicted_rms_m: expect.closeTo(predictedM, 2) });
    const swept = await sweep([sourceOf(text, 'obs'), sourceOf(gpsNav(), 'nav')], {
      subsets: [5, 6],
      systemSets: ['G'],
    });
    expect(swept.comparisons.filter(({ subset }) => subset === 5)).toEqual(
      summary.comparisons.map((row) => ({ systems: 'G', mask_deg: 5, subset: 5, ...row })),
    );
  });
});

describe.skipIf(!hasPublicData)('on public data', () => {
  const PAIRS = [
    ['recursive-el', 'recursive'],
    ['recursive-elcnr', 'recursive'],
    ['best-n', 'recursive'],
    ['best-var', 'best-n'],
  ];
  const ESBC = 'esbc-2020/ESBC00DNK_R_20201770000_01D';
  const MARKERS = 'truth/stations.csv';
  const paths = (files) => files.map((file) => dataPath(file));

  // In whole percent, from a separate calculation in NumPy: the change, and the ends of its interval.
  it.each([
    [[`${ESBC}_30S_MO.rnx.gz`, `${ESBC}_MN.rnx.gz`], MARKERS, [17, -11, 54, -13, -24, -1, -7, -11, -3, -40, -56, -18]],
    [
      ['delf-2021/delf0010.21o.gz', 'delf-2021/dlf10010.21g', 'cn00-2021/brdc0010.21n'],
      MARKERS,
      [26, 14, 39, -4, -10, 3, 1, -2, 3, -25, -34, -15],
    ],
    [
      ['tokyo-2023/rover.obs', 'tokyo-2023/rover.nav'],
      'tokyo-2023/reference.csv',
      [29, -5, 75, 8, -39, 92, 11, -19, 52, -76, -92, -26],
    ],
  ])('reproduces the intervals of %j', async (files, truth, expected) => {
    const summary = await analyze(paths(files), { truth: dataPath(truth), methods: [...new Set(PAIRS.flat())] });
    const measure = truth === MARKERS ? 'measured_rms_m' : 'horizontal_median_m';
    const rows = PAIRS.map(([method, against]) => compared(contestOf(summary), method, against, measure));
    const found = rows.flatMap((row) => [row.change_pct, row.low_pct, row.high_pct]);
    expect(Math.max(...found.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(1);
  });

  it('does not credit a method for the hard epochs at which it has no fix', async () => {
    const files = paths(['delf-2021/delf0010.21o.gz', 'delf-2021/cbw10010.21n']);
    const summary = await analyze(files, {
      truth: dataPath(MARKERS),
      systems: ['G'],
      methods: ['quasi-elcnr', 'best-var'],
    });
    expect(summary.methods.map((row) => row.measured_rms_m.toFixed(2))).toEqual(['2.39', '2.39']);
    expect(runFinding(summary)).toMatch(
      /quasi-elcnr lost 36 of 2,436 epochs.* quasi-elcnr has 2.39 m and best-var 2.10 m/,
    );
  });
});
