import { MAX_CLOCK_GROUPS, MAX_SATELLITES, UsableSky } from './sky.js';

export type ClockModel = 'common' | 'per-system';

/** One epoch's task: a sky, the number of satellites to keep, and the clock that each satellite has. */
export class Problem {
  sky = new UsableSky();
  count = 0;
  east = this.sky.east;
  north = this.sky.north;
  up = this.sky.up;
  /** Changes whenever work done for this problem may no longer be reused. */
  revision = 0;
  /** Clocks are numbered from 0 without gaps. The common clock model has one. */
  clockCount = 1;
  readonly clockOf = new Uint8Array(MAX_SATELLITES);
  readonly subset: number = 0;
  private readonly clockOfGroup = new Int8Array(MAX_CLOCK_GROUPS);

  constructor(
    subset: number,
    private readonly clock: ClockModel,
  ) {
    this.subset = subset;
  }

  load(sky: UsableSky): void {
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
      if (clockOfGroup[group] < 0) clockOfGroup[group] = this.clockCount++;
      this.clockOf[i] = clockOfGroup[group];
    }
  }
}
