import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { sigmaM } from '../../algorithms/core/noise.js';
import { OBJECTIVES } from '../../algorithms/core/objective.js';
import { Problem, SkyWork } from '../../algorithms/core/problem.js';
import { Cut } from '../../algorithms/exact/cut.js';
import { Goal } from '../../algorithms/exact/goal.js';
import { Incumbent } from '../../algorithms/exact/incumbent.js';
import { ExactSearch } from '../../algorithms/exact/search.js';
import { scoreAll, scorer } from './enumeration.js';
import { CLOCKS, cases, check, drawer, named, SHAPES, stepper, times, usable } from './skies.js';

const UNLIMITED = Number.POSITIVE_INFINITY;

/** Searches with no first guess, which on a small sky would often be the answer already. */
function search(sky, { subset, clock = 'common', objective = 'pdop', weighting = 'variance', singleNodes = 0 }) {
  const work = new SkyWork(clock);
  work.geometry.load(usable(sky));
  const goal = new Goal(new Problem(work, { subset, objective, maxNodes: UNLIMITED }), weighting);
  goal.update();
  const incumbent = new Incumbent(goal);
  incumbent.reset();
  const exact = new ExactSearch(goal, incumbent);
  exact.run(UNLIMITED, singleNodes);
  expect(exact.budget.exhausted).toBe(false);
  return [...incumbent.subset.indices.subarray(0, incumbent.subset.count)];
}

const withModelledNoise = (sky) =>
  sky.map((entry) => ({
    ...entry,
    sigmaM: sigmaM('standard', -1, Math.sin((entry.elevationDeg * Math.PI) / 180), Number.NaN),
  }));

function scattered(count, seed, systems = 'G') {
  const draw = drawer(7919 * seed);
  const directions = times(count, () => [draw(0, 360), (Math.asin(draw(0.087, 1)) * 180) / Math.PI]);
  return withModelledNoise(named(directions, systems));
}

function expectFirstOptimum(found, scores, costOf) {
  if (scores.length === 0) return expect(found).toEqual([]);
  const least = scores.reduce((a, b) => (costOf(b) < costOf(a) ? b : a));
  const own = scores.find(({ chosen }) => chosen.join() === found.join());
  const trace = Math.max(own.plain.gdop, least.plain.gdop);
  expect(costOf(own) / costOf(least) - 1).toBeLessThan(1e-10 + 1e-13 * trace);
  if (trace < 100) expect(found).toEqual(scores.find((score) => costOf(score) <= costOf(least) * (1 + 5e-12)).chosen);
}

function expectEnumerated(sky, options, isAllowed = (_) => true) {
  const scores = scoreAll(sky, options.subset, options.clock).filter(isAllowed);
  for (const objective of OBJECTIVES) {
    const found = search(sky, { ...options, objective });
    expectFirstOptimum(found, scores, ({ weighted }) => weighted[objective === 'gdop' ? 'pdop' : objective]);
  }
  return scores;
}

describe.each(CLOCKS)('the search by clusters with the %s clock', (clock) => {
  it.each(Object.keys(SHAPES))('equals enumeration on %s skies, for each objective and weighting', (shape) => {
    check(40, cases(shape, 6, 14), ({ sky, subset }) => {
      const scores = expectEnumerated(withModelledNoise(sky), { subset, clock });
      for (const objective of OBJECTIVES) {
        const found = search(sky, { subset, clock, objective, weighting: 'none' });
        expectFirstOptimum(found, scores, ({ plain }) => plain[objective]);
      }
    });
  });

  it('equals enumeration when it takes over in mid-search', () => {
    check(20, cases('random', 11, 14), ({ sky, subset }) => {
      for (const singleNodes of [1, 3, 8]) expectEnumerated(withModelledNoise(sky), { subset, clock, singleNodes });
    });
  });

  it.each([0, 99])('equals enumeration when the relaxation wrongly gives each first part a share of %i', (share) => {
    const { make } = Cut.prototype;
    const misled = vi.spyOn(Cut.prototype, 'make').mockImplementation(function (this: Cut, node) {
      make.call(this, node);
      this.firstShare = share;
    });
    onTestFinished(() => misled.mockRestore());
    check(20, cases('random', 11, 14), ({ sky, subset }) => {
      expectEnumerated(withModelledNoise(sky), { subset, clock });
    });
    expect(misled).toHaveBeenCalled();
  });

  it.each([3, 6, 9])('prefers the satellites with a pseudorange, when %i of 13 have one', (ranges) => {
    const sky = scattered(13, ranges, 'GGE').map((entry, i) => ({ ...entry, hasRange: (5 * i) % 13 < ranges }));
    const hasMostRanges = ({ chosen }) => chosen.filter((i) => sky[i].hasRange).length === Math.min(6, ranges);
    expect(expectEnumerated(sky, { subset: 6, clock }, hasMostRanges).length).toBeGreaterThan(0);
  });

  it.each([7, 12, 20])('agrees with branching on single satellites for %i of 60', (subset) => {
    for (const [seed, objective] of ['pdop', 'hdop', 'vdop', 'pdop', 'hdop', 'vdop'].entries()) {
      const [sky, options] = [scattered(60, seed + subset, 'GE'), { subset, clock, objective }];
      expect(search(sky, options)).toEqual(search(sky, { ...options, singleNodes: UNLIMITED }));
    }
  });
});

describe('best-var on a simulated sky of 200', () => {
  it.each([
    [12, 'common'],
    [7, 'common'],
    [20, 'common'],
    [12, 'per-system'],
  ])('is proven in few nodes at N = %i with the %s clock, and no swap betters it', (subset, clock) => {
    const sky = scattered(200, subset, 'GE');
    const found = stepper({ methods: ['best-var'], subset, clock, maxNodes: 3000 })(sky)['best-var'];
    expect(found.proven).toBe(true);
    const score = scorer(sky, clock);
    const all = times(200, (i) => i);
    const chosen = all.filter((i) => found.satellites.includes(sky[i].satellite));
    const swaps = all.filter((i) => !chosen.includes(i)).flatMap((i) => chosen.map((_, k) => chosen.with(k, i)));
    const costs = swaps.map((swap) => score(swap)?.weighted.pdop ?? UNLIMITED);
    expect(Math.min(...costs)).toBeGreaterThan(score(chosen).weighted.pdop);
  });

  it('is proven only if the search finished', () => {
    const within = (maxNodes) =>
      stepper({ methods: ['best-var'], subset: 12, maxNodes })(scattered(200, 1))['best-var'];
    const full = within(UNLIMITED);
    expect(within(full.nodes)).toEqual(full);
    expect(within(full.nodes - 1)).toMatchObject({ outcome: 'selected', proven: false, nodes: full.nodes - 1 });
  });
});
