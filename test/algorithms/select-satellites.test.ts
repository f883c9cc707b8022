import { describe, expect, it } from 'vitest';
import { selectSatellites } from '../../algorithms/index.js';
import { gdopOf } from './judge.js';
import { drawer, named, ring, SHAPES, times } from './skies.js';

const sky = named([...ring(6, 0), [0, 90]]);
const unnamed = (satellites) => satellites.map(({ azimuthDeg, elevationDeg }) => ({ azimuthDeg, elevationDeg }));
const changed = (change) => [{ ...sky[0], ...change }, ...sky.slice(1)];

describe('selectSatellites', () => {
  it("settles ties by name, and answers in the caller's order", () => {
    const result = selectSatellites(sky.toReversed(), { subset: 4 });
    expect(result).toMatchObject({ indices: [0, 2, 4, 6], satellites: ['G07', 'G05', 'G03', 'G01'], proven: true });
    expect([result, result.indices, result.satellites].every(Object.isFrozen)).toBe(true);
  });

  it('settles ties by position when there are no names', () => {
    const result = selectSatellites(unnamed(sky.toReversed()), { subset: 4 });
    expect(result).toMatchObject({ indices: [0, 1, 3, 5], satellites: null, weightedGdop: null });
  });

  it('returns null when there is no solution', () => {
    expect(selectSatellites([], { subset: 4 })).toBeNull();
    expect(selectSatellites(sky, { subset: 8 })).toBeNull();
    expect(selectSatellites(sky.slice(0, 6), { subset: 4 })).toBeNull();
  });

  it.each(['all-in-view', 'best-n', 'quasi', 'recursive', 'highest-elevation'])('%s takes 300 satellites', (method) => {
    const crowd = unnamed(named(SHAPES.random(300, drawer(2))));
    const { indices, gdop } = selectSatellites(crowd, { subset: 299, method });
    expect(new Set(indices).size).toBe(method === 'all-in-view' ? 300 : 299);
    expect(gdop).toBeCloseTo(gdopOf(indices.map((i) => crowd[i])), 12);
  });

  it.each([
    ['G01', {}, TypeError, 'satellites must be an array'],
    [[null], {}, TypeError, 'satellites[0] must be an object'],
    [times(4097, () => sky[0]), {}, RangeError, 'at most 4096'],
    [changed({ azimuthDeg: '10' }), {}, TypeError, 'satellites[0].azimuthDeg must be a number'],
    [changed({ elevationDeg: Number.NaN }), {}, RangeError, 'elevationDeg must be from -90 to 90, not NaN'],
    [changed({ cn0DbHz: -160 }), {}, RangeError, 'cn0DbHz must be from 0 to 100'],
    [changed({ satellite: 5 }), {}, TypeError, 'satellite must be a string'],
    [changed({ satellite: '' }), {}, RangeError, "not ''"],
    [changed({ sigmaM: 0 }), {}, RangeError, 'sigmaM must be from'],
    [changed({ hasRange: 0 }), {}, TypeError, 'hasRange must be a boolean'],
    [sky, { mask: 30 }, RangeError, "'mask' is not an option"],
    [sky, { objective: 'tdop' }, RangeError, 'objective must be gdop, pdop, hdop or vdop'],
    [sky, { noise: 'none' }, RangeError, 'noise must be standard'],
    [sky, { holdPct: -1 }, RangeError, 'holdPct must be'],
    [changed({ satellite: 'G02' }), {}, RangeError, 'G02 is given more than once'],
    [changed({ satellite: undefined }), {}, TypeError, 'every satellite must have a name, or none'],
    [unnamed(sky), { clock: 'per-system' }, TypeError, "need each satellite's name"],
    [sky, { subset: undefined }, TypeError, '{ subset: 6 }'],
    [sky, { subset: 3 }, RangeError, 'from 4 to 4096, not 3'],
    [sky, { subset: 4.5 }, RangeError, 'whole number'],
    [sky, { method: 'best' }, RangeError, 'method must be one of all-in-view, best-n'],
    [sky, { method: 'kihara', subset: 5 }, RangeError, 'exactly 4'],
    [sky, { method: 'quasi-elcnr' }, RangeError, 'needs a cn0DbHz'],
    [sky, { clock: 'one' }, RangeError, 'common or per-system'],
    [sky, { maxNodes: 0 }, RangeError, 'maxNodes'],
  ])('refuses bad argument %#', (satellites, options, kind, message) => {
    const call = () => selectSatellites(satellites, { subset: 4, ...options });
    expect(call).toThrow(kind);
    expect(call).toThrow(message);
  });
});
