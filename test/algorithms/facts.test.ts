import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { METHOD_IDS, selectSatellites } from '../../algorithms/index.js';
import { sum, variances } from './judge.js';
import { CLOCKS, cases, check, methodsFor, named, ring, stepper } from './skies.js';

const skies = cases('random', 5, 40);
const run = (sky, subset) => stepper({ methods: methodsFor(subset), subset })(sky);
const ROUNDING = 1 + 1e-9;

describe('under the common clock', () => {
  it('all-in-view ≤ best-n ≤ every other method', () => {
    check(150, skies, ({ sky, subset }) => {
      const { 'all-in-view': all, 'best-n': best, ...others } = run(sky, subset);
      expect(all.gdop).toBeLessThanOrEqual(best.gdop * ROUNDING);
      for (const { outcome, gdop } of Object.values(others)) {
        if (outcome !== 'singular') expect(best.gdop).toBeLessThanOrEqual(gdop * ROUNDING);
      }
    });
  });

  it('recursive equals best-n when one satellite is dropped', () => {
    check(100, skies, ({ sky }) => {
      const results = run(sky, sky.length - 1);
      expect(results.recursive.satellites).toEqual(results['best-n'].satellites);
    });
  });

  it('recursive ≤ all-in-view × √((n − 3)/(N − 3))', () => {
    check(150, skies, ({ sky, subset }) => {
      const results = run(sky, subset);
      const ceiling = results['all-in-view'].gdop * Math.sqrt((sky.length - 3) / (subset - 3));
      expect(results.recursive.gdop).toBeLessThanOrEqual(ceiling * ROUNDING);
    });
  });

  it.each(METHOD_IDS)('%s gives √3 for the zenith and three on the horizon', (method) => {
    const result = selectSatellites(named([[0, 90, 45], ...ring(3, 0)]), { subset: 4, method });
    const squares = [result.gdop, result.pdop, result.hdop, result.vdop, result.tdop].map((dop) => dop ** 2);
    expect(squares).toEqual([3, 8 / 3, 4 / 3, 4 / 3, 1 / 3].map((value) => expect.closeTo(value, 12)));
  });

  it('turning the sky, or shuffling it, changes no GDOP', () => {
    check(60, skies, fc.integer({ min: 1, max: 359 }), ({ sky, subset }, turnDeg) => {
      const turned = sky.map((entry) => ({ ...entry, azimuthDeg: (entry.azimuthDeg + turnDeg) % 360 }));
      const shuffled = fc.sample(fc.shuffledSubarray(sky, { minLength: sky.length }), { seed: turnDeg, numRuns: 1 })[0];
      const before = run(sky, subset);
      for (const after of [run(turned, subset), run(shuffled, subset)]) {
        for (const method of methodsFor(subset)) expect(after[method].gdop / before[method].gdop).toBeCloseTo(1, 6);
      }
    });
  });
});

it.each(CLOCKS)('each DOP is that of the full inverse with the %s clock', (clock) => {
  check(100, cases('random', 10, 40), ({ sky }) => {
    const { gdop, pdop, hdop, vdop, tdop } = selectSatellites(sky, { subset: 4, method: 'all-in-view', clock });
    const all = variances(sky, clock);
    const parts = [all, all.slice(0, 3), all.slice(0, 2), all.slice(2, 3), all.slice(3)];
    expect([gdop, pdop, hdop, vdop, tdop]).toEqual(parts.map((part) => expect.closeTo(Math.sqrt(sum(part)), 9)));
  });
});
