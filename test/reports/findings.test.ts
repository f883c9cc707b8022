import { expect, it } from 'vitest';
import { findingOf } from '../../reports/page/parts/finding.js';
import { methodsFigure } from '../../reports/page/parts/methods-figure.js';
import { sweepFinding } from '../../reports/page/sweep/finding.js';
import { sweptSkies } from '../../reports/page/sweep/skies.js';

const row = (method, mean, errorM, rest = {}) => ({
  method,
  epochs: 100,
  fixes: 100,
  mean,
  mean_excess_pct: 100 * (mean / 2 - 1),
  measured_rms_m: errorM,
  ...rest,
});
const ROWS = [
  row('all-in-view', 1, 0.9),
  row('best-n', 2, 2.5),
  row('recursive', 2.01, 2),
  row('recursive-el', 2.2, 2.5),
  row('recursive-elcnr', 2.1, 1.8),
  row('best-var', 3, 1),
];
const finding = (rows, rest) => findingOf({ rows, objective: 'gdop', subset: 7, ...rest });

it('names the most accurate subset, what the best geometry costs, and what the weights do', () => {
  expect(finding(ROWS)).toBe(
    'With 7 satellites, best-var gave the most accurate positions: a 3-D RMS error of 1.00 m, against 0.90 m with all in view. ' +
      'The best geometry (best-n, mean GDOP 2.00) gave 2.50 m, 2.5 times as much. ' +
      "The paper's recursive method erred 25% more when weighted by elevation, and 10% less when weighted by elevation and C/N0.",
  );
});

it('follows the figures when another method wins, or several tie', () => {
  expect(finding([...ROWS, row('mine', 4, 0.5)])).toMatch(/^With 7 satellites, mine gave the most accurate/);
  expect(finding([...ROWS, row('mine', 4, 1.004)])).toMatch(/^With 7 satellites, best-var and mine gave/);
  expect(finding([row('best-n', 2, 1), row('quasi', 3, 2)])).toContain(
    '(best-n, mean GDOP 2.00) is also the most accurate',
  );
});

it('does not rank a method that skipped epochs, and marks it in the picture', () => {
  const rows = [...ROWS, row('picky', 1.5, 0.2, { epochs: 60, fixes: 60 })];
  expect(finding(rows)).toBe(finding(ROWS));
  const { rows: names, columns } = methodsFigure({ rows, objective: 'gdop' });
  expect(columns.map(({ bars }) => bars[1].text)).toEqual(['1.50*', '0.20*']);
  expect(columns.map(({ bars }) => names[bars.findIndex(({ isBest }) => isBest)].label)).toEqual([
    'best-n',
    'best-var',
  ]);
});

it('ranks a drive by its median horizontal error', () => {
  const rows = [row('best-n', 2, 9, { horizontal_median_m: 5 }), row('quasi', 3, 90, { horizontal_median_m: 4 })];
  expect(finding(rows, { hasWildFixes: true })).toContain(
    'quasi gave the most accurate positions: a median horizontal error of 4.00 m',
  );
});

it('speaks of geometry alone without a truth, and claims no more than is known', () => {
  const rows = ROWS.map((entry) => ({ ...entry, measured_rms_m: null }));
  expect(finding(rows, { objective: 'pdop' })).toBe(
    'With 7 satellites, the best geometry possible (best-n) has a mean PDOP of 2.00, against 1.00 with all in view. ' +
      "Closest to the optimum's geometry came recursive, on average 0.5% above it; furthest was best-var, 50% above.",
  );
  expect(finding(rows, { isUnproven: true, isSimulated: true })).toMatch(/^On this simulated data.* geometry found /);
  expect(finding([rows[0]])).toBe('All the satellites in view give a mean GDOP of 1.00; lower is better.');
});

it("tells a sweep's course, its most accurate method, and the size that meets the target", () => {
  const at = (subset, ...rest) => ({ systems: 'G', mask_deg: 5, subset, ...row(...rest) });
  const summary = {
    options: {
      objective: 'gdop',
      methods: ['all-in-view', 'best-n', 'best-var'],
      subsets: [4, 6, 8],
      systemSets: [['G']],
      masksDeg: [5],
      targetDop: 2.5,
    },
    span: { epochs: 100 },
    notes: [],
    skies: [{ systems: 'G', mask_deg: 5 }],
    rows: [
      ...[at(4, 'all-in-view', 1.5, 1), at(4, 'best-n', 3, 4), at(4, 'best-var', 4, 5)],
      ...[at(6, 'all-in-view', 1.5, 1), at(6, 'best-n', 2, 3), at(6, 'best-var', 3, 2)],
      ...[at(8, 'all-in-view', 1.5, 1), at(8, 'best-n', 1.6, 2), at(8, 'best-var', 2, 1.2)],
    ],
    fewest: [{ systems: 'G', mask_deg: 5, method: 'best-n', epochsBySubset: { 4: 60, 6: 35, 8: 5 } }],
  };
  expect(sweepFinding(summary, sweptSkies(summary))).toBe(
    'As N grows from 4 to 8, the mean GDOP of best-n goes from 3.00 to 1.60. ' +
      'best-var ranks first in accuracy overall: its 3-D RMS error goes from 5.00 to 1.20 m. ' +
      'For a GDOP of at most 2.5 at 95% of the epochs, best-n needs 6 satellites.',
  );
  summary.options.targetDop = null;
  expect(sweepFinding(summary, sweptSkies(summary))).toMatch(
    /within 10% of the GDOP of all in view at 8 satellites\.$/,
  );
});
