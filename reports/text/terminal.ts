// The parts that the commands' printed output is made of.

import type { Note, Warning } from '../../parsers/warnings.js';
import type { Fact } from './describe.js';
import { alignColumns, printable, withCommas, wrap } from './text.js';

type Paint = (text: string) => string;

export interface Palette {
  readonly bold: Paint;
  readonly dim: Paint;
  readonly yellow: Paint;
  readonly red: Paint;
}

export const NO_COLOUR: Palette = { bold: String, dim: String, yellow: String, red: String };

export const TABLE_WIDTH = 80;
const LABEL_WIDTH = 10;

export function labelled(label: string, value: string, palette: Palette): string {
  const lines = wrap(label.padEnd(LABEL_WIDTH) + printable(value), ' '.repeat(LABEL_WIDTH));
  return palette.dim(label) + lines.slice(label.length);
}

export function formatFacts(facts: readonly Fact[], palette: Palette): string {
  return facts.map(([label, value]) => labelled(label, value, palette)).join('\n');
}

/** A paragraph, or several. */
export function formatFinding(finding: string | readonly string[], palette: Palette): string {
  return [finding]
    .flat()
    .map((paragraph, at) => labelled(at === 0 ? 'Finding' : '', paragraph, { ...palette, dim: palette.bold }))
    .join('\n\n');
}

export function formatNotes(notes: readonly Note[], palette: Palette): string {
  return formatFacts(
    notes.map(({ message }) => ['Note', message]),
    palette,
  );
}

/** The lines of a table, with one blank between columns if two would make it too wide. */
export function tableLines(rows: readonly (readonly string[])[]): string[] {
  const wide = alignColumns(rows);
  return wide[0].length <= TABLE_WIDTH ? wide : alignColumns(rows, ' ');
}

export function formatTable(
  headings: readonly (readonly string[])[],
  rows: readonly (readonly string[])[],
  palette: Palette,
): string {
  const lines = tableLines([...headings, ...rows]);
  return lines.map((line, i) => (i < headings.length ? palette.bold(line.trimEnd()) : line.trimEnd())).join('\n');
}

/** A table that is too wide goes on below, with its first column again. Its first `headingCount` rows are headings. */
export function formatWideTable(rows: readonly (readonly string[])[], headingCount: number, palette: Palette): string {
  const upTo = (width: number): string[][] => rows.map((row) => row.slice(0, width));
  let width = rows[0].length;
  while (width > 2 && tableLines(upTo(width))[0].length > TABLE_WIDTH) width--;
  const part = formatTable(upTo(width).slice(0, headingCount), upTo(width).slice(headingCount), palette);
  if (width === rows[0].length) return part;
  return `${part}\n\n${formatWideTable(
    rows.map((row) => [row[0], ...row.slice(width)]),
    headingCount,
    palette,
  )}`;
}

/** What a table's headings and marks mean, each from a new line. */
export function formatLegend(terms: readonly string[], palette: Palette): string {
  return terms.map((term) => palette.dim(wrap(term, '  '))).join('\n');
}

export function formatWarning({ code, count, first, message }: Warning, palette: Palette): string {
  const where = count === 1 ? `at ${first}` : `${withCommas(count)} times, first at ${first}`;
  const label = 'warning:';
  const head = wrap(printable(`${label} ${code} (${where})`), '  ').slice(label.length);
  return `${palette.yellow(label)}${head}\n${wrap(`  ${printable(message)}`, '  ')}`;
}
