import { InputError, type Place } from '../errors.js';
import { cellNumber, isMissing, type Range, readingsOf } from './cell-number.js';
import type { CsvRow } from './csv.js';
import type { ColumnMatch } from './heading.js';
import { quoted } from './text-file.js';

/** A full turn in radians, rounded up at its second decimal, is this much too large. */
const ROUNDING = 1.003;

/** A row of a table, read by its columns' names. */
export class Row<Column extends string> {
  private readonly file: string;
  private readonly columns: ReadonlyMap<Column, ColumnMatch>;
  private readonly row: CsvRow;

  constructor(file: string, columns: ReadonlyMap<Column, ColumnMatch>, row: CsvRow) {
    this.file = file;
    this.columns = columns;
    this.row = row;
  }

  get place(): Required<Place> {
    return { file: this.file, line: this.row.line };
  }

  has(column: Column): boolean {
    return this.columns.has(column);
  }

  /** With its unit. Empty if the table has no such column, or no header. */
  heading(column: Column): string {
    return this.columns.get(column)?.heading ?? '';
  }

  /** Empty if the table has no such column. */
  text(column: Column): string {
    const match = this.columns.get(column);
    return match === undefined ? '' : (this.row.cells[match.index] ?? '');
  }

  /** In the column's own unit, as `range` is, whatever unit the heading names. */
  number(column: Column, range: Range): number {
    const factor = this.columns.get(column)?.factor ?? 1;
    if (factor === 1) return this.written(column, range);
    const [lowest, highest] = range.map((end, at) => {
      const isOutward = at === 0 ? end < 0 : end > 0;
      return Number((((isOutward ? ROUNDING : 1) * end) / factor).toPrecision(4));
    });
    return Math.max(range[0], Math.min(range[1], factor * this.written(column, [lowest, highest])));
  }

  private written(column: Column, range: Range): number {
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
