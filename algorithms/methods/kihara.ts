import type { Choose } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { cross, dot, FourPicker, minus } from './four-picker.js';

const TETRAHEDRAL_ANGLE_RAD = (109.5 * Math.PI) / 180;

/** Kihara's maximum volume method: grows the tetrahedron on the tips of the unit vectors, a vertex at a time. */
export function kihara({ geometry }: Problem): Choose {
  const picker = new FourPicker(geometry);
  return (selection) => {
    const first = picker.pickHighest(selection);
    if (first === undefined) return;
    const second = picker.pick(selection, (u) => {
      const angleRad = Math.acos(Math.max(-1, Math.min(1, dot(first, u))));
      return -Math.abs(angleRad - TETRAHEDRAL_ANGLE_RAD);
    });
    const edge = minus(second, first);
    // The ideal fourth is the point of the unit sphere farthest from the base: 1 + the centre's distance from it.
    const third = picker.pick(selection, (u) => {
      const normal = cross(edge, minus(u, first));
      return Math.sqrt(dot(normal, normal)) + Math.abs(dot(normal, first));
    });
    const baseNormal = cross(edge, minus(third, first));
    picker.pick(selection, (u) => Math.abs(dot(baseNormal, minus(u, first))));
  };
}
