import { InputError } from '../../parsers/errors.js';
import { csvRows } from '../../parsers/tables/csv.js';
import { quoted, readText } from '../../parsers/tables/text-file.js';
import { AGAIN } from './json.js';

/** A table of numbers by column, with the first column's text as `keys`. NaN is an empty cell. */
export interface NumberTable {
  readonly keys: readonly string[];
  readonly columns: ReadonlyMap<string, readonly number[]>;
  /** The columns that were asked for as text. */
  readonly texts: ReadonlyMap<string, readonly string[]>;
}

/** Reads `gdop.csv`, `overall.csv` and their like. */
export function readNumberTable(
  path: string,
  keyName: 'time' | 'method' | 'set',
  textNames: readonly string[] = [],
): Promise<NumberTable> {
  const fault = (cause: string, line: number): InputError => new InputError(cause, AGAIN, { file: path, line });
  return readText(path, async (text) => {
    const keys: string[] = [];
    const columns = new Map<string, number[]>();
    const texts = new Map<string, string[]>();
    let takers: ((cell: string, line: number) => void)[] | undefined;
    const takerOf = (name: string): ((cell: string, line: number) => void) => {
      if (textNames.includes(name)) {
        const cells: string[] = [];
        texts.set(name, cells);
        return (cell) => cells.push(cell);
      }
      const values: number[] = [];
      columns.set(name, values);
      return (cell, line) => {
        if (cell !== '' && !Number.isFinite(Number(cell))) throw fault(`${quoted(cell)} is no number`, line);
        values.push(cell === '' ? Number.NaN : Number(cell));
      };
    };
    const isFirstRow = (cells: readonly string[]): boolean => cells[0] === keyName;
    for await (const rows of csvRows(text, { isFirstRow, isPerEpoch: keyName === 'time' })) {
      for (const { cells, line } of rows) {
        if (!takers) {
          takers = cells.slice(1).map(takerOf);
          continue;
        }
        if (cells.length !== takers.length + 1)
          throw fault(`the row has ${cells.length} cells in place of ${takers.length + 1}`, line);
        keys.push(cells[0]);
        for (let at = 0; at < takers.length; at++) takers[at](cells[at + 1], line);
      }
    }
    if (!takers) throw fault(`its first column is not ${keyName}`, 1);
    const lacking = textNames.find((name) => !texts.has(name));
    if (lacking) throw fault(`it has no column ${lacking}`, 1);
    return { keys, columns, texts };
  });
}

/** The numbers of one row by their columns' names, with null for an empty cell. */
export function numbersOf({ columns }: NumberTable, row: number): Record<string, number | null> {
  return Object.fromEntries(
    [...columns].map(([name, values]) => [name, Number.isNaN(values[row]) ? null : values[row]]),
  );
}
