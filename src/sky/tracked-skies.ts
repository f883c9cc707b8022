import type { Trajectory } from '../base/trajectory.js';
import type { RangeNoise } from '../calibration/levelled-model.js';
import type { StoredEpoch } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import { orbitForRange } from '../ranges/usable-range.js';
import type { SkyRules } from './filler.js';
import { OrbitSkies } from './orbit-skies.js';
import type { Sky } from './sky.js';
import type { SkySource } from './source.js';

/** The satellites that a receiver tracked. */
export class TrackedSkies extends OrbitSkies implements SkySource {
  readonly kind = 'tracked';
  readonly cn0Source = 'observed';
  readonly epochCount: number;
  private readonly epochs: readonly StoredEpoch[];
  private readonly track: Trajectory;
  private readonly noise: RangeNoise | undefined;

  /** Without `noise`, the rules' model weighs the ranges. */
  constructor(
    catalogue: OrbitCatalogue,
    rules: SkyRules,
    epochs: readonly StoredEpoch[],
    track: Trajectory,
    noise?: RangeNoise,
  ) {
    super(catalogue, rules);
    this.epochCount = epochs.length;
    this.epochs = epochs;
    this.track = track;
    this.noise = noise;
  }

  timeAt(index: number): number {
    return this.epochs[index].gpsSeconds;
  }

  skyAt(index: number): Sky {
    const { filler, sighting } = this;
    const { gpsSeconds, block, start, end } = this.epochs[index];
    const frame = this.track.frameAt(gpsSeconds);
    filler.begin(gpsSeconds);
    for (let row = start; row < end; row++) {
      if (!filler.admits(block.satellites[row])) continue;
      const hasOrbit = this.aim(block.satellites[row], gpsSeconds, frame);
      if (hasOrbit) sighting.pointAlong(this.direction);
      else sighting.pointAt(Number.NaN, Number.NaN);
      // Rounding restores the file's decimals from the table's single precision.
      sighting.cn0DbHz = Math.floor(block.cn0DbHz[row] * 1e4 + 0.5) / 1e4;
      sighting.isCn0Coarse = block.isCn0Coarse[row] === 1;
      const rangeOrbit = hasOrbit ? orbitForRange(block, row, this.catalogue, gpsSeconds) : undefined;
      sighting.hasRange = rangeOrbit !== undefined;
      if (this.noise) sighting.sigmaM = hasOrbit ? this.noise(block, row, rangeOrbit, sighting.up) : Number.NaN;
      sighting.signal = block.signal[row];
      filler.add(sighting);
    }
    return filler.sky;
  }
}
