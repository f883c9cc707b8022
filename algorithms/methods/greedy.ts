import type { Choose } from '../core/method.js';
import { NormalMatrix, SINGULAR_TRACE } from '../core/normal-matrix.js';
import type { Problem } from '../core/problem.js';
import { type Subset, TIE_TOLERANCE } from '../core/subset.js';
import { UNIT_WEIGHTS } from '../core/weights.js';
import { fourStep } from './four-step.js';

/** Starts from `four-step`'s four, and adds the satellite that lowers the objective most until there are N. */
export function greedy(problem: Problem): Choose {
  const { geometry } = problem;
  const firstFour = fourStep(problem);
  const matrix = new NormalMatrix(geometry, problem.settings.objective);
  let isIn: Float64Array = new Float64Array(0);

  /** On a clock that is in use, a satellite lowers the cost by |KBh|² / (1 + hᵀBh). -1 if those clocks have none left. */
  function mostUseful(subset: Subset): number {
    const { count, east, north, up, clockOf } = geometry;
    const margin = TIE_TOLERANCE * matrix.cost;
    const gain = matrix.gains();
    let toBeat = Number.NEGATIVE_INFINITY;
    let found = -1;
    for (const clock of new Set(Array.from(subset.indices.subarray(0, subset.count), (i) => clockOf[i]))) {
      for (let i = 0; i < count; i++) {
        if (isIn[i] === 1 || clockOf[i] !== clock) continue;
        const fall = gain.at(clock, east[i], north[i], up[i]) / (1 + matrix.leverage(clock, east[i], north[i], up[i]));
        if (fall < toBeat - margin || (fall <= toBeat + margin && i > found)) continue;
        toBeat = fall;
        found = i;
      }
    }
    return found;
  }

  /** For a subset that gives no position yet, or needs a further clock. While none helps, the fullest clock goes first. */
  function leastCostly(subset: Subset): number {
    const { count, clockOf, clockCount } = geometry;
    const clockSizes = new Int32Array(clockCount);
    for (let i = 0; i < count; i++) clockSizes[clockOf[i]]++;
    let least = Number.POSITIVE_INFINITY;
    let found = -1;
    for (let i = 0; i < count; i++) {
      if (isIn[i] === 1) continue;
      matrix.build(subset.indices, subset.count, UNIT_WEIGHTS);
      matrix.add(i, 1);
      matrix.invert();
      const cost = matrix.trace <= SINGULAR_TRACE ? matrix.cost : SINGULAR_TRACE * (2 + count - clockSizes[clockOf[i]]);
      if (!(cost < least * (1 - TIE_TOLERANCE))) continue;
      least = cost;
      found = i;
    }
    return found;
  }

  return (selection) => {
    firstFour(selection);
    isIn = geometry.fit(isIn).fill(0);
    for (let k = 0; k < selection.count; k++) isIn[selection.indices[k]] = 1;
    while (selection.count < problem.size) {
      matrix.solve(selection, UNIT_WEIGHTS);
      const useful = matrix.trace <= SINGULAR_TRACE ? mostUseful(selection) : -1;
      const next = useful >= 0 ? useful : leastCostly(selection);
      isIn[next] = 1;
      selection.insert(next);
    }
  };
}
