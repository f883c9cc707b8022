import { InputError } from '../errors.js';
import { TABLE_LIMITS } from './limits.js';
import type { TextFile, TextLine } from './text-file.js';

export interface CsvRow {
  /** Unquoted and trimmed. */
  readonly cells: readonly string[];
  /** Where the row starts. */
  readonly line: number;
  /** False if the file stops before the row's line end. */
  readonly isEnded: boolean;
  readonly delimiter: string;
}

export type CsvShape = {
  /** For a table with rows for each epoch. Those without quotes then bypass fast-csv, which takes ten times as long. */
  readonly isPerEpoch?: boolean;
} & (
  | { readonly delimiter: string }
  /** Whether a line, so divided, is the table's first. Those before it are passed over. */
  | { readonly isFirstRow: (cells: readonly string[]) => boolean }
);

/** Stands for any run of blanks. */
export const BLANKS = ' ';

// A comma comes after the two that may stand beside decimal commas.
export const DELIMITERS: readonly string[] = ['\t', ';', ',', '|', BLANKS];

/** A blank line, or the fence of a table that was pasted from Markdown. */
const NO_ROW = /^\s*(```)?$/;

/** One line's cells, to tell a table's form by. Unlike fast-csv, it refuses nothing. */
export function splitCells(text: string, delimiter: string): string[] {
  const unquoted = (cell: string): string => cleanCell(cell.trim().replace(/^"(.*)"$/s, '$1'));
  if (delimiter === BLANKS) return (text.match(/"[^"]*"|\S+/g) ?? []).map(unquoted);
  const masked = text.replace(/"[^"]*"/g, (cell) => cell.replaceAll(delimiter, '\0'));
  return masked.split(delimiter).map((cell) => unquoted(cell.replaceAll('\0', delimiter)));
}

/** How many cells there are up to the last that is not empty. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** `#` and `%` begin comments, but `#N/A` and `#####` are a spreadsheet's way to show a lost value. */
export function isComment(text: string): boolean {
  return /^\s*[#%]/.test(text) && !/^\s*#(#+\s*[,;\t]|N\/A|[A-Z/0]+[!?])/.test(text);
}

export function hasOpenQuote(text: string, delimiter: string): boolean {
  let isCellStart = true;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"' && isCellStart) {
      // The second of a doubled quote opens again at once.
      at = text.indexOf('"', at + 1);
      if (at < 0) return true;
    } else if (character === delimiter) isCellStart = true;
    else if (character !== ' ') isCellStart = false;
  }
  return false;
}

async function parseRecords(records: readonly TextLine[], delimiter: string, file: string): Promise<string[][]> {
  if (records.length === 0) return [];
  const { parseString } = await import('fast-csv');
  const tabbed = (text: string): string => (text.match(/"[^"]*"|\S+/g) ?? []).join('\t');
  const text = records.map((record) => (delimiter === BLANKS ? tabbed(record.text) : record.text)).join('\n');
  const rows: string[][] = [];
  const isParsed = await new Promise<boolean>((resolve) => {
    parseString<string[], string[]>(`${text}\n`, { delimiter: delimiter === BLANKS ? '\t' : delimiter })
      .on('data', (row: string[]) => rows.push(row))
      .on('error', () => resolve(false))
      .on('end', () => resolve(true));
  });
  if (isParsed && rows.length === records.length) return rows;
  if (records.length === 1) {
    const place = { file, line: records[0].number };
    throw new InputError('a quotation mark is out of place', 'Put quotes round whole cells only', place);
  }
  // fast-csv does not say where it failed, so halve until one row is left.
  const half = records.length >> 1;
  return [
    ...(await parseRecords(records.slice(0, half), delimiter, file)),
    ...(await parseRecords(records.slice(half), delimiter, file)),
  ];
}

/** Spreadsheets keep a cell from being converted by writing `="0412"` or `'0412`. */
function cleanCell(cell: string): string {
  const text = cell.trim();
  if (text[0] === '=') return /^="([^"]*)"$/.exec(text)?.[1] ?? text;
  return text[0] === "'" ? text.replace(/^'|'$/g, '') : text;
}

async function toRows(records: TextLine[], delimiter: string, file: string, shape: CsvShape): Promise<CsvRow[]> {
  const isPlain = ({ text }: TextLine): boolean => !!shape.isPerEpoch && !text.includes('"');
  const parsed = await parseRecords(
    records.filter((record) => !isPlain(record)),
    delimiter,
    file,
  );
  const split = (text: string): string[] => (delimiter === BLANKS ? text.trim().split(/\s+/) : text.split(delimiter));
  const rows: CsvRow[] = [];
  let next = 0;
  for (const record of records) {
    const cells = isPlain(record) ? split(record.text) : parsed[next++];
    for (let at = 0; at < cells.length; at++) cells[at] = cleanCell(cells[at]);
    if (cells.some((cell) => cell !== ''))
      rows.push({ cells, line: record.number, isEnded: record.isEnded, delimiter });
  }
  return rows;
}

/**
 * The rows of a table as spreadsheets and scripts save it, from its first row on, less blank rows and comments.
 * Yields nothing if no first row is found.
 */
export async function* csvRows({ file, lines }: TextFile, shape: CsvShape): AsyncGenerator<CsvRow[]> {
  let delimiter = 'delimiter' in shape ? shape.delimiter : undefined;
  let open: TextLine | undefined;
  let count = 0;
  const unclosed = ({ number }: TextLine): InputError =>
    new InputError('a quotation mark is never closed', 'Close or remove it', { file, line: number });
  for await (const batch of lines) {
    const records: TextLine[] = [];
    for (const line of batch) {
      if (line.text.includes('\0')) {
        const cause = 'the line holds zero bytes, so the file is damaged or is not text';
        throw new InputError(cause, 'Export it again as CSV', { file, line: line.number });
      }
      if (delimiter === undefined) {
        if (line.number > TABLE_LIMITS.leadingLines) return;
        delimiter = DELIMITERS.find((it) => 'isFirstRow' in shape && shape.isFirstRow(splitCells(line.text, it)));
        if (delimiter === undefined) continue;
      } else if (!open && (NO_ROW.test(line.text) || isComment(line.text))) continue;
      const record: TextLine = open ? { ...line, text: `${open.text}\n${line.text}`, number: open.number } : line;
      open = record.text.includes('"') && hasOpenQuote(record.text, delimiter) ? record : undefined;
      if (open && line.number - open.number >= TABLE_LIMITS.linesPerRow) throw unclosed(open);
      if (open) continue;
      records.push(record);
      if (count++ > TABLE_LIMITS.rows) {
        const cause = `the table has more than the limit of ${TABLE_LIMITS.rows} rows`;
        throw new InputError(cause, 'Thin it or split it', { file, line: line.number });
      }
    }
    if (delimiter !== undefined) yield await toRows(records, delimiter, file, shape);
  }
  if (open) throw unclosed(open);
}
