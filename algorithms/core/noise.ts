import { SYSTEM_LETTERS } from './sky.js';

export const NOISE_MODELS = ['standard', 'elevation', 'equal'] as const;

export type NoiseModel = (typeof NOISE_MODELS)[number];

/** What each system's broadcast orbits and clocks add to a range. */
const SIGNAL_IN_SPACE_M: Readonly<Record<string, number>> = { G: 0.6, R: 2, E: 0.3, C: 0.8, J: 0.8, I: 2 };
const FLOOR_M2: Float64Array = Float64Array.from(SYSTEM_LETTERS, (system) => SIGNAL_IN_SPACE_M[system] ** 2 + 0.3 ** 2);
/** The sine of 1°. Lower satellites count as that high, so that every variance is finite. */
const LOWEST_SIN_ELEVATION = 0.017452406;

/** The C/N0 that is assumed where none is measured: a model, not a measurement. */
export function modelledCn0DbHz(sinElevation: number): number {
  return 36 + 15 * sinElevation;
}

/**
 * A pseudorange's modelled standard deviation. `systemIndex` is -1 for an unknown system, which counts as GPS.
 * `cn0DbHz` is NaN where there is none, or only RINEX's coarse digit.
 */
export function sigmaM(model: NoiseModel, systemIndex: number, sinElevation: number, cn0DbHz: number): number {
  if (model === 'equal') return 1;
  const sin = Math.max(sinElevation, LOWEST_SIN_ELEVATION);
  if (model === 'elevation') return 0.3 * Math.sqrt(1 + 1 / (sin * sin));
  const strengthDbHz = Number.isNaN(cn0DbHz) ? modelledCn0DbHz(sin) : cn0DbHz;
  const trackingM2 = Math.exp((42 - strengthDbHz) * (Math.LN10 / 5));
  return Math.sqrt(FLOOR_M2[Math.max(0, systemIndex)] + (0.25 * 0.25) / (sin * sin) + trackingM2);
}
