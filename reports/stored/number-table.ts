import { InputError } from '../../parsers/errors.js';
import { csvRows } from '../../parsers/tables/csv.js';
import { quoted, readText } from '../../parsers/tables/text-file.js';
import { AGAIN } from './json.js';

/** A table of numbers by column, with the first column's text as `keys`. NaN is an empty cell. */
export interface NumberTable {
  readonly keys: readonly string[];
  readonly columns: ReadonlyMap<string, readonly number[]>;
}

/** Reads `gdop.csv`, `overall.csv` and their like. */
export function readNumberTable(path: string, keyName: 'time' | 'method'): Promise<NumberTable> {
  const fault = (cause: string, line: number): InputError => new InputError(cause, AGAIN, { file: path, line });
  return readText(path, async (text) => {
    const keys: string[] = [];
    let columns: [name: string, values: number[]][] | undefined;
    const isFirstRow = (cells: readonly string[]): boolean => cells[0] === keyName;
    for await (const rows of csvRows(text, { isFirstRow, isPerEpoch: keyName === 'time' })) {
      for (const { cells, line } of rows) {
        if (!columns) {
          columns = cells.slice(1).map((name) => [name, []]);
          continue;
        }
        if (cells.length !== columns.length + 1)
          throw fault(`the row has ${cells.length} cells in place of ${columns.length + 1}`, line);
        keys.push(cells[0]);
        columns.forEach(([, values], at) => {
          const cell = cells[at + 1];
          if (cell !== '' && !Number.isFinite(Number(cell))) throw fault(`${quoted(cell)} is no number`, line);
          values.push(cell === '' ? Number.NaN : Number(cell));
        });
      }
    }
    if (!columns) throw fault(`its first column is not ${keyName}`, 1);
    return { keys, columns: new Map(columns) };
  });
}
