import type { Problem } from './problem.js';
import { MAX_CLOCK_GROUPS } from './sky.js';

/**
 * How many satellites each clock has left while a method drops them one by one.
 *
 * A clock uses up one of its satellites, and the position needs three more. So N satellites can span at most
 * N − 3 clocks, and a drop must leave some N − 3 clocks with three satellites to spare between them.
 */
export class ClockCensus {
  readonly satellites = new Int32Array(MAX_CLOCK_GROUPS);

  constructor(private readonly problem: Problem) {}

  reset(): void {
    const { count, clockOf } = this.problem;
    for (let clock = 0; clock < MAX_CLOCK_GROUPS; clock++) this.satellites[clock] = 0;
    for (let i = 0; i < count; i++) this.satellites[clockOf[i]]++;
  }

  drop(satellite: number): void {
    this.satellites[this.problem.clockOf[satellite]]--;
  }

  /** A bit for each clock that cannot lose a satellite without making every N-subset of the rest singular. */
  neededClocks(): number {
    const { satellites } = this;
    const { clockCount } = this.problem;
    if (clockCount === 1 || this.spare() !== 3) return 0;
    let needed = 0;
    for (let clock = 0; clock < clockCount; clock++) {
      satellites[clock]--;
      if (this.spare() < 3) needed |= 1 << clock;
      satellites[clock]++;
    }
    return needed;
  }

  /** Satellites left for the position by the largest clocks that N allows. Three clocks are always enough. */
  private spare(): number {
    const { clockCount, subset } = this.problem;
    let first = 0;
    let second = 0;
    let third = 0;
    for (let clock = 0; clock < clockCount; clock++) {
      const spare = this.satellites[clock] - 1;
      third = Math.max(third, Math.min(second, spare));
      second = Math.max(second, Math.min(first, spare));
      first = Math.max(first, spare);
    }
    return first + (subset > 4 ? second : 0) + (subset > 5 ? third : 0);
  }
}
