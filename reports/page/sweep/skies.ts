import type { MethodId } from '../../../algorithms/method-table.js';
import { COLUMNS, type ColumnName } from '../../../src/results/columns.js';
import { type SweptContest, sweptContests } from '../../../src/results/contests.js';
import { isAllInView } from '../../../src/results/standing.js';
import type { Fewest, SweepRow, SweepSummary } from '../../../src/results/sweep-summary.js';
import type { SweepTiming } from '../../../src/results/timing.js';
import { skyLabels } from '../../text/describe.js';
import type { Axis } from '../draw/model.js';
import type { SizeSeries } from '../parts/by-size.js';
import { shareBehind } from '../parts/comparison.js';

/** A sweep's results for one set of systems and mask. */
export interface SkyResults {
  /** Empty if it is the only one. */
  readonly label: string;
  readonly rows: readonly SweepRow[];
  readonly fewest: readonly Fewest[];
  readonly timing: readonly SweepTiming[];
  /** By size. */
  readonly contests: readonly SweptContest[];
  readonly usable: SweepSummary['skies'][number]['usable'];
  readonly maskDeg: number;
}

export function sweptSkies(summary: SweepSummary, timing: readonly SweepTiming[] = []): SkyResults[] {
  const [labels, contests] = [skyLabels(summary), sweptContests(summary)];
  return summary.skies.map(({ systems, mask_deg: maskDeg, usable }, i) => {
    const isOfSky = (row: Pick<SweepRow, 'systems' | 'mask_deg'>): boolean =>
      row.systems === systems && row.mask_deg === maskDeg;
    return {
      label: labels.length > 1 ? labels[i] : '',
      rows: summary.rows.filter(isOfSky),
      fewest: summary.fewest?.filter(isOfSky) ?? [],
      timing: timing.filter(isOfSky),
      contests: contests[i],
      usable,
      maskDeg,
    };
  });
}

export function rowAt({ rows }: SkyResults, method: MethodId, subset: number): SweepRow | undefined {
  return rows.find((row) => row.method === method && row.subset === subset);
}

/** A column of `sweep.csv`. All in view chooses nothing, so it has no excess and no handovers to show. */
export function columnSeries(sky: SkyResults, column: ColumnName, axis: Axis): SizeSeries {
  const isOfChoosers = column === 'mean_excess_pct' || COLUMNS[column].unit === 'changes';
  return {
    label: sky.label,
    axis,
    subsets: sky.contests.map(({ subset }) => subset),
    at: (method, subset) => {
      const row = rowAt(sky, method, subset);
      const value = row?.[column];
      if (!row || typeof value !== 'number' || (isOfChoosers && isAllInView(method))) return undefined;
      // An epoch without a subset counts against availability, so that is always of all epochs.
      return { value, share: column === 'available_pct' ? 1 : shareBehind(row, sky.rows, column) };
    },
  };
}

export const RUN_TIME: Axis = { label: 'Run time an epoch, µs', scale: 'log' };

export function timingSeries({ label, timing, contests }: SkyResults): SizeSeries {
  return {
    label,
    axis: RUN_TIME,
    subsets: contests.map(({ subset }) => subset),
    at: (method, subset) => {
      const value = timing.find((row) => row.method === method && row.subset === subset)?.microsecondsPerEpoch;
      return value ? { value, share: 1 } : undefined;
    },
  };
}
