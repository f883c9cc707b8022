import { describe, expect, it } from 'vitest';
import { satelliteFromText } from '../../parsers/gnss/satellites.js';
import { calendarSeconds } from '../../parsers/gnss/time.js';
import { BroadcastOrbits } from '../../src/orbits/broadcast/source.js';
import { OrbitCatalogue } from '../../src/orbits/catalogue.js';
import { distance, FRIDAY_S, HOUR_S, orbitsOf, positionOf } from '../support/navigation.js';
import { dataPath, hasPublicData, readText } from '../support/public-data.js';
import { keplerValues, navHeader, navRecord, read, readContent } from '../support/rinex.js';
import { glonassNav, gpsNav, run, simulate, steps, worstErrorDeg } from '../support/station.js';

async function catalogueOf(text, version = '3.04') {
  const { ephemerides } = await readContent(navHeader(version, 'N                   M') + text);
  return new OrbitCatalogue([new BroadcastOrbits(ephemerides)], 24 * HOUR_S);
}

const record = (name, hour, changes = {}, extra = []) =>
  navRecord(name, `2021-01-01T${String(hour).padStart(2, '0')}:00:00`, [
    ...keplerValues({ 12: 432_000 + hour * HOUR_S, ...changes }),
    ...extra,
  ]);

describe('orbit models', () => {
  it("give the simulation's true directions, light time and Earth rotation included", async () => {
    const { text, skies } = simulate({ timesS: steps(0, 24, 307) });
    // Light time alone is worth 0.0008°.
    expect(worstErrorDeg((await run(text)).epochs, skies)).toBeLessThan(2e-6);
  });

  it('carry a record forward for most of a day, and count such uses', async () => {
    const { text, skies } = simulate({ timesS: [3 * HOUR_S, 20 * HOUR_S] });
    const { epochs, warnings } = await run(text, {}, [gpsNav([0]), glonassNav([900])]);
    expect(worstErrorDeg(epochs, skies)).toBeLessThan(1e-4);
    expect(warnings['stale-ephemeris']).toMatchObject({ count: skies[1].length, first: '2012-04-20T20:00:00.000' });
  });

  it.each(['C01', 'C05', 'C59', 'C63'])('hold %s still over the equator', async (name) => {
    // In the frame tilted by 5°, an equatorial orbit has an inclination of 5° and its node at 180°.
    const rotation = 7.292115e-5;
    const axisM = Math.cbrt(3.986004418e14 / rotation ** 2);
    const node = ((Math.PI + rotation * 432_000) % (2 * Math.PI)) - 2 * Math.PI;
    const catalogue = await catalogueOf(
      record(name, 0, { 7: 1, 11: Math.sqrt(axisM), 14: node, 16: (5 * Math.PI) / 180 }),
    );
    for (const timeS of steps(FRIDAY_S, 4, 5 * HOUR_S)) {
      const positionM = positionOf(catalogue.orbitAt(satelliteFromText(name), timeS), timeS);
      expect(distance(positionM, [-axisM * Math.cos(1), -axisM * Math.sin(1), 0])).toBeLessThan(0.1);
    }
  });

  it("solve Kepler's equation for an eccentric orbit", async () => {
    const [anomaly, eccentricity] = [2, 0.17];
    const catalogue = await catalogueOf(
      record('E14', 0, { 7: anomaly - eccentricity * Math.sin(anomaly), 9: eccentricity }),
    );
    const radiusM = Math.hypot(...positionOf(catalogue.orbitAt(214, FRIDAY_S), FRIDAY_S));
    expect(radiusM).toBeCloseTo(5153.7 ** 2 * (1 - eccentricity * Math.cos(anomaly)), 2);
  });
});

describe('choice of record', () => {
  it('takes the nearest, before or after, up to the greatest age; then its health decides', async () => {
    const catalogue = await catalogueOf(record('G01', 10, { 25: 1 }) + record('G01', 2));
    const healthAt = (hour) => catalogue.orbitAt(1, FRIDAY_S + hour * HOUR_S)?.isHealthy;
    expect([-23, -22, 5.9, 6.1, 34, 34.1, 0].map(healthAt)).toEqual([
      undefined,
      true,
      true,
      false,
      false,
      undefined,
      true,
    ]);
  });

  it("rejects a run of another satellite's records, and warns of a change at the file's end", async () => {
    const { text, skies } = simulate({ timesS: [4 * HOUR_S, 6 * HOUR_S] });
    const victim = skies[0][0].name;
    const navigation = (hours, isSwapped) => {
      const swap = (number) =>
        Number(number) === Number(victim.slice(1)) ? '32' : number === '31' ? victim.slice(1) : number;
      return gpsNav(hours.map((hour) => hour * HOUR_S)).replace(/^..(?= 12 {2}4)/gm, (number) =>
        isSwapped ? swap(number) : number,
      );
    };
    const middle = await run(text, {}, [navigation([0, 2, 8]), navigation([4, 6], true), glonassNav([18_000])]);
    expect(middle.warnings['impossible-orbit']).toMatchObject({ count: 2, message: expect.stringContaining(victim) });
    expect(worstErrorDeg(middle.epochs, skies)).toBeLessThan(1e-4);
    const end = await orbitsOf(navigation([0, 2, 4, 6]) + navigation([22], true));
    expect(end.codes).toEqual(['conflicting-orbit']);
  });

  it('prefers I/NAV to F/NAV, whichever comes first', async () => {
    const [inav, fnav] = [record('E01', 0, { 21: 517 }), record('E01', 0, { 21: 258, 25: 48 })];
    for (const text of [inav + fnav, fnav + inav]) {
      expect((await catalogueOf(text)).orbitAt(201, FRIDAY_S).record.message).toBe('INAV');
    }
  });

  it('uses CNAV only in a hole of the legacy records', async () => {
    const cnav = (hour) => `> EPH G01 CNAV\n${record('G01', hour, {}, [0, 0, 0, 0])}`;
    const catalogue = await catalogueOf(`> EPH G01 LNAV\n${record('G01', 0)}${cnav(1)}${cnav(12)}`, '4.00');
    expect([1, 12].map((hour) => catalogue.orbitAt(1, FRIDAY_S + hour * HOUR_S).record.message)).toEqual([
      'LNAV',
      'CNAV',
    ]);
  });
});

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

describe.skipIf(!hasPublicData)('broadcast orbits of real days', () => {
  const ESBC = [
    'esbc-2020/ESBC00DNK_R_20201770000_01D_MN.rnx.gz',
    'esbc-2020/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz',
  ];
  it.each([
    ['G', 5, 'cn00-2021/brdc0010.21n', 'cn00-2021/igs21385.sp3'],
    ['G', 5, ...ESBC],
    ['R', 10, ...ESBC],
    ['E', 5, ...ESBC],
  ])('system %s agrees with precise orbits to a median of %i m in %s', async (system, limitM, navigation, precise) => {
    const catalogue = new OrbitCatalogue(
      [new BroadcastOrbits((await read(dataPath(navigation))).ephemerides)],
      2 * HOUR_S,
    );
    const errorsM = [];
    let timeS = 0;
    for (const line of readText(dataPath(precise)).split('\n')) {
      const [name, ...numbers] = line.split(/ +/);
      if (name === '*') timeS = calendarSeconds(...numbers.map(Number));
      const orbit = name.startsWith(`P${system}`) && catalogue.orbitAt(satelliteFromText(name, 1), timeS);
      if (orbit)
        errorsM.push(
          distance(
            positionOf(orbit, timeS),
            numbers.slice(0, 3).map((km) => km * 1000),
          ),
        );
    }
    expect(errorsM.length).toBeGreaterThan(1000);
    expect(median(errorsM)).toBeLessThan(limitM);
  });

  it('modern and legacy messages of one satellite agree to metres', async () => {
    const { ephemerides } = await read(dataPath('formats/packed/BRD400DLR_S_20230710000_01D_MN.rnx.gz'));
    const legacy = new OrbitCatalogue(
      [new BroadcastOrbits(ephemerides.filter(({ message }) => !message.startsWith('CN')))],
      2 * HOUR_S,
    );
    for (const kind of ['0CNAV', '4CNAV', '4CNV2', '3CNV1', '3CNV2']) {
      const records = ephemerides.filter(({ satellite, message }) => Math.floor(satellite / 100) + message === kind);
      const modern = new OrbitCatalogue([new BroadcastOrbits(records)], HOUR_S);
      const errorsM = records.flatMap(({ satellite, toeGpsSeconds }) => {
        const orbits = [modern, legacy].map((catalogue) => catalogue.orbitAt(satellite, toeGpsSeconds + 1500));
        return orbits[1] ? distance(...orbits.map((orbit) => positionOf(orbit, toeGpsSeconds + 1500))) : [];
      });
      expect(median(errorsM), kind).toBeLessThan(3);
    }
  });
});
