// Checks of single values. Each throws a TypedValueError that says what to give; its caller names the option.

import { MAX_SATELLITES } from '../../algorithms/core/sky.js';
import { type Site, toSite } from '../../parsers/gnss/coordinates.js';
import { SYSTEM_NAMES, SYSTEMS, type System } from '../../parsers/gnss/satellites.js';
import { DAY_S } from '../../parsers/gnss/time.js';
import type { Source } from '../../parsers/io/source.js';
import { isSafeName, standardName } from '../../parsers/tables/satellite-names.js';
import { type Block, parseBlock } from '../../parsers/typed/block.js';
import { parseMoment } from '../../parsers/typed/moment.js';
import { parseDecimal } from '../../parsers/typed/numbers.js';
import { parsePlace } from '../../parsers/typed/place.js';
import { plainSpelling, TypedValueError } from '../../parsers/typed/value.js';
import { parseWalker, type WalkerShell } from '../../parsers/typed/walker.js';
import type { TimeBound } from '../observations/window.js';

export const SMALLEST_SUBSET = 4;

export function want(what: string): never {
  throw new TypedValueError(`Give ${what}.`);
}

export function between(lowest: number, highest: number, unit: string): (value: number) => number {
  return (value) =>
    typeof value === 'number' && value >= lowest && value <= highest
      ? value
      : want(`${unit} from ${lowest} to ${highest}`);
}

export function oneOf<Word extends string>(words: readonly Word[]): (value: Word) => Word {
  const wanted = `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
  return (value) => words.find((word) => word === String(value).toLowerCase()) ?? want(wanted);
}

export function checkSwitch(value: boolean): boolean {
  return typeof value === 'boolean' || value === 0 || value === 1 ? Boolean(value) : want('true or false');
}

export function checkText(value: string): string {
  return typeof value === 'string' ? value : want('a string');
}

export function listOf<Item>(value: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(value) ? value : [value as Item];
}

export function someOf<Item>(value: Item | readonly Item[]): readonly Item[] {
  return listOf(value).length > 0 ? listOf(value) : want('one or more, or leave it out');
}

/** The words of one or more lists such as `G,R` or `G04 R10`. */
export function wordsOf(value: string | readonly string[]): string[] {
  return listOf(value).flatMap((text) => checkText(text).match(/[^\s,;+]+/g) ?? []);
}

export function checkSource(value: Source): Source {
  const isNamedBytes = typeof value === 'object' && typeof value.name === 'string' && ArrayBuffer.isView(value.bytes);
  return isNamedBytes || (typeof value === 'string' && value !== '') ? value : want("a file's path");
}

const SUBSET_SIZES = `from ${SMALLEST_SUBSET} to ${MAX_SATELLITES}`;

function isSubsetSize(value: unknown): boolean {
  return typeof value === 'number' && Number.isInteger(value) && value >= SMALLEST_SUBSET && value <= MAX_SATELLITES;
}

export function checkSubset(value: number | 'auto'): number | 'auto' {
  return value === 'auto' || isSubsetSize(value) ? value : want(`a whole number ${SUBSET_SIZES}, or auto`);
}

export function parseSubset(text: string): number | 'auto' {
  if (text.toLowerCase() === 'auto') return 'auto';
  if (/^\d+( ?(-|\.\.|:|,) ?\d+)+$/.test(plainSpelling(text))) want('one size, or use `gnss-select sweep` for several');
  return /^-?[\d.]+$/.test(text) ? parseDecimal(text) : want('a whole number, 4 or more, or auto');
}

/** Sizes, and texts such as `4-12,16`; each once, ascending. */
export function checkSubsets(value: number | string | readonly (number | string)[]): number[] {
  const refuse = (): never => want(`sizes ${SUBSET_SIZES}, as a range or list such as 4-12 or 4,6,8`);
  const sizes = listOf(value).flatMap((item) =>
    wordsOf(plainSpelling(String(item)).replace(/ ?(-|\.\.|:) ?/g, '-')).flatMap((word) => {
      const [first, last = first] = /^\d+(-\d+)?$/.test(word) ? word.split('-').map(Number) : refuse();
      if (!isSubsetSize(first) || !isSubsetSize(last) || last < first) refuse();
      return Array.from({ length: last - first + 1 }, (_, step) => first + step);
    }),
  );
  return sizes.length > 0 ? [...new Set(sizes)].sort((a, b) => a - b) : refuse();
}

const SYSTEM_WORDS: ReadonlyMap<string, System> = new Map([
  ...SYSTEMS.map((system): [string, System] => [SYSTEM_NAMES[system].toUpperCase(), system]),
  ...(Object.entries({ GLO: 'R', GAL: 'E', BDS: 'C', QZS: 'J', IRNSS: 'I' }) as [string, System][]),
]);

export const KNOWN_SYSTEMS: string = SYSTEMS.map((system) => `${system} (${SYSTEM_NAMES[system]})`).join(', ');

/** The known systems' letters in their order, then any other words, to which a sky table, elements or a shell may give a meaning. */
export function checkSystems(value: string | readonly string[]): string[] {
  const groups = wordsOf(value)
    .map((word) => word.toUpperCase())
    .flatMap((word) => SYSTEM_WORDS.get(word) ?? (/^[GRECJI]+$/.test(word) ? [...word] : word));
  if (groups.length === 0 || groups.some((group) => !/^[A-Z\d]*[A-Z]$/.test(group))) want(`some of ${KNOWN_SYSTEMS}`);
  return [...new Set([...SYSTEMS.filter((system) => groups.includes(system)), ...groups.sort()])];
}

/**
 * Which of a sky's groups some checked systems stand for, and the words that stand for none. `GL` is two groups unless
 * one has that name, and a table's group `GPS` answers to the `G` that its name was checked into.
 */
export function groupsNamed(
  words: readonly string[],
  groups: readonly string[],
): { found: string[]; unknown: string[] } {
  const asked = words.flatMap((word) => (groups.includes(word) ? word : [...word]));
  const strangers = asked.filter((word) => !groups.includes(word));
  const spelled = groups.filter((group) => {
    const letters = group === '' ? [] : checkSystems(group);
    return letters.every((letter) => asked.includes(letter)) && letters.some((letter) => strangers.includes(letter));
  });
  return {
    found: groups.filter((group) => asked.includes(group) || spelled.includes(group)),
    unknown: strangers.filter((word) => !spelled.some((group) => checkSystems(group).includes(word))),
  };
}

/** Standard names, each once, in tie order. */
export function checkSatellites(value: string | readonly string[]): string[] {
  const names = wordsOf(value).map((word) => standardName(word).toUpperCase());
  if (!names.every(isSafeName)) want('satellites such as G04,R10');
  const rank = (name: string): string => `${`${SYSTEMS.join('')}${name[0]}`.indexOf(name[0])}${name}`;
  return [...new Set(names)].sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
}

/** Degrees and metres on WGS 84, or text in any spelling that `--site` takes. */
export type GivenPlace =
  { readonly latitudeDeg: number; readonly longitudeDeg: number; readonly heightM?: number } | string;

export interface CheckedPlace {
  readonly site: Site;
  readonly hasHeight: boolean;
}

export function checkPlace(value: GivenPlace): CheckedPlace {
  const typed = typeof value === 'string' ? parsePlace(value) : { site: value };
  const { latitudeDeg, longitudeDeg, heightM } = 'site' in typed ? typed.site : toSite(typed.ecefM);
  if (latitudeDeg === undefined) want('the keys latitudeDeg, longitudeDeg and heightM');
  between(-90, 90, 'a latitude, and then a longitude. The latitude is in degrees')(latitudeDeg);
  between(-180, 360, 'a longitude in degrees')(longitudeDeg);
  const site = {
    latitudeDeg,
    longitudeDeg: longitudeDeg > 180 ? longitudeDeg - 360 : longitudeDeg,
    heightM: between(-12_000, 3_000_000, 'a height in metres')(heightM ?? 0),
  };
  return { site, hasHeight: heightM !== undefined };
}

export type GivenTruth = { readonly site: Site } | { readonly source: Source };

/** Text is a place if it holds nothing but numbers and the marks and words of coordinates, and else a file's path. */
export function checkTruth(value: GivenPlace | Source): GivenTruth {
  const isPlace =
    typeof value === 'string'
      ? /^(?=.*\d.*[ ,;NS].*\d)([-+\d.,;:°'" ()[\]NSEWdm]|north|south|east|west|deg)+$/i.test(plainSpelling(value))
      : !(typeof value === 'object' && 'bytes' in value);
  if (!isPlace) return { source: checkSource(value as Source) };
  const { site, hasHeight } = checkPlace(value as GivenPlace);
  return hasHeight ? { site } : want('a height above the ellipsoid too: LAT,LON,H, or X,Y,Z in metres');
}

export function checkBlocks(value: string | Block | readonly (string | Block)[]): Block[] {
  return listOf(value).map((block) =>
    parseBlock(typeof block === 'string' ? block : `${block?.fromDeg}-${block?.toDeg}:${block?.elevationDeg}`),
  );
}

export function checkShells(value: string | readonly string[]): WalkerShell[] {
  const shells = someOf(value).map((text) => parseWalker(checkText(text)));
  const taken = shells.find(({ system }) => checkSystems(system)[0] !== system);
  return taken ? want(`the shell another name than ${taken.system}, which stands for GNSS satellites`) : shells;
}

export function checkStart(text: string): TimeBound {
  return { text, ...parseMoment(checkText(text)) };
}

/** As the end of a span, 00:00 is the end of the day. */
export function checkEnd(text: string): TimeBound {
  const bound = checkStart(text);
  return bound.isClockTime && bound.seconds === 0 ? { ...bound, seconds: DAY_S } : bound;
}

export function parseUtcOffsetS(text: string): number {
  const plain = plainSpelling(String(text)).replace(/^(UTC|GMT) ?(?=[+-])/i, '');
  const [, sign, hours, minutes = '0'] = /^([+-]?)(\d\d?)(?::?([0-5]\d))?$/.exec(plain.replace(/^Z$/i, '0')) ?? [];
  const offsetS = Number(hours) * 3600 + Number(minutes) * 60;
  if (!(offsetS <= 14 * 3600)) want('hours and minutes from UTC, such as +05:30 or -03:00');
  return sign === '-' ? 0 - offsetS : offsetS;
}
