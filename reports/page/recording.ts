import type { Selection } from '../../algorithms/selector.js';
import { SYSTEMS, systemIndexOf } from '../../parsers/gnss/satellites.js';
import type { Job } from '../../src/pipeline/job.js';
import type { EpochSink } from '../../src/pipeline/run.js';
import { type Sky, USABLE } from '../../src/sky/sky.js';
import { SKY_MISSING, SKY_ROW, SKY_SCALE, SKY_STATUS_UNIT } from './model.js';

const MOST_SKIES = 2880;

export interface KeptSky {
  readonly epoch: number;
  /** See `SKY_ROW`. */
  readonly rows: Int16Array;
}

function scaled(value: number): number {
  return Number.isNaN(value) ? SKY_MISSING : Math.round(value * SKY_SCALE);
}

function packSky(sky: Sky, selections: readonly Selection[]): Int16Array {
  const rows = new Int16Array(sky.count * SKY_ROW.length);
  const rowOfUsable: number[] = [];
  for (let row = 0, at = 0; row < sky.count; row++, at += SKY_ROW.length) {
    rows[at + SKY_ROW.satellite] = sky.satellites[row] + SKY_STATUS_UNIT * sky.status[row];
    rows[at + SKY_ROW.azimuth] = scaled(sky.azimuthDeg[row]);
    rows[at + SKY_ROW.elevation] = scaled(sky.elevationDeg[row]);
    rows[at + SKY_ROW.cn0] = scaled(sky.cn0DbHz[row]);
    if (sky.status[row] === USABLE) rowOfUsable.push(at);
  }
  for (let method = 0; method < selections.length; method++) {
    const { count, indices } = selections[method];
    for (let i = 0; i < count; i++) rows[rowOfUsable[indices[i]] + SKY_ROW.methods] |= 1 << method;
  }
  return rows;
}

/** Keeps what the figures need: every epoch's counts and GDOPs, evenly spaced skies, and each method's worst sky. */
export class Recording implements EpochSink {
  readonly gpsSeconds: Float64Array;
  /** By system index. */
  readonly usableBySystem: readonly Uint8Array[];
  readonly usable: Uint16Array;
  /** By the job's methods. NaN where there is no result. */
  readonly gdops: readonly Float64Array[];
  readonly evenSkies: KeptSky[] = [];
  readonly worstSkies: (KeptSky | undefined)[];
  private readonly skyStride: number;
  private epoch: number = 0;

  constructor({ epochCount, methods }: Job) {
    this.gpsSeconds = new Float64Array(epochCount);
    this.usableBySystem = SYSTEMS.map(() => new Uint8Array(epochCount));
    this.usable = new Uint16Array(epochCount);
    this.gdops = methods.map(() => new Float64Array(epochCount));
    this.worstSkies = methods.map(() => undefined);
    // One more than a day's worth, for files that include the next midnight.
    this.skyStride = Math.ceil(epochCount / (MOST_SKIES + 1));
  }

  add(sky: Sky, selections: readonly Selection[]): void {
    const epoch = this.epoch++;
    const { usable } = sky;
    this.gpsSeconds[epoch] = sky.gpsSeconds;
    this.usable[epoch] = usable.count;
    for (let i = 0; i < usable.count; i++) this.usableBySystem[systemIndexOf(usable.id[i])][epoch]++;
    let kept: KeptSky | undefined;
    if (epoch % this.skyStride === 0) {
      kept = { epoch, rows: packSky(sky, selections) };
      this.evenSkies.push(kept);
    }
    for (let method = 0; method < selections.length; method++) {
      const { gdop } = selections[method];
      const worst = this.worstSkies[method];
      this.gdops[method][epoch] = gdop;
      if (!(gdop > (worst ? this.gdops[method][worst.epoch] : 0))) continue;
      kept ??= { epoch, rows: packSky(sky, selections) };
      this.worstSkies[method] = kept;
    }
  }
}
