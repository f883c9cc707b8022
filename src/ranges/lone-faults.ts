// Fault exclusion by Baarda's w-test: a range is at fault if the others agree once it is gone.

import { Slots } from './ranges.js';
import type { Solver } from './solver.js';

export interface LoneFault {
  readonly slot: number;
  /** By how much the others' fix shows it too long. */
  readonly sizeM: number;
  /** That, in standard deviations. */
  readonly sigmas: number;
}

const FAULT_SIGMAS = 5;
/** The others agree if none is beyond so many sigmas, or beyond this share of the fault's. */
const AGREEING_SIGMAS = 3;
const AGREEING_SHARE: number = 1 / 3;
/** With fewer ranges to spare, those that are left would agree by chance. */
const LEAST_REDUNDANCY = 3;
/** A range that only sets its own clock shows nothing in its residual. */
const LEAST_SHOWN = 1e-6;

const NONE: readonly LoneFault[] = [];

/** Of the solver's latest fix: the position in `subset` of the range that stands out most, and its measures. */
function worstOf(solver: Solver, { slots, count }: Slots): LoneFault & { readonly position: number } {
  let [position, sizeM, square] = [0, 0, 0];
  for (let k = 0; k < count; k++) {
    const shown = solver.redundancyOf(slots[k]);
    const postfitM = solver.postfitM(slots[k]);
    const own = shown > LEAST_SHOWN ? (postfitM * postfitM * solver.ranges.weight[slots[k]]) / shown : 0;
    if (own > square) [position, sizeM, square] = [k, postfitM / shown, own];
  }
  return { slot: slots[position], sizeM, sigmas: Math.sqrt(square), position };
}

const rest: Slots = new Slots();

/**
 * The fewest ranges, up to `most`, without which the others agree; none if there are no such. The solver must hold the
 * fix of `subset`, and is left with another.
 */
export function findLoneFaults(solver: Solver, subset: Slots, most: number): readonly LoneFault[] {
  let worst = worstOf(solver, subset);
  if (worst.sigmas <= FAULT_SIGMAS) return NONE;
  const faults: LoneFault[] = [];
  rest.copy(subset);
  while (faults.length < most && worst.sigmas > FAULT_SIGMAS && solver.redundancy >= LEAST_REDUNDANCY + faults.length) {
    faults.push(worst);
    rest.removeAt(worst.position);
    if (!solver.solve(rest)) break;
    const limit = Math.max(AGREEING_SIGMAS, AGREEING_SHARE * worst.sigmas);
    worst = worstOf(solver, rest);
    if (worst.sigmas <= limit) return faults;
  }
  return NONE;
}
