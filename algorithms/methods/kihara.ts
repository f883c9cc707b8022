import type { Choice, Chooser, Workspace } from '../core/method.js';
import { cross, dot, FourPicker, minus } from './four-picker.js';

const TETRAHEDRAL_ANGLE_RAD = (109.5 * Math.PI) / 180;

/** Kihara's maximum volume method: grows the tetrahedron on the tips of the unit vectors, a vertex at a time. */
export class Kihara implements Chooser {
  private readonly picker: FourPicker;

  constructor({ problem }: Workspace) {
    this.picker = new FourPicker(problem);
  }

  choose(choice: Choice): void {
    const { picker } = this;
    const first = picker.pickHighest(choice);
    if (first === undefined) return;
    const second = picker.pick(choice, (u) => {
      const angleRad = Math.acos(Math.max(-1, Math.min(1, dot(first, u))));
      return -Math.abs(angleRad - TETRAHEDRAL_ANGLE_RAD);
    });
    const edge = minus(second, first);
    // The ideal fourth is the point of the unit sphere farthest from the base: 1 + the centre's distance from it.
    const third = picker.pick(choice, (u) => {
      const normal = cross(edge, minus(u, first));
      return Math.sqrt(dot(normal, normal)) + Math.abs(dot(normal, first));
    });
    const baseNormal = cross(edge, minus(third, first));
    picker.pick(choice, (u) => Math.abs(dot(baseNormal, minus(u, first))));
  }
}
