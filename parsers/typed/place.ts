import type { EcefM } from '../gnss/coordinates.js';
import { PLAIN_NUMBER } from './numbers.js';
import { plainSpelling, TypedValueError } from './value.js';

/** Ranges of latitude, longitude and height are the caller's to check. */
export type TypedPlace =
  | { readonly site: { readonly latitudeDeg: number; readonly longitudeDeg: number; readonly heightM?: number } }
  | { readonly ecefM: EcefM };

const WANTED =
  "Give LAT,LON[,H] in degrees and metres, such as -33.87,151.21,40 or 17°24'N 78°30'E, or X,Y,Z in metres.";

/** One coordinate: its degrees, minutes and seconds as far as they are given, or metres. */
interface Coordinate {
  readonly parts: string[];
  hemisphere?: string;
  unit?: '°' | 'M';
}

const TOKEN = / ?(?:([+-]? ?(?:\d+(?:\.\d*)?|\.\d+)) ?([°'"M]?)|([NSEW])|[,;/])/gy;
const MARKS = ['°', "'", '"'];

function refuse(why: string = ''): never {
  throw new TypedValueError(`${why} ${WANTED}`.trim());
}

/** Capitals, with `17:24:30` and `17d24m30s` as `17°24'30"`. */
function withMarks(text: string): string {
  return text
    .replace(/(\d) ?d ?([\d.,]+) ?m(?: ?([\d.,]*\d) ?s)?/g, (_, d, m, s) => `${d}°${m}'${s ? `${s}"` : ''}`)
    .replace(/(\d):(\d+(?:\.\d+)?)(?::(\d+(?:\.\d+)?))?/g, (_, d, m, s) => `${d}°${m}'${s ? `${s}"` : ''}`)
    .toUpperCase()
    .replace(/(NORTH|SOUTH|EAST|WEST)/g, (word) => word[0])
    .replace(/DEG(REES?)?/g, '°');
}

function splitCoordinates(text: string): Coordinate[] {
  const tokens = [...text.matchAll(TOKEN)];
  if (tokens.map(([token]) => token).join('') !== text) refuse();
  const isLetterFirst = /^[NSEW]/.test(text);
  const hasLetters = /[NSEW]/.test(text);
  const found: Coordinate[] = [];
  let open: Coordinate | undefined;
  const begin = (): Coordinate => found[found.push({ parts: [] }) - 1];
  // Whether a number with no mark is the minutes or seconds of the open coordinate, rather than the next one.
  const continues = ({ parts, unit }: Coordinate): boolean => {
    if (parts.length === 3 || parts[parts.length - 1].includes('.') || found.length > 2) return false;
    if (hasLetters && !isLetterFirst) return true;
    return found.length === 1 ? hasLetters || unit === '°' : parts.length < found[0].parts.length;
  };
  for (const [, digits, mark, letter] of tokens) {
    if (letter) {
      if (isLetterFirst) open = begin();
      (open ?? refuse()).hemisphere = letter;
      if (!isLetterFirst) open = undefined;
    } else if (digits) {
      const isSigned = /^[+-]/.test(digits);
      if (mark === "'" || mark === '"') {
        if (isSigned || open?.parts.length !== MARKS.indexOf(mark)) refuse();
      } else if (!open || (open.parts.length > 0 && (mark || isSigned || !continues(open)))) open = begin();
      open.parts.push(digits.replace(' ', ''));
      if (mark) open.unit = mark === 'M' ? 'M' : '°';
    } else open = undefined;
  }
  return found;
}

function numberOf({ parts, hemisphere }: Coordinate): number {
  if (parts.length === 0 || parts.slice(0, -1).some((part) => part.includes('.'))) refuse();
  const [degrees, minutes = 0, seconds = 0] = parts.map((part) => Math.abs(Number(part)));
  if (minutes >= 60 || seconds >= 60) refuse('Minutes and seconds of arc are under 60.');
  const hasMinus = parts[0].startsWith('-');
  if (hasMinus && hemisphere) refuse(`A minus sign with ${hemisphere} may mean either side: keep one of them.`);
  return (hasMinus || hemisphere === 'S' || hemisphere === 'W' ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

const LEAST_RADIUS_M = 6_300_000;

function fromNumbers(values: readonly number[]): TypedPlace {
  const [first, second, third] = values;
  if (values.length === 3 && Math.hypot(...values) >= LEAST_RADIUS_M) return { ecefM: [first, second, third] };
  if (values.length === 3 && Math.max(Math.abs(first), Math.abs(second)) > 1000) {
    refuse('These are too large for degrees, and as X,Y,Z in metres they lie deep inside the Earth.');
  }
  return { site: { latitudeDeg: first, longitudeDeg: second, ...(third === undefined ? {} : { heightM: third }) } };
}

function fromCoordinates(text: string): TypedPlace {
  const found = splitCoordinates(text);
  if (found.length > 3 && !/[NSEW°]/.test(text)) {
    refuse(
      `With ${found.length} numbers, it is not clear where the latitude ends: add N and E, or use decimal points.`,
    );
  }
  if (found.length < 2 || found.length > 3) refuse();
  const [first, second, height] = found;
  if (height && (height.hemisphere || height.unit === '°' || height.parts.length > 1)) refuse();
  const values = found.map(numberOf);
  const isAngle = first.hemisphere || second.hemisphere || first.unit === '°' || second.unit === '°';
  if (first.unit === 'M' || second.unit === 'M') {
    const place = fromNumbers(values);
    return 'ecefM' in place && !isAngle ? place : refuse();
  }
  if (!isAngle) return fromNumbers(values);
  const axes = [first, second].map(({ hemisphere }) => hemisphere && ('NS'.includes(hemisphere) ? 'lat' : 'lon'));
  if (axes[0] && axes[0] === axes[1]) refuse('One coordinate needs N or S, and the other E or W.');
  const [latitudeDeg, longitudeDeg] = axes[0] === 'lon' || axes[1] === 'lat' ? [values[1], values[0]] : values;
  return { site: { latitudeDeg, longitudeDeg, ...(height ? { heightM: values[2] } : {}) } };
}

function attempt(text: string): TypedPlace | TypedValueError {
  try {
    return fromCoordinates(text);
  } catch (error) {
    if (error instanceof TypedValueError) return error;
    throw error;
  }
}

/** A place in decimal degrees, in degrees, minutes and seconds, or as ECEF metres. */
export function parsePlace(text: string): TypedPlace {
  const plain = plainSpelling(text).replace(/^[([] ?(.*?) ?[)\]]$/, '$1');
  // Two or three plain numbers between commas are always just that: `17,4` is no decimal comma.
  const listed = plain.split(',').map((part) => part.trim());
  if ((listed.length === 2 || listed.length === 3) && listed.every((part) => PLAIN_NUMBER.test(part))) {
    return fromNumbers(listed.map(Number));
  }
  // As SINEX writes X, Y and Z: the E of 3.58E+06 is not east.
  const spaced = plain.split(/ ?; ?| /);
  if (spaced.length === 3 && spaced.every((part) => PLAIN_NUMBER.test(part))) return fromNumbers(spaced.map(Number));
  const marked = withMarks(plain);
  const pointed = marked.replace(/(?<=\d),(?=\d)/g, '.');
  if (pointed === marked || marked.includes('.') || /\.\d+\./.test(pointed)) return fromCoordinates(marked);
  if (marked.includes(';')) return fromCoordinates(pointed);
  const [asDecimal, asSeparator] = [attempt(pointed), attempt(marked)];
  if (asSeparator instanceof TypedValueError) return fromCoordinates(pointed);
  if (asDecimal instanceof TypedValueError) return asSeparator;
  return refuse(
    'A comma here may mark decimals or part two numbers: use decimal points, or semicolons between numbers.',
  );
}
