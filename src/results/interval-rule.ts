// Where a single file is long enough for an interval.

import { median } from '../base/statistics.js';
import { type IntervalRule, RUNS, runStart } from './paired.js';

const STATION_RUN_S = 2400;
const DRIVE_RUN_S = 10;
const LEAST_EPOCHS_A_RUN = 4;

export function intervalRule(timeAt: (index: number) => number, isMoving: boolean): IntervalRule {
  return (measure, epochs) => {
    if (epochs.length < RUNS * LEAST_EPOCHS_A_RUN) return false;
    const spansS = Array.from({ length: RUNS }, (_, run) => {
      const [first, end] = [runStart(run, epochs.length), runStart(run + 1, epochs.length)];
      return ((timeAt(epochs[end - 1]) - timeAt(epochs[first])) * (end - first)) / (end - first - 1);
    });
    return median(spansS) >= (isMoving && measure !== 'mean_dop' ? DRIVE_RUN_S : STATION_RUN_S);
  };
}
