import type { Sky } from '../../../src/sky/sky.js';
import { WEIGHTED_DOWN } from '../draw/model.js';

/** A range with less of its weight than this hardly counts in a fix. */
export const NEARLY_DROPPED = 0.1;
/** A drawing is no finer. Longer runs are kept in this many stretches. */
const MOST_STRETCHES = 2881;

/** What the robust screen did to one satellite. */
export interface SatelliteWeights {
  /** For each stretch: 0 if it had no range, 1 if it kept its weight, 2 if it was weighted down, 3 if nearly dropped. */
  readonly levels: Uint8Array;
  rangeEpochs: number;
  downEpochs: number;
  /** The sum of its residuals from the fix with all in view, while it was weighted down. */
  downResidualsM: number;
  /** The first and last epoch of its latest and of its longest time weighted down. */
  latest: [number, number];
  longest: [number, number];
}

/** Which satellites were weighted down, and when. */
export class WeightRecord {
  /** By satellite id. */
  readonly satellites: Map<number, SatelliteWeights> = new Map();
  /** Epochs a stretch. */
  readonly stride: number;
  private readonly stretches: number;

  constructor(epochCount: number) {
    this.stride = Math.ceil(epochCount / MOST_STRETCHES);
    this.stretches = Math.ceil(epochCount / this.stride);
  }

  add(epoch: number, sky: Sky): void {
    const stretch = Math.floor(epoch / this.stride);
    for (let i = 0; i < sky.usable.count; i++) {
      const row = sky.usableRow[i];
      if (!sky.hasRange[row]) continue;
      const record = this.satellites.get(sky.satellites[row]) ?? this.begin(sky.satellites[row]);
      const weight = sky.robustWeight[row];
      const level = weight < NEARLY_DROPPED ? 3 : weight < WEIGHTED_DOWN ? 2 : 1;
      record.levels[stretch] = Math.max(record.levels[stretch], level);
      record.rangeEpochs++;
      if (level === 1) continue;
      record.downEpochs++;
      record.downResidualsM += sky.postfitM[row] || 0;
      const first = record.latest[1] === epoch - 1 ? record.latest[0] : epoch;
      record.latest = [first, epoch];
      if (epoch - first > record.longest[1] - record.longest[0]) record.longest = record.latest;
    }
  }

  private begin(satellite: number): SatelliteWeights {
    const record: SatelliteWeights = {
      levels: new Uint8Array(this.stretches),
      rangeEpochs: 0,
      downEpochs: 0,
      downResidualsM: 0,
      latest: [0, -2],
      longest: [0, -2],
    };
    this.satellites.set(satellite, record);
    return record;
  }
}
