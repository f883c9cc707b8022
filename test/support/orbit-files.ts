// SP3 files and almanacs of the simulated constellation.
import { formatGpsTime, WEEK_S } from '../../parsers/gnss/time.js';
import { readInto } from '../../parsers/read.js';
import { Warnings } from '../../parsers/warnings.js';
import { EARTH_ROTATION_RAD_PER_S, simulateConstellation, turnAboutZ } from '../../scripts/sample/constellation.js';
import { SAMPLE_DAY_S, steps } from '../../scripts/sample/day.js';
import { sourceOf } from './rinex.js';

export const { gps: GPS, glonass: GLONASS } = simulateConstellation();

export const earthFixedM = (satellite, timeS) =>
  turnAboutZ(satellite.inertialM(timeS), -EARTH_ROTATION_RAD_PER_S * timeS);

export const clockOfS = (satellite, timeS) => satellite.clockS?.(timeS) ?? satellite.signalClockS(timeS);

function sp3Time(seconds) {
  const [year, ...rest] = formatGpsTime(seconds).split(/[-T:]/).map(Number);
  const second = rest.pop().toFixed(8).padStart(12);
  return `${year}${rest.map((part) => String(part).padStart(3)).join('')}${second}`;
}

/**
 * Times count from the start of the sample's day. `aheadS` is how far the file's time system is ahead of GPS time.
 * `alter` may change a row's `{ name, values, flags }`, or drop it.
 */
export function sp3Text({
  satellites = GPS,
  timesS = steps(0, 12, 900),
  version = 'c',
  timeSystem = version === 'a' ? 'ccc' : 'GPS',
  aheadS = 0,
  alter = (row, _timeS) => row,
} = {}) {
  const rowText = (satellite, timeS) => {
    const row = alter(
      {
        name: version === 'a' ? String(Number(satellite.name.slice(1))).padStart(3) : satellite.name,
        values: [...earthFixedM(satellite, timeS).map((lengthM) => lengthM / 1000), clockOfS(satellite, timeS) * 1e6],
        flags: '',
      },
      timeS,
    );
    if (!row) return [];
    const numbers = row.values.map((value) => value.toFixed(6).padStart(14)).join('');
    return `P${row.name}${numbers}${row.flags ? row.flags.padStart(20) : ''}`;
  };
  return [
    `#${version}P${sp3Time(SAMPLE_DAY_S + timesS[0] + aheadS)}${String(timesS.length).padStart(8)} ORBIT IGS08 FIT  SIM`,
    '## 1684 432000.00000000   900.00000000 56037 0.0000000000000',
    `+  ${String(satellites.length).padStart(3)}   ${satellites
      .slice(0, 17)
      .map(({ name }) => name)
      .join('')}`,
    `%c M  cc ${timeSystem} ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc`,
    '%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc',
    '/* SIMULATED',
    ...timesS.flatMap((timeS) => [
      `*  ${sp3Time(SAMPLE_DAY_S + timeS + aheadS)}`,
      ...satellites.flatMap((satellite) => rowText(satellite, timeS)),
    ]),
    'EOF\n',
  ].join('\n');
}

export const SAMPLE_WEEK = Math.floor(SAMPLE_DAY_S / WEEK_S);
const TOA_S = SAMPLE_DAY_S % WEEK_S;
const withinTurn = (angleRad) => Math.atan2(Math.sin(angleRad), Math.cos(angleRad));

/** Elements near those of GPS's own, for the start of the sample's day. */
export const ALMANAC = Array.from({ length: 24 }, (_, i) => ({
  prn: i + 1,
  health: 0,
  eccentricity: 0.002 + 0.0008 * i,
  inclinationRad: 0.93 + 0.002 * i,
  nodeRateRadPerS: -8e-9,
  sqrtAxis: 5153.6 + 0.01 * i,
  nodeRad: withinTurn((i % 6) * 1.047),
  perigeeRad: withinTurn(0.7 * i),
  anomalyRad: withinTurn(Math.floor(i / 6) * 1.571 + (i % 6) * 0.3 - 0.7 * i),
}));

/** The elements of the satellites that the simulated observations are of. */
export const SAMPLE_ALMANAC = GPS.map((satellite, i) => ({
  prn: i + 1,
  health: 0,
  eccentricity: satellite.eccentricity,
  inclinationRad: satellite.inclinationRad(0),
  nodeRateRadPerS: satellite.nodeRateRadPerS,
  sqrtAxis: Math.sqrt(satellite.axisM),
  nodeRad: withinTurn(satellite.nodeRad(0) + EARTH_ROTATION_RAD_PER_S * TOA_S),
  perigeeRad: satellite.perigeeRad,
  anomalyRad: withinTurn(satellite.meanAnomalyRad(0)),
}));

export const QZSS_RECORD = {
  ...ALMANAC[1],
  prn: 194,
  eccentricity: 0.075,
  inclinationRad: 0.74,
  nodeRateRadPerS: -2.5e-9,
  sqrtAxis: 6493.3,
};

const scientific = (value, digits) =>
  value
    .toExponential(digits)
    .toUpperCase()
    .replace(/([-+])(\d)$/, '$10$2');

export function yumaText(records = ALMANAC, week = SAMPLE_WEEK % 1024) {
  const recordText = (record) => {
    const prn = String(record.prn).padStart(2, '0');
    const lines = Object.entries({
      ID: prn,
      Health: String(record.health).padStart(3, '0'),
      Eccentricity: scientific(record.eccentricity, 9),
      'Time of Applicability(s)': TOA_S.toFixed(4),
      'Orbital Inclination(rad)': record.inclinationRad.toFixed(10),
      'Rate of Right Ascen(r/s)': scientific(record.nodeRateRadPerS, 9),
      'SQRT(A)  (m 1/2)': record.sqrtAxis.toFixed(6),
      'Right Ascen at Week(rad)': scientific(record.nodeRad, 9),
      'Argument of Perigee(rad)': record.perigeeRad.toFixed(9),
      'Mean Anom(rad)': scientific(record.anomalyRad, 9),
      'Af0(s)': scientific(1e-5, 9),
      'Af1(s/s)': scientific(0, 9),
      week,
    }).map(([label, value]) => `${`${label}:`.padEnd(28)}${value}\n`);
    return `******** Week ${week} almanac for PRN-${prn} ********\n${lines.join('')}\n`;
  };
  return records.map(recordText).join('');
}

export function semText(records = ALMANAC, week = SAMPLE_WEEK % 1024) {
  const row = (...values) => values.map((value) => scientific(value, 14).padStart(21)).join(' ');
  const { PI } = Math;
  const recordText = (record) =>
    [
      `\n${record.prn}\n${record.prn + 40}\n0`,
      row(record.eccentricity, record.inclinationRad / PI - 0.3, record.nodeRateRadPerS / PI),
      row(record.sqrtAxis, record.nodeRad / PI, record.perigeeRad / PI),
      row(record.anomalyRad / PI, 1e-5, 0),
      `${record.health}\n11\n`,
    ].join('\n');
  return `${records.length}  SIMULATED.ALM\n ${week} ${TOA_S}\n${records.map(recordText).join('')}`;
}

/** Reads paths, sources or texts into what `orbitSources` takes. */
export async function readOrbits(...contents) {
  const inputs = { ephemerides: [], precise: [], almanacs: [], warnings: new Warnings() };
  const ignore = () => {};
  const sink = {
    header: ignore,
    epoch: ignore,
    passOver: ignore,
    ephemeris: (record) => inputs.ephemerides.push(record),
    precise: (file) => inputs.precise.push(file),
    almanac: (file) => inputs.almanacs.push(file),
  };
  for (const [i, content] of contents.entries()) {
    const isSource = content.bytes || (typeof content === 'string' && !/[\r\n]/.test(content));
    await readInto(isSource ? content : sourceOf(content, `orbits${i}`), sink, inputs.warnings);
  }
  return inputs;
}
