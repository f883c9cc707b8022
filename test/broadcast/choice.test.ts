import { describe, expect, it } from 'vitest';
import { BEIDOU_GEO, FRIDAY_S, HOUR_S, orbitsOf, record } from '../support/navigation.js';
import { glonassNav } from '../support/station.js';

const series = (name, hours, changes = {}) => hours.map((hour) => record(name, { hour, ...changes })).join('');
const hoursOf = (source, satellite) => source.timesOf(satellite).map((timeS) => (timeS - FRIDAY_S) / HOUR_S);
const hourOf = (orbit) => orbit && Math.round((orbit.record.toeGpsSeconds - FRIDAY_S) / HOUR_S);

describe('the record for a range', () => {
  it.each([
    ['G01', {}, -2, 2],
    ['G01', { fit: 1 }, -2, 2],
    ['G01', { fit: 8 }, -4, 4],
    ['G01', { fit: 9999 }, -2, 2],
    ['R07', {}, -0.5, 0.5],
    ['E02', {}, -1, 3.5],
    ['C21', {}, -1.5, 2.5],
    ['J02', {}, -2, 2],
    ['I04', {}, -2, 2],
  ])('of %s with %j serves from %d h to %d h, though it gives directions beyond', async (name, changes, from, to) => {
    const { forRange, nearest } = await orbitsOf(record(name, changes));
    const hours = [from - 0.01, from + 0.01, to - 0.01, to + 0.01];
    expect(hours.map((hour) => forRange(name, hour) !== undefined)).toEqual([false, true, true, false]);
    expect(nearest(name, to + 1)).toBe(forRange(name));
  });

  it("is GPS's nearest, but Galileo's latest that is not ahead", async () => {
    const { forRange, nearest } = await orbitsOf(series('G01', [0, 2]) + series('E02', [0, 2, 8]));
    expect([0.9, 1.1].map((hour) => hourOf(forRange('G01', hour)))).toEqual([0, 2]);
    expect([1.9, 2, 5.4, 6, 7.5].map((hour) => hourOf(forRange('E02', hour)))).toEqual([0, 2, 2, undefined, 8]);
    expect(hourOf(nearest('E02', 1.9))).toBe(2);
  });

  it('is healthy where the nearest is', async () => {
    const { forRange } = await orbitsOf(record('E02', { health: 1 }) + record('E02', { hour: 1 }));
    expect([0.4, 0.6].map((hour) => forRange('E02', hour).isHealthy)).toEqual([false, true]);
  });

  it('is a modern message where no legacy record fits', async () => {
    const { forRange, nearest } = await orbitsOf(record('G01 LNAV') + series('G01 CNAV', [1, 3]));
    expect([1, 3].map((hour) => forRange('G01', hour).record.message)).toEqual(['LNAV', 'CNAV']);
    expect(nearest('G01', 3).record.message).toBe('LNAV');
  });
});

describe('twins', () => {
  const bothWays = (a, b) => Promise.all([orbitsOf(a + b), orbitsOf(b + a)]);

  it.each([
    ['no finer flags', { health: 1 }, {}, true],
    ['finer flags that say healthy', { health: 1, status: 247, healthFlags: 3 }, { status: 247, healthFlags: 3 }, true],
    ['ln set in one', { health: 1, status: 247, healthFlags: 7 }, { status: 247, healthFlags: 3 }, false],
    ['an unhealthy almanac in one', { status: 247, healthFlags: 2 }, {}, false],
  ])('of GLONASS that disagree on health, with %s, are settled with a warning', async (_, a, b, isHealthy) => {
    for (const { nearest, forRange, warnings } of await bothWays(record('R07', a), record('R07', b))) {
      expect([nearest('R07').isHealthy, forRange('R07').isHealthy]).toEqual([isHealthy, isHealthy]);
      expect(warnings).toMatchObject([
        { code: 'conflicting-health', count: 1, message: expect.stringContaining('R07') },
      ]);
    }
  });

  it('of other systems are unhealthy if either is', async () => {
    for (const { nearest } of await bothWays(record('G01', { health: 1 }), record('G01'))) {
      expect(nearest('G01').isHealthy).toBe(false);
    }
  });

  it('give the range from the one whose clock is whole', async () => {
    for (const { forRange } of await bothWays(record('G01', { af0: 'x' }), record('G01'))) {
      expect(forRange('G01').record.clockBiasS).toBe(2.5e-4);
    }
  });

  it('with different orbits are pointed out, and one takes over when the other is rejected with its copies', async () => {
    const { source, nearest, warnings } = await orbitsOf(record('G01', { along: -1 }).repeat(2) + record('G01'));
    expect(warnings).toMatchObject([{ code: 'conflicting-orbit', message: expect.stringMatching(/G01.* \d{5} km/) }]);
    const rest = source.without(new Set([nearest('G01')]));
    expect([nearest('G01'), rest.nearest(1, FRIDAY_S)].map(({ record }) => record.m0Rad)).toEqual([-0.3, 0.7]);
    expect(rest.without(new Set([rest.nearest(1, FRIDAY_S)])).satellites).toEqual([]);
  });

  it.each([0, 2, 4].flatMap((hour) => [-1, -0.002, 0.002].map((along) => [hour, along])))(
    'at %i h are settled by the other records, when one is %d rad off',
    async (hour, along) => {
      const clean = await orbitsOf(series('G01', [0, 2, 4]));
      for (const { nearest, codes } of await bothWays(series('G01', [0, 2, 4]), record('G01', { hour, along }))) {
        expect([nearest('G01', hour).record.m0Rad, codes]).toEqual([
          clean.nearest('G01', hour).record.m0Rad,
          ['impossible-orbit'],
        ]);
      }
    },
  );
});

describe("a record that is not its satellite's", () => {
  it.each([0, 1])('is rejected between two that agree, with health %i', async (health) => {
    const text = series('G01', [0, 4, 6]) + record('G01', { hour: 2, along: 1, health });
    const { source, nearest, warnings } = await orbitsOf(text);
    expect([hoursOf(source, 1), nearest('G01', 2).isHealthy]).toEqual([[0, 4, 6], true]);
    expect(warnings).toMatchObject([{ code: 'impossible-orbit', first: 'test.rnx:27' }]);
  });

  it("is rejected at the end too, if it is another's, even where the right ones are unhealthy", async () => {
    const text = series('G01', [0, 2, 4], { health: 1 }) + series('G01', [6], { along: 1 });
    const { source, warnings } = await orbitsOf(text + series('G02', [4, 6], { along: 1 }));
    expect([hoursOf(source, 1), hoursOf(source, 2)]).toEqual([
      [0, 2, 4],
      [4, 6],
    ]);
    expect(warnings[0].message).toMatch(/of G01 was rejected: it holds the orbit of G02, \d{5} km away/);
  });

  it("is rejected where another's records outnumber the satellite's own", async () => {
    const foreign = series('G01', [2, 4, 6, 8], { along: 1, health: 1 });
    const { source } = await orbitsOf(series('G01', [0, 10]) + foreign + series('G02', [0, 2, 4], { along: 1 }));
    expect([1, 2].map((satellite) => hoursOf(source, satellite).join())).toEqual(['0,10', '0,2,4']);
  });

  it('is rejected for a wrong rate, which shows only away from its own time', async () => {
    const lines = glonassNav([900, 2700, 4500]).split('\n');
    const row = lines.findIndex((line) => line.startsWith(' 1 12  4 20  0 45')) + 1;
    const faster = (Number(lines[row].slice(22, 41).replace('D', 'e')) + 0.02).toFixed(9).padStart(19);
    const { source, codes } = await orbitsOf(
      lines.with(row, lines[row].slice(0, 22) + faster + lines[row].slice(41)).join('\n'),
    );
    expect([source.timesOf(101).length, codes]).toEqual([2, ['impossible-orbit']]);
  });

  it.each([
    ['a small move', series('G01', [4, 6], { along: 0.002 })],
    [
      'a large move while unhealthy',
      series('G01', [4], { along: 0.03, health: 1 }) + series('G01', [6], { along: 0.03 }),
    ],
  ])('is not suspected in %s', async (_, later) => {
    const { source, codes } = await orbitsOf(series('G01', [0, 2]) + later);
    expect([hoursOf(source, 1), codes]).toEqual([[0, 2, 4, 6], []]);
  });
});

describe('inclination', () => {
  it.each([
    ['G01', { i0: 0.3 }],
    ['E02', { i0: 1.5 }],
    ['C08', { sqrtA: 6493.4, i0: 0.3 }],
    ['R07', { x: 25_510, y: 0, z: 0, vx: 0, vy: 2, vz: 0.9 }],
  ])('rejects %s with %j, and no other', async (name, changes) => {
    const { source, warnings } = await orbitsOf(record(name, changes) + record('C21'));
    expect(source.satellites).toEqual([321]);
    expect(warnings).toMatchObject([{ code: 'impossible-orbit', message: expect.stringContaining('inclined') }]);
  });

  it.each([
    ['in semicircles', 1 / Math.PI],
    ['in another unit', 180 / Math.PI],
  ])('shows angles %s, which costs that system even its geostationary records', async (unit, scale) => {
    const odd = ['C21', 'C22', 'C23'].map((name) => record(name, { i0: 0.96 * scale })).join('');
    const text = record('G01') + odd + record('C03', { ...BEIDOU_GEO, i0: 0.03 });
    const { source, warnings } = await orbitsOf(text);
    expect(source.satellites).toEqual([1]);
    expect(warnings).toMatchObject([{ count: 4, message: expect.stringMatching(`BeiDou.*${unit}.*C03, C21`) }]);
    expect((await orbitsOf(text, { systems: ['G'] })).warnings).toEqual([]);
  });
});
