import type { Choose } from '../core/method.js';
import type { Problem } from '../core/problem.js';

/** Keeps every usable satellite. */
export function allInView({ geometry }: Problem): Choose {
  return (selection) => selection.fill(geometry.count);
}
