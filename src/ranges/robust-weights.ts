import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import { findLoneFaults } from './lone-faults.js';
import type { Slots } from './ranges.js';
import type { Solver } from './solver.js';

/**
 * A range keeps half its weight when it misses by so many sigmas. A reflection only ever lengthens a range, so one
 * that seems short is more likely sound, in a fix that reflections have pulled aside.
 */
const LONG_SIGMAS = 2;
const SHORT_SIGMAS = 8;
/** Within this, a range is as its noise model expects, and keeps all its weight. That spares a quiet station. */
const SOUND_SIGMAS = 1;
const MOST_ROUNDS = 10;
const SETTLED_SHARE = 1e-3;
/** A faulty range keeps this much: it moves no fix that can do without it, and one that cannot still has it. */
const FAULT_SHARE = 1e-8;

function shareAt(sigmas: number): number {
  const excess =
    Math.max(0, Math.abs(sigmas) - SOUND_SIGMAS) / ((sigmas > 0 ? LONG_SIGMAS : SHORT_SIGMAS) - SOUND_SIGMAS);
  return Math.max(FAULT_SHARE, 1 / (1 + excess * excess));
}

/** Cauchy weights, lopsided against long ranges, after a guard against a lone fault of either sign. */
export class RobustWeights {
  private readonly solver: Solver;
  private readonly shares: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly modelWeight: Float64Array = new Float64Array(SATELLITE_ID_COUNT);

  constructor(solver: Solver) {
    this.solver = solver;
  }

  /** By slot, the share of its weight that each of the ranges keeps. The solver's weights are spent on the way. */
  sharesOf(usable: Slots): Float64Array {
    const { solver, shares, modelWeight } = this;
    const { weight } = solver.ranges;
    const { slots, count } = usable;
    for (let k = 0; k < count; k++) {
      shares[slots[k]] = 1;
      modelWeight[slots[k]] = weight[slots[k]];
    }
    if (!solver.solve(usable)) return shares;
    const { faults } = findLoneFaults(solver, usable, 1);
    for (const { slot } of faults) {
      shares[slot] = FAULT_SHARE;
      weight[slot] *= FAULT_SHARE;
    }
    for (let round = 0, change = 1; round < MOST_ROUNDS && change > SETTLED_SHARE && solver.solve(usable); round++) {
      change = 0;
      for (let k = 0; k < count; k++) {
        const slot = slots[k];
        if (faults.length > 0 && slot === faults[0].slot) continue;
        const share = shareAt(solver.postfitM(slot) * Math.sqrt(modelWeight[slot]));
        change = Math.max(change, Math.abs(share / shares[slot] - 1));
        shares[slot] = share;
        weight[slot] = share * modelWeight[slot];
      }
    }
    return shares;
  }
}
