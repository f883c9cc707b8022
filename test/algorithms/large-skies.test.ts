import { describe, expect, it } from 'vitest';
import { MAX_SATELLITE_IDS } from '../../algorithms/core/sky.js';
import { createSelector, dop, METHOD_IDS, selectSatellites } from '../../algorithms/index.js';
import { Selector } from '../../algorithms/selector.js';
import { subsetsOf } from './judge.js';
import { drawer, named, ring, SHAPES, selectorOptions, times, usable } from './skies.js';

const skyOf = (directions, letters = (_) => 'L') =>
  directions.map(([azimuthDeg, elevationDeg, cn0DbHz], i) => ({
    satellite: letters(i) + (i + 1),
    azimuthDeg,
    elevationDeg,
    cn0DbHz,
  }));

describe('a large sky', () => {
  it('of 4,096 has its optimum found among its last satellites', () => {
    const draw = drawer(3);
    const sky = skyOf([...times(4092, () => [draw(0, 360), draw(10, 70)]), ...ring(3, 0), [0, 90]]);
    const best = selectSatellites(sky, { subset: 4 });
    expect([best.indices, best.proven]).toEqual([[4092, 4093, 4094, 4095], true]);
    expect(best.gdop).toBeCloseTo(Math.sqrt(3), 10);
  });

  it.each(METHOD_IDS.filter((id) => id !== 'steady'))(
    'gives %s what it would give afresh, as the sky grows and shrinks',
    (method) => {
      const subset = /kihara|four-step/.test(method) ? 4 : 8;
      const all = skyOf(SHAPES.random(400, drawer(8)), (i) => 'KL'[i % 2]);
      const options = { subset, method, clock: 'per-system' } as const;
      const selector = createSelector(options);
      for (const count of [20, 70, 400, 33]) {
        const [sky, time] = [all.slice(0, count), '2026-01-01T00:00:00'];
        expect(selector.select(sky, time)).toEqual(createSelector(options).select(sky, time));
      }
    },
  );

  it('keeps a subset by ids that differ only past 16 bits', () => {
    const entries = named(SHAPES.random(12, drawer(9)));
    const sky = usable(entries, 0);
    for (let i = 0; i < 12; i++) sky.id[i] = i < 6 ? 65_530 + i : MAX_SATELLITE_IDS - 12 + i;
    const selector = new Selector(selectorOptions({ methods: ['highest-elevation@1h'], subset: 5 }));
    const [selection] = selector.selections;
    const chosen = () => {
      selector.select(sky);
      return [...selection.indices.subarray(0, selection.count)];
    };
    const first = chosen();
    sky.elevationDeg.reverse();
    expect(chosen()).toEqual(first);
  });

  it('with fourteen clocks has its least variance proven within a few thousand nodes', () => {
    const sky = skyOf(SHAPES.random(420, drawer(12)), (i) => (i < 330 ? 'L' : 'ABCDEFGHKMNOP'[i % 13]));
    const options = { subset: 12, clock: 'per-system', method: 'best-var', maxNodes: 8000 } as const;
    expect(selectSatellites(sky, options).proven).toBe(true);
  });

  it.each(['gdop', 'pdop'] as const)('with twelve clocks has the least %s of all subsets', (objective) => {
    const sky = skyOf(SHAPES.random(19, drawer(11)), (i) => 'ABCDEFGHKLMNMNNLMNK'[i]);
    const clock = 'per-system';
    const useful = sky.filter(({ satellite }) => satellite >= 'K');
    const least = Math.min(...subsetsOf(useful, 7).map((subset) => dop(subset, { clock })?.[objective] ?? 1e9));
    expect(selectSatellites(sky, { subset: 7, clock, objective })[objective]).toBeCloseTo(least, 10);
  });
});
