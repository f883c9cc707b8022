import type { Selection } from '../../../algorithms/selector.js';
import { type Sky, USABLE } from '../../../src/sky/sky.js';
import {
  FIELD,
  FIRST_METHOD_BIT,
  packed,
  packedMetres,
  type RangeDetail,
  rowShapeFor,
  type SkyRowShape,
  setSatellite,
} from '../draw/packed-skies.js';

/** One more than a 30 s day has, for files that include the next midnight. */
const MOST_SKIES = 2881;
/** A sky with more rows keeps only its usable satellites. */
const MOST_WHOLE_ROWS = 200;

export interface KeptSky {
  readonly epoch: number;
  /** Satellites have the register's ids. */
  readonly rows: Int16Array;
}

/** Evenly spaced skies, as many as fit in `mostBytes`, and the skies of each method's worst geometry and largest error. */
export class KeptSkies {
  readonly shape: SkyRowShape;
  readonly worst: (KeptSky | undefined)[];
  readonly largestError: (KeptSky | undefined)[];
  even: KeptSky[] = [];
  private readonly largestErrorsM: Float64Array;
  private readonly mostBytes: number;
  private readonly worstScores: Float64Array;
  private readonly worstDops: Float64Array;
  private stride: number;
  private bytes: number = 0;

  constructor(epochCount: number, methodCount: number, mostBytes: number, detail: RangeDetail) {
    this.shape = rowShapeFor(methodCount, detail);
    this.largestError = new Array(methodCount).fill(undefined);
    this.largestErrorsM = new Float64Array(methodCount).fill(-1);
    this.worst = new Array(methodCount).fill(undefined);
    this.worstScores = new Float64Array(methodCount).fill(Number.NEGATIVE_INFINITY);
    this.worstDops = new Float64Array(methodCount);
    this.mostBytes = mostBytes;
    this.stride = Math.ceil(epochCount / MOST_SKIES);
  }

  /** `errorsM` has each method's errors by epoch, if they are measured. */
  add(epoch: number, sky: Sky, selections: readonly Selection[], errorsM: readonly Float32Array[]): void {
    let kept: KeptSky | undefined;
    if (epoch % this.stride === 0) {
      kept = { epoch, rows: this.pack(sky, selections) };
      this.even.push(kept);
      this.bytes += kept.rows.byteLength;
      if (this.bytes > this.mostBytes) this.thin();
    }
    for (let method = 0; method < errorsM.length; method++) {
      if (!(errorsM[method][epoch] > this.largestErrorsM[method])) continue;
      kept ??= { epoch, rows: this.pack(sky, selections) };
      this.largestError[method] = kept;
      this.largestErrorsM[method] = errorsM[method][epoch];
    }
    for (let method = 0; method < selections.length; method++) {
      const { outcome, dop, optimumDop } = selections[method];
      if (outcome !== 'selected') continue;
      // The worst epoch has the largest excess. Among those with none, as all of the optimum's are, the highest DOP.
      const score = dop > optimumDop * (1 + 1e-9) ? dop / optimumDop : 0;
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
    return [...new Set([...this.even, ...this.worst, ...this.largestError])]
      .filter((sky) => sky !== undefined)
      .sort((a, b) => a.epoch - b.epoch);
  }

  private thin(): void {
    this.stride *= 2;
    this.even = this.even.filter(({ epoch }) => epoch % this.stride === 0);
    this.bytes = this.even.reduce((sum, { rows }) => sum + rows.byteLength, 0);
  }

  private pack(sky: Sky, selections: readonly Selection[]): Int16Array {
    const { rowLength, flagsAt, rangeDetail } = this.shape;
    const isWhole = sky.count <= MOST_WHOLE_ROWS;
    const rows = new Int16Array((isWhole ? sky.count : sky.usable.count) * rowLength);
    for (let i = 0, at = 0; at < rows.length; i++, at += rowLength) {
      const row = isWhole ? i : sky.usableRow[i];
      rows[at + FIELD.azimuth] = packed(sky.azimuthDeg[row]);
      rows[at + FIELD.elevation] = packed(sky.elevationDeg[row]);
      rows[at + FIELD.cn0] = packed(sky.cn0DbHz[row]);
      rows[at + flagsAt] = sky.status[row];
      setSatellite(rows, at, flagsAt, sky.satellites[row]);
      if (rangeDetail === 'none') continue;
      const residualM = sky.residualM[row];
      rows[at + FIELD.residual] = packedMetres(Number.isNaN(residualM) ? sky.postfitM[row] : residualM);
      if (rangeDetail === 'residuals') continue;
      const isWeighed = sky.status[row] === USABLE && sky.hasRange[row] === 1;
      rows[at + FIELD.postfit] = packedMetres(sky.postfitM[row]);
      rows[at + FIELD.weight] = packed(isWeighed ? 100 * sky.robustWeight[row] : Number.NaN);
    }
    for (let method = 0, bit = FIRST_METHOD_BIT; method < selections.length; method++, bit++) {
      const { outcome, count, indices } = selections[method];
      if (outcome !== 'selected') continue;
      const field = flagsAt + (bit >> 4);
      for (let i = 0; i < count; i++) {
        rows[(isWhole ? sky.usableRow[indices[i]] : indices[i]) * rowLength + field] |= 1 << (bit & 15);
      }
    }
    return rows;
  }
}
