import { PLAIN_NUMBER } from '../typed/numbers.js';
import { plainSpelling } from '../typed/value.js';
import type { CsvRow } from './csv.js';

export type Range = readonly [lowest: number, highest: number];

/** `1,234` and `1.234`: the mark may part thousands or decimals. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}(?:([,.' ])\d{2,3})(?:\2\d{2,3})*(?<=\d{3}))(?:(?!\2)[.,](\d+))?$/;

/** Whether the cell says that there is no value, as spreadsheets, Python, R and MATLAB do. */
export function isMissing(cell: string): boolean {
  return cell === '' || (cell.length <= 4 && /^(-?nan|nat|na|<na>|#?n\/a|null|none|-)$/i.test(cell));
}

/** A number with either decimal mark and any grouping of thousands; a lone mark is decimal. NaN for anything else. */
export function cellNumber(cell: string): number {
  if (PLAIN_NUMBER.test(cell)) return Number(cell);
  const plain = plainSpelling(cell).replace(/ ?°$/, '');
  const pointed = plain.replace(',', '.');
  if (PLAIN_NUMBER.test(pointed)) return Number(pointed);
  const [, whole, , decimals = '0'] = GROUPED.exec(plain) ?? [];
  return whole ? Number(`${whole.replace(/[,.' ]/g, '')}.${decimals}`) : Number.NaN;
}

function showsDecimalMark({ cells }: CsvRow, mark: string): boolean {
  return cells.some((cell) => cell.includes(mark) && /^[+-]?\d+[.,]\d+$/.test(cell) && !EITHER_WAY.test(cell));
}

/**
 * The values within `range` that a cell may mean: none, one or, for `1,234` and `1.234`, perhaps two.
 * There the other numbers of the row, or else the delimiter, say which mark is the decimal one.
 */
export function readingsOf(cell: string, [lowest, highest]: Range, row: CsvRow): number[] {
  const value = cellNumber(cell);
  const asDecimal = value >= lowest && value <= highest ? [value] : [];
  const thousands = Math.round(value * 1000);
  if (!(thousands >= lowest && thousands <= highest && EITHER_WAY.test(cell))) return asDecimal;
  const [mark, other] = cell.includes(',') ? ',.' : '.,';
  const isUsual = mark === '.' || row.delimiter !== ',';
  if (showsDecimalMark(row, mark) || (isUsual && !showsDecimalMark(row, other))) return asDecimal;
  return [...asDecimal, thousands];
}
