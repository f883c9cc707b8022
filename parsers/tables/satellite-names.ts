import { satelliteFromText } from '../gnss/satellites.js';

/** `g5` and `G 5` are `G05`. Any other name stays as it is written, with `_` for its blanks. */
export function standardName(text: string): string {
  const [, letter, digits] = /^([GRECJI]) ?(\d\d?)$/i.exec(text) ?? [];
  return letter ? letter.toUpperCase() + digits.padStart(2, '0') : text.replace(/\s+/g, '_');
}

/** The usual id of a standard name such as `G05`, or a negative number. */
export function knownSatellite(name: string): number {
  return /^[A-Z]\d\d$/.test(name) ? satelliteFromText(name) : -1;
}

/** Whether a name can stand in a list in a CSV cell, and never be taken for a formula or markup. */
export function isSafeName(name: string): boolean {
  return /^[A-Za-z\d][\w.\-/#()]*$/.test(name);
}

/** A name's system, in capitals: the letters that it starts with, as `L` for `L0412`, or the word in `O3B#39188`. */
export function lettersOf(name: string): string {
  return (/^[A-Za-z\d]*[A-Za-z](?=#\d+$)|^[A-Za-z]*/.exec(name)?.[0] ?? '').toUpperCase();
}
