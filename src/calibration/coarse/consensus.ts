// The position that an epoch's ranges agree on, however many of them are wrong.

import { distanceM, type EcefM } from '../../base/geodesy.js';
import { agreeingRanges, votesAt } from './agreement.js';
import { bySystem, type CoarseRange } from './ranges.js';
import { type CoarseFix, isCredible, leastSquares } from './rough-fix.js';

const CENTRE_M: EcefM = [0, 0, 0];
const DRAWS_A_SYSTEM = 24;
/** A position known beforehand that the ranges bear out to this is worth three more ranges. */
const BORNE_OUT_M = 300;

/** Solves from the ranges that agree at `startM`, and again from those that agree with the solution. */
function refine(ranges: readonly CoarseRange[], startM: EcefM): CoarseFix | undefined {
  const first = leastSquares(agreeingRanges(votesAt(ranges, startM)), startM);
  const fix = first && leastSquares(agreeingRanges(votesAt(ranges, first.positionM)), first.positionM);
  return fix && isCredible(fix, CENTRE_M) ? fix : undefined;
}

/** Sets of ranges that may hold no wrong one: all, each system's, then fours of one system, the same in every run. */
function* draws(ranges: readonly CoarseRange[]): Generator<readonly CoarseRange[]> {
  const groups = bySystem(ranges).filter((group) => group.length >= 4);
  yield ranges;
  yield* groups;
  let seed = 1;
  for (let draw = 0; draw < DRAWS_A_SYSTEM; draw++) {
    for (const group of groups) {
      const rest = [...group];
      yield Array.from({ length: 4 }, () => {
        seed = (seed * 48_271) % 2_147_483_647;
        return rest.splice(seed % rest.length, 1)[0];
      });
    }
  }
}

/**
 * A fix that a majority in at least one system agrees on, with checks to spare. `knownM` are tried first: stated
 * positions, or that of an epoch before. One of them that holds is not given up for a larger party elsewhere.
 */
export function consensusOf(ranges: readonly CoarseRange[], knownM: readonly EcefM[]): CoarseFix | undefined {
  for (const positionM of knownM) {
    const fix = refine(ranges, positionM);
    if (fix && (fix.redundancy >= 3 || distanceM(fix.positionM, positionM) < BORNE_OUT_M)) return fix;
  }
  let best: CoarseFix | undefined;
  for (const draw of draws(ranges)) {
    const startM = leastSquares(draw, CENTRE_M)?.positionM;
    const fix = startM && refine(ranges, startM);
    if (fix && fix.redundancy > (best?.redundancy ?? (draw === ranges && ranges.length <= 6 ? 0 : 1))) best = fix;
    if (best && 2 * (best.redundancy + 4) > ranges.length + 4) break;
  }
  return best;
}

/** In sigmas: well beyond what reflections in a street do. */
const GROSS_MISFIT: number = 20 ** 2;

/** Whether the ranges miss even their best position by half a kilometre or more. */
export function fitNowhere(ranges: readonly CoarseRange[]): boolean {
  return (leastSquares(ranges, CENTRE_M)?.misfit ?? Number.POSITIVE_INFINITY) > GROSS_MISFIT;
}
