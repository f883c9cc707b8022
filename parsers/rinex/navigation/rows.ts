import type { Line } from '../../io/lines.js';
import type { FirstLine } from './first-line.js';
import { FIELDS_PER_ROW, MAX_ROWS, NO_FIELD, type RecordLayout } from './layouts.js';
import { BLANK, continuesNumber, GARBLED, isOneStyle, looseNumbers, NUMBER_BYTES, parseNumber } from './number.js';

/** How far from its columns a number may stand and still be told from its neighbours, in a line with blank fields. */
const FARTHEST_SHIFT = 6;
/** Every message has numbers in the three lines after its first. */
const FIRST_ORBIT_ROWS = 0b1110;

/** The numbers of the record being read, four a row. Row 0 begins with the epoch in place of a number. */
export class RecordRows {
  readonly fields: Float64Array = new Float64Array(NO_FIELD + 1).fill(BLANK);
  /** Of lines with text, until `fit` has counted the blank ones. */
  count: number = 0;
  private indent: number = 0;
  /** The numbers of the rows whose columns are off, as told by their own shape. */
  private readonly looseFields: Float64Array = new Float64Array(NO_FIELD);
  /** Bits by row: those with `looseFields`, and those that a blank line comes before. */
  private looseRows: number = 0;
  private rowsAfterBlank: number = 0;

  begin(line: Line, { indent, epochEnd }: FirstLine): void {
    this.fields.fill(BLANK);
    this.count = 0;
    this.indent = indent;
    this.looseRows = 0;
    this.rowsAfterBlank = 0;
    this.add(line, epochEnd);
    // An epoch of another width moves the numbers after it, and no others.
    if (epochEnd !== indent + NUMBER_BYTES) this.takeLooseRows();
  }

  /** `textStart` is the column from which the line may hold numbers. */
  add({ bytes, start, end }: Line, textStart: number = 0): void {
    const row = this.count++;
    if (row >= MAX_ROWS) return;
    const { fields, indent } = this;
    let isInColumns = true;
    // From the right: a number that runs on into digits is whole only if they begin a number of their own.
    let isNextWhole = false;
    for (let field = FIELDS_PER_ROW - 1; field >= (row === 0 ? 1 : 0); field--) {
      const fieldStart = start + indent + field * NUMBER_BYTES;
      const fieldEnd = fieldStart + NUMBER_BYTES;
      const runsOn: boolean = !isNextWhole && fieldEnd < end && continuesNumber(bytes[fieldEnd]);
      const value: number = runsOn ? GARBLED : parseNumber(bytes, fieldStart, end);
      fields[row * FIELDS_PER_ROW + field] = value;
      isNextWhole = value !== GARBLED;
      isInColumns &&= isNextWhole;
    }
    if (!isInColumns) this.addLoose(row, bytes.toString('latin1', start + textStart, end), indent - textStart);
  }

  addBlank(): void {
    if (this.count < MAX_ROWS) this.rowsAfterBlank |= 1 << this.count;
  }

  /** Settles what the record's lines mean. False if they are too few or too many for the layout. */
  fit({ rowCounts, needed }: RecordLayout): boolean {
    // Numbers out of their columns are a writer's habit if line after line has them. In one line, they are damage.
    if ((this.looseRows & FIRST_ORBIT_ROWS) === FIRST_ORBIT_ROWS) this.takeLooseRows();
    // A blank line is a row where the record lacks one and every field of that row may be blank.
    for (let row = 1, blanks = this.rowsAfterBlank; this.count < rowCounts[0] && row <= this.count; row++) {
      const start = row * FIELDS_PER_ROW;
      if (!((blanks >> row) & 1) || needed.some((index) => index >= start && index < start + FIELDS_PER_ROW)) continue;
      this.fields.copyWithin(start + FIELDS_PER_ROW, start, NO_FIELD - FIELDS_PER_ROW);
      this.fields.fill(BLANK, start, start + FIELDS_PER_ROW);
      this.count++;
      // The same run of blank lines may hold the next row too.
      blanks <<= 1;
    }
    return rowCounts.includes(this.count);
  }

  /** The index of the first field that the orbit needs and that is no number, or −1. */
  firstMissing({ needed }: RecordLayout): number {
    for (let i = 0; i < needed.length; i++) if (!Number.isFinite(this.fields[needed[i]])) return needed[i];
    return -1;
  }

  private addLoose(row: number, text: string, indent: number): void {
    const numbers = looseNumbers(text);
    if (numbers.at(-1)?.end !== text.length || !isOneStyle(numbers)) return;
    const firstField = row === 0 ? 1 : 0;
    const isFull = numbers.length === FIELDS_PER_ROW - firstField;
    // The clock's three terms are always written, so with one lost the others' places tell nothing.
    if (row === 0 && !isFull) return;
    this.looseFields.fill(BLANK, row * FIELDS_PER_ROW, (row + 1) * FIELDS_PER_ROW);
    for (const [i, { value, end }] of numbers.entries()) {
      const field = isFull ? firstField + i : Math.round((end - indent) / NUMBER_BYTES) - 1;
      const shift = Math.abs(end - indent - (field + 1) * NUMBER_BYTES);
      if (!isFull && (shift > FARTHEST_SHIFT || field < firstField || field >= FIELDS_PER_ROW)) return;
      this.looseFields[row * FIELDS_PER_ROW + field] = value;
    }
    this.looseRows |= 1 << row;
  }

  private takeLooseRows(): void {
    for (let index = 0; index < NO_FIELD; index++) {
      if ((this.looseRows >> Math.floor(index / FIELDS_PER_ROW)) & 1) this.fields[index] = this.looseFields[index];
    }
  }
}
