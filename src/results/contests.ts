// The contests in a run's or a sweep's summary, and what a range of sizes shows.

import type { MethodId } from '../../algorithms/method-table.js';
import { groupBy } from '../base/group-by.js';
import { DEFAULTS } from '../options/table.js';
import { contrastsIn } from './comparisons.js';
import type { Measure } from './paired.js';
import { type Contest, isAllInView, kindOf } from './standing.js';
import type { Summary } from './summary.js';
import type { SweepPlace, SweepRow, SweepSummary } from './sweep-summary.js';

export type SizedContest = Contest & { readonly subset: number };

export type SweptContest = Contest & SweepPlace & { readonly rows: readonly SweepRow[] };

export function contestOf(summary: Summary): Contest {
  return { ...contrastsIn(summary.paired, summary.options.methods), kind: kindOf(summary), own: summary.ownMethods };
}

/** For each of the summary's `skies`, a contest for each size. */
export function sweptContests(summary: SweepSummary): SweptContest[][] {
  const keyOf = ({ systems, mask_deg, subset }: SweepPlace): string => `${systems} ${mask_deg} ${subset}`;
  const byPlace = groupBy(summary.paired, (shared) => [keyOf(shared)]);
  const rowsByPlace = groupBy(summary.rows, (row) => [keyOf(row)]);
  const { methods, subsets } = summary.options;
  return summary.skies.map(({ systems, mask_deg }) =>
    subsets.map((subset) => {
      const place = { systems, mask_deg, subset };
      const contrasts = contrastsIn(byPlace.get(keyOf(place)) ?? [], methods);
      const rows = rowsByPlace.get(keyOf(place)) ?? [];
      return { ...place, ...contrasts, rows, kind: kindOf(summary), own: summary.ownMethods };
    }),
  );
}

/** The size that a finding gives figures for: the nearest to that of a single run. */
export function focusSize(subsets: readonly number[]): number {
  const distance = (subset: number): number => Math.abs(subset - DEFAULTS.subset);
  return subsets.reduce((nearest, subset) => (distance(subset) < distance(nearest) ? subset : nearest));
}

export const NEAR_ALL_IN_VIEW_PCT = 10;

/** A method that skips the hard epochs has not come near, however it does at the rest. */
const LEAST_COVERAGE = 0.95;

/** The size from which on a method stays within that margin of all in view, on their shared epochs. Sizes ascend. */
export function sizeNearAllInView(
  bySize: readonly SizedContest[],
  method: MethodId,
  measure: Measure,
): number | undefined {
  const isNear = (contest: Contest): boolean => {
    const floor = contest.methods.find(isAllInView);
    const contrast = floor === undefined ? undefined : contest.between(method, floor, measure);
    if (floor === undefined || !contrast) return false;
    const isWhole = contrast.epochs >= LEAST_COVERAGE * (contest.between(floor, floor, measure)?.epochs ?? 0);
    return isWhole && contrast.value <= (1 + NEAR_ALL_IN_VIEW_PCT / 100) * contrast.againstValue;
  };
  return bySize[bySize.findLastIndex((contest) => !isNear(contest)) + 1]?.subset;
}
