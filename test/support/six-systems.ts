// A simulated noise-free receiver of all six systems on two frequencies, for an hour from 2021-01-01 00:00. Orbits are
// circles in closed form, but GLONASS's, which are integrated. No part of a range comes from the product's code.
import { ALPHA, BETA, ionosphereDelayM, troposphereDelayM } from '../../scripts/sample/atmosphere.js';
import { seededRandom, simulateConstellation, turnAboutZ } from '../../scripts/sample/constellation.js';
import { SAMPLE_DAY_S, steps } from '../../scripts/sample/day.js';
import { glonassNavigation } from '../../scripts/sample/rinex-text.js';
import { toEcefM } from '../../src/base/geodesy.js';
import { FRIDAY_S, navFile, record } from './navigation.js';
import { sp3Text } from './orbit-files.js';
import { epoch2, epoch3, hatanaka, headerLine, obsHeader } from './rinex.js';

export const C = 299_792_458;
export const SITE = { latitudeDeg: 22, longitudeDeg: 105, heightM: 120 };
export const SITE_TEXT = '22,105,120';

const RAD = Math.PI / 180;
const SPIN = 7.2921151467e-5;
const [L1, L2, L5, E5B, B1I, B3I] = [1575.42e6, 1227.6e6, 1176.45e6, 1207.14e6, 1561.098e6, 1268.52e6];
const S_BAND = 2492.028e6;
const WEEK_SECOND = 432_000;

/** `bands` gives each signal's carrier, and its delay against the broadcast clock from the record's own terms. */
const gpsBands = ({ tgd }) => ({
  '1C': [L1, tgd],
  '1W': [L1, tgd],
  '2W': [L2, (L1 / L2) ** 2 * tgd],
  '2L': [L2, (L1 / L2) ** 2 * tgd],
  '5Q': [L5, (L1 / L5) ** 2 * tgd],
});
const KEPLER = {
  G: { count: 24, planes: 6, sqrtA: 5153.7, i0: 0.96, gm: 3.986005e14, delays: ['tgd'], bands: gpsBands },
  E: {
    ...{ count: 24, planes: 3, sqrtA: 5440.6, i0: 0.98, gm: 3.986004418e14, delays: ['bgdA', 'bgdB'] },
    // I/NAV's clock is that of E1 with E5b.
    bands: ({ bgdA, bgdB }) => ({
      '1C': [L1, bgdB],
      '5Q': [L5, bgdB + ((L1 / L5) ** 2 - 1) * bgdA],
      '7Q': [E5B, (L1 / E5B) ** 2 * bgdB],
    }),
  },
  C: {
    ...{ count: 24, first: 19, planes: 3, sqrtA: 5282.6, i0: 0.96, gm: 3.986004418e14, spin: 7.292115e-5, lagS: 14 },
    delays: ['tgd1', 'tgd2'],
    bands: ({ tgd1, tgd2 }) => ({ '2I': [B1I, tgd1], '6I': [B3I, 0], '7I': [E5B, tgd2] }),
  },
  J: { count: 3, overDeg: 135, sqrtA: 6493.4, i0: 0.72, gm: 3.986005e14, delays: ['tgd'], bands: gpsBands },
  I: {
    ...{ count: 3, overDeg: 85, sqrtA: 6493.5, i0: 0.5, gm: 3.986005e14, delays: ['tgd'] },
    bands: ({ tgd }) => ({ '5A': [L5, (S_BAND / L5) ** 2 * tgd], '9A': [S_BAND, tgd] }),
  },
};
const CIRCLE = Object.fromEntries('e omega dn OmegaDot iDot af2 Cuc Cus Crc Crs Cic Cis'.split(' ').map((t) => [t, 0]));

function keplerSatellites(system, random) {
  const { count, first = 1, planes, overDeg, sqrtA, i0, gm, spin = SPIN, lagS = 0, delays, bands } = KEPLER[system];
  return Array.from({ length: count }, (_, k) => {
    const name = system + String(first + k).padStart(2, '0');
    const M0 = 2 * Math.PI * (k / count - 0.5) + 0.3 * random();
    const nodeRad = planes ? (2 * Math.PI * (k % planes)) / planes + sqrtA : overDeg * RAD - M0;
    const turn = nodeRad + spin * WEEK_SECOND;
    const terms = {
      ...{ ...CIRCLE, sqrtA, i0, M0, Omega0: Math.atan2(Math.sin(turn), Math.cos(turn)) },
      ...{ af0: 4e-4 * (random() - 0.5), af1: 1e-11 * (random() - 0.5) },
      ...Object.fromEntries(delays.map((term) => [term, 2e-8 * (random() - 0.5)])),
    };
    const earthFixedM = (timeS) => {
      const angle = M0 + (Math.sqrt(gm) / sqrtA ** 3) * (timeS - lagS);
      const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) => part * sqrtA ** 2);
      return turnAboutZ([x, y * Math.cos(i0), y * Math.sin(i0)], nodeRad - spin * (timeS - lagS));
    };
    const clockS = (timeS) => terms.af0 + terms.af1 * (timeS - lagS);
    return { name, earthFixedM, clockS, bands: bands(terms), text: record(name, terms) };
  });
}

const { glonass } = simulateConstellation();
const random = seededRandom(6);
const kepler = Object.keys(KEPLER).flatMap((system) => keplerSatellites(system, random));
export const SATELLITES = [
  ...kepler,
  ...glonass.map((satellite) => ({
    name: satellite.name,
    channel: satellite.channel,
    earthFixedM: (timeS) => satellite.earthFixedAt(timeS)[0],
    clockS: (timeS) => satellite.signalClockS(timeS),
    bands: { '1C': [1602e6 + 562_500 * satellite.channel, 0], '2C': [1246e6 + 437_500 * satellite.channel, 0] },
  })),
];

const coefficients = (kind, values) =>
  headerLine(
    `${kind} ${values.map((value) => value.toExponential(4).replace(/\d$/, '0$&').padStart(12)).join('')}`,
    'IONOSPHERIC CORR',
  );
export const NAVIGATION = [
  navFile(kepler.map(({ text }) => text).join(''), coefficients('GPSA', ALPHA) + coefficients('GPSB', BETA)),
  glonassNavigation(glonass, FRIDAY_S, [900, 2700]),
];

/** Orbits and clocks of GPS, GLONASS and Galileo, which SP3 gives without the periodic effect of relativity. */
export function preciseOrbits() {
  const laterS = FRIDAY_S - SAMPLE_DAY_S;
  const satellites = SATELLITES.filter(({ name }) => 'GRE'.includes(name[0])).map(({ name, earthFixedM, clockS }) => {
    const radius2 = (timeS) => Math.hypot(...earthFixedM(timeS - laterS)) ** 2;
    return {
      name,
      inertialM: (timeS) => turnAboutZ(earthFixedM(timeS - laterS), SPIN * timeS),
      clockS: (timeS) => clockS(timeS - laterS) + (radius2(timeS + 0.5) - radius2(timeS - 0.5)) / C ** 2,
    };
  });
  return sp3Text({ satellites, timesS: steps(laterS - 300, 15, 300) });
}

export const PAIRS = {
  G: ['1C', '2W'],
  R: ['1C', '2C'],
  E: ['1C', '5Q'],
  C: ['2I', '6I'],
  J: ['1C', '2L'],
  I: ['5A', '9A'],
};

/** Range, azimuth and elevation of the signal that arrives at a time. */
function sight(satellite, site, timeS) {
  const receiverM = toEcefM(site);
  let [sightM, rangeM] = [[0, 0, 0], 0];
  for (let round = 0; round < 3; round++) {
    sightM = turnAboutZ(satellite.earthFixedM(timeS - rangeM / C), (-SPIN * rangeM) / C).map(
      (m, i) => m - receiverM[i],
    );
    rangeM = Math.hypot(...sightM);
  }
  const [outward, east, z] = turnAboutZ(sightM, -site.longitudeDeg * RAD);
  const [sin, cos] = [Math.sin(site.latitudeDeg * RAD), Math.cos(site.latitudeDeg * RAD)];
  return [rangeM, Math.atan2(east, z * cos - outward * sin), Math.asin((z * sin + outward * cos) / rangeM)];
}

/** Some 5 to 30 m on L1, with a slope across the sky and a wave, none of which Klobuchar's model has. */
const stormM = (azimuth, elevation, timeS, hz) =>
  ((L1 / hz) ** 2 * (9 + 3 * Math.cos(azimuth) * Math.cos(elevation) + 0.5 * Math.sin(timeS / 400 + azimuth))) /
  Math.sqrt(1 - (0.95 * Math.cos(elevation)) ** 2);

/**
 * Epochs as [time, satellites], a satellite's values being the code, phase and C/N0 of each of its `signals`.
 * `alter(seen)` may change an observation's `codeM` and `cycles`, to null too, and set its `lock`.
 * `wetM` is a zenith delay beyond the standard atmosphere's.
 */
export function observe({
  signals = PAIRS,
  count = 60,
  stepS = 60,
  hasStorm = true,
  wetM = 0,
  siteAt = (_timeS) => SITE,
  clockS = (_timeS) => 3e-5,
  alter = (_seen) => {},
} = {}) {
  return Array.from({ length: count }, (_, index) => {
    const tagS = index * stepS;
    const [timeS, site] = [tagS - clockS(tagS), siteAt(tagS)];
    const records = SATELLITES.flatMap((satellite, number) => {
      const { name, bands } = satellite;
      const [rangeM, azimuth, elevation] = name[0] in signals ? sight(satellite, site, timeS) : [0, 0, 0];
      if (elevation < 4 * RAD) return [];
      const chaoWet = 1 / (Math.sin(elevation) + 0.00035 / (Math.tan(elevation) + 0.017));
      const clocksM = C * (clockS(tagS) - satellite.clockS(timeS - rangeM / C));
      const commonM = rangeM + clocksM + troposphereDelayM(site, elevation) + wetM * chaoWet;
      const values = signals[name[0]].flatMap((signal, frequency) => {
        const [hz, delayS] = bands[signal];
        const ionosphereM = hasStorm
          ? stormM(azimuth, elevation, timeS, hz)
          : ionosphereDelayM(site, azimuth, elevation, timeS, hz);
        // The receiver delays each system's bands differently, but takes QZSS for GPS.
        const receiverM = 4 * 'GRECI'.indexOf(name[0].replace('J', 'G')) + 1.5 * Number(signal[0]);
        const codeM = commonM + ionosphereM + C * delayS + receiverM;
        const cycles = ((commonM - ionosphereM) * hz) / C + 1000 * number + 77 * frequency;
        const seen = { name, index, frequency, hz, elevation, codeM, cycles, lock: ' ' };
        alter(seen);
        return [seen.codeM, [seen.cycles, ' ', seen.lock], 36 + 14 * Math.sin(elevation)];
      });
      return [[name, values]];
    });
    return [new Date(Date.UTC(2021, 0, 1) + 1000 * tagS).toISOString().slice(0, 23), Object.fromEntries(records)];
  });
}

const POSITION = headerLine(
  toEcefM(SITE)
    .map((m) => m.toFixed(4).padStart(14))
    .join(''),
  'APPROX POSITION XYZ',
);

export function rinex3Header(signals = PAIRS, extra = '') {
  const listOf = (own) => own.flatMap((signal) => ['C', 'L', 'S'].map((kind) => kind + signal));
  const types = Object.fromEntries(Object.entries(signals).map(([system, own]) => [system, listOf(own)]));
  return obsHeader({ types, extra: POSITION + extra });
}

export const rinex3 = (epochs, signals = PAIRS, extra = '') =>
  rinex3Header(signals, extra) + epochs.map(([time, satellites]) => epoch3(time, satellites)).join('');

const HEADER_2 = obsHeader({ types: ['C1', 'L1', 'S1', 'P2', 'L2', 'S2'], extra: POSITION });

/** Each format, from the epochs of GPS and GLONASS. */
export const FORMATS = {
  'RINEX 2': (epochs) => HEADER_2 + epochs.map(([time, satellites]) => epoch2(time, satellites)).join(''),
  'RINEX 4': (epochs) => rinex3(epochs).replace('3.04', '4.02'),
  'Hatanaka 1': (epochs) => hatanaka(HEADER_2, epochs),
  'Hatanaka 3': (epochs) => hatanaka(rinex3Header(), epochs),
};
