import { describe, expect, it } from 'vitest';
import { runFinding } from '../../reports/text/finding.js';
import { sweepFinding } from '../../reports/text/sweep-finding.js';
import { series, summaryOf, sweepOf, withoutErrors } from '../support/contests.js';

const FLOOR = series('all-in-view', 0.5, { dop: 1 });
const BEST_VAR = series('best-var', 1, { dop: 3 });
const BEST_N = series('best-n', 2);
const USUAL = [FLOOR, BEST_N, BEST_VAR];

/** Level with best-var, by errors that are higher and lower by turns of a run. */
const level = (method, share = 0.998) => ({
  ...BEST_VAR,
  method,
  horizontalM: BEST_VAR.horizontalM.map((m, i) => share * m * (i % 100 < 50 ? 1.05 : 0.95)),
});

const finding = (all, rest) => runFinding(summaryOf(all, rest));

describe("a run's finding", () => {
  it('names a winner with its lead over the runner-up, and all in view is no contender', () => {
    expect(finding(USUAL)).toMatch(
      /^With 7 satellites, best-var is the most accurate: its 3-D RMS error is 1.00 m, against 0.50 m with all in view. That of the runner-up, best-n, is (99|100|101)% higher than best-var's \(95% interval \d+ to \d+%\).$/,
    );
  });

  it('does not rank the receiver, with or without a period', () => {
    expect(finding([...USUAL, series('receiver@1min', 0.6)])).toBe(finding(USUAL));
  });

  it('says how a method can be below the best geometry', () => {
    const text = (dop) => finding(withoutErrors([BEST_N, series('gps', 1, { dop })]), { own: ['gps'] });
    expect(text(1.9)).toContain('best-n is the best of exactly that many satellites: gps chose fewer');
    expect(text(2.1)).not.toContain('fewer');
  });

  it('names no winner that beats the reference but not the runner-up', () => {
    const text = finding([...USUAL, level('recursive-var')], { against: 'best-n' });
    expect(text).toMatch(/^With 7 satellites, recursive-var and best-var lead, and cannot be told apart/);
    expect(text).not.toContain('most accurate');
  });

  it('names no winner without an interval, however large the lead', () => {
    expect(finding(USUAL, { isShort: true })).toMatch(
      /^With 7 satellites, the methods cannot be told apart, as the span is too short/,
    );
  });

  it.each([
    [
      series('mine', 0.8),
      /mine is better than best-var: its 3-D RMS error, 0.80 m, is 20% lower \(95.* mine is the most accurate/,
    ],
    [series('mine', 1.5), /mine is worse than best-var: .* best-var is the most accurate/],
    [level('mine'), /mine cannot be told apart from best-var: .*\(95% interval -[\d.]+ to \+[\d.]+%\)/],
    [series('mine', Number.NaN), /mine gave no fix\. .* mine lost 400 of 400 epochs/],
  ])("begins with the user's own method (%#)", (mine, expected) => {
    expect(finding([...USUAL, mine], { own: ['mine'] })).toMatch(new RegExp(`^With 7 satellites, ${expected.source}`));
  });

  it('ranks on shared epochs, and says who lost some', () => {
    const hard = series('best-var', 1, { alter: (m, i) => (i % 10 === 0 ? 5 * m : m) });
    const picky = series('picky', 1.2, { alter: (m, i) => (i % 10 === 0 ? Number.NaN : m) });
    expect(finding([picky, hard])).toMatch(
      /best-var is the most accurate.* picky lost 40 of 400 epochs.* picky has 1.20 m and best-var 1.00 m/,
    );
  });

  it('leaves unranked a method with too few results for an interval', () => {
    const rare = series('rare', 0.1, { alter: (m, i) => (i < 10 ? m : Number.NaN) });
    expect(finding([...USUAL, rare])).toMatch(
      /best-var is the most accurate.* rare lost 390 of 400 .* rare is not ranked/,
    );
  });

  it('turns to the median on a drive, and where a few fixes decide the RMS of one that may lead', () => {
    const wild = series('quasi', 0.7, { alter: (m, i) => (i < 3 ? 100 : m) });
    expect(finding([...USUAL, wild])).toMatch(
      /quasi is the most accurate: its median horizontal .* here a few fixes decide the RMS/,
    );
    expect(finding(USUAL, { isMoving: true })).toMatch(/its median horizontal error .* on a drive/);
  });

  it("says what the paper's weights do only as far as the intervals show it", () => {
    const weighted = [{ ...BEST_VAR, method: 'recursive' }, series('recursive-el', 1.25), level('recursive-elcnr')];
    expect(finding(weighted)).toMatch(
      /method is 2\d% higher \(.*\) when weighted by elevation, and not clearly different when/,
    );
    expect(finding(weighted, { isShort: true })).not.toContain('paper');
  });

  it("sets the receiver's choice against the best of as many, and never ranks it", () => {
    const methods = [{ method: 'receiver', mean: 1.2, mean_excess_pct: 15 }];
    expect(finding([...USUAL, series('receiver', 0.6)], { methods, notes: [{ code: 'receiver-uses-more' }] })).toMatch(
      /^The receiver's own choice .* 15% above the best of as many satellites. .* 0.60 m. But its log .* best-var is the most/,
    );
  });

  it('speaks of geometry without a truth, and claims no more than is known', () => {
    const all = withoutErrors([...USUAL, series('recursive', 1, { dop: 2.2 })]);
    expect(finding(all)).toBe(
      'With 7 satellites, the best geometry possible (best-n) has a mean GDOP of 2.00, 100% higher than the 1.00 of all in view. ' +
        'Closest to it comes recursive, whose mean is 10% higher.',
    );
    expect(finding(all, { search: { unprovenEpochs: 1 }, isSimulated: true, isShort: true })).toMatch(
      /^On this simulated data.* geometry found .* differ from it by \+10 to \+50%/,
    );
    expect(finding(all.slice(0, 1))).toBe('On these epochs, all-in-view has a mean GDOP of 1.00.');
  });
});

it("tells a sweep's course: the user's method, the winners, and the size that nears all in view", () => {
  const at = (bestM, mineM) => [FLOOR, series('best-var', bestM), series('mine', mineM), BEST_N];
  const bySize = { 5: at(0.54, 1), 6: at(0.8, 1), 7: at(0.7, 0.9), 8: at(0.54, 0.4), 9: at(0.52, 0.4) };
  expect(sweepFinding(sweepOf(bySize, { own: ['mine'] }))).toMatch(
    /^At N = 7, mine is worse than best-var: .* Against best-var, mine is better at N = 8 and 9; worse at N = 5 to 7\. Overall at N = 7, best-var is the most accurate.* winner is best-var at N = 5 to 7 and mine at N = 8 and 9\. From N = 8 on, best-var is within 10%/,
  );
});
