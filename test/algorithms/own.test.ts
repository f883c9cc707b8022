import { describe, expect, it } from 'vitest';
import { METHOD_IDS, methodOf } from '../../algorithms/method-table.js';
import { MethodError, ownMethod, tableMethod } from '../../algorithms/methods/own.js';
import { gdopOf } from './judge.js';
import { CLOCKS, drawer, epochsOf, named, namesOf, ring, SHAPES, stepper, times } from './skies.js';

const sky = named(SHAPES.random(12, drawer(3)), 'GR');
const names = namesOf(sky);
const run = (select, options = {}) => stepper({ methods: [ownMethod({ id: 'mine', select })], subset: 5, ...options });

function errorOf(call) {
  try {
    call();
  } catch (error) {
    expect(error).toBeInstanceOf(MethodError);
    return error;
  }
  throw new Error('nothing was thrown');
}

describe("a user's method", () => {
  it.each(CLOCKS)('that copies highest-elevation gives its results, with the %s clock', (clock) => {
    const select = ({ satellites, subset }) =>
      satellites
        .sort((a, b) => b.elevationDeg - a.elevationDeg)
        .slice(0, subset)
        .map(({ satellite }) => satellite);
    const next = stepper({ methods: [ownMethod({ id: 'mine', select }), 'highest-elevation'], subset: 6, clock });
    for (const epoch of [...epochsOf(sky, 10), sky.slice(0, 5), named(ring(8, 30))]) {
      const results = next(epoch);
      expect(results.mine).toEqual(results['highest-elevation']);
    }
  });

  it('is given the sky, the time, its last choice and a dop function', () => {
    const given = named(
      [
        [90, 10, 40],
        [359.5, 20],
        [0, 30, 45],
        [200.25, 90, 50],
        [270, 5, 33],
      ],
      'GGGRR',
    ).map((entry, i) => ({ ...entry, sigmaM: i + 1, hasRange: i > 0, postfitM: i > 0 ? 2 - i : null }));
    const seen = [];
    const select = (context) => {
      seen.push({ ...context, all: context.dop(namesOf(given)), four: context.dop(namesOf(given).slice(1)) });
      return namesOf(given).toReversed();
    };
    const next = run(select, { clock: 'per-system' });
    next(given, 30);
    next(given, 60);
    expect(seen[0].satellites).toEqual(given.map((entry) => ({ ...entry, cn0DbHz: entry.cn0DbHz ?? null })));
    expect(seen[0]).toMatchObject({ subset: 5, previous: [], time: 'second 30', four: null });
    expect(seen[0].all.gdop).toBeCloseTo(gdopOf(given, 'per-system'), 9);
    expect(seen[1]).toMatchObject({ previous: namesOf(given).toReversed(), time: 'second 60' });
    expect(() => seen[0].dop([])).toThrow('kept from an earlier epoch');
  });

  it('is called on its own object', () => {
    const own = {
      id: 'mine',
      list: names.slice(0, 5),
      select() {
        return this.list;
      },
    };
    expect(stepper({ methods: [ownMethod(own)], subset: 5 })(sky).mine.satellites).toEqual(own.list);
  });

  it.each([
    [names.slice(0, 4), 'selected'],
    [new Set(names.slice(0, 5)), 'selected'],
    [names.slice(0, 3), 'singular'],
    [[], 'singular'],
    [null, 'singular'],
  ])('may return %j', (returned, outcome) => {
    expect(run(() => returned)(sky).mine.outcome).toBe(outcome);
  });

  it.each([
    [() => names.slice(0, 6), 'it returned 6 satellites, and the subset is 5'],
    [() => ['G01', 'G03', 'G01'], "it returned 'G01' more than once"],
    [() => ['G01', 'G99'], "it returned 'G99', which is not a usable satellite at that epoch"],
    [({ satellites }) => satellites.slice(0, 5), "it returned an object in place of a satellite's name"],
    [() => [0, 1, 2, 3], "it returned 0 in place of a satellite's name"],
    [() => undefined, 'it returned undefined in place of a list of names'],
    [() => 'G01 G03', "it returned 'G01 G03' in place of a list of names"],
    [async () => names.slice(0, 5), 'it returned a promise'],
    [() => Promise.reject(new Error('late')), 'it returned a promise'],
    [
      function* () {
        for (;;) yield 'G01';
      },
      "it returned 'G01' more than once",
    ],
    [
      ({ dop }) => dop(['X1']),
      "it threw RangeError: dop() was given 'X1', which is not a usable satellite at that epoch",
    ],
    [
      () => {
        throw new TypeError('two\n\u001b[31mlines.');
      },
      'it threw TypeError: two [31mlines',
    ],
    [
      () => {
        throw 'text';
      },
      "it threw 'text'",
    ],
  ])('stops the run for fault %#, with its id, the epoch and the cause', (select, reason) => {
    const error = errorOf(() => run(select)(sky, 30));
    expect(error).toMatchObject({ method: 'mine', time: 'second 30', reason });
    expect(error.message).toContain(`method 'mine' at second 30: ${reason}. `);
  });

  it('keeps what it threw as the cause', () => {
    const cause = new Error('mine');
    expect(
      errorOf(() =>
        run(() => {
          throw cause;
        })(sky),
      ).cause,
    ).toBe(cause);
  });

  it.each([
    ...['', 'a,b', '=cmd', '-x', '<b>', 'a b', 'a"b', '../x', 'x.', 'a\n', '__proto__', 'é'].map((id) => [
      id,
      'not safe',
    ]),
    ...['time', 'Usable', 'nul', 'COM1.x', 'constructor', 'toString'].map((id) => [id, 'reserved']),
    ...['best-n', 'Steady'].map((id) => [id, 'taken by a built-in']),
    ['OTHER', 'taken by another'],
    ['1e5', 'read as a number'],
    ['x'.repeat(41), 'longer than 40'],
    [undefined, 'its id is undefined'],
  ])('is refused the id %j, as is a table', (id, reason) => {
    expect(errorOf(() => ownMethod({ id, select: () => [] }, ['other'])).reason).toContain(reason);
    const error = errorOf(() => tableMethod(id, { file: 'a.csv', line: 2, subsets: new Map() }, ['other']));
    expect(error.message).toMatch(/^a\.csv:2: method[^\n]*$/);
  });

  it.each([
    [undefined, 'it is undefined'],
    [() => [], 'it is a function'],
    [{ id: 'mine' }, 'it has no select function'],
    [{ id: 'mine', select: () => [], colour: 'red;x' }, "its colour is 'red;x'"],
  ])('is refused as %j', (own, reason) => {
    expect(errorOf(() => ownMethod(own)).reason).toBe(reason);
  });

  it('has a colour that no other method has', () => {
    const ids = times(100, (k) => `own_${k}.v2`);
    const methods = ids.map((id, k) => ownMethod({ id, select: () => [] }, [...METHOD_IDS, ...ids.slice(0, k)]));
    const colours = [...METHOD_IDS.map(methodOf), ...methods].map(({ colour }) => colour);
    expect(new Set(colours).size).toBe(colours.length);
    for (const colour of colours) expect(colour).toMatch(/^#[\da-f]{6}$/);
  });
});

describe('a table of selections', () => {
  const tableOf = (...rows) =>
    tableMethod('listed', {
      file: 'mine.csv',
      subsets: new Map(rows.map(([timeMs, listed], k) => [timeMs, { satellites: listed.join(' '), line: k + 2 }])),
    });

  it('that copies recursive gives its results', () => {
    const epochs = [...epochsOf(sky, 10), sky.slice(0, 5), named(ring(8, 30))];
    const recursive = stepper({ methods: ['recursive'], subset: 6 });
    const expected = epochs.map((epoch) => recursive(epoch).recursive);
    const table = tableOf(...expected.map(({ satellites }, k) => [100 * k, satellites.toReversed()]));
    const next = stepper({ methods: [table], subset: 6 });
    expect(epochs.map((epoch, k) => next(epoch, 0.1 * k).listed)).toEqual(expected);
  });

  it('is absent at an epoch that it lacks, and under a budget that it exceeds', () => {
    const methods = [tableOf([1000, names.slice(0, 6)])];
    const absent = { outcome: 'absent', satellites: [], gdop: Number.NaN };
    const next = stepper({ methods, subset: 6 });
    expect(next(sky, 1).listed.outcome).toBe('selected');
    expect(next(sky, 2).listed).toMatchObject(absent);
    expect(stepper({ methods, subset: 5, isBudget: true })(sky, 1).listed).toMatchObject(absent);
  });

  it.each([
    [names.slice(0, 6), '6 satellites, and the subset is 5'],
    [['G01', 'G01'], "'G01' more than once"],
    [['E01'], "'E01', which is not a usable satellite at that epoch"],
  ])('stops the run at the line that lists %j', (listed, fault) => {
    const error = errorOf(() => stepper({ methods: [tableOf([0, []], [1000, listed])], subset: 5 })(sky, 1));
    expect(error).toMatchObject({
      method: 'listed',
      time: 'second 1',
      file: 'mine.csv',
      line: 3,
      reason: `the table lists ${fault}`,
    });
  });
});
