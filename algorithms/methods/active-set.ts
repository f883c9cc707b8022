import type { Geometry } from '../core/geometry.js';
import { MAX_CLOCK_GROUPS } from '../core/sky.js';
import type { Subset } from '../core/subset.js';

/** A row holds a satellite's east, north, up and weight. */
export const ROW = 4;

/** A method that drops satellites one by one. Its order does not depend on N, so one serves every subset size. */
export interface DropOrder {
  /** Sets `subset` to the last `size` satellites of the present sky. */
  keep(size: number, subset: Subset): void;
}

/** How many of a subset's clocks can help the position: N − 3 at most, and three are always enough. */
export function usefulClocks(geometry: Geometry, size: number): number {
  return geometry.clock === 'common' ? 1 : Math.min(3, size - 3);
}

/**
 * The satellites still in while a method drops them one by one, packed by clock.
 *
 * Rows are laid out so that those dropped first at the last epoch come last. A scan from the end then tends to meet
 * its winner at once, which spares the processor mispredicted branches. No result depends on the layout.
 */
export class ActiveSet {
  count = 0;
  rows = new Float64Array(0);
  /** How many satellites each clock has left. */
  readonly sizes = new Int32Array(MAX_CLOCK_GROUPS);
  private readonly starts = new Int32Array(MAX_CLOCK_GROUPS);
  private satellites = new Uint16Array(0);
  /** A permutation of the sky: those kept, then those dropped, latest first. */
  private layout = new Uint16Array(0);
  private layoutCount = 0;
  /** By satellite, how many were left once it was dropped; 0 while it is in. */
  private leftAfter = new Uint16Array(0);
  /** At most what `spare` would give. */
  private surelySpare = 0;
  private revision = -1;

  constructor(
    private readonly geometry: Geometry,
    private readonly usefulClocks: number,
  ) {}

  /** Whether it was filled from the geometry's present sky. */
  get isCurrent(): boolean {
    return this.revision === this.geometry.revision;
  }

  fill(weights: Float64Array): void {
    if (this.layout.length < this.geometry.count) this.grow();
    const { rows, sizes, starts, layout } = this;
    const { count, east, north, up, clockOf, clockCount } = this.geometry;
    for (let i = 0, k = 0; k < this.count; i++) if (this.leftAfter[i] === 0) layout[k++] = i;
    for (let clock = 0; clock < clockCount; clock++) sizes[clock] = 0;
    if (clockCount > 1) for (let i = 0; i < count; i++) sizes[clockOf[i]]++;
    for (let clock = 0, start = 0; clock < clockCount; clock++) {
      starts[clock] = start;
      start += ROW * sizes[clock];
      sizes[clock] = 0;
    }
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
      this.leftAfter[i] = 0;
    }
    this.count = this.layoutCount = count;
    this.surelySpare = 0;
    this.revision = this.geometry.revision;
  }

  /** A clock's rows start here in `rows`. */
  startOf(clock: number): number {
    return this.starts[clock];
  }

  endOf(clock: number): number {
    return this.starts[clock] + ROW * this.sizes[clock];
  }

  satelliteAt(row: number): number {
    return this.satellites[row >> 2];
  }

  /** Drops a satellite by moving its clock's last row into its place. */
  drop(row: number): void {
    const { rows } = this;
    const satellite = this.satelliteAt(row);
    const clock = this.geometry.clockOf[satellite];
    if (!(this.isCurrent && row >= this.startOf(clock) && row < this.endOf(clock))) {
      throw new Error('only a satellite that is in the present active set can be dropped');
    }
    this.layout[--this.count] = satellite;
    this.leftAfter[satellite] = this.count;
    this.sizes[clock]--;
    this.surelySpare--;
    const last = this.endOf(clock);
    rows[row] = rows[last];
    rows[row + 1] = rows[last + 1];
    rows[row + 2] = rows[last + 2];
    rows[row + 3] = rows[last + 3];
    this.satellites[row >> 2] = this.satelliteAt(last);
  }

  /** Lists those that were in when `size` were left. */
  listInto(subset: Subset, size: number = this.count): void {
    if (!(this.isCurrent && size >= this.count && size <= this.layoutCount)) {
      throw new Error(`the active set has not had ${size} satellites of the present sky`);
    }
    const { leftAfter } = this;
    subset.reserve(size);
    const { indices } = subset;
    for (let i = 0, listed = 0; listed < size; i++) {
      indices[listed] = i;
      listed += (leftAfter[i] - size) >>> 31;
    }
    subset.count = size;
  }

  /**
   * Whether a clock has a satellite that can go without making every N-subset of the rest singular by count alone.
   * Each clock uses up one satellite and the position needs three more, so N satellites span at most N − 3 clocks,
   * and those must have three satellites to spare between them.
   */
  canSpare(clock: number): boolean {
    const { sizes } = this;
    if (this.geometry.clockCount === 1) return true;
    if (sizes[clock] === 0) return false;
    if (this.surelySpare > 3) return true;
    this.surelySpare = this.spare();
    if (this.surelySpare !== 3) return true;
    sizes[clock]--;
    const left = this.spare();
    sizes[clock]++;
    return left === 3;
  }

  private grow(): void {
    const { capacity } = this.geometry;
    this.rows = new Float64Array(ROW * capacity);
    this.satellites = new Uint16Array(capacity);
    this.layout = new Uint16Array(capacity);
    this.leftAfter = new Uint16Array(capacity);
    this.count = this.layoutCount = 0;
  }

  /** Satellites left for the position by the largest clocks that N allows. */
  private spare(): number {
    const { clockCount } = this.geometry;
    let first = 0;
    let second = 0;
    let third = 0;
    for (let clock = 0; clock < clockCount; clock++) {
      const spare = this.sizes[clock] - 1;
      third = Math.max(third, Math.min(second, spare));
      second = Math.max(second, Math.min(first, spare));
      first = Math.max(first, spare);
    }
    return first + (this.usefulClocks > 1 ? second : 0) + (this.usefulClocks > 2 ? third : 0);
  }
}
