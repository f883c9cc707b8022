import { InputError } from '../errors.js';
import { cellNumber, isMissing } from './cell-number.js';
import { type CsvRow, csvRows, delimiterOf, isComment } from './csv.js';
import { Row } from './row.js';
import { quoted, type TextFile, type TextLine } from './text-file.js';

export interface Layout<Column extends string> {
  /** Such as `a sky table`. */
  readonly what: string;
  /** What to give instead of a file that is no such table. */
  readonly remedy: string;
  /** Each column's other names, as `headerKey` spells them. */
  readonly columns: Readonly<Record<Column, RegExp>>;
  /** The columns that the table needs and a header does not have. */
  readonly lacking: (has: (column: Column) => boolean) => readonly string[];
  /** The columns of a table of numbers that has no header. */
  readonly headerless?: readonly Column[];
  readonly isPerEpoch?: boolean;
}

/** `GPS TOW (s)` is `gpstows`. */
function headerKey(cell: string): string {
  return cell
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
}

/** For each column, the cells that name it. Its own name goes before any other. */
function matchHeader<Column extends string>(cells: readonly string[], layout: Layout<Column>): Map<Column, number[]> {
  const keys = cells.map(headerKey);
  const where = (isIt: (key: string) => boolean): number[] => keys.flatMap((key, at) => (isIt(key) ? [at] : []));
  const matches = (Object.keys(layout.columns) as Column[]).map((column): [Column, number[]] => {
    const ownKey = headerKey(column);
    return [
      column,
      keys.includes(ownKey) ? where((key) => key === ownKey) : where((key) => layout.columns[column].test(key)),
    ];
  });
  return new Map(matches.filter(([, indices]) => indices.length > 0));
}

function lackingIn<Column extends string>(cells: readonly string[], layout: Layout<Column>): readonly string[] {
  const found = matchHeader(cells, layout);
  return layout.lacking((column) => found.has(column));
}

/** How few of the needed columns the line lacks, with any delimiter. */
export function leastLacking<Column extends string>(text: string, layout: Layout<Column>): readonly string[] {
  let least = lackingIn([], layout);
  delimiterOf(text, (cells) => {
    const lacking = lackingIn(cells, layout);
    if (lacking.length < least.length) least = lacking;
    return lacking.length === 0;
  });
  return least;
}

function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

function isNumber(cell: string): boolean {
  return !Number.isNaN(cellNumber(cell));
}

function isHeaderless(cells: readonly string[], width: number | undefined): boolean {
  return filledWidth(cells) === width && cells.slice(0, width).every(isNumber);
}

/** With no header to mark the start, a damaged first row or a header of other names would pass for a title. */
function checkLeadingLines(
  leading: readonly TextLine[],
  { what, remedy }: Layout<string>,
  width: number,
  file: string,
): void {
  for (const { text, number } of leading.filter((line) => !isComment(line.text))) {
    const words = text.split(/[\s,;"]+/).filter((word) => word !== '');
    const numbers = words.filter((word) => /^[+-]?[\d.]/.test(word)).length;
    const cells = text.split(/[,;\t]/).filter((cell) => cell.trim() !== '').length;
    // `Drive 1` is one cell that opens with a word.
    const isTitle =
      cells === 1 && /^\p{L}{3}/u.test(words[0] ?? '') && !isMissing(words[0]) && numbers < Math.max(2, width - 1);
    const isDamaged = words.length > 0 && 2 * numbers >= words.length && !isTitle;
    const isHeader = cells === width;
    if (isDamaged || (isHeader && width > 2)) {
      throw new InputError(`${quoted(text)} is neither a row of ${what} nor its header`, remedy, {
        file,
        line: number,
      });
    }
  }
}

function noHeader(leading: readonly TextLine[], layout: Layout<string>, file: string): InputError {
  if (leading.every(({ text }) => text.trim() === ''))
    return new InputError('the file is empty', layout.remedy, { file });
  const [nearest] = leading
    .map(({ text, number }) => ({ line: number, lacking: leastLacking(text, layout) }))
    .sort((a, b) => a.lacking.length - b.lacking.length);
  if (nearest.lacking.length >= lackingIn([], layout).length) {
    return new InputError(`this is not ${layout.what}`, layout.remedy, { file });
  }
  return new InputError(`the header lacks ${nearest.lacking.join(', ')}`, layout.remedy, { file, line: nearest.line });
}

function columnIndices<Column extends string>(
  header: CsvRow,
  layout: Layout<Column>,
  file: string,
): Map<Column, number> {
  const indices = new Map<Column, number>();
  for (const [column, [index, twin]] of matchHeader(header.cells, layout)) {
    if (twin !== undefined) {
      const cause = `columns ${index + 1} and ${twin + 1} may both be ${column}`;
      throw new InputError(cause, 'Rename or remove one', { file, line: header.line });
    }
    indices.set(column, index);
  }
  return indices;
}

/** Rows enough to show that a writer keeps to one form. */
const ROWS_TO_JUDGE_BY = 10;

/** A last row with no line end is cut short if it stops sooner than all of the rows before it. */
function isCutShort(last: CsvRow, before: readonly CsvRow[]): boolean {
  if (before.length > 0 && before.every(({ cells }) => cells.length > last.cells.length)) return true;
  const at = last.cells.length - 1;
  const decimals = ({ cells }: CsvRow): number => /^[+-]?\d+[.,](\d+)$/.exec(cells[at] ?? '')?.[1].length ?? 0;
  const isRegular = before.length >= ROWS_TO_JUDGE_BY && before.every((row) => decimals(row) === decimals(before[0]));
  return isRegular && last.cells[at] !== '' && decimals(last) < decimals(before[0]);
}

/** Hands each row of a table to `onRow`. Throws if the text is no such table, or has no rows. */
export async function readTable<Column extends string>(
  text: TextFile,
  layout: Layout<Column>,
  onRow: (row: Row<Column>) => void,
): Promise<void> {
  const { file } = text;
  const { headerless = [], isPerEpoch } = layout;
  const leading: TextLine[] = [];
  const isHeader = (cells: readonly string[]): boolean => lackingIn(cells, layout).length === 0;
  const isData = (cells: readonly string[]): boolean => isHeaderless(cells, layout.headerless?.length);
  const isFirstRow = (cells: readonly string[]): boolean => isHeader(cells) || isData(cells);
  let indices: Map<Column, number> | undefined;
  let header: readonly string[] = [];
  let width = headerless.length;
  const recent: CsvRow[] = [];
  let count = 0;
  for await (const rows of csvRows(text, { isFirstRow, isPerEpoch, onLeadingLine: (line) => leading.push(line) })) {
    for (const row of rows) {
      if (!indices && isHeader(row.cells)) {
        indices = columnIndices(row, layout, file);
        header = row.cells;
        width = header.length;
      } else if (!indices) {
        if (!isData(row.cells))
          throw new InputError('the first row cannot be read', layout.remedy, { file, line: row.line });
        checkLeadingLines(leading, layout, width, file);
        indices = new Map(headerless.map((column, at) => [column, at]));
      }
      // Tables that were joined repeat their header.
      if (header.length > 0 && header.every((cell, at) => cell === row.cells[at])) continue;
      const named = new Row(file, indices, row);
      if (row.cells.length > width && filledWidth(row.cells) > width) {
        const cause = `the row has ${filledWidth(row.cells)} cells, and the table ${width} columns`;
        named.refuse(cause, 'Put quotes round a cell that holds the delimiter, such as a decimal comma');
      }
      if (!row.isEnded && isCutShort(row, recent)) {
        named.refuse('the file stops in the middle of this row', 'Copy it again; if the row is whole, end its line');
      }
      recent[count++ % ROWS_TO_JUDGE_BY] = row;
      onRow(named);
    }
  }
  if (!indices) throw noHeader(leading, layout, file);
  if (count === 0) throw new InputError('the table has a header and no rows', 'Export it again', { file });
}
