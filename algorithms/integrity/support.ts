// The assumed errors of a dual-frequency airborne receiver's ranges, and the assumed chances of faults.

import type { SystemSupport } from './levels.js';

/** What each support value may be. */
export const SUPPORT_RANGES = {
  sigmaUraM: [0, 1000],
  sigmaUreM: [0, 1000],
  biasM: [0, 1000],
  pSatellite: [0, 0.5],
  pSystem: [0, 0.5],
} as const satisfies Record<Exclude<keyof SystemSupport, 'system'>, readonly [number, number]>;

const OTHER_NAMES = { G: 'GPS', R: 'GLONASS GLO', E: 'GALILEO GAL', C: 'BEIDOU BDS', J: 'QZSS QZS', I: 'NAVIC IRNSS' };
const LETTERS: ReadonlyMap<string, string> = new Map(
  Object.entries(OTHER_NAMES).flatMap(([letter, names]) => names.split(' ').map((name) => [name, letter])),
);

/** One spelling for each system: RINEX's letter, or else its name in capitals. Orbit files and tables write GPS for G. */
export function systemKey(name: string): string {
  return LETTERS.get(name.toUpperCase()) ?? name.toUpperCase();
}

export function rowFor(support: readonly SystemSupport[], system: string): SystemSupport | undefined {
  const key = systemKey(system);
  return support.find((row) => systemKey(row.system) === key);
}

/** A system's row of `support`, or else the default values, under which only GPS is trusted not to fail as a whole. */
export function supportOf(support: readonly SystemSupport[], system: string): SystemSupport {
  const pSystem = systemKey(system) === 'G' ? 1e-8 : 1e-4;
  const defaults = { system, sigmaUraM: 1, sigmaUreM: 2 / 3, biasM: 0.75, pSatellite: 1e-5, pSystem };
  return { ...(rowFor(support, system) ?? defaults), system };
}

const L1_SQUARED = 1575.42 ** 2;
const L5_SQUARED = 1176.45 ** 2;
/** By how much the ionosphere-free combination of L1 and L5 raises the variance of noise and multipath. */
const COMBINATION_GAIN = (L1_SQUARED ** 2 + L5_SQUARED ** 2) / (L1_SQUARED - L5_SQUARED) ** 2;

/** The variance that the troposphere, multipath and the receiver's noise add to a range. */
export function localVarianceM2(elevationDeg: number): number {
  const troposphereM2 = (0.12 * 1.001) ** 2 / (0.002001 + Math.sin((elevationDeg * Math.PI) / 180) ** 2);
  const multipathM = 0.13 + 0.53 * Math.exp(-elevationDeg / 10);
  const noiseM = 0.15 + 0.43 * Math.exp(-elevationDeg / 6.9);
  return troposphereM2 + COMBINATION_GAIN * (multipathM ** 2 + noiseM ** 2);
}
