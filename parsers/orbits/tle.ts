// Two-line elements, with or without a line of title.

import { describePlace } from '../errors.js';
import { calendarSeconds, DAY_S } from '../gnss/time.js';
import type { TextFile, TextLine } from '../tables/text-file.js';
import { ElementsFile } from './elements.js';

const LINE_LENGTH = 69;
/** The format gives a title 24 characters, and some sources more. A longer line is a damaged one of elements. */
const LONGEST_TITLE = 50;
/** Alpha-5 writes 100,000 as A0000, and leaves out I and O. */
const ALPHA_5 = 'ABCDEFGHJKLMNPQRSTUVWXYZ';
/** These elements are for another theory, SGP4-XP. */
const EXTENDED_TYPE = '4';

// Blanks are not counted, since web pages and mail close them up.
const NUMBER = /^[12] +([A-HJ-NP-Z]\d{4}|\d{1,5})[A-Z]? /;
const FIRST_LINE =
  / (\d\d)([ \d]{2}\d\.\d{8}) +[+-]?\d?\.\d+ +(?:[+-]?\d{5}[ +-]\d\d? +)?([+-]?)(\d{5})([ +-]\d\d?) +(?:(\d) +)?\d*$/;
const SECOND_LINE = /^2 +\w+ +(\d+\.\d+) +(\d+\.\d+) +(\d{7}) +(\d+\.\d+) +(\d+\.\d+) +(\d\d?\.\d{8})[ \d]*$/;

function catalogueNumberOf(line: string): number {
  const field = NUMBER.exec(line)?.[1] ?? 'none';
  const letter = ALPHA_5.indexOf(field[0]);
  return letter < 0 ? Number(field) : (10 + letter) * 10_000 + Number(field.slice(1));
}

/** The last digit is the sum of the others, with 1 for each minus sign. */
function passesChecksum(line: string): boolean {
  let sum = 0;
  for (let at = 0; at < line.length - 1; at++) {
    const digit = line.charCodeAt(at) - 48;
    sum += digit >= 0 && digit <= 9 ? digit : Number(line[at] === '-');
  }
  return line.endsWith(String(sum % 10));
}

function epochUtcS(twoDigitYear: number, dayOfYear: number): number {
  const year = twoDigitYear + (twoDigitYear < 57 ? 2000 : 1900);
  return dayOfYear >= 0 && dayOfYear < 367 ? calendarSeconds(year, 1, 1) + (dayOfYear - 1) * DAY_S : Number.NaN;
}

function addSet(into: ElementsFile, title: string, first: TextLine, second: TextLine): void {
  const [one, two] = [first, second].map(({ text }) => (text[LINE_LENGTH] === ' ' ? text.slice(0, LINE_LENGTH) : text));
  const catalogueNumber = catalogueNumberOf(one);
  const at = ({ number }: TextLine): { title: string; catalogueNumber: number; origin: string } => ({
    title,
    catalogueNumber,
    origin: describePlace({ file: into.file, line: number }),
  });
  // Some simulators leave the checksums out. One short line alone has lost a character.
  const lacksChecksums = one.length === LINE_LENGTH - 1 && two.length === LINE_LENGTH - 1;
  const failing = lacksChecksums ? undefined : [first, second].find((_, i) => !passesChecksum([one, two][i]));
  const [, year, day, dragSign, dragDigits, dragPower, type] = FIRST_LINE.exec(one) ?? [];
  const angles = SECOND_LINE.exec(two)?.slice(1).map(Number);
  const epochS = epochUtcS(Number(year), Number(day));
  if (failing) into.reject(at(failing), 'bad-checksum', 'fails its checksum');
  else if (Number.isNaN(epochS + catalogueNumber) || !angles) {
    into.reject(at(angles ? first : second), 'damaged-record', 'has a field that cannot be read');
  } else if (catalogueNumberOf(two) !== catalogueNumber) {
    into.reject(at(second), 'damaged-record', "is followed by another satellite's second line");
  } else if (type === EXTENDED_TYPE) into.reject(at(first), 'damaged-record', 'is for SGP4-XP, and not for SGP4');
  else {
    const [inclinationDeg, nodeDeg, eccentricityDigits, perigeeDeg, meanAnomalyDeg, meanMotionRevPerDay] = angles;
    into.add({
      ...at(first),
      epochUtcS: epochS,
      meanMotionRevPerDay,
      eccentricity: eccentricityDigits / 1e7,
      inclinationDeg,
      nodeDeg,
      perigeeDeg,
      meanAnomalyDeg,
      dragPerEarthRadius: Number(`${dragSign}.${dragDigits}e${dragPower.trim()}`),
    });
  }
}

export async function readTle({ file, lines }: TextFile): Promise<ElementsFile> {
  const elements = new ElementsFile(file);
  let title = '';
  let first: TextLine | undefined;
  const rejectLone = ({ text, number }: TextLine, lacking: string): void => {
    const origin = describePlace({ file, line: number });
    elements.reject({ title, catalogueNumber: catalogueNumberOf(text), origin }, 'damaged-record', `lacks ${lacking}`);
    title = '';
  };
  for await (const batch of lines) {
    for (const given of batch) {
      const text = given.text.replace(/\s/g, ' ').trim();
      if (text === '' || text[0] === '#') continue;
      const line = { ...given, text };
      const kind = NUMBER.test(text) || (text.length > LONGEST_TITLE && /^[12] /.test(text)) ? text[0] : 'other';
      if (first && kind === '2') {
        addSet(elements, title, first, line);
        title = '';
      } else if (first) rejectLone(first, 'its second line');
      else if (kind === '2') rejectLone(line, 'its first line');
      first = kind === '1' ? line : undefined;
      // Space-Track numbers the title's line 0.
      if (kind === 'other' && text.length <= LONGEST_TITLE) title = text.replace(/^0 /, '');
    }
  }
  if (first) rejectLone(first, 'its second line');
  return elements;
}
