// What a record says of its satellite's health: RINEX 4.02, tables A9 to A30, and the ICDs that they quote.

import type { System } from '../../gnss/satellites.js';
import type { RecordLayout } from './layouts.js';

/** A field that is stored bitwise (section 6.10). One that is blank, or outside its width, has no bit set. */
export function bitsOf(value: number, width: number): number {
  return value >= 0 && value < 1 << width ? Math.round(value) : 0;
}

const CNAV_L1_BIT = 0b100;
const CNAV_ALERT_BIT = 0b100;
// QZSS's six bits: L1 as a whole, L1C/A, L2C, L5, L1C, L1C/B.
const QZSS_FAULT_BITS = 0b101110;
const QZSS_BOTH_L1_CODES = 0b010001;
/** BeiDou's data and signal integrity flags, of one or two signals. Each third bit concerns monitoring only. */
const BEIDOU_INTEGRITY_BITS = 0b110110;
/** How writers give accuracy index 15, "use at own risk". Merged files have 9999.9 where it is merely unknown. */
const NO_PREDICTION_M: readonly number[] = [8192, 32_767, 32_768];
/** Galileo's "no accuracy prediction available" is written as −1, or left as its index. */
const GALILEO_NAPA_INDEX = 255;

function isMainFieldHealthy(system: System, message: string, health: number): boolean {
  // CNAV has a bit a band, and older satellites mark L5 unhealthy for good.
  if (message === 'CNAV') return (health & CNAV_L1_BIT) === 0;
  // A QZSS satellite sends L1C/A or L1C/B, never both, and marks the other unhealthy.
  if (system === 'J' && message === 'LNAV') {
    return (health & QZSS_FAULT_BITS) === 0 && (health & QZSS_BOTH_L1_CODES) !== QZSS_BOTH_L1_CODES;
  }
  return health === 0;
}

function lacksAccuracy(system: System, accuracyM: number, uraIndex: number): boolean {
  if (system === 'E') return accuracyM < 0 || accuracyM === GALILEO_NAPA_INDEX;
  return NO_PREDICTION_M.includes(accuracyM) || uraIndex === 15 || uraIndex === -16;
}

export function isKeplerHealthy(system: System, message: string, fields: Float64Array, { at }: RecordLayout): boolean {
  return (
    isMainFieldHealthy(system, message, fields[at.health]) &&
    !lacksAccuracy(system, fields[at.accuracyM], fields[at.uraIndex]) &&
    (bitsOf(fields[at.flags], 3) & CNAV_ALERT_BIT) === 0 &&
    (bitsOf(fields[at.integrity], 6) & BEIDOU_INTEGRITY_BITS) === 0
  );
}

const GLONASS_LN_BIT = 0b100;
const GLONASS_ALMANAC_BITS = 0b011;
const GLONASS_ALMANAC_UNHEALTHY = 0b010;
const GLONASS_TYPE_BITS = 0b110000000;

/** Table A15's health flags. The first generation of satellites does not send ln. */
export function isGlonassFlagged(fields: Float64Array, { at }: RecordLayout): boolean {
  const flags = bitsOf(fields[at.healthFlags], 3);
  const status = fields[at.status];
  const isFirstGeneration = status >= 0 && status < 512 && (status & GLONASS_TYPE_BITS) === 0;
  return (
    (flags & GLONASS_ALMANAC_BITS) === GLONASS_ALMANAC_UNHEALTHY ||
    ((flags & GLONASS_LN_BIT) !== 0 && !isFirstGeneration)
  );
}
