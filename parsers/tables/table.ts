import { InputError } from '../errors.js';
import type { KnownNote } from '../warnings.js';
import { cellNumber, isMissing } from './cell-number.js';
import { BLANKS, type CsvRow, csvRows, filledWidth, splitCells } from './csv.js';
import { type ColumnMatch, matchHeadings } from './heading.js';
import type { Layout } from './layout.js';
import { TABLE_LIMITS } from './limits.js';
import { Row } from './row.js';
import { findStart, type Header, type TableStart } from './table-start.js';
import { quoted, type TextFile, type TextLine } from './text-file.js';
import { SEXAGESIMAL } from './units.js';

export { type Layout, leastLacking } from './layout.js';

export interface TableHooks<Column extends string> {
  /** Told how the table begins, before any row. `columns` is empty where there is no header. */
  readonly onStart?: (start: TableStart, columns: ReadonlyMap<Column, ColumnMatch>) => void;
  /** Takes the refusal of a single row, so that the others are still read. */
  readonly onBadRow?: (error: InputError) => void;
}

/** A needed column whose unit is unknown is refused. Any other is passed over, with a note. */
function namedColumns<Column extends string>(
  { headings, line }: Header,
  layout: Layout<Column>,
  file: string,
  notes: KnownNote[],
): Map<Column, ColumnMatch> {
  const matches = [...matchHeadings(headings, layout)];
  const columns = new Map<Column, ColumnMatch>();
  for (const [column, [match, twin]] of matches.filter(([, [{ factor }]]) => !Number.isNaN(factor))) {
    if (twin) {
      const cause = `columns ${match.index + 1} and ${twin.index + 1} may both be ${column}`;
      throw new InputError(cause, 'Rename or remove one', { file, line });
    }
    columns.set(column, match);
  }
  const lacks = (also?: Column): number => layout.lacking((column) => column === also || columns.has(column)).length;
  // `time (UTC)` is no `time` of an unknown unit, being read as `utc`.
  const isRead = (at: number): boolean => [...columns.values()].some(({ index }) => index === at);
  const unknown = matches.filter(([column, [{ index }]]) => !columns.has(column) && (lacks() > 0 || !isRead(index)));
  for (const [column, [{ heading }]] of unknown.sort(([a], [b]) => lacks(a) - lacks(b))) {
    const wanted = layout.quantities?.[column]?.wanted;
    const cause = `the heading ${quoted(heading)} names a unit or convention that is not known`;
    const remedy = `${wanted ? `Give the values in ${wanted}, and call` : 'If it is what is needed, call'} the column ${column}`;
    if (lacks() > 0) throw new InputError(cause, remedy, { file, line });
    if (wanted)
      notes.push({ code: 'column-passed-over', message: `${file}: ${cause}, so it is passed over. ${remedy}.` });
  }
  return columns;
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

const DATE = /^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}$/;
const CLOCK = /^\d\d?:\d\d/;

/** Where blanks part the cells, joins those of one value: degrees, minutes and seconds, or a date and its time. */
function joined(row: CsvRow, width: number, sexagesimal: readonly number[]): CsvRow {
  if (row.cells.length <= width) return row;
  const cells = [...row.cells];
  for (let at = 0; at < width && cells.length > width; at++) {
    const isStamp = cells.length > width + 2 * sexagesimal.filter((index) => index >= at).length;
    if (sexagesimal.includes(at)) cells.splice(at, 3, cells.slice(at, at + 3).join(' '));
    else if (isStamp && DATE.test(cells[at]) && CLOCK.test(cells[at + 1])) {
      cells.splice(at, 2, `${cells[at]} ${cells[at + 1]}`);
    }
  }
  return { ...row, cells };
}

/**
 * Whether a row with too few cells can only have lost them at its end. Lost from the middle, a cell would put its
 * neighbour's number in its column; words there would be refused. Where blanks part the headings, one of two words
 * would shift the columns after it in every row.
 */
function endsEarly(row: CsvRow, read: readonly number[], recent: readonly CsvRow[]): boolean {
  const { cells, delimiter } = row;
  const isNumber = (cell: string = ''): boolean => !Number.isNaN(cellNumber(cell));
  if (delimiter === BLANKS && Math.max(...read) >= read.length) return false;
  if (!isMissing(cells[cells.length - 1]) && !isNumber(cells[cells.length - 1])) return true;
  if (read.some((index) => index >= cells.length)) return false;
  return !recent.some((other) => isNumber(other.cells[cells.length]));
}

/** The first lines, as far as a header may lie, and the batches after them. */
async function firstLines(lines: TextFile['lines']): Promise<TextLine[]> {
  let first: TextLine[] = [];
  while (first.length <= TABLE_LIMITS.leadingLines) {
    const next = await lines.next();
    if (next.done) break;
    first = first.concat(next.value);
  }
  return first;
}

async function* resumed(first: TextLine[], rest: TextFile['lines']): TextFile['lines'] {
  yield first;
  yield* rest;
}

async function readRows<Column extends string>(
  { file, head, lines }: TextFile,
  layout: Layout<Column>,
  onRow: (row: Row<Column>) => void,
  { onStart, onBadRow }: TableHooks<Column>,
): Promise<KnownNote[]> {
  const first = await firstLines(lines);
  const start = findStart(first.slice(0, TABLE_LIMITS.leadingLines), layout, file);
  const { header, delimiter } = start;
  const { headerless = [], isPerEpoch } = layout;
  const notes: KnownNote[] = [];
  const columns = header
    ? namedColumns(header, layout, file, notes)
    : new Map(headerless.map((column, index) => [column, { index, heading: '', unit: '', factor: 1 }]));
  onStart?.(start, header ? columns : new Map());
  const [width, leastWidth] = [header?.headings.length ?? columns.size, filledWidth(header?.headings ?? headerless)];
  const read = [...columns.values()].map(({ index }) => index);
  const sexagesimal = [...columns.values()].filter(({ unit }) => SEXAGESIMAL.test(unit)).map(({ index }) => index);
  const repeated = [header?.headings ?? [], ...(header?.texts ?? []).map((text) => splitCells(text, delimiter))];
  const recent: CsvRow[] = [];
  let count = 0;
  const short = { count: 0, firstLine: 0 };
  const hasNeeded = (length: number): boolean =>
    layout.lacking((column) => (columns.get(column)?.index ?? length) < length).length === 0;
  const take = (row: CsvRow): void => {
    const named = new Row(file, columns, row);
    const { length } = row.cells;
    if (length > width && filledWidth(row.cells) > width) {
      const cause = `the row has ${filledWidth(row.cells)} cells, and the table ${width} columns`;
      named.refuse(cause, 'Put quotes round a cell that holds the delimiter, such as a decimal comma');
    }
    if (!row.isEnded && isCutShort(row, recent)) {
      named.refuse('the file stops in the middle of this row', 'Copy it again; if the row is whole, end its line');
    }
    if (length < leastWidth && !endsEarly(row, read, recent)) {
      const cause = `the row has ${length} cells, and the table ${leastWidth} columns`;
      if (delimiter === BLANKS) named.refuse(cause, 'Write each heading as one word, and NaN for a missing value');
      if (!layout.mayEndEarly || !hasNeeded(length)) named.refuse(cause, 'Keep the delimiter of an empty cell');
      if (short.count++ === 0) short.firstLine = named.place.line;
    }
    recent[count % ROWS_TO_JUDGE_BY] = row;
    onRow(named);
  };
  const body = { file, head, lines: resumed(first.slice(start.bodyAt), lines) };
  for await (const rows of csvRows(body, { delimiter, isPerEpoch })) {
    for (const row of rows) {
      if (repeated.some((cells) => cells.length > 0 && cells.every((cell, at) => cell === row.cells[at]))) continue;
      try {
        take(delimiter === BLANKS ? joined(row, width, sexagesimal) : row);
      } catch (error) {
        if (!onBadRow || !(error instanceof InputError)) throw error;
        onBadRow(error);
      }
      count++;
    }
  }
  if (count === 0) throw new InputError('the table has a header and no rows', 'Export it again', { file });
  if (short.count > 0) {
    const rows = short.count > 1 ? `this row and ${short.count - 1} more have` : 'this row has';
    const message = `${file}:${short.firstLine}: ${rows} fewer cells than the header. The last ones are taken as empty, so a cell lost from the middle would be misread.`;
    notes.push({ code: 'short-rows', message });
  }
  return notes;
}

/** Hands each row of a table to `onRow`, and returns the notes on its header. Throws if it is no such table, or has no rows. */
export async function readTable<Column extends string>(
  text: TextFile,
  layout: Layout<Column>,
  onRow: (row: Row<Column>) => void,
  hooks: TableHooks<Column> = {},
): Promise<KnownNote[]> {
  try {
    return await readRows(text, layout, onRow, hooks);
  } finally {
    await text.lines.return(undefined);
  }
}
