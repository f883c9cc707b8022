import { describe, expect, it } from 'vitest';
import { signalOf } from '../../parsers/gnss/signals.js';
import { KeplerMotion } from '../../src/orbits/broadcast/kepler.js';
import { BEIDOU_GEO, distance, FRIDAY_S, orbitsOf, positionOf, record } from '../support/navigation.js';

// Satellite, second of the day, position in m and clock in ns, as `rnx2rtkp -x 4` of RTKLIB 2.4.3 b34 traces them for
// these made-up records and a pseudorange of 20,000 km. It prints the time of sending to a microsecond, or 4 mm.
const SENT_BEFORE_S = 0.066963;
const RTKLIB = [
  ['C03', -700, [25546359.042, 33496393.191, -798380.634], 250003.432],
  ['C03', 1700, [25566960.194, 33495497.047, -162721.778], 249986.302],
  ['C03', 6100, [25594238.739, 33472982.894, 1001482.578], 249955.145],
  ['C21', -700, [8496406.879, 14902391.963, -21984195.423], 250003.801],
  ['C21', 1700, [5618248.336, 19774137.814, -18849841.595], 249986.515],
  ['C21', 6100, [3240721.145, 26428297.03, -8350356.384], 249955.4],
  ['E02', 1700, [6325454.902, 20632825.776, -20248753.751], 249987.345],
  ['E02', 6100, [4615480.635, 27327442.632, -10392698.188], 249956.452],
  ['G01', -700, [7899567.005, 14181395.398, -20690181.597], 249989.281],
  ['G01', 1700, [4698331.608, 19302361.207, -17352345.615], 249965.636],
  ['G01', 6100, [1780545.634, 25788466.262, -6147137.519], 249929.949],
  ['I04', -700, [21573525.211, 30664838.728, -19144601.128], 250001.409],
  ['I04', 1700, [21476132.68, 31578801.615, -17738735.973], 249983.869],
  ['I04', 6100, [22100264.957, 33111955.83, -13791006.877], 249952.154],
  ['J02', -700, [13605925.714, 28642342.043, -23952626.585], 249865.996],
  ['J02', 1700, [13178385.559, 31129376.145, -21670912.093], 249821.09],
  ['J02', 6100, [14393301.567, 35156452.394, -15590051.008], 249754.585],
  ['R07', -700, [9577452.672, -8948212.644, 21905612.668], 250005.026],
  ['R07', 1700, [15144744.038, -4201122.997, 20180399.294], 249988.226],
];

function expectState(orbit, gpsSeconds, positionM, clockNs) {
  const state = new Float64Array(6);
  expect(Math.abs(orbit.rangeStateAt(gpsSeconds, state) * 1e9 - clockNs)).toBeLessThan(0.002);
  expect(distance([...state.subarray(0, 3)], positionM)).toBeLessThan(0.02);
}

describe('orbits and clocks', () => {
  it.each(RTKLIB)('%s at %i s is where RTKLIB puts it', async (name, second, positionM, clockNs) => {
    const { nearest } = await orbitsOf(record(name, name === 'C03' ? BEIDOU_GEO : {}));
    expectState(nearest(name), FRIDAY_S + second - SENT_BEFORE_S, positionM, clockNs);
  });

  // From a separate Python program, written from IS-GPS-200's table 30-II. RTKLIB 2.4.3 does not read CNAV.
  it.each([
    [-2500, [11019610.352, 10270391.819, -21509628.778], 250008.3725],
    [6100, [1780547.821, 25788630.837, -6146985.906], 249929.9485],
  ])('CNAV at %i s follows the rates of axis and mean motion', async (second, positionM, clockNs) => {
    const { nearest } = await orbitsOf(record('G01 CNAV', { aDot: 0.02, dnDot: -6e-14, toe: 99 }));
    expectState(nearest('G01'), FRIDAY_S + second, positionM, clockNs);
  });

  it.each(['G01', 'R07', 'J02', 'C03'])("%s's velocity is its position's rate against the stars", async (name) => {
    const orbit = (await orbitsOf(record(name, name === 'C03' ? BEIDOU_GEO : {}))).nearest(name);
    const state = new Float64Array(6);
    orbit.stateAt(FRIDAY_S + 1000, state);
    const [before, after] = [999.5, 1000.5].map((second) => positionOf(orbit, FRIDAY_S + second));
    const spin = [-7.292115e-5 * state[1], 7.292115e-5 * state[0], 0];
    const velocity = after.map((m, axis) => m - before[axis] + spin[axis]);
    expect(distance([...state.subarray(3)], velocity)).toBeLessThan(0.5);
  });

  it.each([
    ['G01', {}],
    ['E14', { sqrtA: 5289.4, e: 0.17, i0: 0.87 }],
    ['J02', {}],
    ['C03', BEIDOU_GEO],
  ])("%s's polynomials keep to its model, whatever was asked before", async (name, changes) => {
    const orbit = (await orbitsOf(record(name, changes))).nearest(name);
    const model = new KeplerMotion(orbit.record);
    const [state, exact] = [new Float64Array(6), new Float64Array(6)];
    const first = positionOf(orbit, FRIDAY_S + 900);
    for (let timeS = FRIDAY_S - 86_400; timeS < FRIDAY_S + 86_400; timeS += 211.5) {
      const clockErrorS = orbit.rangeStateAt(timeS, state) - model.stateAt(timeS, exact);
      expect(distance([...state], exact) + Math.abs(clockErrorS) * 3e8).toBeLessThan(0.001);
    }
    expect(positionOf(orbit, FRIDAY_S + 900)).toEqual(first);
    orbit.forget();
    expect(positionOf(orbit, FRIDAY_S + 900)).toEqual(first);
  });

  it.each(['C17', 'C17 D2', 'C40 CNV1'])('%s is geostationary by its orbit, whatever its number', async (heading) => {
    const { nearest } = await orbitsOf(record(heading, BEIDOU_GEO));
    const [, second, positionM, clockNs] = RTKLIB.find(([name]) => name === 'C03');
    expectState(nearest(heading.slice(0, 3)), FRIDAY_S + second - SENT_BEFORE_S, positionM, clockNs);
  });

  it('a medium orbit under a geostationary number is not tilted', async () => {
    const [, second, positionM, clockNs] = RTKLIB.find(([name]) => name === 'C21');
    expectState((await orbitsOf(record('C01'))).nearest('C01'), FRIDAY_S + second - SENT_BEFORE_S, positionM, clockNs);
  });
});

const signal = (name) => signalOf(Number(name[0]), name.slice(1));

describe('signals', () => {
  const NS = {
    ...{ tgd: -10, iscCA: 1, iscL2C: 2, iscL5I: 3, iscL5Q: 4, iscL1Cd: 5, iscL1Cp: 6, bgdA: 7, bgdB: 8 },
    ...{ tgd1: 40, tgd2: 9, tgdB1C: 41, tgdB2a: -3, tgdB2b: -2, iscB1Cd: 0.5, iscB2ad: 0.25 },
  };
  const DELAYS = Object.fromEntries(Object.entries(NS).map(([name, ns]) => [name, ns * 1e-9]));

  // Frequencies are multiples of 10.23 MHz: L1 154, L2 120, L5 115, E5b 118 and NavIC's S band 243.6.
  it.each([
    ['G01', { '1C': -10, 1: -10, '1W': -10, '2W': -10 * (154 / 120) ** 2, '5Q': -10 * (154 / 115) ** 2 }],
    ['J02', { '1C': -10, '2L': -10 * (154 / 120) ** 2 }],
    ['G01 CNAV', { '1C': -11, '1W': -10, '2L': -12, '2W': -10 * (154 / 120) ** 2, '5I': -13, '5Q': -14 }],
    ['J02 CNV2', { '1C': -11, '1S': -15, '1L': -16 }],
    ['E02 INAV', { '1C': 8, '7Q': 8 * (154 / 118) ** 2, '5Q': 8 - 7 + 7 * (154 / 115) ** 2 }],
    ['E02 FNAV', { '1C': 7, '5Q': 7 * (154 / 115) ** 2 }],
    ['C21', { '2I': 40, '7I': 9, '6I': 0, '1P': 40 }],
    ['C21 CNV1', { '1P': 41, '1D': 41.5, '5P': -3, '2I': 41, '6I': 0 }],
    ['C21 CNV2', { '1P': 41, '5P': -3, '5D': -2.75 }],
    ['C21 CNV3', { '7D': -2 }],
    ['I04', { '5A': -10 * (243.6 / 115) ** 2, '9A': -10 }],
  ])('%s delays each signal as its ICD says', async (heading, expectedNs) => {
    const orbit = (await orbitsOf(record(heading, DELAYS))).nearest(heading.slice(0, 3));
    for (const [name, ns] of Object.entries(expectedNs)) {
      expect(orbit.groupDelayS(signal(name)) * 1e9, name).toBeCloseTo(ns, 6);
    }
  });

  it.each([
    [517, 8],
    [513, 8],
    [258, 7],
    [2, 7],
    [256, 7],
  ])("Galileo's data source %i picks the delay that goes with the clock", async (sources, ns) => {
    const orbit = (await orbitsOf(record('E02', { ...DELAYS, sources }))).nearest('E02');
    expect(orbit.groupDelayS(signal('1C')) * 1e9).toBeCloseTo(ns, 6);
  });

  it.each([
    ['R07', { dTau: 5e-9 }, { '1C': 0, '2C': 5e-9 }],
    ['R07', { dTau: ' .999999999999e+09' }, { '2C': 0 }],
    ['R07', {}, { '2C': 0 }],
    ['J02', { tgd: '' }, { '1C': 0 }],
  ])('%s with %j gives ranges, with no delay where it knows none', async (name, changes, expectedS) => {
    const { forRange, codes } = await orbitsOf(record(name, changes));
    expect(codes).toEqual([]);
    for (const [code, s] of Object.entries(expectedS)) expect(forRange(name).groupDelayS(signal(code))).toBe(s);
  });

  it.each([
    ['R07', { k: -3 }, '1C', 1600.3125],
    ['R07', { k: 253 }, '1C', 1600.3125],
    ['R07', { k: 6 }, '2P', 1248.625],
    ['R07', { k: '' }, '1C', 1602],
    ['C21', {}, '2I', 1561.098],
    ['C21', {}, '1P', 1575.42],
    ['G01', {}, '2W', 1227.6],
    ['I04', {}, '5A', 1176.45],
    ['G01', {}, '7Q', Number.NaN],
  ])('%s with %j sends %s at %d MHz', async (name, changes, code, megahertz) => {
    expect((await orbitsOf(record(name, changes))).nearest(name).carrierHz(signal(code)) / 1e6).toBe(megahertz);
  });
});
