import { describe, expect, it } from 'vitest';
import { selectSatellites } from '../../algorithms/index.js';
import { enumerateBest, gdopOf, subsetsOf } from './judge.js';
import { CLOCKS, cases, check, drawer, epochsOf, named, namesOf, ring, SHAPES, stepper, times } from './skies.js';

/** Two ways to invert a matrix agree to a share that grows with its condition number. */
const rounding = (gdop) => 1e-10 + 1e-14 * gdop ** 2;

function expectOptimal(selection, sky, subset, clock) {
  const best = enumerateBest(sky, subset, clock);
  const least = gdopOf(best, clock);
  expect(selection.proven).toBe(true);
  expect(selection.outcome).toBe(Number.isFinite(least) ? 'selected' : 'singular');
  if (selection.outcome !== 'selected') return;
  const chosen = sky.filter((entry) => selection.satellites.includes(entry.satellite));
  expect(chosen).toHaveLength(subset);
  expect(Math.abs(selection.gdop / least - 1)).toBeLessThan(rounding(least));
  expect(gdopOf(chosen, clock) / least - 1).toBeLessThan(rounding(least));
  if (least < 30) expect(selection.satellites).toEqual(namesOf(best));
}

describe.each(CLOCKS)('best-n with the %s clock', (clock) => {
  it.each(Object.keys(SHAPES))('equals enumeration on %s skies', (shape) => {
    check(40, cases(shape, 6, 11), ({ sky, subset }) => {
      expectOptimal(stepper({ methods: ['best-n'], subset, clock })(sky)['best-n'], sky, subset, clock);
    });
  });

  it.each([4, 5, 14])('equals enumeration for %i of 18 satellites', (subset) => {
    const sky = named(SHAPES.random(18, drawer(subset)), 'GRE');
    expectOptimal(stepper({ methods: ['best-n'], subset, clock })(sky)['best-n'], sky, subset, clock);
  });

  it('equals enumeration from epoch to epoch', () => {
    check(8, cases('random', 9, 11), ({ sky, subset }) => {
      const next = stepper({ methods: ['best-n'], subset, clock });
      for (const epoch of epochsOf(sky, 6)) {
        const selection = next(epoch)['best-n'];
        if (epoch.length < subset) expect(selection.outcome).toBe('too-few');
        else expectOptimal(selection, epoch, subset, clock);
      }
    });
  });

  it('settles a tie the same way whatever the last epoch chose', () => {
    const sky = named([...ring(9, 10), [0, 90]]);
    const next = stepper({ methods: ['best-n'], subset: 4, clock });
    expect(next(sky.slice(2))['best-n'].satellites).toEqual(['G03', 'G06', 'G09', 'G10']);
    expect(next(sky)['best-n'].satellites).toEqual(['G01', 'G04', 'G07', 'G10']);
  });

  it('proves at once that a ring has no solution', () => {
    const selection = stepper({ methods: ['best-n'], subset: 12, clock })(named(ring(40, 30)))['best-n'];
    expect(selection).toMatchObject({ outcome: 'singular', proven: true, nodes: 0 });
  });
});

describe('a search of more than 20,000 nodes', () => {
  it('still finds a subset that is better by a part in a billion, in the system that it searches last', () => {
    const zeniths = ring(2, 90);
    const rival = named([...ring(8, 5 - 1e-7), ...zeniths, [0, 20]], 'E');
    const sky = [...named([...ring(88, 5), ...zeniths]), ...rival];
    const found = stepper({ methods: ['best-n'], subset: 10, clock: 'per-system', maxNodes: 500_000 })(sky)['best-n'];
    expect(found.nodes).toBeGreaterThan(20_000);
    expect(found).toMatchObject({ proven: true, satellites: namesOf(rival.slice(0, 10)) });
  });

  // Any three equilateral triangles of a ring, with the zenith, are as good as nine of it can be. Shaking the ring by
  // a millionth of a degree parts those 1,330 subsets by a few parts in a billion.
  it.each([5, 6])('still tells the optimum from its near-equals (seed %i)', (seed) => {
    const draw = drawer(7919 * seed);
    const shaken = ring(63, 5).map(([azimuthDeg, elevationDeg]) => [azimuthDeg, elevationDeg + draw(0, 1e-6)]);
    const sky = named([...shaken, [0, 90]]);
    const rivals = subsetsOf(
      times(21, (k) => k),
      3,
    ).map((triangles) => sky.filter((_, k) => k === 63 || triangles.includes(k % 21)));
    const found = stepper({ methods: ['best-n'], subset: 10, maxNodes: 500_000 })(sky)['best-n'];
    expect(found.nodes).toBeGreaterThan(20_000);
    expect(found.proven).toBe(true);
    expect(found.gdop / Math.min(...rivals.map((rival) => gdopOf(rival))) - 1).toBeLessThan(1e-11);
  });
});

describe('the node budget', () => {
  const sky = named(SHAPES.random(40, drawer(7)), 'GRE');
  const search = (maxNodes) => stepper({ methods: ['best-n', 'recursive'], subset: 7, maxNodes })(sky);
  const full = search(Number.POSITIVE_INFINITY)['best-n'];

  it('leaves a result proven only if the search finished', () => {
    expect(search(full.nodes)['best-n']).toEqual(full);
    expect(search(full.nodes - 1)['best-n']).toMatchObject({ proven: false, nodes: full.nodes - 1 });
  });

  it('returns the incumbent when it runs out', () => {
    const { 'best-n': cut, recursive } = search(1);
    expect(cut).toMatchObject({ outcome: 'selected', proven: false, satellites: recursive.satellites });
    expect(cut.gdop).toBeGreaterThan(full.gdop);
    expect(recursive.proven).toBe(true);
  });

  it('starts afresh at each epoch', () => {
    const next = stepper({ methods: ['best-n'], subset: 7, maxNodes: 2 });
    expect(next(sky)['best-n'].proven).toBe(false);
    expect(next(sky.slice(0, 6))['best-n']).toMatchObject({ outcome: 'too-few', proven: true, nodes: 0 });
    expect(next(sky.slice(0, 7))['best-n']).toMatchObject({ outcome: 'selected', proven: true });
  });

  it('by default ends the search of a sky that defeats the bound', () => {
    expect(selectSatellites(named([...ring(48, 5), ...ring(24, 70)]), { subset: 20 }).proven).toBe(false);
  });
});
