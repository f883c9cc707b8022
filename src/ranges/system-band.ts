// A receiver delays each band of each system by its own amount, the inter-system bias.

import { SYSTEMS, type System, systemIndexOf } from '../../parsers/gnss/satellites.js';
import { bandOf } from '../../parsers/gnss/signals.js';

const BANDS = 10;
export const SYSTEM_BAND_COUNT: number = SYSTEMS.length * BANDS;

export function systemBandOf(satellite: number, signal: number): number {
  return systemIndexOf(satellite) * BANDS + bandOf(signal);
}

export function systemOfBand(systemBand: number): System {
  return SYSTEMS[Math.floor(systemBand / BANDS)];
}
