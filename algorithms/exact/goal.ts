import type { Geometry } from '../core/geometry.js';
import type { Objective } from '../core/objective.js';
import type { Problem } from '../core/problem.js';
import type { Subset } from '../core/subset.js';
import { UNIT_WEIGHTS, type Weighting } from '../core/weights.js';

export const FREE = 0;
export const REQUIRED = 1;
export const BARRED = 2;

/** What an exact search is after at one epoch: the subset of a size with the least tr(K (Σ wᵢhᵢhᵢᵀ)⁻¹ Kᵀ). */
export class Goal {
  readonly geometry: Geometry;
  readonly objective: Objective;
  readonly greatestSize: number;
  size: number = 0;
  weights: Float64Array = UNIT_WEIGHTS;
  /** FREE, REQUIRED or BARRED, by satellite. */
  standing: Uint8Array = new Uint8Array(0);
  requiredCount: number = 0;

  constructor(
    private readonly problem: Problem,
    private readonly weighting: Weighting,
  ) {
    this.geometry = problem.geometry;
    this.objective = problem.objectiveFor(weighting);
    this.greatestSize = problem.settings.subset;
  }

  /** Takes up the geometry's present sky. */
  update(): void {
    const { count, capacity } = this.geometry;
    if (this.standing.length < count) this.standing = new Uint8Array(capacity);
    this.size = this.problem.size;
    this.weights = this.problem.work.weights.of(this.weighting);
    if (this.weighting === 'variance') this.preferRanges();
  }

  admits({ count, indices }: Subset): boolean {
    let required = 0;
    for (let k = 0; k < count; k++) {
      if (this.standing[indices[k]] === BARRED) return false;
      if (this.standing[indices[k]] === REQUIRED) required++;
    }
    return count === this.size && required === this.requiredCount;
  }

  /** A satellite without a pseudorange gets a place only when all those with one have theirs. */
  private preferRanges(): void {
    const { count, hasRange } = this.geometry.sky;
    let ranges = 0;
    for (let i = 0; i < count; i++) ranges += hasRange[i];
    const isEnough = ranges >= this.size;
    const withRange = isEnough ? FREE : REQUIRED;
    const without = isEnough ? BARRED : FREE;
    for (let i = 0; i < count; i++) this.standing[i] = hasRange[i] === 1 ? withRange : without;
    this.requiredCount = isEnough ? 0 : ranges;
  }
}
