import type { Geometry } from './geometry.js';
import { MAX_SATELLITE_IDS, roomFor } from './sky.js';
import type { Subset } from './subset.js';

/** All zero between calls. */
const isWanted = new Uint8Array(MAX_SATELLITE_IDS);

/** Carries a subset from one sky to the next, by its satellites' ids. */
export class LastSubset {
  count = 0;
  private revision = Number.NaN;
  private ids = new Uint32Array(roomFor(0));

  remember({ sky, revision }: Geometry, { count, indices }: Subset): void {
    if (count > this.ids.length) this.ids = new Uint32Array(roomFor(count));
    for (let k = 0; k < count; k++) this.ids[k] = sky.id[indices[k]];
    this.count = count;
    this.revision = revision;
  }

  /** Whether no other sky came between the remembered one and the present one. */
  isOfSkyBefore({ revision }: Geometry): boolean {
    return revision === this.revision + 1;
  }

  /** Sets `subset` to those of them that are in this sky. */
  recall({ sky }: Geometry, subset: Subset): void {
    const { ids, count } = this;
    for (let k = 0; k < count; k++) isWanted[ids[k]] = 1;
    subset.reserve(count);
    let found = 0;
    for (let i = 0; i < sky.count; i++) if (isWanted[sky.id[i]] === 1) subset.indices[found++] = i;
    subset.count = found;
    for (let k = 0; k < count; k++) isWanted[ids[k]] = 0;
  }
}
