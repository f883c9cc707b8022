import type { Selection } from '../../../algorithms/selector.js';
import type { Sky } from '../../../src/sky/sky.js';
import { FIELD, packed, rowLengthFor, STATUS_BITS } from '../draw/packed-skies.js';

/** One more than a 30 s day has, for files that include the next midnight. */
const MOST_SKIES = 2881;

export interface KeptSky {
  readonly epoch: number;
  /** Satellites have the register's ids. */
  readonly rows: Int16Array;
}

/** Evenly spaced skies, as many as fit in `mostBytes`, and the sky of each method's worst epoch. */
export class KeptSkies {
  readonly rowLength: number;
  readonly worst: (KeptSky | undefined)[];
  even: KeptSky[] = [];
  private readonly mostBytes: number;
  private readonly worstScores: Float64Array;
  private readonly worstDops: Float64Array;
  private readonly optimum: number;
  private stride: number;
  private bytes: number = 0;

  /** `optimum` is the index of the method that the others are measured against, or -1. */
  constructor(epochCount: number, methodCount: number, optimum: number, mostBytes: number) {
    this.rowLength = rowLengthFor(methodCount);
    this.worst = new Array(methodCount).fill(undefined);
    this.worstScores = new Float64Array(methodCount).fill(Number.NEGATIVE_INFINITY);
    this.worstDops = new Float64Array(methodCount);
    this.optimum = optimum;
    this.mostBytes = mostBytes;
    this.stride = Math.ceil(epochCount / MOST_SKIES);
  }

  add(epoch: number, sky: Sky, selections: readonly Selection[]): void {
    let kept: KeptSky | undefined;
    if (epoch % this.stride === 0) {
      kept = { epoch, rows: this.pack(sky, selections) };
      this.even.push(kept);
      this.bytes += kept.rows.byteLength;
      if (this.bytes > this.mostBytes) this.thin();
    }
    const bestDop = this.optimum < 0 ? Number.NaN : selections[this.optimum].dop;
    for (let method = 0; method < selections.length; method++) {
      const { outcome, dop } = selections[method];
      if (outcome !== 'selected') continue;
      // The worst epoch has the largest excess. Among those with none, as all of the optimum's are, the highest DOP.
      const score = dop > bestDop * (1 + 1e-9) ? dop / bestDop : 0;
      if (score < this.worstScores[method]) continue;
      if (score === this.worstScores[method] && dop <= this.worstDops[method]) continue;
      kept ??= { epoch, rows: this.pack(sky, selections) };
      this.worst[method] = kept;
      this.worstScores[method] = score;
      this.worstDops[method] = dop;
    }
  }

  /** In time order. */
  all(): KeptSky[] {
    return [...new Set([...this.even, ...this.worst])]
      .filter((sky) => sky !== undefined)
      .sort((a, b) => a.epoch - b.epoch);
  }

  private thin(): void {
    this.stride *= 2;
    this.even = this.even.filter(({ epoch }) => epoch % this.stride === 0);
    this.bytes = this.even.reduce((sum, { rows }) => sum + rows.byteLength, 0);
  }

  private pack(sky: Sky, selections: readonly Selection[]): Int16Array {
    const { rowLength } = this;
    const rows = new Int16Array(sky.count * rowLength);
    for (let row = 0, at = 0; row < sky.count; row++, at += rowLength) {
      rows[at + FIELD.satellite] = sky.satellites[row];
      rows[at + FIELD.azimuth] = packed(sky.azimuthDeg[row]);
      rows[at + FIELD.elevation] = packed(sky.elevationDeg[row]);
      rows[at + FIELD.cn0] = packed(sky.cn0DbHz[row]);
      rows[at + FIELD.flags] = sky.status[row];
    }
    for (let method = 0, bit = STATUS_BITS; method < selections.length; method++, bit++) {
      const { outcome, count, indices } = selections[method];
      if (outcome !== 'selected') continue;
      const field = FIELD.flags + (bit >> 4);
      for (let i = 0; i < count; i++) rows[sky.usableRow[indices[i]] * rowLength + field] |= 1 << (bit & 15);
    }
    return rows;
  }
}
