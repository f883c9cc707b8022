import { InputError } from '../../parsers/errors.js';
import { LIMITS } from '../../parsers/limits.js';
import type { Station } from '../../parsers/rinex/observation/header.js';
import { newPairRows, type PairRows } from '../../parsers/rinex/observation/pairs.js';
import type { Frequencies, ParsedEpoch } from '../../parsers/rinex/observation/tracked.js';

const FIRST_BLOCK = 1024;
const LARGEST_BLOCK = 65_536;

/** What levelling makes of a block's rows. */
export interface Levelling {
  /** The second frequency's code; `NO_SIGNAL` where the range is still that of one frequency. */
  readonly secondSignal: Uint8Array;
  /** The variance of the arc's level, as the code's scatter and the arc's length suggest it. */
  readonly varianceM2: Float32Array;
}

/** Sixteen bytes a satellite and epoch: a five-system day at 1 Hz takes 60 MB. The fields are `ObservationEpoch`'s. */
export interface ObservationBlock {
  readonly satellites: Uint16Array;
  readonly cn0DbHz: Float32Array;
  readonly isCn0Coarse: Uint8Array;
  readonly pseudorangeM: Float64Array;
  readonly signal: Uint8Array;
  /** Code, phase and lock on two frequencies, if they were asked for: 38 bytes more. */
  readonly pairs: PairRows | undefined;
  readonly levelling: Levelling | undefined;
}

/** A block whose ranges are ionosphere-free where they can be. `signal` is then the first frequency's code. */
export interface LevelledBlock extends ObservationBlock {
  readonly levelling: Levelling;
}

function newBlock(rows: number, hasPairs: boolean): ObservationBlock {
  return {
    satellites: new Uint16Array(rows),
    cn0DbHz: new Float32Array(rows),
    isCn0Coarse: new Uint8Array(rows),
    pseudorangeM: new Float64Array(rows),
    signal: new Uint8Array(rows),
    pairs: hasPairs ? newPairRows(rows) : undefined,
    levelling: undefined,
  };
}

function copyPair(to: PairRows, row: number, from: PairRows, fromRow: number): void {
  to[0].copyRow(row, from[0], fromRow);
  to[1].copyRow(row, from[1], fromRow);
}

/** An epoch's satellites are rows `start` to `end` of its block, in tie order. */
export interface StoredEpoch {
  readonly gpsSeconds: number;
  readonly station: Station;
  readonly line: number;
  readonly block: ObservationBlock;
  readonly start: number;
  readonly end: number;
}

/** Keeps what the analysis needs of each epoch, so that epochs can be put in order and the position checked first. */
export class ObservationTable {
  readonly epochs: StoredEpoch[] = [];
  /** Whether the readers are to decode two frequencies for it. */
  readonly wantsPairs: boolean;
  /** What each file's header says of its frequencies. */
  readonly frequencies: Readonly<Frequencies>[] = [];
  private block: ObservationBlock;
  private used: number = 0;
  private total: number = 0;
  /** For sorting an epoch: a satellite in the high half, and where it comes from in the low. */
  private readonly keys: Uint32Array = new Uint32Array(LIMITS.satellitesPerEpoch);
  private keyCount: number = 0;

  constructor(wantsPairs: boolean = false) {
    this.wantsPairs = wantsPairs;
    this.block = newBlock(FIRST_BLOCK, wantsPairs);
  }

  add(epoch: ParsedEpoch): void {
    const { gpsSeconds, station, line, count, frequencies, pairs } = epoch;
    if (this.frequencies.at(-1) !== frequencies) this.frequencies.push(frequencies);
    this.total += count;
    if (this.total > LIMITS.observations || this.epochs.length >= LIMITS.epochs) {
      throw new InputError(
        `the input has more than the limit of ${LIMITS.epochs} epochs or ${LIMITS.observations} satellite records`,
        'Analyse fewer days at once, or use `gnss-select batch`',
        { file: station.file, line },
      );
    }
    const start = this.reserve(count);
    const { keys, block } = this;
    const { satellites, cn0DbHz, isCn0Coarse, pseudorangeM, signal } = epoch;
    // Most epochs list the satellites that the last one did, and so are sorted alike.
    let isSorted = count === this.keyCount;
    for (let i = 0; isSorted && i < count; i++) isSorted = satellites[keys[i] & 0xffff] === keys[i] >>> 16;
    if (!isSorted) this.sortKeys(satellites, count);
    for (let i = 0; i < count; i++) {
      const from = keys[i] & 0xffff;
      block.satellites[start + i] = satellites[from];
      block.cn0DbHz[start + i] = cn0DbHz[from];
      block.isCn0Coarse[start + i] = isCn0Coarse[from];
      block.pseudorangeM[start + i] = pseudorangeM[from];
      block.signal[start + i] = signal[from];
    }
    if (pairs && block.pairs) {
      for (let i = 0; i < count; i++) copyPair(block.pairs, start + i, pairs, keys[i] & 0xffff);
    }
    this.used += count;
    this.epochs.push({ gpsSeconds, station, line, block: this.block, start, end: this.used });
  }

  /** One epoch with the satellites of two that have none in common. */
  join(a: StoredEpoch, b: StoredEpoch): StoredEpoch {
    const start = this.reserve(a.end - a.start + b.end - b.start);
    for (let i = a.start, j = b.start; i < a.end || j < b.end; ) {
      if (j === b.end || (i < a.end && a.block.satellites[i] < b.block.satellites[j])) this.append(a.block, i++);
      else this.append(b.block, j++);
    }
    return { ...a, block: this.block, start, end: this.used };
  }

  private sortKeys(satellites: Uint16Array, count: number): void {
    for (let i = 0; i < count; i++) this.keys[i] = (satellites[i] << 16) | i;
    this.keys.subarray(0, count).sort();
    this.keyCount = count;
  }

  private reserve(rows: number): number {
    const size = this.block.satellites.length;
    if (this.used + rows > size) {
      this.block = newBlock(Math.min(4 * size, LARGEST_BLOCK), this.wantsPairs);
      this.used = 0;
    }
    return this.used;
  }

  private append(from: ObservationBlock, index: number): void {
    const { block } = this;
    const row = this.used++;
    block.satellites[row] = from.satellites[index];
    block.cn0DbHz[row] = from.cn0DbHz[index];
    block.isCn0Coarse[row] = from.isCn0Coarse[index];
    block.pseudorangeM[row] = from.pseudorangeM[index];
    block.signal[row] = from.signal[index];
    if (from.pairs && block.pairs) copyPair(block.pairs, row, from.pairs, index);
  }
}
