// A receiver delays each band of each system by its own amount, the inter-system bias. To it, an ionosphere-free pair
// of bands is one more band, which is named here by the second of the two.

import { SYSTEMS, type System, systemIndexOf } from '../../parsers/gnss/satellites.js';
import { bandOf, NO_SIGNAL } from '../../parsers/gnss/signals.js';
import type { ObservationBlock } from '../observations/table.js';

const FIRST_PAIR = 10;
const BANDS: number = 2 * FIRST_PAIR;
export const SYSTEM_BAND_COUNT: number = SYSTEMS.length * BANDS;

export function systemBandOf(satellite: number, signal: number, secondSignal: number = NO_SIGNAL): number {
  const band = secondSignal === NO_SIGNAL ? bandOf(signal) : FIRST_PAIR + bandOf(secondSignal);
  return systemIndexOf(satellite) * BANDS + band;
}

/** `NO_SIGNAL` for a range of one frequency. */
export function secondSignalOf({ levelling }: ObservationBlock, row: number): number {
  return levelling === undefined ? NO_SIGNAL : levelling.secondSignal[row];
}

export function bandOfRow(block: ObservationBlock, row: number): number {
  return systemBandOf(block.satellites[row], block.signal[row], secondSignalOf(block, row));
}

export function isPair(systemBand: number): boolean {
  return systemBand % BANDS >= FIRST_PAIR;
}

export function systemOfBand(systemBand: number): System {
  return SYSTEMS[Math.floor(systemBand / BANDS)];
}
