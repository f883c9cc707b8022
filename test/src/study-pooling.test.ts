import { describe, expect, it } from 'vitest';
import { studyTables } from '../../reports/tables/study-tables.js';
import { networkFinding } from '../../reports/text/finding.js';
import { studyFinding } from '../../reports/text/study-finding.js';
import { formatStudy } from '../../reports/text/study-text.js';
import { NO_COLOUR } from '../../reports/text/terminal.js';
import { compared } from '../../src/results/comparisons.js';
import { networkContest, pairedDay } from '../../src/study/network-contest.js';
import { studyResult } from '../../src/study/result.js';
import { studentT95 } from '../../src/study/student-t.js';
import { series, summaryOf, sweepOf } from '../support/contests.js';
import { parseCsv } from '../support/public-data.js';

/** Errors that never vary, at the first `epochs` epochs. */
const steady = (method, errorM, epochs = 400) =>
  series(method, 1, { alter: (_, i) => (i < epochs ? errorM : Number.NaN) });
const two = (ratio, { levelM = 1, epochs } = {}) => [
  steady('best-var', levelM),
  steady('quasi', ratio * levelM, epochs),
];

/** Ratios of 2, 4 and 8: the logarithms have a mean of 2 ln 2, and a standard deviation of ln 2. */
const OF_2_4_8 = {
  change_pct: 300,
  low_pct: expect.closeTo(100 * (4 * 2 ** (-4.302653 / Math.sqrt(3)) - 1), 2),
  high_pct: expect.closeTo(100 * (4 * 2 ** (4.302653 / Math.sqrt(3)) - 1), 2),
  verdict: 'unclear',
};

it("has Student's t as tables give it", () => {
  expect([1, 2, 3, 4, 7, 30, 1000].map((freedom) => studentT95(freedom).toFixed(3))).toEqual([
    '12.706',
    '4.303',
    '3.182',
    '2.776',
    '2.365',
    '2.042',
    '1.962',
  ]);
});

describe('a study', () => {
  const set = (name, all, { group, ...rest } = {}) => ({ name, group, summary: sweepOf({ 7: all }, rest) });
  const pooled = ({ comparisons }) => comparisons.filter((row) => row.set === '' && row.measure === 'measured_rms_m');

  it('counts each set once, whatever its length, level or systems', () => {
    const sets = [
      set('a', two(2)),
      set('b', two(4, { epochs: 40 }), { systems: 'GR' }),
      set('c', two(8, { levelM: 27 })),
    ];
    expect(pooled(studyResult(sets))).toMatchObject([
      { ...OF_2_4_8, group: 'static', systems: 'G/GR', sets: 3, epochs: 840, value: 12, against_value: 3 },
    ]);
    expect(pooled(studyResult(sets, [], 'quasi'))).toMatchObject([{ method: 'best-var', change_pct: -75 }]);
  });

  it('gives two sets no interval, and keeps drives from stations even in one named group', () => {
    const sets = [2, 2.1, 9].map((ratio, at) => set(`s${at}`, two(ratio), { group: 'all', isMoving: at === 2 }));
    const result = studyResult(sets, [{ name: 'lost', reason: 'no orbits' }]);
    expect(pooled(result)).toMatchObject([
      { group: 'all (static)', sets: 2, low_pct: null, verdict: 'unclear' },
      { group: 'all (moving)', sets: 1, change_pct: 800, low_pct: null },
    ]);
    expect(studyFinding(result)).toEqual([
      expect.stringMatching(
        /^Over the 2 sets .* cannot be told apart, as an interval takes 3 sets.* On s1 alone, at N = 7, best-var wins/,
      ),
      expect.stringMatching(/^On s2, .* best-var is the most accurate: its median horizontal error/),
      'This leaves out 1 set without a result: lost.',
    ]);
  });

  it('says on how many sets a method that some lack is judged', () => {
    const sets = [400, 400, 400, 0, 0].map((epochs, at) =>
      set(`s${at}`, [...two(2), steady('mine', 3 + at / 10, epochs)], { own: ['mine'] }),
    );
    expect(studyFinding(studyResult(sets))[0]).toMatch(
      /mine is worse than best-var on the 3 sets that they share.* mine rest on only 3 of the 5 sets/,
    );
  });

  it('says when the sets of a group were run differently', () => {
    const sets = ['common', 'per-system'].map((clock) =>
      set(clock, two(2), { options: { methods: ['best-var', 'quasi'], objective: 'gdop', clock } }),
    );
    expect(studyFinding(studyResult(sets))[0]).toContain('These sets differ in --clock, so');
  });

  it('prints the reference and the changes from it, and ends with the finding', () => {
    const sets = [2, 2.1, 2.2].map((ratio, at) =>
      set(`s${at}`, [...two(ratio), steady('mine', 0.9 + 0.1 * at)], { own: ['mine'] }),
    );
    expect(formatStudy(studyResult(sets), NO_COLOUR)).toMatch(
      /\nbest-var +1.00\nquasi +\+110\nmine +\(-0.3\)\n.*\nFinding +Over the 3 sets of the group static, at N = 7, mine cannot be told/s,
    );
    expect(formatStudy(studyResult([], [{ name: 'a', reason: 'no orbits' }]), NO_COLOUR)).toMatch(
      /a: no orbits.*No set has/s,
    );
  });

  it("keeps a set's name as text in its tables", () => {
    for (const [, text] of studyTables(studyResult([set('=a,"b"', two(2))]))) {
      expect(parseCsv(text)[0]).toMatchObject({ set: `'=a,"b"`, group: 'static', subset: '7' });
    }
  });
});

describe('a batch', () => {
  const day = (all, rest) => pairedDay(summaryOf(all, rest));
  const row = (stations) => compared(networkContest(stations), 'quasi', 'best-var', 'measured_rms_m');
  const finding = (stations) => networkFinding(networkContest(stations), { rows: [], objective: 'gdop', subset: 7 });

  it('counts each station once, by the RMS of its days, or each day of a lone station', () => {
    // (400 × 1 + 100 × 16) / 500 = 2².
    const twoDays = [day(two(1)), day(two(4, { epochs: 100 }))];
    expect(row([twoDays, [day(two(4))], [day(two(8))]])).toMatchObject(OF_2_4_8);
    expect(row([[2, 4, 8].map((ratio) => day(two(ratio)))])).toMatchObject(OF_2_4_8);
    expect(row([twoDays, twoDays])).toMatchObject({ change_pct: 100, low_pct: null });
  });

  it('leaves out drives and days without the sums, and says so', () => {
    const old = day(two(50), { paired: [] });
    const stations = [...[2, 4, 8].map((ratio) => [day(two(ratio)), old]), [day(two(50), { isMoving: true })]];
    expect(row(stations)).toMatchObject(OF_2_4_8);
    expect(finding(stations)).toMatch(/^Over 3 stations.* leaves out 3 days that an earlier release.* 1 day of moving/);
    expect(finding([[old]])).toMatch(/^The methods are not compared/);
  });

  it('hangs no claim on a few fixes at one station', () => {
    const wild = (errorM, epoch) => (epoch < 3 ? 300 : errorM);
    const stations = [0, 1, 2, 3, 4].map((seed) => [
      day([
        series('best-var', 1, { seed }),
        series('recursive', 2, { seed }),
        series('recursive-elcnr', 1.8, { seed, alter: seed ? undefined : wild }),
      ]),
    ]);
    expect(finding(stations)).toMatch(
      /median.*a few fixes decide the RMS.* is (9\.\d|10)% lower .* by elevation and C\/N0/,
    );
  });
});
