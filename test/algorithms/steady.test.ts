import { describe, expect, it } from 'vitest';
import { OBJECTIVES } from '../../algorithms/index.js';
import { firstLeast, gdopOf } from './judge.js';
import { CLOCKS, drawer, epochsOf, named, namesOf, SHAPES, stepper } from './skies.js';

const series = (seed) => epochsOf(named(SHAPES.random(16, drawer(seed)), 'GGRE'), 25);

/** One step of the method as it is documented, on full matrices. */
function expectedStep(sky, last, optimum, holdPct) {
  const among = (names) => sky.filter(({ satellite }) => names.includes(satellite));
  const costOf = (names) => gdopOf(among(names));
  const additions = (names) => namesOf(sky).flatMap((name) => (names.includes(name) ? [] : [[...names, name]]));
  let held = namesOf(among(last));
  if (held.length === 0) return optimum;
  while (held.length < optimum.length) held = namesOf(among(firstLeast(additions(held), costOf)));
  while (costOf(held) > costOf(optimum) * (1 + holdPct / 100) + 1e-12) {
    const swapped = firstLeast(
      held.flatMap((name) => additions(held.filter((other) => other !== name))),
      costOf,
    );
    if (!(costOf(swapped) < costOf(held) - 1e-12)) return optimum;
    held = namesOf(among(swapped));
  }
  return held;
}

describe('steady', () => {
  it.each([0, 2, 10])('keeps, refills, swaps or gives up as documented, with a margin of %i%', (holdPct) => {
    for (const seed of [1, 2, 3]) {
      const next = stepper({ methods: ['steady', 'best-n'], subset: 7, holdPct });
      let last = [];
      for (const sky of series(seed)) {
        const { steady, 'best-n': best } = next(sky);
        expect(steady.satellites).toEqual(expectedStep(sky, last, best.satellites, holdPct));
        last = steady.satellites;
      }
    }
  });

  it.each(CLOCKS.flatMap((clock) => OBJECTIVES.map((objective) => [objective, clock])))(
    'stays within its margin of the least %s with the %s clock, and is the same run alone or timed',
    (objective, clock) => {
      for (const subset of [4, 8]) {
        const options = { subset, clock, objective, holdPct: 8 };
        const together = stepper({ ...options, methods: ['best-n', 'steady'] });
        const alone = stepper({ ...options, methods: ['steady'], timed: true });
        const excesses = series(4).map((sky) => {
          const { steady, 'best-n': best } = together(sky);
          expect(alone(sky).steady).toEqual(steady);
          expect(steady.satellites).toHaveLength(subset);
          return steady.dop / best.dop - 1;
        });
        expect(Math.max(...excesses)).toBeLessThanOrEqual(0.08);
        expect(Math.max(...excesses)).toBeGreaterThan(0);
      }
    },
  );

  it('keeps what it can when too few remain for a position', () => {
    const sky = named(SHAPES.random(20, drawer(5)));
    const next = stepper({ methods: ['steady'], subset: 6, holdPct: 1000 });
    const [kept, ...lost] = next(sky).steady.satellites;
    const { satellites } = next(sky.filter(({ satellite }) => !lost.includes(satellite))).steady;
    expect(satellites).toHaveLength(6);
    expect(satellites).toContain(kept);
  });

  it('says when the optimum that it is held to is unproven', () => {
    const sky = named(SHAPES.random(40, drawer(7)));
    expect(stepper({ methods: ['steady'], subset: 7, maxNodes: 1 })(sky).steady.proven).toBe(false);
  });
});
