import { describe, expect, it } from 'vitest';
import { OBJECTIVES } from '../../algorithms/index.js';
import { SelectorGroup } from '../../algorithms/selector.js';
import { scoreAll, scorer } from './enumeration.js';
import { firstLeast } from './judge.js';
import {
  CLOCKS,
  drawer,
  epochsOf,
  named,
  namesOf,
  ring,
  SHAPES,
  selectorOptions,
  stepper,
  times,
  usable,
} from './skies.js';

const SYSTEM_MIXES = ['G', 'GR', 'GGR', 'GRE', 'GRECJ', 'GGGGRREEC', 'GJGJRRECI'];

/** A simulated sky with unequal ranges. In a third of the skies some satellites have none. */
function skyOf(shape, seed, leastCount, mostCount) {
  const draw = drawer(7919 * seed + 1);
  const count = Math.floor(draw(leastCount, mostCount + 1));
  const rangeless = seed % 3 === 0 ? draw(0, 1) : 0;
  return named(SHAPES[shape](count, draw), SYSTEM_MIXES[seed % SYSTEM_MIXES.length]).map((entry) => ({
    ...entry,
    sigmaM: seed % 5 === 0 ? 2 : 10 ** draw(-0.5, 1.5),
    hasRange: draw(0, 1) >= rangeless,
  }));
}

const varianceObjective = (objective) => (objective === 'gdop' ? 'pdop' : objective);

/** Both exact methods under every objective. The checker it returns lists where they differ from enumeration. */
function checker(subset, clock) {
  const methods = ['best-n', 'best-var'];
  const group = new SelectorGroup(
    OBJECTIVES.map((objective) => selectorOptions({ methods, subset, clock, objective })),
  );
  return (sky) => {
    if (sky.length < subset) return [];
    group.select(usable(sky));
    const all = scoreAll(sky, subset, clock);
    const rangesIn = (chosen) => chosen.filter((i) => sky[i].hasRange).length;
    const mostRanges = Math.min(subset, sky.filter((entry) => entry.hasRange).length);
    const withRanges = all.filter(({ chosen }) => rangesIn(chosen) === mostRanges);
    return OBJECTIVES.flatMap((objective, k) => {
      const [plain, weighted] = group.selections[k];
      const faults = [
        faultOf(plain, all, (score) => score.plain[objective], objective),
        faultOf(weighted, withRanges, (score) => score.weighted[varianceObjective(objective)], objective),
      ];
      return faults.flatMap((fault, m) => (fault ? [`${methods[m]}, ${objective}, N = ${subset}: ${fault}`] : []));
    });
  };
}

function faultOf({ outcome, proven, indices, count, dop }, scores, costOf, objective) {
  if (!proven) return 'unproven';
  if (scores.length === 0) return outcome === 'singular' ? undefined : `${outcome}, not singular`;
  const chosen = indices.subarray(0, count).join();
  const found = scores.find((score) => score.chosen.join() === chosen);
  if (found === undefined) return `${outcome} with [${chosen}], which is not allowed`;
  const least = scores.reduce((a, b) => (costOf(b) < costOf(a) * (1 - 5e-12) ? b : a));
  // Two ways to invert a matrix agree to a share that grows with its condition number.
  const rounding = 1e-10 + 1e-13 * Math.max(found.plain.gdop, least.plain.gdop, found.weighted.gdop);
  if (costOf(found) > costOf(least) * (1 + rounding)) return `[${chosen}] is worse than [${least.chosen}]`;
  if (Math.abs(dop ** 2 / found.plain[objective] - 1) > rounding) return `its DOP is not ${dop}`;
  return rounding < 1.2e-10 && found !== least ? `[${chosen}] ties with the earlier [${least.chosen}]` : undefined;
}

describe.each(CLOCKS)('best-n and best-var under each objective, with the %s clock', (clock) => {
  const checkers = times(12, (k) => checker(4 + k, clock));

  it.each([
    ['random', 1200],
    ['clustered', 200],
    ['symmetric', 200],
    ['repeated', 200],
    ['near-singular', 200],
  ])('equal enumeration on %s skies, %i of them', (shape, skies) => {
    for (let seed = 0; seed < skies; seed++) {
      const sky = skyOf(shape, seed, 6, 11);
      expect(checkers[Math.floor(seed / 7) % (sky.length - 3)](sky), `seed ${seed}`).toEqual([]);
    }
  });

  it('equal enumeration on skies of 15 to 17', () => {
    for (let seed = 0; seed < 14; seed++) {
      expect(checkers[seed % 9](skyOf('random', seed, 15, 17)), `seed ${seed}`).toEqual([]);
    }
  });

  it('equal enumeration from epoch to epoch, as ranges come and go', () => {
    for (let seed = 0; seed < 14; seed++) {
      for (const [epoch, sky] of epochsOf(skyOf('random', seed, 10, 12), 8).entries()) {
        const flickering = sky.map((entry, i) => ({ ...entry, hasRange: entry.hasRange && i !== epoch }));
        expect(checkers[seed % 5](flickering), `seed ${seed}, epoch ${epoch}`).toEqual([]);
      }
    }
  });

  it.each(OBJECTIVES)('prove at once that a ring has no solution, for %s', (objective) => {
    const results = stepper({ methods: ['best-n', 'best-var'], subset: 12, clock, objective })(named(ring(40, 30)));
    for (const result of Object.values(results)) expect(result).toMatchObject({ outcome: 'singular', nodes: 0 });
  });
});

describe.each(CLOCKS)('the recursive methods, with the %s clock', (clock) => {
  /** Tries every drop, by the full inverse, and returns the cost of what is left. */
  function dropDownTo(sky, size, costOf, goesFirst) {
    let left = sky.map((_, i) => i);
    while (left.length > size) {
      const first = left.filter((i) => goesFirst(sky[i]));
      const rests = (first.length > 0 ? first : left).map((i) => left.filter((other) => other !== i));
      left = firstLeast(rests, costOf);
    }
    return costOf(left);
  }

  it.each(OBJECTIVES)('drop the least missed satellite for %s', (objective) => {
    for (let seed = 0; seed < 70; seed++) {
      const sky = skyOf('random', seed, 10, 15);
      const score = scorer(sky, clock);
      const subset = clock === 'common' ? 4 + (seed % 6) : 8 + (seed % 2);
      const results = stepper({ methods: ['recursive', 'recursive-var'], subset, clock, objective })(sky);
      for (const [method, traceOf, goesFirst] of [
        ['recursive', (scores) => scores?.plain[objective], () => false],
        ['recursive-var', (scores) => scores?.weighted[varianceObjective(objective)], (entry) => !entry.hasRange],
      ]) {
        const costOf = (chosen) => traceOf(score(chosen)) ?? Number.POSITIVE_INFINITY;
        const cost = costOf(results[method].satellites.map((name) => namesOf(sky).indexOf(name)));
        expect(cost / dropDownTo(sky, subset, costOf, goesFirst), `${method}, seed ${seed}`).toBeCloseTo(1, 8);
      }
    }
  });

  it('keep the one satellite that gives a height, though HDOP would not miss it', () => {
    const sky = named([[0, 90], ...ring(8, 10)]);
    const { recursive } = stepper({ methods: ['recursive'], subset: 5, clock, objective: 'hdop' })(sky);
    expect(recursive.satellites).toContain('G01');
  });
});

describe('variance weights', () => {
  const sky = skyOf('random', 1, 14, 14);
  const choose = (scale) =>
    stepper({ methods: ['best-var', 'recursive-var'], subset: 6 })(
      sky.map((entry) => ({ ...entry, sigmaM: scale * entry.sigmaM })),
    );

  it.each([1e-6, 1, 1e6])('choose the same with σ scaled by %d, and give a weighted GDOP in its unit', (scale) => {
    for (const [method, { satellites, weightedGdop }] of Object.entries(choose(scale))) {
      expect(satellites).toEqual(choose(1)[method].satellites);
      const { weighted } = scorer(sky, 'common')(satellites.map((name) => namesOf(sky).indexOf(name)));
      expect(weightedGdop / scale).toBeCloseTo(Math.sqrt(weighted.gdop), 9);
    }
  });
});
