import type { Choose } from '../core/method.js';
import { NormalMatrix } from '../core/normal-matrix.js';
import type { Problem } from '../core/problem.js';
import { UNIT_WEIGHTS } from '../core/weights.js';
import { cross, dot, FourPicker } from './four-picker.js';

/** Below this sine of the angle between them, the first two satellites define no plane. */
const LEAST_SINE = 1e-9;

/** The four-step method: three satellites by their likeness to a regular tetrahedron, the fourth by GDOP. */
export function fourStep({ geometry }: Problem): Choose {
  const picker = new FourPicker(geometry);
  const matrix = new NormalMatrix(geometry);
  return (selection) => {
    const first = picker.pickHighest(selection);
    if (first === undefined) return;
    const second = picker.pick(selection, (u) => -dot(first, u));
    // With one vertex on the first satellite and one towards the second, the other two are at
    // −first/3 − (√2/3)·towards ± √(2/3)·across, for unit vectors `towards` and `across` square to the first.
    const across = cross(first, second);
    const towards = cross(across, first);
    const sine = Math.sqrt(dot(across, across));
    const scale = sine > LEAST_SINE ? Math.SQRT2 / sine : 0;
    picker.pick(selection, (u) => scale * (Math.sqrt(3) * Math.abs(dot(across, u)) - dot(towards, u)) - dot(first, u));
    picker.pick(selection, (_, satellite) => {
      matrix.build(selection.indices, selection.count, UNIT_WEIGHTS);
      matrix.add(satellite, 1);
      matrix.invert();
      return -Math.log(matrix.trace);
    });
  };
}
