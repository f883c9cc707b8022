import type { SatelliteRecord } from './record.js';

const MAX_ORDER = 5;
const SLOTS = MAX_ORDER + 1;
const NO_ARC = -1;
/** The arc goes on, but a garbled line has lost its value. */
const BROKEN_ARC = -2;
/** The most that RINEX's 14 columns hold, in thousandths. */
const LARGEST_VALUE = 1e13;

const SPACE = 32;
const AMPERSAND = 38;
const MINUS = 45;
const ZERO = 48;

function digitOf(flag: number): number {
  return flag > ZERO && flag <= ZERO + 9 ? flag - ZERO : 0;
}

/**
 * One satellite's values in a Hatanaka file. Each column is an arc: `3&123` starts one of order 3 at 0.123, a bare
 * integer is its next difference, of rising order up to 3, and an empty field ends it. Flags follow as changed text.
 */
export class HatanakaRecord implements SatelliteRecord {
  readonly columnCount: number;
  /** The last epoch that listed the satellite. Arcs do not outlive an absence. */
  lastEpoch: number = -1;
  /** For each column, the value in thousandths and then its differences. */
  private readonly differences: Float64Array;
  private readonly order: Int8Array;
  private readonly arcOrder: Int8Array;
  private readonly flags: Uint8Array;
  private readonly blankFieldsLoseFlags: boolean;

  constructor(columnCount: number, blankFieldsLoseFlags: boolean) {
    this.columnCount = columnCount;
    this.blankFieldsLoseFlags = blankFieldsLoseFlags;
    this.differences = new Float64Array(columnCount * SLOTS);
    this.order = new Int8Array(columnCount);
    this.arcOrder = new Int8Array(columnCount);
    this.flags = new Uint8Array(2 * columnCount);
  }

  reset(): void {
    this.order.fill(NO_ARC);
    this.flags.fill(SPACE);
  }

  value(column: number): number {
    const order = this.order[column];
    if (order >= 0) return this.differences[column * SLOTS] / 1000;
    return order === NO_ARC ? 0 : Number.NaN;
  }

  lockDigit(column: number): number {
    return digitOf(this.flags[2 * column]);
  }

  strengthDigit(column: number): number {
    return digitOf(this.flags[2 * column + 1]);
  }

  /** Advances by one epoch's line. False, with all arcs broken, if the line cannot be this satellite's. */
  update(bytes: Buffer, start: number, end: number): boolean {
    if (this.advanceAll(bytes, start, end)) return true;
    this.reset();
    this.order.fill(BROKEN_ARC);
    return false;
  }

  private advanceAll(bytes: Buffer, start: number, end: number): boolean {
    const { differences, order, arcOrder, columnCount } = this;
    let at = start;
    for (let column = 0; column < columnCount; column++, at++) {
      if (at >= end || bytes[at] === SPACE) {
        order[column] = NO_ARC;
        if (this.blankFieldsLoseFlags) this.flags[2 * column] = this.flags[2 * column + 1] = SPACE;
        continue;
      }
      // Nearly every field is a small third difference.
      const minus = +(bytes[at] === MINUS);
      const firstDigit = at + minus;
      let stop = firstDigit;
      let third = 0;
      for (; stop < end; stop++) {
        const digit = bytes[stop] - ZERO;
        if (digit >>> 0 > 9) break;
        third = (third * 10 + digit) | 0;
      }
      if (
        order[column] === 3 &&
        arcOrder[column] === 3 &&
        stop > firstDigit &&
        stop < at + 9 &&
        (stop === end || bytes[stop] === SPACE)
      ) {
        const base = column * SLOTS;
        differences[base + 2] += third - 2 * minus * third;
        differences[base + 1] += differences[base + 2];
        differences[base] += differences[base + 1];
        at = Math.abs(differences[base]) < LARGEST_VALUE ? stop : -1;
      } else at = this.advance(column, bytes, at, end);
      if (at < 0) return false;
    }
    return this.updateFlags(bytes, at, end);
  }

  /** Applies the field at `start`. Returns where it ends, or -1 if it is not valid. */
  private advance(column: number, bytes: Buffer, start: number, end: number): number {
    const { differences } = this;
    let at = start;
    let order = this.order[column];
    if (at + 1 < end && bytes[at + 1] === AMPERSAND) {
      const arcOrder = bytes[at] - ZERO;
      if (arcOrder < 0 || arcOrder > MAX_ORDER) return -1;
      this.arcOrder[column] = arcOrder;
      order = 0;
      at += 2;
    } else if (order === NO_ARC) return -1;
    else if (order !== BROKEN_ARC && order < this.arcOrder[column]) order++;

    const isNegative = at < end && bytes[at] === MINUS;
    const firstDigit = isNegative ? ++at : at;
    let sum = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      sum = sum * 10 + digit;
    }
    if (at === firstDigit || (at < end && bytes[at] !== SPACE)) return -1;
    if (order === BROKEN_ARC) return at;

    if (isNegative) sum = -sum;
    const base = column * SLOTS;
    differences[base + order] = sum;
    for (let slot = base + order - 1; slot >= base; slot--) {
      sum += differences[slot];
      differences[slot] = sum;
    }
    this.order[column] = order;
    return Math.abs(sum) < LARGEST_VALUE ? at : -1;
  }

  private updateFlags(bytes: Buffer, start: number, end: number): boolean {
    if (end - start > this.flags.length) return false;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === SPACE) continue;
      if (byte !== AMPERSAND && (byte < ZERO || byte > ZERO + 9)) return false;
      this.flags[at - start] = byte === AMPERSAND ? SPACE : byte;
    }
    return true;
  }
}
