import { MAX_CLOCK_GROUPS, MAX_SATELLITES, UsableSky } from './sky.js';

export type ClockModel = 'common' | 'per-system';

/** One epoch's task: a sky, the number of satellites to keep, and the clock term that each satellite has. */
export class Problem {
  sky = new UsableSky();
  count = 0;
  /** Changes whenever work done for this problem may no longer be reused. */
  revision = 0;
  /** Clock terms are numbered from 0 without gaps. The common clock has one. */
  clockCount = 1;
  readonly clockOf = new Uint8Array(MAX_SATELLITES);
  /** East, north and up of each satellite in turn. */
  readonly directions = new Float64Array(3 * MAX_SATELLITES);
  private readonly clockOfGroup = new Int8Array(MAX_CLOCK_GROUPS);

  constructor(
    readonly subset: number,
    private readonly clock: ClockModel,
  ) {}

  load(sky: UsableSky): void {
    const { directions } = this;
    const { count, east, north, up } = sky;
    this.sky = sky;
    this.count = count;
    this.revision++;
    for (let i = 0; i < count; i++) {
      directions[3 * i] = east[i];
      directions[3 * i + 1] = north[i];
      directions[3 * i + 2] = up[i];
    }
    if (this.clock === 'per-system') this.numberClocks();
  }

  /** The cosine of the angle between two satellites. */
  cosine(i: number, j: number): number {
    const u = this.directions;
    return u[3 * i] * u[3 * j] + u[3 * i + 1] * u[3 * j + 1] + u[3 * i + 2] * u[3 * j + 2];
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
