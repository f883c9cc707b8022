// Writes the simulation as RINEX 2.11.
import { formatGpsTime, utcToGpsSeconds, WEEK_S } from '../../parsers/gnss/time.js';
import { ALPHA, BETA } from './atmosphere.js';
import { EARTH_ROTATION_RAD_PER_S, type GlonassSatellite, type GpsSatellite, type Vector } from './constellation.js';
import type { Sighting } from './receiver.js';

export function headerLine(content: string, label: string): string {
  return `${content.padEnd(60)}${label}\n`;
}

function header(type: string, lines: readonly string[]): string {
  return [
    headerLine(`     2.11           ${type}`, 'RINEX VERSION / TYPE'),
    headerLine('gnss-select         simulation          20261221 000000 UTC', 'PGM / RUN BY / DATE'),
    headerLine('SIMULATED DATA FROM NOMINAL ORBITS. NOTHING WAS MEASURED.', 'COMMENT'),
    ...lines,
    headerLine('', 'END OF HEADER'),
  ].join('');
}

function calendar(seconds: number): number[] {
  return formatGpsTime(seconds).split(/[-T:]/).map(Number);
}

function fixed(value: number, width: number, decimals: number): string {
  return value.toFixed(decimals).padStart(width);
}

function shortDate(seconds: number, secondsWidth: number, decimals: number): string {
  const [year, month, day, hour, minute, second] = calendar(seconds);
  const whole = [month, day, hour, minute].map((value) => fixed(value, 3, 0)).join('');
  return ` ${String(year).slice(2)}${whole}${fixed(second, secondsWidth, decimals)}`;
}

export function observationHeader(marker: string, positionM: Vector, firstS: number, intervalS: number): string {
  const first = calendar(firstS).map((value, i) => (i < 5 ? fixed(value, 6, 0) : fixed(value, 13, 7)));
  return header('OBSERVATION DATA    M (MIXED)', [
    headerLine(marker, 'MARKER NAME'),
    headerLine('none                none', 'OBSERVER / AGENCY'),
    headerLine('0                   SIMULATED           0', 'REC # / TYPE / VERS'),
    headerLine('0                   SIMULATED', 'ANT # / TYPE'),
    headerLine(positionM.map((value) => fixed(value, 14, 4)).join(''), 'APPROX POSITION XYZ'),
    headerLine(fixed(0, 14, 4).repeat(3), 'ANTENNA: DELTA H/E/N'),
    headerLine('     1     0', 'WAVELENGTH FACT L1/2'),
    headerLine('     2    C1    S1', '# / TYPES OF OBSERV'),
    headerLine(fixed(intervalS, 10, 3), 'INTERVAL'),
    headerLine(`${first.join('')}     GPS`, 'TIME OF FIRST OBS'),
  ]);
}

export function epochText(gpsSeconds: number, sightings: readonly Sighting[]): string {
  const list = sightings.map(({ name }, i) => (i > 0 && i % 12 === 0 ? `\n${' '.repeat(32)}${name}` : name)).join('');
  const records = sightings.map(
    ({ pseudorangeM, cn0DbHz }) => `${fixed(pseudorangeM, 14, 3)}  ${fixed(cn0DbHz, 14, 3)}\n`,
  );
  return `${shortDate(gpsSeconds, 11, 7)}  0${fixed(sightings.length, 3, 0)}${list}\n${records.join('')}`;
}

function fortran(value: number, width: number, decimals: number): string {
  return value
    .toExponential(decimals)
    .replace(/e([+-])(\d)$/, 'e$10$2')
    .replace('e', 'D')
    .padStart(width);
}

/** The first row has three numbers, and each later row four. */
function record(name: string, seconds: number, values: readonly number[]): string {
  const fields = values.map((value, i) => {
    const text = fortran(value, 19, 12);
    return i % 4 === 3 ? `\n   ${text}` : text;
  });
  return `${fixed(Number(name.slice(1)), 2, 0)}${shortDate(seconds, 5, 1)}${fields.join('')}\n`;
}

function withinTurn(angleRad: number): number {
  return Math.atan2(Math.sin(angleRad), Math.cos(angleRad));
}

/** `timesS` count from `dayS`, the start of the day in GPS seconds. */
export function gpsNavigation(satellites: readonly GpsSatellite[], dayS: number, timesS: readonly number[]): string {
  const records = timesS.flatMap((timeS, issue) =>
    satellites.map((satellite) => {
      const toeS = (dayS + timeS) % WEEK_S;
      const week = Math.floor((dayS + timeS) / WEEK_S);
      const nodeRad = withinTurn(satellite.nodeRad(timeS) + EARTH_ROTATION_RAD_PER_S * (toeS - timeS));
      const [[cuc, cus], [crc, crs], [cic, cis]] = [satellite.alongRad, satellite.outwardM, satellite.tiltRad];
      return record(satellite.name, dayS + timeS, [
        ...[satellite.clockS(timeS), satellite.clockDriftSPerS, 0],
        ...[issue, crs, satellite.extraMotionRadPerS, withinTurn(satellite.meanAnomalyRad(timeS))],
        ...[cuc, satellite.eccentricity, cus, Math.sqrt(satellite.axisM)],
        ...[toeS, cic, nodeRad, cis],
        ...[satellite.inclinationRad(timeS), crc, satellite.perigeeRad, satellite.nodeRateRadPerS],
        ...[satellite.inclinationRateRadPerS, 1, week, 0],
        ...[2.8, 0, satellite.groupDelayS, issue],
        ...[toeS - 7200, 4],
      ]);
    }),
  );
  const ionosphere = (values: readonly number[], label: string): string =>
    headerLine(`  ${values.map((value) => fortran(value, 12, 4)).join('')}`, label);
  return header('N: GPS NAV DATA', [ionosphere(ALPHA, 'ION ALPHA'), ionosphere(BETA, 'ION BETA')]) + records.join('');
}

/** `timesS` are in UTC, and count from the start of the day. */
export function glonassNavigation(
  satellites: readonly GlonassSatellite[],
  dayS: number,
  timesS: readonly number[],
): string {
  const leapS = utcToGpsSeconds(dayS) - dayS;
  const records = timesS.flatMap((timeS) =>
    satellites.map((satellite) => {
      const vectors = [...satellite.earthFixedAt(timeS + leapS), satellite.lunisolarMPerS2];
      const rows = [0, satellite.channel, 0].flatMap((last, axis) => [...vectors.map((m) => m[axis] / 1000), last]);
      const clock = [satellite.signalClockS(timeS + leapS), satellite.clockDriftSPerS];
      return record(satellite.name, dayS + timeS, [...clock, timeS % 86_400, ...rows]);
    }),
  );
  return header('G: GLONASS NAV DATA', [headerLine(fixed(leapS, 6, 0), 'LEAP SECONDS')]) + records.join('');
}
