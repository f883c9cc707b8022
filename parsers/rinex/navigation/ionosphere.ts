import type { Place } from '../../errors.js';
import type { System } from '../../gnss/satellites.js';
import type { HeaderLine } from '../header.js';
import { looseNumbers } from './number.js';

/** The eight coefficients of Klobuchar's model, in seconds and semicircles, as one system broadcast them. */
export interface KlobucharSet {
  /** G, C, J or I. BeiDou's coefficients are for its own variant of the model; QZSS's and NavIC's are regional. */
  readonly system: System;
  readonly alpha: readonly number[];
  readonly beta: readonly number[];
  /** When it was sent. A header's set has no time. */
  readonly gpsSeconds: number | undefined;
  /** Of a header's set: the median time of its file's records, if there are any, which tells one day's from another's. */
  readonly fileMiddleS?: number;
}

/** A set as written, which may be damaged. */
export interface WrittenSet extends KlobucharSet {
  readonly place: Place;
}

/** Twice what eight bits hold at the scales of IS-GPS-200N, table 20-X (cited from memory). */
const LARGEST_ALPHA: readonly number[] = [2 ** -22, 2 ** -19, 2 ** -16, 2 ** -16];
const LARGEST_BETA: readonly number[] = [2 ** 19, 2 ** 22, 2 ** 24, 2 ** 24];

export function isPossibleSet({ alpha, beta }: KlobucharSet): boolean {
  return LARGEST_ALPHA.every((largest, i) => Math.abs(alpha[i]) <= largest && Math.abs(beta[i]) <= LARGEST_BETA[i]);
}

/** Writers that have received no coefficients write zeros or blanks. */
export function isEmptySet({ alpha }: KlobucharSet): boolean {
  return alpha.every((value) => !value);
}

/** The ION records of RINEX 4 that hold this model (table A35), by system and message. */
const KLOBUCHAR_MESSAGES: readonly string[] = ['G LNAV', 'G CNVX', 'J LNAV', 'J CNVX', 'C D1D2', 'I LNAV'];

/** QZSS also sends a set for Japan alone, which is passed over. */
export function holdsKlobuchar(letter: string, message: string, subtype: string): boolean {
  return KLOBUCHAR_MESSAGES.includes(`${letter} ${message}`) && subtype !== 'JAPN';
}

const HEADER_SYSTEMS: Readonly<Record<string, System>> = { GPS: 'G', QZS: 'J', BDS: 'C', IRN: 'I' };
const PLAIN_NUMBER = /^[-+]?\d*[.,]?\d+$/;

function coefficientsOf(text: string): number[] {
  const numbers = looseNumbers(text).map(({ value }) => value);
  if (numbers.length >= 4) return numbers.slice(0, 4);
  // Some writers leave the exponent out where a number fits without one.
  const words = text.split(/\s+/).filter((word) => word !== '');
  return words
    .slice(0, 4)
    .map((word) =>
      PLAIN_NUMBER.test(word) ? Number(word.replace(',', '.')) : (looseNumbers(word)[0]?.value ?? Infinity),
    );
}

/** A line's system, and whether it holds `A`lpha or `B`eta. RINEX 2 has one system a file. */
function kindOf({ label, content }: HeaderLine, fileSystem: string): [System | undefined, string] {
  if (label === 'IONOSPHERIC CORR') return [HEADER_SYSTEMS[content.slice(0, 3)], content.charAt(3)];
  if (label !== 'ION ALPHA' && label !== 'ION BETA') return [undefined, ''];
  return [Object.values(HEADER_SYSTEMS).find((system) => system === fileSystem) ?? 'G', label.charAt(4)];
}

/** The sets in a header, each once. A system's nth line of alphas goes with its nth line of betas. */
export function headerSets(lines: readonly HeaderLine[], fileSystem: string): WrittenSet[] {
  const halves = lines.flatMap((line) => {
    const [system, half] = kindOf(line, fileSystem);
    if (!system) return [];
    const values = coefficientsOf(line.content.slice(line.label === 'IONOSPHERIC CORR' ? 4 : 0));
    return { system, half, values, place: line.place };
  });
  const sets = new Map<string, WrittenSet>();
  for (const system of Object.values(HEADER_SYSTEMS)) {
    const [alphas, betas] = ['A', 'B'].map((half) => halves.filter((it) => it.system === system && it.half === half));
    for (const [i, { values: alpha, place }] of alphas.entries()) {
      const beta = betas[i]?.values ?? [];
      sets.set(`${system} ${alpha} ${beta}`, { system, alpha, beta, gpsSeconds: undefined, place });
    }
  }
  return [...sets.values()];
}
