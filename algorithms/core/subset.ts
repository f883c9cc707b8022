import { roomFor } from './sky.js';

/** Scores that differ by less than this share are equal, so that rounding does not settle a tie. */
export const TIE_TOLERANCE = 1e-11;

/** Some of a sky's satellites, as indices into it. */
export class Subset {
  count = 0;
  /** It is replaced when it grows. Call `reserve` before writing to it. */
  indices: Uint16Array = new Uint16Array(roomFor(0));

  reserve(count: number): void {
    if (count <= this.indices.length) return;
    const indices = new Uint16Array(roomFor(count));
    indices.set(this.indices);
    this.indices = indices;
  }

  fill(count: number): void {
    this.reserve(count);
    for (let i = 0; i < count; i++) this.indices[i] = i;
    this.count = count;
  }

  copy(other: Subset): void {
    this.reserve(other.count);
    for (let k = 0; k < other.count; k++) this.indices[k] = other.indices[k];
    this.count = other.count;
  }

  has(satellite: number): boolean {
    for (let k = 0; k < this.count; k++) if (this.indices[k] === satellite) return true;
    return false;
  }

  /** Adds a satellite, keeping the indices ascending. */
  insert(satellite: number): void {
    this.reserve(this.count + 1);
    const { indices } = this;
    let k = this.count++;
    for (; k > 0 && indices[k - 1] > satellite; k--) indices[k] = indices[k - 1];
    indices[k] = satellite;
  }

  removeAt(position: number): void {
    const { indices } = this;
    const count = --this.count;
    for (let k = position; k < count; k++) indices[k] = indices[k + 1];
  }

  /** Dictionary order, between subsets of one size. */
  precedes(other: Subset): boolean {
    for (let k = 0; k < this.count; k++) {
      if (this.indices[k] !== other.indices[k]) return this.indices[k] < other.indices[k];
    }
    return false;
  }
}
