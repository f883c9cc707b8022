// Made-up navigation records, written by the names of their fields, with every term of a realistic size.
import { satelliteFromText } from '../../parsers/gnss/satellites.js';
import { calendarSeconds } from '../../parsers/gnss/time.js';
import { readInto } from '../../parsers/read.js';
import { Warnings } from '../../parsers/warnings.js';
import { BroadcastOrbits } from '../../src/orbits/broadcast/source.js';
import { navHeader, navRecord, sourceOf } from './rinex.js';

/** The records' day, 2021-01-01, which is 432,000 s into its week. */
export const FRIDAY_S = calendarSeconds(2021, 1, 1);
export const HOUR_S = 3600;

// The order of fields in RINEX 4.02, tables A9 to A30, written out apart from the parser's own tables.
const ORBIT = 'af0 af1 af2 aDot Crs dn M0 Cuc e Cus sqrtA toe Cic Omega0 Cis i0 Crc omega OmegaDot iDot';
const CNAV = `${ORBIT} dnDot _ _ ura health tgd _ iscCA iscL2C iscL5I iscL5Q`;
const BEIDOU_CNAV = `${ORBIT} dnDot _ _ _ _ _ _`;
const FIELDS = {
  LNAV: `${ORBIT} _ week _ accuracy health tgd _ sent fit`,
  CNAV: `${CNAV} sent week flags`,
  CNV2: `${CNAV} iscL1Cd iscL1Cp _ _ sent week`,
  INAV: `${ORBIT} sources week _ accuracy health bgdA bgdB sent`,
  D1: `${ORBIT} _ week _ accuracy health tgd1 tgd2 sent _`,
  'C CNV1': `${BEIDOU_CNAV} iscB1Cd _ tgdB1C tgdB2a _ health integrity _ sent`,
  'C CNV2': `${BEIDOU_CNAV} _ iscB2ad tgdB1C tgdB2a _ health integrity _ sent`,
  'C CNV3': `${BEIDOU_CNAV} _ health integrity tgdB2b sent`,
  FDMA: 'af0 af1 sent x vx ax health y vy ay k z vz az _',
  'FDMA 5': 'af0 af1 sent x vx ax health y vy ay k z vz az _ status dTau _ healthFlags',
};
const SAME_FIELDS = { FNAV: 'INAV', D2: 'D1' };
const LEGACY = { G: 'LNAV', R: 'FDMA', E: 'INAV', C: 'D1', J: 'LNAV', I: 'LNAV' };

// biome-ignore format: one kind of term a line
const TERMS = {
  af0: 2.5e-4, af1: -7e-12, af2: 3e-18, accuracy: 2, week: 2138,
  sqrtA: 5153.7, e: 0.012, M0: 0.7, omega: -1.9, Omega0: 2.2, i0: 0.96, dn: 4.6e-9, OmegaDot: -8.1e-9, iDot: 3.3e-10,
  Cuc: -4.1e-6, Cus: 8.7e-6, Crc: 230, Crs: -78, Cic: 1.6e-7, Cis: -1.2e-7,
  x: 11_200, y: -7400, z: 21_700, vx: 2.3, vy: 2.09, vz: -0.474, ax: 1.9e-9, ay: -2.8e-9, az: 9e-10, k: -3,
};
const SYSTEM_TERMS = {
  E: { sqrtA: 5440.6, e: 4e-4, sources: 517 },
  C: { sqrtA: 5282.6, e: 9e-4, week: 782 },
  J: { sqrtA: 6493.4, e: 0.075, i0: 0.72 },
  I: { sqrtA: 6493.5, e: 2e-3, i0: 0.5 },
};
export const BEIDOU_GEO = { sqrtA: 6493.4, i0: 0.09, OmegaDot: -2e-9 };

/** The Kepler elements that continue the orbit of hour 0, to metres. */
function movedOn({ sqrtA, M0, dn, Omega0, OmegaDot, i0, iDot }, sinceS) {
  const n = Math.sqrt(3.986005e14) / sqrtA ** 3 + dn;
  return { M0: M0 + n * sinceS, Omega0: Omega0 + OmegaDot * sinceS, i0: i0 + iDot * sinceS };
}

/**
 * A record of `G01`, or of `G01 CNAV` with RINEX 4's heading. `hour` is its time; `along` is added to the mean anomaly,
 * in radians; any other change names a field, and may be text. GLONASS has a fifth line if a change names its fields.
 */
export function record(heading, { hour = 0, along = 0, ...changes } = {}) {
  const [name, message = LEGACY[name[0]]] = heading.split(' ');
  const hasFifthLine = ['status', 'dTau', 'healthFlags'].some((field) => field in changes);
  const fields = hasFifthLine
    ? FIELDS['FDMA 5']
    : (FIELDS[`${name[0]} ${message}`] ?? FIELDS[SAME_FIELDS[message] ?? message]);
  const toe = 432_000 + hour * HOUR_S;
  const terms = { ...TERMS, ...SYSTEM_TERMS[name[0]], toe, sent: toe, ...changes };
  const moved = hour || along ? movedOn({ ...terms, M0: terms.M0 + along }, hour * HOUR_S) : {};
  const values = fields.split(' ').map((field) => moved[field] ?? terms[field] ?? 0);
  const time = new Date(Date.UTC(2021, 0, 1) + hour * HOUR_S * 1000).toISOString().slice(0, 19);
  return (heading === name ? '' : `> EPH ${heading}\n`) + navRecord(name, time, values);
}

export const navFile = (text, extra = '') =>
  navHeader(text.startsWith('>') ? '4.02' : '3.05', 'N: GNSS NAV DATA    M: MIXED', extra) + text;

/** Reads records, or a whole file, and checks them as a run does. */
export async function orbitsOf(text, { extra = '', systems } = {}) {
  const [ephemerides, ionosphere, gathered] = [[], [], new Warnings()];
  const isWhole = typeof text !== 'string' || text.includes('RINEX VERSION');
  const sink = {
    header() {},
    passOver() {},
    epoch() {},
    ephemeris: (ephemeris) => ephemerides.push(ephemeris),
    ionosphere: (set) => ionosphere.push(set),
  };
  await readInto(sourceOf(isWhole ? text : navFile(text, extra)), sink, gathered);
  const source = new BroadcastOrbits(ephemerides, gathered);
  const warnings = (systems ? gathered.limitTo(systems) : gathered).list();
  return {
    source,
    ephemerides,
    ionosphere,
    warnings,
    codes: warnings.map(({ code }) => code),
    notes: gathered.notes(),
    nearest: (name, hour = 0) => source.nearest(satelliteFromText(name), FRIDAY_S + hour * HOUR_S),
    forRange: (name, hour = 0) => source.forRange(satelliteFromText(name), FRIDAY_S + hour * HOUR_S),
  };
}

export function positionOf(orbit, gpsSeconds) {
  const state = new Float64Array(6);
  orbit.stateAt(gpsSeconds, state);
  return [...state.subarray(0, 3)];
}

export const distance = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));
