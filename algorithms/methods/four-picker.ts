import type { Geometry } from '../core/geometry.js';
import { MAX_CLOCK_GROUPS } from '../core/sky.js';
import { Subset, TIE_TOLERANCE } from '../core/subset.js';

export type Direction = readonly [number, number, number];

export const dot = (a: Direction, b: Direction): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Direction, b: Direction): Direction => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const minus = (a: Direction, b: Direction): Direction => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

/** What `kihara` and `four-step` share: four satellites picked one at a time, starting from the highest. */
export class FourPicker {
  private readonly clockSizes = new Int32Array(MAX_CLOCK_GROUPS);
  private readonly candidates = new Subset();

  constructor(private readonly geometry: Geometry) {}

  /**
   * Picks the highest satellite whose clock has at least four, and admits only that clock's from then on: four
   * satellites cannot solve for a second one. Returns its direction, or undefined if there is no such satellite.
   */
  pickHighest(chosen: Subset): Direction | undefined {
    const { count, clockOf, sky } = this.geometry;
    chosen.count = 0;
    this.clockSizes.fill(0);
    for (let i = 0; i < count; i++) this.clockSizes[clockOf[i]]++;
    let highest = -1;
    for (let i = 0; i < count; i++) {
      if (this.clockSizes[clockOf[i]] < 4) continue;
      if (highest < 0 || sky.elevationDeg[i] > sky.elevationDeg[highest]) highest = i;
    }
    if (highest < 0) return undefined;
    this.candidates.count = 0;
    for (let i = 0; i < count; i++) if (i !== highest && clockOf[i] === clockOf[highest]) this.candidates.insert(i);
    chosen.insert(highest);
    return this.direction(highest);
  }

  /** Picks the candidate of greatest merit, a figure of order 1, and returns its direction. */
  pick(chosen: Subset, merit: (direction: Direction, satellite: number) => number): Direction {
    const { count, indices } = this.candidates;
    let toBeat = Number.NEGATIVE_INFINITY;
    let position = 0;
    for (let k = 0; k < count; k++) {
      const value = merit(this.direction(indices[k]), indices[k]);
      if (value > toBeat) {
        toBeat = value + TIE_TOLERANCE;
        position = k;
      }
    }
    const picked = indices[position];
    this.candidates.removeAt(position);
    chosen.insert(picked);
    return this.direction(picked);
  }

  private direction(satellite: number): Direction {
    const { east, north, up } = this.geometry.sky;
    return [east[satellite], north[satellite], up[satellite]];
  }
}
