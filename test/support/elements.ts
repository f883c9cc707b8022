// Made-up sets of elements, written as TLE and as OMM.

export const ELEMENTS_DAY = '2024-03-05';
const DAY_OF_YEAR = 65;

/** A low satellite, with its epoch at noon of `ELEMENTS_DAY` plus `days`. */
export function elementSet(number, changes = {}) {
  return {
    title: `TESTSAT-${number % 1000}`,
    number,
    days: 0,
    inclination: 53 + (number % 7),
    node: (number * 47) % 360,
    eccentricity: 0.0012,
    perigee: (number * 13) % 360,
    anomaly: (number * 101) % 360,
    motion: 13.1,
    drag: 0.00012,
    ...changes,
  };
}

export const elementSets = (count, changes = {}) =>
  Array.from({ length: count }, (_, at) => elementSet(40_001 + at, changes));

function withChecksum(line) {
  const sum = [...line].reduce((total, mark) => total + (mark === '-' ? 1 : Number.parseInt(mark, 10) || 0), 0);
  return line + (sum % 10);
}

function dragField(drag) {
  const [digits, power] = Math.abs(drag).toExponential(4).split('e');
  const exponent = drag === 0 ? 0 : Number(power) + 1;
  return `${drag < 0 ? '-' : ' '}${digits.replace('.', '')}${exponent < 0 ? '-' : '+'}${Math.abs(exponent)}`;
}

export function tleLines({ title, number, days, inclination, node, eccentricity, perigee, anomaly, motion, drag }) {
  const id =
    number < 100_000
      ? String(number).padStart(5, '0')
      : 'ABCDEFGHJKLMNPQRSTUVWXYZ'[Math.floor(number / 10_000) - 10] + String(number).slice(-4);
  const angle = (degrees) => degrees.toFixed(4).padStart(8);
  const day = (DAY_OF_YEAR + 0.5 + days).toFixed(8).padStart(12, '0');
  return [
    title.padEnd(24),
    withChecksum(`1 ${id}U 24001A   24${day}  .00000100  00000+0 ${dragField(drag)} 0  999`),
    withChecksum(
      `2 ${id} ${angle(inclination)} ${angle(node)} ${eccentricity.toFixed(7).slice(2)} ${angle(perigee)} ${angle(anomaly)} ${motion.toFixed(8).padStart(11)}  123`,
    ),
  ];
}

export const tleText = (sets) => `${sets.flatMap(tleLines).join('\n')}\n`;

export function ommOf(set) {
  return {
    OBJECT_NAME: set.title,
    EPOCH: new Date(Date.parse(`${ELEMENTS_DAY}T12:00Z`) + set.days * 86_400_000).toISOString().replace('Z', '000'),
    MEAN_MOTION: set.motion,
    ECCENTRICITY: set.eccentricity,
    INCLINATION: set.inclination,
    RA_OF_ASC_NODE: set.node,
    ARG_OF_PERICENTER: set.perigee,
    MEAN_ANOMALY: set.anomaly,
    EPHEMERIS_TYPE: 0,
    NORAD_CAT_ID: set.number,
    BSTAR: set.drag,
    MEAN_MOTION_DOT: 1e-6,
  };
}

export const ommJson = (sets) => JSON.stringify(sets.map(ommOf));

export function ommCsv(sets) {
  const rows = sets.map(ommOf);
  return `${[Object.keys(rows[0]), ...rows.map((row) => Object.values(row))].join('\n')}\n`;
}
