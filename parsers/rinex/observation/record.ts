/** One satellite's values at one epoch, however the file writes them. */
export interface SatelliteRecord {
  /** The value as written, 0 if blank (RINEX means the same by both), or NaN if it is no number. */
  value(column: number): number;
  /** The loss-of-lock digit, 0 if blank. */
  lockDigit(column: number): number;
  /** The signal-strength digit, 0 if blank. */
  strengthDigit(column: number): number;
}

const LEAST_RANGE_M = 10_000;
const EIGHT_NINES_M = 99_999_999;

/** False for a blank, and for what writers put for "none": a number near zero, or all nines. */
export function isMeasured(rangeM: number): boolean {
  const sizeM = Math.abs(rangeM);
  return sizeM >= LEAST_RANGE_M && (sizeM < EIGHT_NINES_M || !/^9+$/.test(String(Math.floor(sizeM))));
}
