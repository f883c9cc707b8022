// Faults that the plain w-test misses, because they pull the fix so far that sound ranges are blamed first.

import { systemIndexOf } from '../../parsers/gnss/satellites.js';
import { median } from '../base/statistics.js';
import { findLoneFaults, type Verdict } from './lone-faults.js';
import type { Slots } from './ranges.js';
import type { Solver } from './solver.js';

export interface SystemFault {
  /** An index into `SYSTEMS`. */
  readonly system: number;
  /** By how much its ranges are too long. */
  readonly sizeM: number;
}

/**
 * The faults that show once each range's variance is raised by its `extraM`². That evens out the weights, so that two
 * faults among the weightiest ranges stand out, and it allows for biases that are not known yet.
 */
export function findFaultsUnderDoubt(
  solver: Solver,
  subset: Slots,
  most: number,
  extraM: (slot: number) => number,
): Verdict {
  const { weight } = solver.ranges;
  const own = weight.slice();
  for (const slot of subset.slots.subarray(0, subset.count)) weight[slot] = 1 / (1 / own[slot] + extraM(slot) ** 2);
  const verdict = solver.solve(subset) ? findLoneFaults(solver, subset, most) : { faults: [], sound: subset };
  weight.set(own);
  return verdict;
}

/**
 * For ranges on one clock, in slots that are their satellites' ids: the system that is furthest from the others, if a
 * clock for each system makes all agree to `agreeingM`. Of two systems, the later is blamed. Leaves the solver with no fix.
 */
export function findSystemFault(solver: Solver, subset: Slots, agreeingM: number): SystemFault | undefined {
  const { clock } = solver.ranges;
  const slots = [...subset.slots.subarray(0, subset.count)];
  if (slots.some((slot) => clock[slot] !== 0)) return undefined;
  const systems = [...new Set(slots.map(systemIndexOf))];
  for (const slot of slots) clock[slot] = systemIndexOf(slot);
  const isFixed = systems.length > 1 && solver.solve(subset) && solver.redundancy > systems.length;
  const agrees =
    isFixed && slots.reduce((sum, slot) => sum + solver.postfitM(slot) ** 2, 0) < solver.redundancy * agreeingM ** 2;
  for (const slot of slots) clock[slot] = 0;
  if (!agrees) return undefined;
  const usualM =
    systems.length > 2 ? median(systems.map((system) => solver.clockM[system])) : solver.clockM[systems[0]];
  return systems
    .map((system) => ({ system, sizeM: solver.clockM[system] - usualM }))
    .reduce((a, b) => (Math.abs(b.sizeM) > Math.abs(a.sizeM) ? b : a));
}
