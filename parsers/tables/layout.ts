import { BLANKS, DELIMITERS, isComment, splitCells } from './csv.js';
import { blankHeadings, type ColumnNames, matchHeadings } from './heading.js';

/** A kind of table. */
export interface Layout<Column extends string> extends ColumnNames<Column> {
  /** Such as `a sky table`. */
  readonly what: string;
  /** What to give instead of a file that is no such table. */
  readonly remedy: string;
  /** The columns that the table needs and a header does not have. */
  readonly lacking: (has: (column: Column) => boolean) => readonly string[];
  /** The columns of a table of numbers that has no header. */
  readonly headerless?: readonly Column[];
  readonly isPerEpoch?: boolean;
  /** Whether a row with delimiters may leave out optional cells at its end. */
  readonly mayEndEarly?: boolean;
}

/** A line as a header. NumPy and MATLAB write theirs as comments; blanks replace the mark, so that columns stay put. */
export function unmarked(text: string): string {
  if (!isComment(text) && !/^\s*\/\//.test(text)) return text;
  return text.replace(/^ *(#+|%+|\/\/)( *(columns?|fields?|format) ?:)?/i, (mark) => ' '.repeat(mark.length));
}

export function headingsOf(text: string, delimiter: string): string[] {
  return delimiter === BLANKS ? blankHeadings(unmarked(text)) : splitCells(unmarked(text), delimiter);
}

export function lackingIn<Column extends string>(
  headings: readonly string[],
  layout: Layout<Column>,
): readonly string[] {
  const found = matchHeadings(headings, layout);
  return layout.lacking((column) => found.has(column));
}

/** The delimiter with which a line lacks the fewest of the needed columns, and those columns. */
export function nearestHeader<Column extends string>(
  text: string,
  layout: Layout<Column>,
): { readonly delimiter: string; readonly lacking: readonly string[] } {
  let nearest = { delimiter: BLANKS, lacking: layout.lacking(() => false) };
  for (const delimiter of DELIMITERS) {
    if (nearest.lacking.length === 0 || (delimiter !== BLANKS && !text.includes(delimiter))) continue;
    const lacking = lackingIn(headingsOf(text, delimiter), layout);
    if (lacking.length < nearest.lacking.length) nearest = { delimiter, lacking };
  }
  return nearest;
}

/** How few of the needed columns the line lacks, with any delimiter. */
export function leastLacking<Column extends string>(text: string, layout: Layout<Column>): readonly string[] {
  return nearestHeader(text, layout).lacking;
}
