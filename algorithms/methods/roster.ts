import type { Problem } from '../core/problem.js';
import { MAX_CLOCK_GROUPS, MAX_SATELLITES } from '../core/sky.js';
import type { Subset } from '../core/subset.js';

/** A row holds a satellite's east, north, up and weight. */
export const ROW = 4;

const ROWS_OF_CLOCK = ROW * MAX_SATELLITES;

/**
 * The satellites still in while a method drops them one by one, packed by clock.
 *
 * Rows are laid out so that those dropped first at the last epoch come last. A scan from the end then tends to meet
 * its winner at once, which spares the processor mispredicted branches. No result depends on the layout.
 */
export class Roster {
  count = 0;
  readonly rows = new Float64Array(MAX_CLOCK_GROUPS * ROWS_OF_CLOCK);
  /** How many satellites each clock has left. */
  readonly sizes = new Int32Array(MAX_CLOCK_GROUPS);
  private readonly satellites = new Uint8Array(MAX_CLOCK_GROUPS * MAX_SATELLITES);
  /** A permutation of the sky: those kept, then those dropped, latest first. */
  private readonly layout = new Uint8Array(MAX_SATELLITES);
  private layoutCount = 0;
  private readonly isIn = new Uint8Array(MAX_SATELLITES);

  constructor(private readonly problem: Problem) {}

  fill(weights: Float64Array): void {
    const { rows, sizes, layout } = this;
    const { count, east, north, up, clockOf, clockCount } = this.problem;
    for (let clock = 0; clock < clockCount; clock++) sizes[clock] = 0;
    for (let k = 0; k < count; k++) {
      const i = count === this.layoutCount ? layout[k] : k;
      const clock = clockOf[i];
      const row = this.endOf(clock);
      sizes[clock]++;
      rows[row] = east[i];
      rows[row + 1] = north[i];
      rows[row + 2] = up[i];
      rows[row + 3] = weights[i];
      this.satellites[row >> 2] = i;
      this.isIn[i] = 1;
    }
    this.count = this.layoutCount = count;
  }

  /** A clock's rows start here in `rows`. */
  startOf(clock: number): number {
    return clock * ROWS_OF_CLOCK;
  }

  endOf(clock: number): number {
    return clock * ROWS_OF_CLOCK + ROW * this.sizes[clock];
  }

  satelliteAt(row: number): number {
    return this.satellites[row >> 2];
  }

  /** Drops a satellite by moving its clock's last row into its place. */
  drop(row: number): void {
    const { rows } = this;
    const satellite = this.satelliteAt(row);
    const clock = this.problem.clockOf[satellite];
    this.isIn[satellite] = 0;
    this.layout[--this.count] = satellite;
    this.sizes[clock]--;
    const last = this.endOf(clock);
    rows[row] = rows[last];
    rows[row + 1] = rows[last + 1];
    rows[row + 2] = rows[last + 2];
    rows[row + 3] = rows[last + 3];
    this.satellites[row >> 2] = this.satelliteAt(last);
  }

  /** Lists those still in. A run of drops must end with this call, which completes the layout. */
  listInto(subset: Subset): void {
    const { isIn, layout } = this;
    let listed = 0;
    for (let i = 0; listed < this.count; i++) {
      subset.indices[listed] = layout[listed] = i;
      listed += isIn[i];
    }
    subset.count = listed;
  }

  /**
   * Whether a clock has a satellite that can go without making every N-subset of the rest singular by count alone.
   * Each clock uses up one satellite and the position needs three more, so N satellites span at most N − 3 clocks,
   * and those must have three satellites to spare between them.
   */
  canSpare(clock: number): boolean {
    const { sizes } = this;
    if (this.problem.clockCount === 1) return true;
    if (sizes[clock] === 0) return false;
    if (this.spare() !== 3) return true;
    sizes[clock]--;
    const left = this.spare();
    sizes[clock]++;
    return left === 3;
  }

  /** Satellites left for the position by the largest clocks that N allows. Three clocks are always enough. */
  private spare(): number {
    const { clockCount, subset } = this.problem;
    let first = 0;
    let second = 0;
    let third = 0;
    for (let clock = 0; clock < clockCount; clock++) {
      const spare = this.sizes[clock] - 1;
      third = Math.max(third, Math.min(second, spare));
      second = Math.max(second, Math.min(first, spare));
      first = Math.max(first, spare);
    }
    return first + (subset > 4 ? second : 0) + (subset > 5 ? third : 0);
  }
}
