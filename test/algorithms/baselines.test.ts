import { describe, expect, it } from 'vitest';
import { createSelector, selectSatellites } from '../../algorithms/index.js';
import { firstLeast, gdopOf } from './judge.js';
import { CLOCKS, cases, check, drawer, named, namesOf, ring, SHAPES, stepper, times } from './skies.js';

const chosenBy = (method, sky, subset, options = {}) =>
  stepper({ methods: [method], subset, ...options })(sky)[method].satellites;

describe('random', () => {
  const sky = named(SHAPES.random(8, drawer(1)), 'GE');

  it('draws each subset equally often, and owes nothing to the epoch before', () => {
    const next = stepper({ methods: ['random'], subset: 6 });
    const draws = times(5600, (epoch) => next(sky, 1.3e9 + 30 * epoch).random.satellites.join());
    const counts = new Map();
    for (const draw of draws) counts.set(draw, (counts.get(draw) ?? 0) + 1);
    const chiSquare = [...counts.values()].reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0);
    const repeats = draws.filter((draw, epoch) => draw === draws[epoch - 1]).length;
    // There are 28 subsets. With 27 degrees of freedom, chance exceeds 55 once in a thousand.
    expect([counts.size, chiSquare < 55, Math.abs(repeats - 200) < 50]).toEqual([28, true, true]);
  });

  it('gives an epoch the same subset wherever the run began, in the library too', () => {
    const whole = stepper({ methods: ['random'], subset: 5 });
    const all = times(20, (epoch) => whole(sky, epoch).random.satellites);
    expect(stepper({ methods: ['random'], subset: 5 })(sky, 17).random.satellites).toEqual(all[17]);
    expect(createSelector({ subset: 5, method: 'random' }).select(sky, '1980-01-06T00:00:17').satellites).toEqual(
      all[17],
    );
  });

  it('draws anew for each sky of a selector that is given neither times nor names', () => {
    const selector = createSelector({ subset: 5, method: 'random' });
    const unnamed = sky.map(({ satellite: _, ...entry }) => entry);
    expect(new Set(times(10, () => selector.select(unnamed).indices.join())).size).toBeGreaterThan(5);
  });
});

describe('strongest', () => {
  it('keeps the highest C/N0, the first of equals, and last those without one', () => {
    const cn0s = [40, undefined, 45, 40, 30, 40, undefined];
    const sky = named(SHAPES.random(7, drawer(3)).map(([azimuth, elevation], i) => [azimuth, elevation, cn0s[i]]));
    expect(chosenBy('strongest', sky, 4)).toEqual(['G01', 'G03', 'G04', 'G06']);
    expect(chosenBy('strongest', sky, 6)).toEqual(['G01', 'G02', 'G03', 'G04', 'G05', 'G06']);
  });

  it('refuses a sky with no C/N0', () => {
    expect(() => selectSatellites(named([...ring(5, 5), [0, 90]]), { subset: 4, method: 'strongest' })).toThrow(
      'cn0DbHz',
    );
  });
});

describe.each(CLOCKS)('greedy with the %s clock', (clock) => {
  it('adds to four-step’s four whichever satellite leaves the least GDOP', () => {
    check(60, cases('random', 8, 16), ({ sky, subset }) => {
      const firstFour = chosenBy('four-step', sky, 4, { clock });
      if (firstFour.length === 0) return;
      let chosen = sky.filter(({ satellite }) => firstFour.includes(satellite));
      while (chosen.length < subset) {
        const trials = sky.flatMap((added) =>
          chosen.includes(added) ? [] : [sky.filter((one) => one === added || chosen.includes(one))],
        );
        chosen = firstLeast(trials, (trial) => gdopOf(trial, clock));
      }
      expect(chosenBy('greedy', sky, subset, { clock })).toEqual(namesOf(chosen));
    });
  });

  it('finds a position where no clock has four satellites', () => {
    expect(chosenBy('greedy', named(SHAPES.random(8, drawer(5)), 'GREGREGR'), 5, { clock })).toHaveLength(5);
  });
});

describe('sectors', () => {
  const top = [
    [10, 80],
    [200, 70],
    [100, 60],
  ];

  it('takes the highest third, and the lowest of each sector from the lowest satellite round', () => {
    const low = [
      [350, 5],
      [20, 6],
      [70, 20],
      [110, 10],
      [170, 30],
      [260, 9],
      [300, 8],
    ];
    expect(chosenBy('sectors', named([...top, ...low]), 6)).toEqual(['G01', 'G02', 'G04', 'G07', 'G08', 'G10']);
  });

  it('fills an empty sector with the satellite nearest to the horizon at its centre', () => {
    const low = [
      [0, 5],
      [30, 6],
      [120, 20],
      [130, 10],
      [270, 9],
    ];
    expect(chosenBy('sectors', named([...top, ...low]), 6)).toEqual(['G01', 'G02', 'G04', 'G06', 'G07', 'G08']);
    expect(chosenBy('sectors', named([...top, ...low.slice(0, 3), low[4]]), 6)).toEqual([
      'G01',
      'G02',
      'G03',
      'G04',
      'G06',
      'G07',
    ]);
  });

  it.each(Object.keys(SHAPES))('gives N different satellites or none on %s skies, as does greedy', (shape) => {
    check(20, cases(shape, 6, 20), ({ sky, subset }) => {
      for (const method of ['sectors', 'greedy'])
        expect([0, subset]).toContain(new Set(chosenBy(method, sky, subset)).size);
    });
  });
});
