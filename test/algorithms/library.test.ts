import { describe, expect, it } from 'vitest';
import {
  createSelector,
  dop,
  METHOD_IDS,
  MethodError,
  SearchLimitError,
  selectSatellites,
} from '../../algorithms/index.js';
import { STATUSES } from '../../src/sky/sky.js';
import { gdopOf } from './judge.js';
import { drawer, epochsOf, named, namesOf, ring, SHAPES, stepper, times } from './skies.js';

const sky = named(SHAPES.random(14, drawer(9)), 'GRE');
const unnamed = sky.map(({ satellite, ...rest }) => rest);
const unusable = STATUSES.filter((status) => status !== 'usable').map((status, k) => ({
  satellite: `C0${k + 1}`,
  azimuthDeg: k === 0 ? 0 : null,
  elevationDeg: k === 0 ? -80 : null,
  cn0DbHz: null,
  status,
}));
const epochSky = [...unusable, ...sky.map((entry) => ({ ...entry, sigmaM: null, status: 'usable' }))];

function thrownBy(call) {
  try {
    return call();
  } catch (error) {
    return error;
  }
}

describe('dop', () => {
  it('gives the closed form for a zenith and three on the horizon', () => {
    const squares = Object.entries(dop(named([[0, 90], ...ring(3, 0)]))).map(([name, value]) => [name, value ** 2]);
    const [third, close] = [1 / 3, (value) => expect.closeTo(value, 12)];
    expect(Object.fromEntries(squares)).toEqual({
      gdop: close(3),
      pdop: close(8 * third),
      hdop: close(4 * third),
      vdop: close(4 * third),
      tdop: close(third),
    });
  });

  it('takes a subset by names or by positions, under either clock model', () => {
    const part = sky.slice(3, 11);
    expect(dop(epochSky, namesOf(part)).gdop).toBeCloseTo(gdopOf(part), 10);
    expect(
      dop(
        epochSky,
        times(8, (k) => unusable.length + 3 + k),
        { clock: 'per-system' },
      ).gdop,
    ).toBeCloseTo(gdopOf(part, 'per-system'), 10);
    expect(dop(epochSky, { clock: 'per-system' }).gdop).toBeCloseTo(gdopOf(sky, 'per-system'), 10);
  });

  it('is null without a position', () => {
    expect([dop([]), dop(sky, []), dop(sky.slice(0, 3)), dop(named(ring(8, 30)))]).toEqual([null, null, null, null]);
  });

  it('groups clocks by the letters of any names', () => {
    const renamed = sky.map((entry, i) => ({
      ...entry,
      satellite: { G: i % 2 ? 'G' : 'j', R: 'LEO-', E: 'L' }[entry.satellite[0]] + (1000 + i),
    }));
    expect(dop(renamed, { clock: 'per-system' }).gdop).toBeCloseTo(gdopOf(sky, 'per-system'), 10);
    const many = [...sky, ...sky].map((entry, i) => ({ ...entry, satellite: `${'K'.repeat(i + 1)}1` }));
    expect(dop(many).gdop).toBeCloseTo(gdopOf(sky) / Math.SQRT2, 10);
    expect(() => dop(many, { clock: 'per-system' })).toThrow('at most 16 clock groups');
  });

  it.each([
    [[['G01', 'C01']], "chosen[1] must be a usable satellite's name or position, not 'C01'"],
    [[['G01', 'G01']], "'G01' is chosen more than once"],
    [[new Set(['G01'])], 'chosen must be an array'],
    [[null], 'chosen must be an array'],
    [[{ mask: 5 }], "'mask' is not an option"],
    [[[], { clock: 'one' }], 'common or per-system'],
  ])('refuses %j', (rest, message) => {
    expect(() => dop(epochSky, ...rest)).toThrow(message);
  });
});

describe('selectSatellites', () => {
  it.each(METHOD_IDS)("runs %s on an epoch's sky, on its usable rows alone", (method) => {
    const result = selectSatellites(epochSky, { subset: 4, method });
    expect(result.satellites).toEqual(selectSatellites(sky, { subset: 4, method }).satellites);
    expect(result.indices.map((i) => epochSky[i].satellite)).toEqual(result.satellites);
  });

  it('passes on the objective, sigmaM and hasRange', () => {
    const given = sky.map((entry, i) => ({ ...entry, sigmaM: 1 + (i % 4), hasRange: i % 5 > 0 }));
    const chosen = ['pdop', 'hdop', 'vdop'].map((objective) => {
      const { satellites } = selectSatellites(given.toReversed(), { subset: 6, method: 'best-var', objective });
      expect(satellites.toReversed()).toEqual(
        stepper({ methods: ['best-var'], subset: 6, objective })(given)['best-var'].satellites,
      );
      return satellites.join();
    });
    expect(new Set(chosen).size).toBe(3);
  });

  it('models the sigmaM that is not given', () => {
    const high = sky.filter(({ elevationDeg }) => elevationDeg > 1);
    const { indices, weightedGdop } = selectSatellites(high, { subset: 6, method: 'best-var', noise: 'elevation' });
    const weightOf = ({ elevationDeg }) => 1 / (0.09 + 0.09 / Math.sin((elevationDeg * Math.PI) / 180) ** 2);
    expect(weightedGdop).toBeCloseTo(
      gdopOf(
        indices.map((i) => high[i]),
        'common',
        weightOf,
      ),
      10,
    );
  });

  it('puts any names in tie order', () => {
    const ordered = ['G9', 'G10', 'R01', 'I01', '7', 'A2', 'L9', 'L0010', 'LEO-1'];
    let seen = [];
    const select = ({ satellites }) => {
      seen = namesOf(satellites);
      return null;
    };
    const rows = ordered.toReversed().map((satellite, i) => ({ ...sky[i], satellite }));
    expect(selectSatellites(rows, { subset: 4, method: { id: 'look', select } })).toBeNull();
    expect(seen).toEqual(ordered);
  });

  it('runs a method object', () => {
    const method = { id: 'last', select: ({ satellites, subset }) => namesOf(satellites).slice(-subset) };
    expect(selectSatellites(sky, { subset: 5, method }).gdop).toBeCloseTo(gdopOf(sky.slice(-5)), 10);
    expect(() => selectSatellites(unnamed, { subset: 5, method })).toThrow("your own needs each satellite's name");
    const error = thrownBy(() =>
      createSelector({ subset: 5, method: { id: 'bad', select: () => ['X'] } }).select(sky, 'noon'),
    );
    expect(error).toBeInstanceOf(MethodError);
    expect(error).toMatchObject({ method: 'bad', time: 'noon' });
  });

  it('throws, rather than say that there is no solution, when the search ends with nothing', () => {
    const hard = named([...ring(6, 30), [132, 90], [221, 60], [162, 90], [240, 0], [60, 60], [292, 30]], 'GR');
    const options = { subset: 4, clock: 'per-system' };
    expect(selectSatellites(hard, { ...options, method: 'recursive' })).toBeNull();
    expect(selectSatellites(hard, options).proven).toBe(true);
    const error = thrownBy(() => selectSatellites(hard, { ...options, maxNodes: 1 }));
    expect(error).toBeInstanceOf(SearchLimitError);
    expect(error).toMatchObject({ method: 'best-n', maxNodes: 1 });
  });

  it('gives the facts of a bad argument as fields', () => {
    const factsOf = (rows, options) => ({ ...thrownBy(() => selectSatellites(rows, { subset: 4, ...options })) });
    expect(factsOf(sky, { subset: 3 })).toEqual({
      option: 'subset',
      value: 3,
      expected: 'a whole number from 4 to 4096',
    });
    expect(factsOf(sky, { maskDeg: 30 })).toMatchObject({ option: 'maskDeg', value: 30 });
    expect(factsOf([{ ...sky[0], sigmaM: '1' }], {})).toEqual({
      option: 'satellites[0].sigmaM',
      value: '1',
      expected: 'a number',
    });
  });
});

describe('createSelector', () => {
  const epochs = epochsOf(sky, 12);

  it('gives what single calls give, in results that stay as they are', () => {
    const options = { subset: 6, method: 'best-var', clock: 'per-system' };
    expect(epochs.map(createSelector(options).select)).toEqual(epochs.map((epoch) => selectSatellites(epoch, options)));
  });

  it('remembers satellites by name, wherever they stand in the list', () => {
    const selector = createSelector({ subset: 6, method: 'steady', holdPct: 20 });
    const next = stepper({ methods: ['steady'], subset: 6, holdPct: 20 });
    for (const epoch of epochs) {
      expect(selector.select(epoch.toReversed()).satellites.toReversed()).toEqual(next(epoch).steady.satellites);
    }
  });
});
