import { afterEach, describe, expect, it, vi } from 'vitest';
import { LIGHT_SPEED_M_PER_S } from '../../parsers/gnss/constants.js';
import { satelliteFromText, systemOf } from '../../parsers/gnss/satellites.js';
import { signalOf } from '../../parsers/gnss/signals.js';
import { calendarSeconds, DAY_S, parseGpsTime, WEEK_S } from '../../parsers/gnss/time.js';
import { EARTH_ROTATION_RAD_PER_S, turnAboutZ } from '../../scripts/sample/constellation.js';
import { SAMPLE_DAY_S, steps } from '../../scripts/sample/day.js';
import { distanceM, LocalFrame } from '../../src/base/geodesy.js';
import { OrbitCatalogue } from '../../src/orbits/catalogue.js';
import { expectedErrorDeg } from '../../src/orbits/expected-error.js';
import { orbitSources } from '../../src/orbits/sources.js';
import {
  ALMANAC,
  earthFixedM,
  GLONASS,
  GPS,
  QZSS_RECORD,
  readOrbits,
  SAMPLE_WEEK,
  semText,
  sp3Text,
  yumaText,
} from '../support/orbit-files.js';
import { dataPath, expectedRows, hasPublicData } from '../support/public-data.js';
import { angleBetweenDeg, gpsNav } from '../support/station.js';

const HOUR_S = 3600;
const L1 = signalOf(1, 'C');
const [G01] = GPS;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function catalogueFrom(inputs, nearS = SAMPLE_DAY_S) {
  return new OrbitCatalogue(orbitSources(inputs, nearS, inputs.warnings), 30 * DAY_S);
}

/** G01 by the given files, at times that count from the start of the sample's day. */
async function orbitsOf(...contents) {
  const inputs = await readOrbits(...contents);
  const catalogue = catalogueFrom(inputs);
  const at = (timeS) => catalogue.orbitAt(1, SAMPLE_DAY_S + timeS);
  const forRange = (timeS) => catalogue.rangeOrbitAt(1, SAMPLE_DAY_S + timeS);
  return {
    catalogue,
    warnings: inputs.warnings.list(),
    at,
    forRange,
    offM: (timeS) => distanceM(stateOf(at(timeS), SAMPLE_DAY_S + timeS), earthFixedM(G01, timeS)),
    /** How far off the clock of the L1 signal is. */
    clockOffM(timeS) {
      const clockS = forRange(timeS).rangeStateAt(SAMPLE_DAY_S + timeS, new Float64Array(6));
      return (clockS - forRange(timeS).groupDelayS(L1) - G01.signalClockS(timeS)) * LIGHT_SPEED_M_PER_S;
    },
  };
}

function stateOf(orbit, gpsSeconds) {
  const state = new Float64Array(6);
  orbit.stateAt(gpsSeconds, state);
  return state;
}

const sp3 = (options = {}) => sp3Text({ satellites: [G01], timesS: steps(0, 25, 900), ...options });
const changing = (isChanged, change) => sp3({ alter: (row, timeS) => (isChanged(timeS) ? change(row) : row) });
const adding =
  (index, amount, flags = '') =>
  (row) => ({ ...row, flags, values: row.values.with(index, row.values[index] + amount) });
const GROUP_DELAY_M = G01.groupDelayS * LIGHT_SPEED_M_PER_S;

describe('an SP3 orbit', () => {
  it('is good to centimetres between samples, up to both ends, and its clock has the relativistic term', async () => {
    const { offM, clockOffM, at, warnings } = await orbitsOf(sp3());
    for (const timeS of steps(100, 43, 500)) {
      expect(offM(timeS)).toBeLessThan(0.03);
      expect(clockOffM(timeS)).toBeCloseTo(GROUP_DELAY_M, 1);
      expect(at(timeS).ageS(SAMPLE_DAY_S + timeS)).toBe(0);
    }
    expect(warnings).toEqual([]);
  });

  it('gives ranges for 15 minutes past either end, and directions beyond', async () => {
    const { forRange, offM, clockOffM, at } = await orbitsOf(sp3());
    expect([-1000, -870, 22_470, 22_600].map((timeS) => !!forRange(timeS))).toEqual([false, true, true, false]);
    expect(clockOffM(22_470)).toBeCloseTo(GROUP_DELAY_M, 0);
    // The simulated satellite feels no Sun or Moon.
    expect(Math.max(offM(-2 * HOUR_S), offM(8 * HOUR_S))).toBeLessThan(1000);
    expect(at(8 * HOUR_S).ageS(SAMPLE_DAY_S + 8 * HOUR_S)).toBe(2 * HOUR_S);
  });

  it('is predicted the same, whatever was asked before', async () => {
    const [fresh, used] = [await orbitsOf(sp3()), await orbitsOf(sp3())];
    used.offM(3 * DAY_S);
    expect(used.offM(DAY_S + 77)).toBe(fresh.offM(DAY_S + 77));
  });

  it('bridges two missing or zero rows, but gives no range in a long gap', async () => {
    const short = await orbitsOf(
      changing(
        (timeS) => timeS === 9000 || timeS === 9900,
        (row) => ({ ...row, values: [0, 0, 0, 0] }),
      ),
    );
    expect([short.offM(9500) < 0.05, short.clockOffM(9500), short.warnings]).toEqual([
      true,
      expect.closeTo(GROUP_DELAY_M, 1),
      [],
    ]);
    const long = await orbitsOf(
      changing(
        (timeS) => timeS > 7200 && timeS < 14_400,
        () => undefined,
      ),
    );
    expect([long.forRange(10_800), long.offM(10_800) < 300]).toEqual([undefined, true]);
  });

  it('leaves out a wrong position, and says where it is', async () => {
    const { offM, warnings } = await orbitsOf(changing((timeS) => timeS === 9000, adding(0, 100)));
    expect(Math.max(...steps(0, 40, 500).map(offM))).toBeLessThan(100);
    expect(warnings).toMatchObject([{ code: 'impossible-orbit', first: expect.stringMatching(/orbits0:2[68]/) }]);
  });

  it('is not interpolated across a manoeuvre', async () => {
    const alter = (row, timeS) => (timeS < 9000 ? row : adding(0, 0.05, timeS === 9000 ? 'M ' : '')(row));
    const { offM, warnings } = await orbitsOf(sp3({ alter }));
    expect([offM(7700) < 0.05, warnings]).toEqual([true, []]);
  });

  it('gives no range across a clock jump, flagged or not, or far from a known clock', async () => {
    const flagged = changing((timeS) => timeS === 9000, adding(3, 0, 'E     '));
    const jumped = changing((timeS) => timeS >= 9000, adding(3, 1000));
    for (const text of [flagged, jumped]) {
      const { forRange } = await orbitsOf(text);
      expect([7600, 8500, 9400].map((timeS) => !!forRange(timeS))).toEqual([true, false, true]);
    }
    const { forRange, offM } = await orbitsOf(
      changing(
        (timeS) => timeS > 9000,
        (row) => ({ ...row, values: row.values.with(3, 999999.999999) }),
      ),
    );
    expect([!!forRange(9800), !!forRange(10_000), offM(15_000) < 0.03]).toEqual([true, false, true]);
  });

  it('runs on from one file into the next, and does not mix two that overlap', async () => {
    const halves = await orbitsOf(sp3({ timesS: steps(4500, 5, 900) }), sp3({ timesS: steps(0, 5, 900) }));
    expect([halves.offM(4000) < 0.03, halves.warnings]).toEqual([true, []]);
    const other = sp3({ timesS: steps(450, 12, 900), alter: adding(3, 0.1) });
    expect((await orbitsOf(other, sp3())).clockOffM(5000)).toBeCloseTo(GROUP_DELAY_M, 1);
  });

  it('needs seven positions in a row, and says so', async () => {
    const { catalogue, warnings } = await orbitsOf(sp3({ timesS: steps(0, 6, 900) }));
    expect([catalogue.satellites, warnings[0].message]).toEqual([[], expect.stringMatching(/G01.*needs 7 positions/)]);
  });

  it("takes its group delay and its clock's origin from broadcast records that overlap it", async () => {
    const { forRange, clockOffM } = await orbitsOf(sp3({ alter: adding(3, 0.05) }), gpsNav([0]));
    expect([forRange(5 * HOUR_S).kind, clockOffM(5 * HOUR_S)]).toEqual(['precise', expect.closeTo(0, 1)]);
  });

  it('takes its health from them', async () => {
    const inputs = await readOrbits(sp3(), gpsNav([0]));
    inputs.ephemerides = inputs.ephemerides.map((record) => ({ ...record, isHealthy: false }));
    expect(catalogueFrom(inputs).orbitAt(1, SAMPLE_DAY_S + 5 * HOUR_S)).toMatchObject({
      kind: 'precise',
      isHealthy: false,
    });
  });
});

it('the catalogue takes a fresh broadcast record, then SP3, then the nearest in time', async () => {
  const sources = [gpsNav([-3 * DAY_S, 0, 30 * HOUR_S]), sp3(), yumaText(ALMANAC, (SAMPLE_WEEK + 1) % 1024)];
  const { at, forRange, catalogue } = await orbitsOf(...sources);
  const kindsAt = (find, ...hours) => hours.map((hour) => find(hour * HOUR_S)?.kind);
  expect(kindsAt(at, -10, 4, 4.1, 17, 19, 98, 100)).toEqual([
    'broadcast',
    'broadcast',
    'precise',
    'precise',
    'broadcast',
    'broadcast',
    'almanac',
  ]);
  expect(kindsAt(forRange, 1, 3, 17, 168)).toEqual(['broadcast', 'precise', undefined, undefined]);
  expect([at(38 * DAY_S), catalogue.serves('G', SAMPLE_DAY_S + 38 * DAY_S, SAMPLE_DAY_S + 39 * DAY_S)]).toEqual([
    undefined,
    false,
  ]);
});

/** By the true anomaly and three turns, with Kepler's equation solved by halving. */
function almanacPositionM(record, sinceS) {
  const { eccentricity: e, sqrtAxis, inclinationRad } = record;
  const meanRad = record.anomalyRad + (Math.sqrt(3.986005e14) / sqrtAxis ** 3) * sinceS;
  let eccentricRad = meanRad;
  for (let stepRad = 0.5; stepRad > 1e-13; stepRad /= 2) {
    eccentricRad += eccentricRad - e * Math.sin(eccentricRad) < meanRad ? stepRad : -stepRad;
  }
  const trueRad = 2 * Math.atan(Math.sqrt((1 + e) / (1 - e)) * Math.tan(eccentricRad / 2));
  const [x, y] = turnAboutZ(
    [(sqrtAxis ** 2 * (1 - e * e)) / (1 + e * Math.cos(trueRad)), 0, 0],
    trueRad + record.perigeeRad,
  );
  const nodeRad = record.nodeRad + record.nodeRateRadPerS * sinceS;
  return turnAboutZ(
    [x, y * Math.cos(inclinationRad), y * Math.sin(inclinationRad)],
    nodeRad - EARTH_ROTATION_RAD_PER_S * (sinceS + (SAMPLE_DAY_S % WEEK_S)),
  );
}

describe('an almanac', () => {
  const setToday = (year) => vi.setSystemTime(Date.UTC(year, 0, 1));
  afterEach(() => vi.useRealTimers());

  it('is not taken as years ahead of today, though that is the nearer reading', async () => {
    setToday(2026);
    expect(catalogueFrom(await readOrbits(yumaText())).busiestDayS()).toBe(SAMPLE_DAY_S);
  });

  it.each([yumaText, semText])('agrees with another computation, in place and in velocity (%#)', async (write) => {
    const { catalogue } = await orbitsOf(write([ALMANAC[23], QZSS_RECORD]));
    for (const [name, record] of Object.entries({ G24: ALMANAC[23], J02: QZSS_RECORD })) {
      for (const sinceS of steps(-2 * DAY_S, 12, 200_000)) {
        const state = stateOf(catalogue.orbitAt(satelliteFromText(name), SAMPLE_DAY_S + sinceS), SAMPLE_DAY_S + sinceS);
        const [before, after] = [-0.5, 0.5].map((byS) =>
          turnAboutZ(almanacPositionM(record, sinceS + byS), EARTH_ROTATION_RAD_PER_S * byS),
        );
        expect(distanceM(state, almanacPositionM(record, sinceS))).toBeLessThan(2);
        expect(
          distanceM(
            state.subarray(3),
            after.map((lengthM, i) => lengthM - before[i]),
          ),
        ).toBeLessThan(0.5);
      }
    }
  });

  it.each([
    [2003, 'week 660 is taken as GPS week 1684 (2012-04-20)'],
    [2021, 'week 660 is taken as GPS week 1684 (2012-04-20)'],
    [
      2023,
      'week 660 is taken as GPS week 2708 (2031-12-05), the nearest to 2023-01-01 that is not years in the future. For the time before, plan with --date 2012-04-20',
    ],
    [1980, 'week 660 is taken as GPS week 660 (1992-09-04)'],
  ])('has the week nearest %i, and a note says which', async (year, reading) => {
    setToday(2040);
    const inputs = await readOrbits(yumaText());
    expect(catalogueFrom(inputs, calendarSeconds(year, 1, 1)).describeSpan()).toContain(/\((.*)\)/.exec(reading)[1]);
    expect(inputs.warnings.notes()).toEqual([{ code: 'almanac-week', message: expect.stringContaining(reading) }]);
  });

  it("keeps a full week, and with no date given goes by the other orbits' day", async () => {
    const full = await readOrbits(yumaText(ALMANAC, SAMPLE_WEEK));
    expect(catalogueFrom(full, calendarSeconds(2031, 1, 1)).busiestDayS()).toBe(SAMPLE_DAY_S);
    const mixed = await readOrbits(yumaText(), sp3({ satellites: [GLONASS[0]] }));
    expect(orbitSources(mixed, undefined, mixed.warnings)[1].timesOf(1)).toEqual([SAMPLE_DAY_S]);
  });
});

describe.skipIf(!hasPublicData)('public orbits', () => {
  const ESBC_SP3 = 'esbc-2020/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz';
  const errorsM = (catalogue, samples) =>
    samples.flatMap(({ satellite, gpsSeconds, positionM }) => {
      const orbit = catalogue.orbitAt(satellite, gpsSeconds);
      return orbit ? distanceM(stateOf(orbit, gpsSeconds), positionM) : [];
    });

  it("SP3 gives RTKLIB's directions at ESBC within 0.01°", async () => {
    const catalogue = catalogueFrom(await readOrbits(dataPath(ESBC_SP3)));
    const frame = new LocalFrame([3582104.766, 532590.178, 5232755.139]);
    const direction = new Float64Array(3);
    const anglesDeg = expectedRows('esbc-2020.sky.csv.gz').flatMap((row) => {
      const orbit = catalogue.orbitAt(satelliteFromText(row.satellite), parseGpsTime(row.time));
      if (!orbit) return [];
      frame.lookAt(stateOf(orbit, parseGpsTime(row.time)), direction);
      const [azimuthDeg, elevationDeg] = [Math.atan2(direction[0], direction[1]), Math.asin(direction[2])].map(
        (angleRad) => (angleRad * 180) / Math.PI,
      );
      return angleBetweenDeg(
        { azimuthDeg, elevationDeg },
        { azimuthDeg: row.azimuth_deg, elevationDeg: row.elevation_deg },
      );
    });
    expect(anglesDeg.length).toBeGreaterThan(1000);
    expect(Math.max(...anglesDeg)).toBeLessThan(0.01);
  });

  it('samples that are held back are met: between the others, 15 minutes on, and a day on', async () => {
    const inputs = await readOrbits(dataPath('iisc-2026/COD0MGXFIN_20260150000_01D_05M_ORB.SP3.gz'));
    const [{ file, samples }] = inputs.precise;
    const where = (keep) => samples.filter(({ gpsSeconds }) => keep(gpsSeconds - samples[0].gpsSeconds));
    const from = (keep) => catalogueFrom({ ...inputs, precise: [{ file, samples: where(keep) }] });
    const thinned = from((timeS) => timeS % 900 === 0 && timeS < DAY_S);
    const last = where((timeS) => timeS === DAY_S);
    expect(
      median(
        errorsM(
          thinned,
          where((timeS) => timeS % 900 > 0),
        ),
      ),
    ).toBeLessThan(0.002);
    expect(median(errorsM(thinned, last))).toBeLessThan(0.4);
    expect(
      Math.max(
        ...errorsM(
          from((timeS) => timeS <= HOUR_S),
          last,
        ),
      ),
    ).toBeLessThan(1500);
    expect([...new Set(thinned.satellites.map(systemOf))].join('')).toBe('GRECJ');
    expect(inputs.warnings.list()).toEqual([]);
  });

  it('the YUMA and SEM twins agree', async () => {
    const nearS = calendarSeconds(2016, 3, 2);
    const yuma = catalogueFrom(await readOrbits(dataPath('almanacs/yuma.txt')), nearS);
    const sem = catalogueFrom(await readOrbits(dataPath('almanacs/current.al3')), nearS);
    const gpsSeconds = nearS + 5 * DAY_S;
    const healthOf = (catalogue) => catalogue.satellites.map((id) => [id, catalogue.orbitAt(id, nearS).isHealthy]);
    const samples = sem.satellites.map((satellite) => ({
      satellite,
      gpsSeconds,
      positionM: stateOf(sem.orbitAt(satellite, gpsSeconds), gpsSeconds),
    }));
    expect([yuma.busiestDayS(), healthOf(yuma)]).toEqual([nearS, healthOf(sem)]);
    expect(Math.max(...errorsM(yuma, samples))).toBeLessThan(500);
  });

  it.each([
    ['almanac', 'almanacs/alm01jan2020.txt', ESBC_SP3],
    ['broadcast', 'esbc-2020/ESBC00DNK_R_20201770000_01D_MN.rnx.gz', 'cn00-2021/igs21385.sp3'],
  ])('half a year on, the error of the %s is within a factor of two of that expected', async (kind, old, truth) => {
    const samples = (await readOrbits(dataPath(truth))).precise[0].samples.filter(({ satellite }) => satellite < 100);
    const [{ gpsSeconds }] = samples;
    const inputs = await readOrbits(dataPath(old));
    const catalogue = new OrbitCatalogue(orbitSources(inputs, gpsSeconds, inputs.warnings), 365 * DAY_S);
    const errorDeg = (median(errorsM(catalogue, samples)) / 2.3e7) * (180 / Math.PI);
    const ratio = errorDeg / expectedErrorDeg(kind, 'G', catalogue.orbitAt(1, gpsSeconds).ageS(gpsSeconds));
    expect(Math.abs(Math.log2(ratio))).toBeLessThan(1);
  });
});
