/**
 * A signal is a band and a tracking attribute as RINEX 3.04 and later name them, such as `1C` or `2I`, packed in one
 * byte. What older versions call otherwise is renamed as it is read.
 */
export const NO_SIGNAL = 0;

const ATTRIBUTES = 27;
const LETTER_A = 65;

/** `attribute` is a capital letter, or empty where the file does not tell. */
export function signalOf(band: number, attribute: string): number {
  const letter = attribute.charCodeAt(0) - LETTER_A + 1;
  return band >= 1 && band <= 9 ? (band - 1) * ATTRIBUTES + (letter >= 1 && letter <= 26 ? letter : 0) + 1 : NO_SIGNAL;
}

/** 1 to 9, or 0 for `NO_SIGNAL`. */
export function bandOf(signal: number): number {
  return Math.ceil(signal / ATTRIBUTES);
}

export function attributeOf(signal: number): string {
  const letter = (signal - 1) % ATTRIBUTES;
  return letter > 0 ? String.fromCharCode(LETTER_A + letter - 1) : '';
}

export function signalName(signal: number): string {
  return signal === NO_SIGNAL ? '' : bandOf(signal) + attributeOf(signal);
}
