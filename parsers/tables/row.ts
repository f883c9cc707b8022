import { InputError, type Place } from '../errors.js';
import { cellNumber, isMissing, type Range, readingsOf } from './cell-number.js';
import type { CsvRow } from './csv.js';
import { quoted } from './text-file.js';

/** A row of a table, read by its columns' names. */
export class Row<Column extends string> {
  private readonly file: string;
  private readonly indices: ReadonlyMap<Column, number>;
  private readonly row: CsvRow;

  constructor(file: string, indices: ReadonlyMap<Column, number>, row: CsvRow) {
    this.file = file;
    this.indices = indices;
    this.row = row;
  }

  get place(): Required<Place> {
    return { file: this.file, line: this.row.line };
  }

  has(column: Column): boolean {
    return this.indices.has(column);
  }

  /** Empty if the table has no such column. */
  text(column: Column): string {
    const index = this.indices.get(column);
    return index === undefined ? '' : (this.row.cells[index] ?? '');
  }

  number(column: Column, range: Range): number {
    const cell = this.text(column);
    const readings = readingsOf(cell, range, this.row);
    if (readings.length === 1) return readings[0];
    if (readings.length > 1) {
      this.refuse(`${column} ${quoted(cell)} may be ${readings.join(' or ')}`, 'Save it with no thousands separator');
    }
    if (cell === '') this.refuse(`${column} is empty`, 'Fill it in, or remove the row');
    if (Number.isNaN(cellNumber(cell))) this.refuse(`${column} ${quoted(cell)} is not a number`, 'Correct the cell');
    return this.refuse(
      `${column} ${quoted(cell)} is not from ${range[0]} to ${range[1]}`,
      "Check the column's unit and the columns' order",
    );
  }

  /** NaN where the value or the whole column is missing. */
  optionalNumber(column: Column, range: Range): number {
    return isMissing(this.text(column)) ? Number.NaN : this.number(column, range);
  }

  refuse(cause: string, remedy: string): never {
    throw new InputError(cause, remedy, this.place);
  }
}
