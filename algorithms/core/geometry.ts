import { MAX_CLOCK_GROUPS, MAX_SATELLITES, UsableSky } from './sky.js';

export type ClockModel = 'common' | 'per-system';

/** One epoch's sky under a clock model: each satellite's direction, and the clock that it has. */
export class Geometry {
  sky: UsableSky = new UsableSky();
  count: number = 0;
  east: Float64Array = this.sky.east;
  north: Float64Array = this.sky.north;
  up: Float64Array = this.sky.up;
  /** Counts the skies loaded, so that work can be kept for as long as its sky lasts. */
  revision: number = 0;
  /** Clocks are numbered from 0 without gaps. The common clock model has one. */
  clockCount: number = 1;
  readonly clockOf: Uint8Array = new Uint8Array(MAX_SATELLITES);
  private readonly clockOfGroup = new Int8Array(MAX_CLOCK_GROUPS);

  constructor(readonly clock: ClockModel) {}

  load(sky: UsableSky): void {
    if (sky.count > MAX_SATELLITES) {
      throw new RangeError(`a sky holds at most ${MAX_SATELLITES} usable satellites, not ${sky.count}`);
    }
    this.sky = sky;
    this.count = sky.count;
    this.east = sky.east;
    this.north = sky.north;
    this.up = sky.up;
    this.revision++;
    if (this.clock === 'per-system') this.numberClocks();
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
