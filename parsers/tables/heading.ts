// What a table's headings say: which column each is, and in what unit.

import type { Quantity } from './units.js';

export interface ColumnNames<Column extends string> {
  /** Each column's other names, as `headingKey` spells them. Where a table has several, an earlier pattern's wins. */
  readonly columns: Readonly<Record<Column, RegExp | readonly RegExp[]>>;
  /** What may follow a column's name. */
  readonly quantities?: Readonly<Partial<Record<Column, Quantity>>>;
}

/** A heading that names a column. */
export interface ColumnMatch {
  readonly index: number;
  readonly heading: string;
  /** As `headingKey` spells it; empty if the heading names none. */
  readonly unit: string;
  /** What turns a cell into the column's own unit. NaN if the heading's brackets hold something unknown. */
  readonly factor: number;
}

const BRACKETS = /[([{][^)\]}]*[)\]}]/g;
const LAST_BRACKETS = /[([{][^)\]}]*[)\]}]$/;
const LONGEST_HEADING = 120;

/** `GPS TOW (s)` is `gpstows`. Signs and scripts that may name a unit are kept. */
export function headingKey(heading: string): string {
  return heading
    .replace(/Â(?=°)/g, '')
    .replace(/\bGrad\b/g, 'deg')
    .replace(/[%‰]/g, 'pct')
    .replace(/[([] ?['"′″] ?[)\]]/g, 'arc')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[([{][^)\]}]*[)\]}]|[^a-z\d]/g, (part) => (part.length > 1 ? part.replace(/[^\p{L}\d]/gu, '') : ''));
}

const UNIT_WORD = /^(°|deg|degrees?|rad|radians?|gon|mil|%|db|db-?hz|m|km|cm|mm|ft|metres|meters|s|sec|ms|weeks?)$/i;

/** Whether a cell is a unit, as in a row of them under the header. */
export function isUnit(cell: string): boolean {
  return UNIT_WORD.test(cell) || /^[([{].*[)\]}]$/.test(cell);
}

/** The words of a line, where what stands in quotes or brackets is one, each with the column that it starts in. */
export function wordsOf(text: string): RegExpExecArray[] {
  return [...text.matchAll(/"[^"]*"(?=\s|$)|(?:\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}|\S)+/g)];
}

/** The headings of a line that blanks part. A unit belongs to the heading before it. */
export function blankHeadings(text: string): string[] {
  const headings: string[] = [];
  for (const [word] of wordsOf(text)) {
    // These two also name columns.
    const isOwn = headings.length === 0 || !isUnit(word) || /^(weeks?|sec)$/i.test(word);
    if (isOwn) headings.push(word.replace(/^"(.*)"$/, '$1'));
    else headings[headings.length - 1] += ` ${word}`;
  }
  return headings;
}

type HeadingReading = Pick<ColumnMatch, 'unit' | 'factor'> & { readonly rank: number };

const UNKNOWN_RANK = 100;

/** How a heading's key reads as a column, if it does. A lower rank is a surer match. */
function readingOf(key: string, names: readonly RegExp[], quantity: Quantity | undefined): HeadingReading | undefined {
  for (const [order, name] of names.entries()) {
    if (name.test(key)) return { unit: '', factor: 1, rank: 1 + 2 * order };
    for (let cut = key.length - 1; quantity && cut > 0; cut--) {
      if (!name.test(key.slice(0, cut))) continue;
      const unit = key.slice(cut);
      const at = quantity.units.findIndex(([spelling]) => spelling.test(unit));
      if (at >= 0) return { unit, factor: quantity.units[at][1], rank: 1 + 2 * order + Math.min(at, 1) };
    }
  }
  return undefined;
}

/** For each column, the headings that name it best. Its own name goes before any other, and a known unit before an unknown one. */
export function matchHeadings<Column extends string>(
  headings: readonly string[],
  { columns, quantities }: ColumnNames<Column>,
): Map<Column, ColumnMatch[]> {
  const keyed = headings.flatMap((heading, index) => {
    if (heading.length > LONGEST_HEADING || !/[a-z]/i.test(heading.normalize('NFKC'))) return [];
    const [last = ''] = LAST_BRACKETS.exec(heading) ?? [];
    const [key, bareKey, lastKey] = [heading, heading.replace(BRACKETS, ''), last].map(headingKey);
    return { index, heading, key, bareKey, lastKey };
  });
  const matches = new Map<Column, ColumnMatch[]>();
  for (const column of Object.keys(columns) as Column[]) {
    const [ownKey, names, quantity] = [headingKey(column), [columns[column]].flat() as RegExp[], quantities?.[column]];
    const read = (key: string): HeadingReading | undefined =>
      key === ownKey
        ? { unit: readingOf(key, names, quantity)?.unit ?? '', factor: 1, rank: 0 }
        : readingOf(key, names, quantity);
    const found = keyed.flatMap(({ index, heading, key, bareKey, lastKey }) => {
      const unknown = { unit: '', factor: Number.NaN, rank: UNKNOWN_RANK };
      // `height_m (m)` names its unit twice, and not millimetres.
      const first = lastKey === '' ? undefined : read(key.slice(0, -lastKey.length));
      if (first?.unit) {
        const agrees = quantity?.units.some(([spelling, factor]) => spelling.test(lastKey) && factor === first.factor);
        return { index, heading, ...(agrees ? first : unknown) };
      }
      const reading = read(key) ?? (bareKey !== key && read(bareKey) ? unknown : undefined);
      return reading ? { index, heading, ...reading } : [];
    });
    const best = Math.min(...found.map(({ rank }) => rank));
    if (found.length > 0) {
      matches.set(
        column,
        found.filter(({ rank }) => rank === best),
      );
    }
  }
  return matches;
}
