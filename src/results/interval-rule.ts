// Where a single file is long enough for an interval. The jackknife takes its runs to be independent, so each must
// outlast what keeps errors alike. bench/false-alarms.ts measures how often shorter ones claim a difference by chance.

import { median } from '../base/statistics.js';
import { type EpochSeries, type IntervalRule, RUNS, runStart } from './paired.js';

/**
 * Geometry, and the errors of orbits, atmosphere and fixed reflectors, change as the satellites move: they stay alike
 * for about a quarter of an hour. A run lasts nearly three times that.
 */
const SLOW_RUN_S = 2400;
/** Reflections change with each building that a receiver passes, which takes seconds. */
const FAST_RUN_S = 15;
const LEAST_EPOCHS_A_RUN = 4;

/**
 * Under open sky a moving receiver's errors are as slow as a station's. They are fast if, within a run, they change by
 * more than the slow causes amount to, or by most of their own size (independent errors change by 1.4 times it).
 */
const SLOW_ERRORS_M = 2;
const MOST_OF_THEIR_SIZE = 0.8;

function changesFast({ upM }: EpochSeries, epochs: Int32Array): boolean {
  const lag = Math.floor(epochs.length / RUNS);
  const earlier = epochs.subarray(0, epochs.length - lag);
  const changeM = median(Float64Array.from(earlier, (epoch, i) => Math.abs(upM[epochs[i + lag]] - upM[epoch])));
  const sizeM = median(Float64Array.from(earlier, (epoch) => Math.abs(upM[epoch])));
  return changeM >= Math.min(SLOW_ERRORS_M, MOST_OF_THEIR_SIZE * sizeM);
}

/** `timeAt` gives an epoch's time in seconds. */
export function intervalRule(timeAt: (epoch: number) => number, isMoving: boolean): IntervalRule {
  return (key, members, epochs) => {
    if (epochs.length < RUNS * LEAST_EPOCHS_A_RUN) return false;
    const spansS = Array.from({ length: RUNS }, (_, run) => {
      const [first, end] = [runStart(run, epochs.length), runStart(run + 1, epochs.length)];
      return ((timeAt(epochs[end - 1]) - timeAt(epochs[first])) * (end - first)) / (end - first - 1);
    });
    // The median, so that a gap or two do not pass for time observed.
    const runS = Math.round(median(spansS));
    if (runS >= SLOW_RUN_S) return true;
    if (!isMoving || key === 'dops' || runS < FAST_RUN_S) return false;
    return 2 * members.filter((series) => changesFast(series, epochs)).length >= members.length;
  };
}
