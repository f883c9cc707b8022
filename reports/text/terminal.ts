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

/** Tables may be this wide. Prose keeps to 80 columns. */
export const TABLE_WIDTH = 100;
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
  return lines.map((line, i) => (i < headings.length ? palette.bold(line.trimEnd()) : line)).join('\n');
}

export function formatWarning({ code, count, first, message }: Warning, palette: Palette): string {
  const where = count === 1 ? `at ${first}` : `${withCommas(count)} times, first at ${first}`;
  const label = 'warning:';
  const head = wrap(printable(`${label} ${code} (${where})`), '  ').slice(label.length);
  return `${palette.yellow(label)}${head}\n${wrap(`  ${printable(message)}`, '  ')}`;
}
