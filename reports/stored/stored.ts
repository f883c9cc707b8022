// Reads back what earlier runs wrote. Line ends and a byte-order mark may have been changed by git or an editor.
import { readFileSync } from 'node:fs';
import { InputError } from '../../parsers/errors.js';
import { readFailure } from '../../parsers/io/source.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { columnsOf } from '../../src/results/columns.js';
import { FORMAT_VERSION, type Summary } from '../../src/results/summary.js';

const AGAIN = 'Restore the file, or run the analysis again';

export function readStoredText(path: string): string {
  try {
    return readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  } catch (error) {
    throw readFailure(error, path);
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Stored in a format that this release does not know. */
export class NewerFormatError extends InputError {}

/** Reads one of the tool's JSON files, and refuses one from a later format. */
export function readVersioned(path: string): Record<string, unknown> {
  const text = readStoredText(path);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new InputError('this is not JSON, or it is cut short', AGAIN, { file: path });
  }
  if (!isRecord(value) || !Number.isInteger(value.formatVersion) || Number(value.formatVersion) < 1) {
    throw new InputError('it has no formatVersion, so gnss-select did not write it', 'Check the path', { file: path });
  }
  if (Number(value.formatVersion) > FORMAT_VERSION) {
    const cause = `its formatVersion is ${value.formatVersion}, newer than this release's ${FORMAT_VERSION}`;
    throw new NewerFormatError(cause, 'Upgrade gnss-select', { file: path });
  }
  return value;
}

function isMethodRow(row: unknown): boolean {
  if (!isRecord(row) || typeof row.method !== 'string') return false;
  return columnsOf([]).every((statistic) => row[statistic] === null || typeof row[statistic] === 'number');
}

export function readSummary(path: string): Summary {
  const value = readVersioned(path);
  const { methods, usable, span, options, warnings } = value;
  const isWhole =
    Array.isArray(methods) &&
    methods.every(isMethodRow) &&
    Array.isArray(warnings) &&
    warnings.every(isRecord) &&
    isRecord(options) &&
    isRecord(span) &&
    typeof span.epochs === 'number' &&
    isRecord(usable) &&
    [usable.min, usable.max, usable.mean].every((count) => typeof count === 'number');
  if (!isWhole) throw new InputError('this is not a whole summary.json', AGAIN, { file: path });
  return value as unknown as Summary;
}

/** A table of numbers by column, with the first column's text as `keys`. NaN is an empty cell. */
export interface NumberTable {
  readonly keys: readonly string[];
  readonly columns: ReadonlyMap<string, Float64Array>;
}

export function readNumberTable(path: string, keyName: 'time' | 'method'): NumberTable {
  const [header, ...rows] = readStoredText(path).trimEnd().split(/\r?\n/);
  const [first, ...names] = header.split(',');
  if (first !== keyName) throw new InputError(`its first column is not ${keyName}`, AGAIN, { file: path, line: 1 });
  const values = names.map(() => new Float64Array(rows.length));
  const keys = rows.map((row, index) => {
    const cells = row.split(',');
    const fault = (cause: string): InputError => new InputError(cause, AGAIN, { file: path, line: index + 2 });
    if (cells.length !== names.length + 1)
      throw fault(`the row has ${cells.length} cells in place of ${names.length + 1}`);
    for (let column = 0; column < names.length; column++) {
      const cell = cells[column + 1];
      const value = cell === '' ? Number.NaN : Number(cell);
      if (cell !== '' && !Number.isFinite(value)) throw fault(`"${cell.slice(0, 40)}" is no number`);
      values[column][index] = value;
    }
    return cells[0];
  });
  return { keys, columns: new Map(names.map((name, column) => [name, values[column]])) };
}

/** The rows of a batch's `overall.csv`. */
export function readMethodRows(path: string): MethodSummary[] {
  const { keys, columns } = readNumberTable(path, 'method');
  return keys.map((method, row) => {
    const cells = [...columns].map(([name, values]) => [name, Number.isNaN(values[row]) ? null : values[row]]);
    return { method, ...Object.fromEntries(cells) };
  });
}
