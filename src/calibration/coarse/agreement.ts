// Which of an epoch's ranges agree with a position.

import { MILLISECOND_M } from '../../../parsers/gnss/constants.js';
import type { EcefM } from '../../base/geodesy.js';
import { foldedM, wholeMillisecondsM } from '../../ranges/millisecond-ambiguity.js';
import { bySystem, type CoarseRange, residualM } from './ranges.js';

const AGREEING_SHARE = 0.7;

/** How far a sound range may be from the others of its system. */
function slackM({ sigmaM }: CoarseRange): number {
  return 60 + 3 * sigmaM;
}

/** Whether a range is within its slack, whole milliseconds apart unless the slack is so wide that chance would pass it. */
export function agrees(range: CoarseRange, offM: number): boolean {
  const limitM = slackM(range);
  return Math.abs(offM) < limitM || (limitM < MILLISECOND_M / 100 && Math.abs(foldedM(offM)) < limitM);
}

/** One system's ranges at a position, and the receiver clock that most of them agree on. */
export interface Vote {
  readonly ranges: readonly CoarseRange[];
  readonly residualsM: readonly number[];
  readonly clockM: number;
  readonly agreeing: number;
}

function voteOf(ranges: readonly CoarseRange[], at: EcefM): Vote {
  const residualsM = ranges.map((range) => residualM(range, at));
  let best = 0;
  let most = 0;
  for (let pivot = 0; pivot < ranges.length && most < ranges.length; pivot++) {
    let agreeing = 0;
    for (let i = 0; i < ranges.length; i++) {
      if (agrees(ranges[i], residualsM[i] - residualsM[pivot])) agreeing++;
    }
    if (agreeing > most || (agreeing === most && ranges[pivot].sigmaM < ranges[best].sigmaM)) {
      best = pivot;
      most = agreeing;
    }
  }
  return { ranges, residualsM, clockM: residualsM[best], agreeing: most };
}

export function votesAt(ranges: readonly CoarseRange[], at: EcefM): Vote[] {
  return bySystem(ranges).map((group) => voteOf(group, at));
}

export function hasMajority({ ranges, agreeing }: Vote): boolean {
  return agreeing >= 2 && 2 * agreeing > ranges.length;
}

/** The ranges in their systems' majorities, each with its whole milliseconds put right. */
export function agreeingRanges(votes: readonly Vote[]): CoarseRange[] {
  return votes.filter(hasMajority).flatMap(({ ranges, residualsM, clockM }) =>
    ranges.flatMap((range, i) => {
      const offM = residualsM[i] - clockM;
      if (!agrees(range, offM)) return [];
      return offM === foldedM(offM) ? range : { ...range, rangeM: range.rangeM - wholeMillisecondsM(offM) };
    }),
  );
}

/** Whether most ranges fit a receiver at `at`, to a few hundred metres. Undefined if they are too few to say. */
export function fitsPosition(ranges: readonly CoarseRange[], at: EcefM): boolean | undefined {
  let checks = 0;
  let agreeing = 0;
  for (const vote of votesAt(ranges, at)) {
    // One range of each system only sets its clock.
    checks += vote.ranges.length - 1;
    agreeing += vote.agreeing - 1;
  }
  return checks < 3 ? undefined : agreeing >= AGREEING_SHARE * checks;
}
