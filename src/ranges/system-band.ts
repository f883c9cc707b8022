// A channel is one system's band. A receiver delays each by its own amount.

import { SYSTEMS, type System, systemIndexOf } from '../../parsers/gnss/satellites.js';
import { bandOf } from '../../parsers/gnss/signals.js';

const BANDS = 10;
export const SYSTEM_BAND_COUNT: number = SYSTEMS.length * BANDS;

export function systemBandOf(satellite: number, signal: number): number {
  return systemIndexOf(satellite) * BANDS + bandOf(signal);
}

export function systemOfBand(channel: number): System {
  return SYSTEMS[Math.floor(channel / BANDS)];
}
