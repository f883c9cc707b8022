import type { Choose } from '../core/method.js';
import type { Problem } from '../core/problem.js';

/** Keeps the N highest satellites. */
export function highestElevation(problem: Problem): Choose {
  const highestFirst = new Uint16Array(problem.settings.subset + 1);
  return (selection) => {
    const { size } = problem;
    const { count, elevationDeg } = problem.geometry.sky;
    for (let i = 0; i < count; i++) {
      let k = Math.min(i, size);
      for (; k > 0 && elevationDeg[highestFirst[k - 1]] < elevationDeg[i]; k--) highestFirst[k] = highestFirst[k - 1];
      highestFirst[k] = i;
    }
    for (let k = 0; k < size; k++) selection.insert(highestFirst[k]);
  };
}
