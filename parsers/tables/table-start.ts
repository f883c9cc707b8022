// Finds where a table's rows begin, among titles, comments, its header and a row of units.

import { InputError } from '../errors.js';
import { cellNumber, isMissing } from './cell-number.js';
import { BLANKS, DELIMITERS, filledWidth, hasOpenQuote, isComment, splitCells } from './csv.js';
import { isUnit, matchHeadings, wordsOf } from './heading.js';
import { headingsOf, type Layout, leastLacking, nearestHeader, unmarked } from './layout.js';
import { quoted, type TextLine } from './text-file.js';

export interface Header {
  /** Each with its unit, if a row of units follows. */
  readonly headings: readonly string[];
  readonly line: number;
  /** The header's lines, which tables that were joined repeat. */
  readonly texts: readonly string[];
}

export interface TableStart {
  /** Undefined for a table of numbers that has none. */
  readonly header: Header | undefined;
  readonly delimiter: string;
  /** Titles and comments. */
  readonly leading: readonly TextLine[];
  /** The index of the first line after them and the header. */
  readonly bodyAt: number;
}

interface Candidate extends Header {
  readonly delimiter: string;
  readonly at: number;
  readonly isComment: boolean;
}

/** A spreadsheet's heading may be wrapped, inside quotes. */
const MOST_HEADER_LINES = 12;
/** An underline, or a row of units that names none. */
const RULE = /^[\s#%|+:,;]*[-=_][\s|+:,;=_-]*$/;

function isNumber(cell: string): boolean {
  return !Number.isNaN(cellNumber(cell));
}

function headerAt(lines: readonly TextLine[], at: number, layout: Layout<string>): Candidate | undefined {
  const texts = [lines[at].text];
  const isOpen = (): boolean => [',', ';', '\t'].some((delimiter) => hasOpenQuote(texts.join('\n'), delimiter));
  while (isOpen() && texts.length < MOST_HEADER_LINES && at + texts.length < lines.length) {
    texts.push(lines[at + texts.length].text);
  }
  if (isOpen()) texts.length = 1;
  const text = texts.join(' ');
  const { delimiter, lacking } = nearestHeader(text, layout);
  if (lacking.length > 0) return undefined;
  const headings = headingsOf(text, delimiter);
  return { headings, line: lines[at].number, texts, delimiter, at, isComment: isComment(text) };
}

/** The delimiter with which a line is a row of a table that has no header. */
function headerlessDelimiter(text: string, { headerless }: Layout<string>): string | undefined {
  return DELIMITERS.find((delimiter) => {
    const cells = splitCells(text, delimiter);
    const given = cells.slice(0, filledWidth(cells)).filter((cell) => !isMissing(cell));
    // A row with a gap still shows the table's form, if a number leads it and most of it is there.
    const hasWidth = filledWidth(cells) === headerless?.length || cells.length === headerless?.length;
    const isWhole = given.length === headerless?.length || (given.length >= 2 && isNumber(cells[0]));
    return hasWidth && isWhole && given.every(isNumber);
  });
}

/** A header in a comment need not have the rows' delimiter: NumPy writes it as it was given. */
function fittingDelimiter({ headings, delimiter }: Candidate, text: string): string | undefined {
  return [delimiter, ...DELIMITERS].find((other) => {
    const cells = splitCells(text, other);
    const hasWidth = cells.length === headings.length || filledWidth(cells) === filledWidth(headings);
    return hasWidth && !cells.some((cell) => /[,;]$/.test(cell));
  });
}

function isRow(text: string, header: Candidate): boolean {
  const numbers = text.split(/[\s,;|"]+/).filter(isNumber).length;
  return numbers >= 2 || (/\d/.test(text) && fittingDelimiter(header, text) !== undefined);
}

/** Inertial Explorer leaves a gap under such headings. */
const UNITLESS = /^(q|ns|station|name|ambstatus|status|satellite|sat|sv|prn|method|[hvpg]dop)$/i;

/** A unit for each heading, where blanks part them: by count, else by their places in the line, else in order. */
function blankUnits({ headings, texts }: Candidate, text: string): string[] {
  const units = wordsOf(text);
  if (units.length === headings.length) return units.map(([unit]) => unit);
  const words = wordsOf(unmarked(texts[0]));
  for (const edge of [(word: RegExpExecArray) => word.index + word[0].length, ({ index }: RegExpExecArray) => index]) {
    const aligned = words.map((word) => units.find((unit) => edge(unit) === edge(word))?.[0] ?? '');
    if (words.length === headings.length && aligned.filter((unit) => unit !== '').length === units.length)
      return aligned;
  }
  return headings.map((heading) => (UNITLESS.test(heading) ? '' : (units.shift()?.[0] ?? '')));
}

/** The header with the line under it, if that is a row of units. */
function withUnits(header: Candidate, line: TextLine): Candidate {
  const text = unmarked(line.text);
  const cells = header.delimiter === BLANKS ? wordsOf(text).map(([word]) => word) : splitCells(text, header.delimiter);
  const isProse = isComment(line.text) && !cells.every((cell) => isUnit(cell) || isMissing(cell));
  if (isProse || cells.some(isNumber) || /\d:\d/.test(text) || !cells.some(isUnit)) return header;
  const units = header.delimiter === BLANKS ? blankUnits(header, text) : cells;
  const headings = header.headings.map((heading, at) => {
    const unit = (units[at] ?? '').replace(/^[([{]|[)\]}]$/g, '');
    return isMissing(unit) ? heading : `${heading} (${unit})`;
  });
  return { ...header, headings, texts: [...header.texts, line.text] };
}

/** With no header to mark the start, a damaged first row or a header of other names would pass for a title. */
function checkTitles(leading: readonly TextLine[], { what, remedy, headerless }: Layout<string>, file: string): void {
  const width = headerless?.length ?? 0;
  for (const { text, number } of leading.filter((line) => !isComment(line.text))) {
    const words = text.split(/[\s,;"]+/).filter((word) => word !== '');
    const numbers = words.filter((word) => /^[+-]?[\d.]/.test(word)).length;
    const cells = text.split(/[,;\t]/).filter((cell) => cell.trim() !== '').length;
    // `Drive 1` is one cell that opens with a word.
    const isTitle =
      cells === 1 && /^\p{L}{3}/u.test(words[0] ?? '') && !isMissing(words[0]) && numbers < Math.max(2, width - 1);
    const isDamaged = words.length > 0 && 2 * numbers >= words.length && !isTitle;
    if (isDamaged || (cells === width && width > 2)) {
      const cause = `${quoted(text)} is neither a row of ${what} nor its header`;
      throw new InputError(cause, remedy, { file, line: number });
    }
  }
}

function noHeader(leading: readonly TextLine[], layout: Layout<string>, file: string): InputError {
  const filled = leading.filter(({ text }) => text.trim() !== '');
  if (filled.length === 0) return new InputError('the file is empty', layout.remedy, { file });
  const [nearest] = filled
    .map(({ text, number }) => ({ line: number, lacking: leastLacking(text, layout) }))
    .sort((a, b) => a.lacking.length - b.lacking.length);
  if (nearest.lacking.length >= layout.lacking(() => false).length) {
    return new InputError(`this is not ${layout.what}`, layout.remedy, { file });
  }
  return new InputError(`the header lacks ${nearest.lacking.join(', ')}`, layout.remedy, { file, line: nearest.line });
}

/** Whether the columns come first, as in `# azimuth elevation of the roof`, and not here and there in a sentence. */
function leadsWithColumns({ headings }: Candidate, layout: Layout<string>): boolean {
  const indices = [...matchHeadings(headings, layout).values()].map(([{ index }]) => index);
  return Math.max(...indices) === indices.length - 1;
}

function startAt(header: Candidate, delimiter: string, lines: readonly TextLine[]): TableStart {
  let bodyAt = header.at + header.texts.length;
  if (RULE.test(lines[bodyAt]?.text ?? '')) bodyAt++;
  const leading = [...lines.slice(0, header.at)];
  for (let at = bodyAt; at < lines.length && isComment(lines[at].text); at++) leading.push(lines[at]);
  return { header, delimiter, leading, bodyAt };
}

/**
 * A line with a delimiter and all the needed headings is the header. A comment or a line of words that has them may be
 * prose, so it counts only if no better one comes before the rows, and the rows do not contradict it.
 */
export function findStart(lines: readonly TextLine[], layout: Layout<string>, file: string): TableStart {
  let header: Candidate | undefined;
  for (let at = 0; at < lines.length; at++) {
    const { text, number } = lines[at];
    if (text.includes('\0')) {
      const cause = 'the line holds zero bytes, so the file is damaged or is not text';
      throw new InputError(cause, 'Export it again as CSV', { file, line: number });
    }
    if (text.trim() === '') continue;
    const found = headerAt(lines, at, layout);
    if (found && (!found.isComment || header?.isComment !== false)) {
      const next = at + found.texts.length;
      header = next < lines.length && !headerAt(lines, next, layout) ? withUnits(found, lines[next]) : found;
      if (!header.isComment && header.delimiter !== BLANKS) break;
      at += header.texts.length - 1;
      continue;
    }
    if (isComment(text)) continue;
    const bare = headerlessDelimiter(text, layout);
    if (header && (bare || isRow(text, header))) {
      const fitting = fittingDelimiter(header, text);
      if (fitting || !bare || leadsWithColumns(header, layout)) {
        return startAt(header, fitting ?? bare ?? header.delimiter, lines);
      }
    }
    if (bare) {
      checkTitles(lines.slice(0, at), layout, file);
      return { header: undefined, delimiter: bare, leading: lines.slice(0, at), bodyAt: at };
    }
  }
  if (!header) throw noHeader(lines, layout, file);
  return startAt(header, header.delimiter, lines);
}
