import { describe, expect, it } from 'vitest';
import { selectSatellites } from '../../algorithms/index.js';
import { dropDownTo, gdopOf, weigher } from './judge.js';
import { CLOCKS, cases, check, drawer, named, namesOf, ring, SHAPES, stepper } from './skies.js';

const DROP_METHODS = ['quasi', 'recursive'].flatMap((name) => [name, `${name}-el`, `${name}-elcnr`]);

function expectAsDefined(sky, subset, method, clock) {
  const result = selectSatellites(sky, { subset, method, clock });
  const kept = dropDownTo(sky, subset, method, clock);
  if (!Number.isFinite(gdopOf(kept, clock))) return expect(result).toBeNull();
  expect(result.satellites).toEqual(namesOf(kept));
  expect(result.gdop / gdopOf(kept, clock)).toBeCloseTo(1, 6);
  if (!method.includes('-el')) return expect(result.weightedGdop).toBeNull();
  expect(result.weightedGdop / gdopOf(kept, clock, weigher(sky, method))).toBeCloseTo(1, 6);
}

describe.each(CLOCKS)('with the %s clock', (clock) => {
  it.each(DROP_METHODS)('%s follows its definition', (method) => {
    check(40, cases('random', 5, 11), ({ sky, subset }) => void expectAsDefined(sky, subset, method, clock));
  });

  it.each(['quasi', 'recursive'])('%s drops the first of equals', (method) => {
    for (const shape of ['symmetric', 'repeated']) {
      check(30, cases(shape, 7, 10), ({ sky, subset }) => {
        if (Number.isFinite(gdopOf(sky, clock))) expectAsDefined(sky, subset, method, clock);
      });
    }
  });
});

describe('with per-system clocks', () => {
  const clock = 'per-system';

  it.each([4, 5, 6])('dropping to %i leaves enough satellites for the clocks', (subset) => {
    for (let seed = 1; seed <= 20; seed++) {
      const sky = named(SHAPES.random(24, drawer(seed)), 'GRECI');
      for (const selection of Object.values(stepper({ methods: DROP_METHODS, subset, clock })(sky))) {
        expect(selection.outcome).toBe('selected');
      }
    }
  });

  it("recursive drops a system's only satellite, which lowers GDOP", () => {
    const sky = named([[0, 90], ...ring(3, 0), [45, 0]], 'GGGGR');
    const results = stepper({ methods: ['all-in-view', 'recursive'], subset: 4, clock })(sky);
    expect(results.recursive.gdop).toBeCloseTo(Math.sqrt(3), 12);
    expect(results['all-in-view'].gdop).toBeCloseTo(Math.sqrt(3 + 1 + 2 / 3), 12);
  });
});

describe('weights', () => {
  it('el keeps a zenith satellite that the geometry needs, and reports no weighted GDOP', () => {
    const result = selectSatellites(named([[0, 90], ...ring(6, 10)]), { subset: 4, method: 'recursive-el' });
    expect(result.satellites).toContain('G01');
    expect(result.weightedGdop).toBeNull();
  });

  it.each([undefined, Number.NaN, 0])("a C/N0 of %s takes the epoch's lowest", (missing) => {
    const sky = named(SHAPES.random(9, drawer(3)));
    const lowestDbHz = Math.min(...sky.slice(1).map((entry) => entry.cn0DbHz));
    const withFirst = (cn0DbHz) =>
      selectSatellites([{ ...sky[0], cn0DbHz }, ...sky.slice(1)], { subset: 9, method: 'quasi-elcnr' });
    expect(withFirst(missing)).toEqual(withFirst(lowestDbHz));
    expect(withFirst(missing)).not.toEqual(withFirst(lowestDbHz + 1));
  });

  it('elcnr stays positive for a sky wholly below the horizon', () => {
    const sky = named(SHAPES.random(8, drawer(5)).map(([azimuth, elevation]) => [azimuth, -6 - elevation / 2, 51]));
    const { gdop, weightedGdop } = selectSatellites(sky, { subset: 5, method: 'recursive-elcnr' });
    expect(weightedGdop).toBeCloseTo(gdop, 9);
  });
});

describe('highest-elevation', () => {
  it('keeps the highest', () => {
    check(50, cases('random', 8, 30), ({ sky, subset }) => {
      const highest = sky.toSorted((a, b) => b.elevationDeg - a.elevationDeg).slice(0, subset);
      const { satellites } = selectSatellites(sky, { subset, method: 'highest-elevation' });
      expect(satellites.toSorted()).toEqual(namesOf(highest).sort());
    });
  });

  it('keeps the first of equals', () => {
    const result = selectSatellites(named([...ring(5, 10), [0, 90]]), { subset: 4, method: 'highest-elevation' });
    expect(result.satellites).toEqual(['G01', 'G02', 'G03', 'G06']);
  });
});
