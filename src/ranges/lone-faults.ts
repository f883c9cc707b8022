// Fault exclusion by Baarda's w-test: a range is at fault if the others agree once it is gone.

import { Slots } from './ranges.js';
import type { Solver } from './solver.js';

export interface LoneFault {
  readonly slot: number;
  /** By how much the others' fix shows it too long. */
  readonly sizeM: number;
}

/** One frequency's ionosphere can leave 15 m in a low range near the equator. A fault worth naming is clearly more. */
export const FAULT_M = 22;
const FAULT_SIGMAS = 5;
/** The others agree if none is beyond so many sigmas, or beyond this share of the fault's. */
const AGREEING_SIGMAS = 3;
const AGREEING_SHARE: number = 1 / 3;
/** With fewer ranges to spare, those that are left would agree by chance. */
const LEAST_REDUNDANCY = 3;
/** A range that only sets its own clock shows nothing in its residual. */
const LEAST_SHOWN = 1e-6;

/** Of the solver's latest fix: the position in `subset` of the range that stands out most, and by how much. */
function worstOf(solver: Solver, { slots, count }: Slots): { position: number; sigmas: number } {
  let position = 0;
  let square = 0;
  for (let k = 0; k < count; k++) {
    const shown = solver.redundancyOf(slots[k]);
    const postfitM = solver.postfitM(slots[k]);
    const own = shown > LEAST_SHOWN ? (postfitM * postfitM * solver.ranges.weight[slots[k]]) / shown : 0;
    if (own > square) {
      position = k;
      square = own;
    }
  }
  return { position, sigmas: Math.sqrt(square) };
}

const sound: Slots = new Slots();
const suspects: Slots = new Slots();

/** What ranges that the solver's latest fix left out miss it by. */
function sizesOf(solver: Solver, dropped: readonly number[]): LoneFault[] {
  suspects.count = 0;
  for (const slot of dropped) suspects.add(slot);
  if (solver.design !== solver.shared) solver.design.linearise(solver.design.point, suspects);
  return dropped.map((slot) => ({ slot, sizeM: solver.postfitM(slot) }));
}

export interface Verdict {
  readonly faults: readonly LoneFault[];
  /** The other ranges. The next call overwrites them. */
  readonly sound: Slots;
}

/**
 * Ranges, up to `most`, without which the others agree; none if there are no such. The solver must hold the fix of
 * `subset`, and is left with that of the sound ranges.
 */
export function findLoneFaults(solver: Solver, subset: Slots, most: number): Verdict {
  const dropped: number[] = [];
  let faultCount = 0;
  let worst = worstOf(solver, subset);
  sound.copy(subset);
  while (dropped.length < most && worst.sigmas > FAULT_SIGMAS && solver.redundancy >= LEAST_REDUNDANCY) {
    dropped.push(sound.slots[worst.position]);
    sound.removeAt(worst.position);
    if (!solver.solve(sound)) break;
    const limit = Math.max(AGREEING_SIGMAS, AGREEING_SHARE * worst.sigmas);
    worst = worstOf(solver, sound);
    if (worst.sigmas <= limit) faultCount = dropped.length;
  }
  if (faultCount < dropped.length) {
    for (const slot of dropped.splice(faultCount)) sound.add(slot);
    solver.solve(sound);
  }
  if (faultCount === 0) return { faults: [], sound };
  return { faults: sizesOf(solver, dropped), sound };
}
