// A satellite that a table gives in two columns: its system, and its number.

import type { System } from '../gnss/satellites.js';
import { cellNumber } from './cell-number.js';

const SYSTEM_WORDS: Readonly<Record<System | 'S', RegExp>> = {
  G: /^(g|gp|gps|navstar)$/i,
  R: /^(r|gl|glo|gln|glonass)$/i,
  E: /^(e|ga|gal|galileo)$/i,
  C: /^(c|gb|bd|bds|bei|beidou|compass)$/i,
  J: /^(j|gq|qz|qzs|qzss)$/i,
  I: /^(i|gi|irn|irnss|navic)$/i,
  S: /^(s|sbs|sbas)$/i,
};

/** By Android's `ConstellationType` and by u-blox's `gnssId`. */
const ANDROID_CODES = ' GSRJCEI';
const UBLOX_CODES = 'GSEC JRI';

/** Where one series numbers all systems, as NMEA's and u-blox's do: each system's first number in it, less one. */
const NUMBER_OFFSETS: Readonly<Record<string, readonly number[]>> = {
  R: [64],
  E: [300, 210],
  C: [400, 200],
  J: [192],
  S: [100],
};

function letterOf(system: string, heading: string): string | undefined {
  if (!/^\d$/.test(system)) return Object.entries(SYSTEM_WORDS).find(([, words]) => words.test(system))?.[0];
  const codes = /constellation.?type/i.test(heading) ? ANDROID_CODES : /gnss.?id/i.test(heading) ? UBLOX_CODES : '';
  return codes[Number(system)]?.trim() || undefined;
}

/** `GPS` and `5` are `G05`, and `Starlink` and `44714` are `STARLINK#44714`. A name that is no bare number stays. */
export function nameInSystem(satellite: string, system: string, systemHeading: string): string {
  const number = cellNumber(satellite);
  if (!Number.isInteger(number) || number < 0) return satellite;
  const letter = letterOf(system, systemHeading);
  if (!letter) return /^[a-z][a-z\d]*$/i.test(system) ? `${system.toUpperCase()}#${number}` : satellite;
  const offset = NUMBER_OFFSETS[letter]?.find((first) => number > first) ?? 0;
  return letter + String(number - offset).padStart(2, '0');
}
