import { MAX_CLOCK_GROUPS, MAX_SATELLITES, roomFor, UsableSky } from './sky.js';

export const CLOCK_MODELS = ['common', 'per-system'] as const;

export type ClockModel = (typeof CLOCK_MODELS)[number];

/** One epoch's sky under a clock model: each satellite's direction, and the clock that it has. */
export class Geometry {
  sky: UsableSky = new UsableSky(0);
  count: number = 0;
  /** At least the count of every sky so far: the length for buffers by satellite. */
  capacity: number = roomFor(0);
  east: Float64Array = this.sky.east;
  north: Float64Array = this.sky.north;
  up: Float64Array = this.sky.up;
  /** Counts the skies loaded, so that work can be kept for as long as its sky lasts. */
  revision: number = 0;
  /** Clocks are numbered from 0 without gaps. The common clock model has one. */
  clockCount: number = 1;
  clockOf: Uint8Array = new Uint8Array(this.capacity);
  private readonly clockOfGroup = new Int8Array(MAX_CLOCK_GROUPS);

  constructor(readonly clock: ClockModel) {}

  load(sky: UsableSky): void {
    const most = Math.min(sky.capacity, MAX_SATELLITES);
    if (sky.count > most) throw new RangeError(`a sky holds at most ${most} usable satellites, not ${sky.count}`);
    if (sky.count > this.capacity) {
      this.capacity = roomFor(sky.count);
      this.clockOf = new Uint8Array(this.capacity);
    }
    this.sky = sky;
    this.count = sky.count;
    this.east = sky.east;
    this.north = sky.north;
    this.up = sky.up;
    this.revision++;
    if (this.clock === 'per-system') this.numberClocks();
  }

  /** The same buffer if it has an entry for each satellite, or else an empty one that has. */
  fit(buffer: Float64Array): Float64Array {
    return buffer.length < this.count ? new Float64Array(this.capacity) : buffer;
  }

  private numberClocks(): void {
    const { clockOfGroup } = this;
    clockOfGroup.fill(-1);
    this.clockCount = 0;
    for (let i = 0; i < this.count; i++) {
      const group = this.sky.clockGroup[i];
      if (group >= MAX_CLOCK_GROUPS) throw new RangeError(`a sky has at most ${MAX_CLOCK_GROUPS} clock groups`);
      if (clockOfGroup[group] < 0) clockOfGroup[group] = this.clockCount++;
      this.clockOf[i] = clockOfGroup[group];
    }
  }
}
