import { beforeAll, describe, expect, it } from 'vitest';
import { OBJECTIVES } from '../../algorithms/index.js';
import { SelectorGroup } from '../../algorithms/selector.js';
import { analyze } from '../../src/index.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { selectorOptions, stepper, usable } from './skies.js';

describe.skipIf(!hasPublicData)('a real five-system day', () => {
  const skies = [];

  beforeAll(async () => {
    const files = ['30S_MO.crx.gz', 'MN.rnx.gz'].map((end) =>
      dataPath('esbc-2020', `ESBC00DNK_R_20201770000_01D_${end}`),
    );
    const onEpoch = ({ sky }) => {
      skies.push(sky.filter(({ status }) => status === 'usable'));
    };
    await analyze(files, { methods: ['all-in-view'], onEpoch });
    expect(skies).toHaveLength(2880);
  }, 60_000);

  it.each([
    ['common', 1],
    ['per-system', 24],
  ])(
    'is proven for each objective at N = 7 and 12, with the %s clock, at one epoch in %i',
    (clock, stride) => {
      const methods = ['best-n', 'best-var', 'recursive'];
      const group = new SelectorGroup(
        OBJECTIVES.flatMap((objective) =>
          [7, 12].map((subset) => selectorOptions({ methods, subset, clock, objective })),
        ),
      );
      const failures = skies.filter((sky, epoch) => {
        if (epoch % stride !== 0) return false;
        group.select(usable(sky));
        return !group.selections.every(
          ([best, variance, recursive]) =>
            best.proven && variance.proven && best.dop <= Math.min(variance.dop, recursive.dop) * (1 + 1e-10),
        );
      });
      expect(failures).toHaveLength(0);
    },
    120_000,
  );

  it("has steady within 5% at N = 7, with at most 35% of best-n's handovers", () => {
    const next = stepper({ methods: ['best-n', 'steady'], subset: 7, holdPct: 5 });
    const results = skies.map((sky) => next(sky));
    const handovers = (method) =>
      results
        .slice(1)
        .flatMap((result, k) =>
          result[method].satellites.filter((name) => !results[k][method].satellites.includes(name)),
        ).length;
    expect(Math.max(...results.map((result) => result.steady.gdop / result['best-n'].gdop))).toBeLessThanOrEqual(1.05);
    expect(handovers('best-n')).toBe(954);
    expect(handovers('steady')).toBeLessThanOrEqual(0.35 * 954);
  });
});
