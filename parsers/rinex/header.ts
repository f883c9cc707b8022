import { InputError, type Place } from '../errors.js';
import { otherRinexType } from '../identify.js';

/** The header labels that are read. Lines with any other label are passed over. */
const LABELS = [
  'COMMENT',
  'CRINEX VERS   / TYPE',
  'RINEX VERSION / TYPE',
  'END OF HEADER',
  'MARKER NAME',
  'APPROX POSITION XYZ',
  '# / TYPES OF OBSERV',
  'SYS / # / OBS TYPES',
  'SYS / SCALE FACTOR',
  'OBS SCALE FACTOR',
  'TIME OF FIRST OBS',
  'TIME OF LAST OBS',
  'LEAP SECONDS',
  'ION ALPHA',
  'ION BETA',
  'IONOSPHERIC CORR',
  'ANTENNA: DELTA H/E/N',
  'REC # / TYPE / VERS',
  'INTERVAL',
  'GLONASS SLOT / FRQ #',
] as const;

export type Label = (typeof LABELS)[number];

export interface HeaderLine {
  readonly label: Label | undefined;
  readonly content: string;
  readonly place: Place;
}

const LABEL_COLUMN = 60;
const SHORTEST_CUT_LABEL = 10;

/** Finds the label in column 61, also when it is cut short or pushed aside by a name in UTF-8. */
export function splitHeaderLine(text: string, place: Place): HeaderLine {
  const line = text.trimEnd();
  const tail = line.slice(LABEL_COLUMN).trim().toUpperCase();
  const inColumn = LABELS.find(
    (label) => tail.startsWith(label) || (tail.length >= SHORTEST_CUT_LABEL && label.startsWith(tail)),
  );
  if (inColumn) return { label: inColumn, content: line.slice(0, LABEL_COLUMN), place };
  const label = LABELS.find((candidate) => line.endsWith(candidate));
  return { label, content: line.slice(0, label ? -label.length : LABEL_COLUMN), place };
}

/** What the RINEX VERSION / TYPE line says. */
export interface FileType {
  readonly kind: 'observation' | 'navigation';
  readonly version: number;
  /** The file's system letter, `M` for mixed. */
  readonly system: string;
}

/** RINEX 2 names a navigation file's system by its type letter. */
const NAVIGATION_TYPES: Readonly<Record<string, string>> = { N: 'G', G: 'R', E: 'E', L: 'E', J: 'J' };

export function parseFileType({ content, place }: HeaderLine): FileType {
  const [, versionText, firstLetter = ''] =
    /^\s*(\d+(?:\.\d*)?)\s+(\S)/.exec(content.toUpperCase().replace(',', '.')) ?? [];
  const version = Number(versionText);
  const type = /^.{18} {2}([A-Z])/.exec(content)?.[1] ?? firstLetter;
  if (!(version >= 1 && version < 5)) {
    throw new InputError(
      `RINEX version "${content.slice(0, 9).trim()}" is not read`,
      'Convert the file to RINEX 2, 3 or 4',
      place,
    );
  }
  const system = content.charAt(40).trim().toUpperCase();
  // A letter that RINEX does not define says nothing, as `M` does.
  if (type === 'O') return { kind: 'observation', version, system: /[^GRECJIST]/.test(system) ? 'M' : system || 'G' };
  if (!(type in NAVIGATION_TYPES)) throw otherRinexType(type, place);
  if (type === 'N' && version >= 3 && system === 'S') throw otherRinexType('H', place);
  const namesSystem = type === 'N' && (version >= 3 || /^[RECJI](:|\s|$)/.test(content.slice(40)));
  return { kind: 'navigation', version, system: namesSystem ? system : NAVIGATION_TYPES[type] };
}

export function parseLeapSeconds({ content }: HeaderLine): number {
  return Number.parseInt(content.slice(0, 6), 10) || 0;
}
