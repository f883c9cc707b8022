import { type System, systemOf } from '../../gnss/satellites.js';
import { BEIDOU_LAG_S, placeInWeek, utcToGpsSeconds, WEEK_S } from '../../gnss/time.js';
import { type Ephemeris, type GlonassEphemeris, isModernMessage, type KeplerEphemeris } from './ephemeris.js';

export const FIELDS_PER_ROW = 4;

/** A record's numbers, four a row. Row 0 begins with the epoch in place of a number. */
export interface RawRecord {
  readonly satellite: number;
  /** RINEX 4's message name; empty in older files. */
  readonly message: string;
  /** The epoch, on the system's own time scale. */
  readonly epochSeconds: number;
  readonly rowCount: number;
  readonly fields: Float64Array;
}

interface Layout {
  readonly rowCounts: readonly number[];
  readonly healthRow: number;
}

const LEGACY: Layout = { rowCounts: [8], healthRow: 6 };
// RINEX 3.05 gave GLONASS a fifth row, and not every writer followed.
const GLONASS: Layout = { rowCounts: [4, 5], healthRow: 1 };
const CNAV: Layout = { rowCounts: [9], healthRow: 6 };
const CNAV_2: Layout = { rowCounts: [10], healthRow: 6 };

/** The messages that give an orbit. Each system's first stands for the unnamed records of RINEX 2 and 3. */
const LAYOUTS: Readonly<Record<System, Readonly<Record<string, Layout>>>> = {
  G: { LNAV: LEGACY, CNAV, CNV2: CNAV_2 },
  R: { FDMA: GLONASS },
  E: { INAV: LEGACY, FNAV: LEGACY },
  C: {
    D1: LEGACY,
    D2: LEGACY,
    CNV1: { rowCounts: [10], healthRow: 8 },
    CNV2: { rowCounts: [10], healthRow: 8 },
    CNV3: { rowCounts: [9], healthRow: 7 },
  },
  J: { LNAV: LEGACY, CNAV, CNV2: CNAV_2 },
  I: { LNAV: LEGACY },
};

export function givesOrbit(satellite: number, message: string): boolean {
  return message === '' || Object.hasOwn(LAYOUTS[systemOf(satellite)], message);
}

const FNAV_SOURCE_BIT = 2;

function messageOf({ satellite, message, fields }: RawRecord): string {
  if (message !== '') return message;
  const system = systemOf(satellite);
  const isFnav = system === 'E' && (fields[5 * FIELDS_PER_ROW + 1] & 7) === FNAV_SOURCE_BIT;
  return isFnav ? 'FNAV' : Object.keys(LAYOUTS[system])[0];
}

const CNAV_L1_BIT = 4;
// QZSS's six bits: L1 as a whole, L1C/A, L2C, L5, L1C, L1C/B.
const QZSS_FAULT_BITS = 0b101110;
const QZSS_BOTH_L1_CODES = 0b010001;

function isHealthy(system: System, message: string, health: number): boolean {
  // CNAV has a bit a band, and older satellites mark L5 unhealthy for good.
  if (message === 'CNAV') return (health & CNAV_L1_BIT) === 0;
  // A QZSS satellite sends L1C/A or L1C/B, never both, and marks the other unhealthy.
  if (system === 'J' && message === 'LNAV') {
    return (health & QZSS_FAULT_BITS) === 0 && (health & QZSS_BOTH_L1_CODES) !== QZSS_BOTH_L1_CODES;
  }
  return health === 0;
}

function keplerRecord(record: RawRecord, message: string, healthy: boolean): KeplerEphemeris {
  const { satellite, epochSeconds, fields: f } = record;
  const system = systemOf(satellite);
  const isModern = isModernMessage(message);
  const lagS = system === 'C' ? BEIDOU_LAG_S : 0;
  // CNAV has one time for orbit and clock, and holds its time of prediction where toe would be.
  const toeSecondOfWeek = isModern && system !== 'C' ? epochSeconds % WEEK_S : f[12];
  return {
    model: 'kepler',
    satellite,
    message,
    isHealthy: healthy,
    tocGpsSeconds: epochSeconds + lagS,
    // The week field is written modulo 1024, or for the time of sending, too often to be trusted.
    toeGpsSeconds: placeInWeek(toeSecondOfWeek, epochSeconds) + lagS,
    toeSecondOfWeek,
    clockBiasS: f[1],
    clockDriftSPerS: f[2],
    aDotMPerS: isModern ? f[4] : 0,
    crsM: f[5],
    deltaNRadPerS: f[6],
    m0Rad: f[7],
    cucRad: f[8],
    eccentricity: f[9],
    cusRad: f[10],
    sqrtASqrtM: f[11],
    cicRad: f[13],
    omega0Rad: f[14],
    cisRad: f[15],
    i0Rad: f[16],
    crcM: f[17],
    omegaRad: f[18],
    omegaDotRadPerS: f[19],
    iDotRadPerS: f[20],
    deltaNDotRadPerS2: isModern ? f[21] : 0,
  };
}

const GLONASS_FRAME_S = 900;

function glonassRecord(record: RawRecord, healthy: boolean, statedLeapS: number): GlonassEphemeris {
  const { satellite, epochSeconds, fields: f } = record;
  // The broadcast time is a whole quarter hour of UTC; some writers put it a few seconds off.
  const quarterHourS = Math.round(epochSeconds / GLONASS_FRAME_S) * GLONASS_FRAME_S;
  const utcSeconds = Math.abs(quarterHourS - epochSeconds) <= 30 ? quarterHourS : epochSeconds;
  const toeGpsSeconds = utcToGpsSeconds(utcSeconds, statedLeapS);
  const column = (index: number): number[] => [f[4 + index] * 1000, f[8 + index] * 1000, f[12 + index] * 1000];
  return {
    model: 'glonass',
    satellite,
    message: 'FDMA',
    isHealthy: healthy,
    tocGpsSeconds: toeGpsSeconds,
    toeGpsSeconds,
    clockBiasS: f[1],
    clockDriftSPerS: f[2],
    positionM: column(0),
    velocityMPerS: column(1),
    accelerationMPerS2: column(2),
  };
}

const KEPLER_FIELDS: readonly number[] = [1, 2, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20];
const MODERN_FIELDS: readonly number[] = [...KEPLER_FIELDS, 4, 21];
const GLONASS_FIELDS: readonly number[] = [1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14];

export interface RecordFault {
  readonly model: 'fault';
  readonly row: number;
  readonly cause: string;
}

/** The ephemeris in a record, or why it has none. Fields that no orbit needs may hold anything. */
export function decodeRecord(record: RawRecord, statedLeapS: number): Ephemeris | RecordFault {
  const system = systemOf(record.satellite);
  const message = messageOf(record);
  const { rowCounts, healthRow } = LAYOUTS[system][message];
  if (!rowCounts.includes(record.rowCount)) {
    return { model: 'fault', row: 0, cause: `it has ${record.rowCount} lines in place of ${rowCounts.join(' or ')}` };
  }
  const healthField = healthRow * FIELDS_PER_ROW + (system === 'R' ? 3 : 1);
  const needed = system === 'R' ? GLONASS_FIELDS : isModernMessage(message) ? MODERN_FIELDS : KEPLER_FIELDS;
  const isMissing = (field: number): boolean => Number.isNaN(record.fields[field]);
  const missing = isMissing(healthField) ? healthField : needed.find(isMissing);
  if (missing !== undefined) {
    const cause = `field ${(missing % FIELDS_PER_ROW) + 1} of this line is no number`;
    return { model: 'fault', row: Math.floor(missing / FIELDS_PER_ROW), cause };
  }
  const health = record.fields[healthField];
  // Such a value is neither healthy nor unhealthy, so the records around it decide.
  if (system === 'R' && !(health >= 0 && health <= 7)) {
    return { model: 'fault', row: healthRow, cause: `its health is ${health}, and GLONASS broadcasts three bits` };
  }
  const healthy = isHealthy(system, message, health);
  return system === 'R' ? glonassRecord(record, healthy, statedLeapS) : keplerRecord(record, message, healthy);
}
