import { InputError } from '../../parsers/errors.js';
import { DAY_S, describeSpan, startOfDay } from '../../parsers/gnss/time.js';
import type { Settings, TimeBound } from '../options/options.js';
import { median } from '../results/statistics.js';
import { usualSpacingS } from './sequence.js';
import type { StoredEpoch } from './table.js';

/** Places `--from` and `--to`. A clock time falls on `dayS`, and a `--to` that would not be later on the day after. */
export function placeBounds(
  { from, to }: Pick<Settings, 'from' | 'to'>,
  dayS: number,
): { fromS: number | undefined; toS: number | undefined } {
  const place = (bound: TimeBound, onDayS: number): number => bound.seconds + (bound.isClockTime ? onDayS : 0);
  const fromS = from && place(from, to && !to.isClockTime ? startOfDay(to.seconds - 1) : dayS);
  const toS = to && place(to, fromS === undefined ? dayS : startOfDay(fromS));
  const isNextDay = to?.isClockTime && fromS !== undefined && toS !== undefined && toS <= fromS;
  return { fromS, toS: isNextDay ? (toS ?? 0) + DAY_S : toS };
}

/** The day that clock times refer to: the first on which they fall among the epochs, else the middle epoch's. */
function dayOfClockTimes(epochs: readonly StoredEpoch[], { from, to }: Settings, slackS: number): number {
  const firstS = epochs[0].gpsSeconds;
  const lastS = epochs[epochs.length - 1].gpsSeconds;
  const middleDayS = startOfDay(epochs[epochs.length >> 1].gpsSeconds);
  const bound = from ?? to;
  if (!bound) return middleDayS;
  const isInside = (dayS: number): boolean => {
    const timeS = dayS + bound.seconds;
    return from ? timeS >= firstS - slackS && timeS <= lastS : timeS > firstS + slackS && timeS <= lastS;
  };
  return [startOfDay(firstS), startOfDay(firstS) + DAY_S].find(isInside) ?? middleDayS;
}

/** For each mark `originS` + k × `intervalS`, the nearest epoch, if it is within half the file's own spacing. */
function nearestToMarks(
  epochs: readonly StoredEpoch[],
  originS: number,
  intervalS: number,
  spacingS: number,
): StoredEpoch[] {
  const kept: StoredEpoch[] = [];
  const offS = ({ gpsSeconds }: StoredEpoch, mark: number): number => Math.abs(gpsSeconds - originS - mark * intervalS);
  let lastMark = Number.NaN;
  for (const epoch of epochs) {
    const mark = Math.round((epoch.gpsSeconds - originS) / intervalS);
    if (offS(epoch, mark) > 0.501 * spacingS) continue;
    if (mark !== lastMark) kept.push(epoch);
    else if (offS(epoch, mark) < offS(kept[kept.length - 1], mark)) kept[kept.length - 1] = epoch;
    lastMark = mark;
  }
  return kept;
}

/** Marks are round GPS times, shifted as the file's own epochs are. A file that misses them all counts from its start. */
function thin(epochs: readonly StoredEpoch[], intervalS: number, spacingS: number): StoredEpoch[] {
  if (spacingS === 0) return [...epochs];
  const stepS = Number(spacingS.toPrecision(2));
  const shiftsS = epochs.map(({ gpsSeconds }) => gpsSeconds - Math.floor(gpsSeconds / stepS + 0.25) * stepS);
  const onRoundTimes = nearestToMarks(epochs, median(shiftsS), intervalS, spacingS);
  return onRoundTimes.length > 0 ? onRoundTimes : nearestToMarks(epochs, epochs[0].gpsSeconds, intervalS, spacingS);
}

/** The epochs that `--from`, `--to` and `--interval` leave. */
export function applyWindow(epochs: readonly StoredEpoch[], settings: Settings): readonly StoredEpoch[] {
  const { from, to, intervalS } = settings;
  if (!from && !to && intervalS === undefined) return epochs;
  const spacingS = usualSpacingS(epochs.map(({ gpsSeconds }) => gpsSeconds));
  // Bounds apply to times as they are printed.
  const roundingS = 0.0005;
  const { fromS = Number.NEGATIVE_INFINITY, toS = Number.POSITIVE_INFINITY } = placeBounds(
    settings,
    dayOfClockTimes(epochs, settings, spacingS),
  );
  const thinned = intervalS === undefined ? epochs : thin(epochs, intervalS, spacingS);
  const kept = thinned.filter(({ gpsSeconds }) => gpsSeconds >= fromS - roundingS && gpsSeconds < toS - roundingS);
  if (kept.length > 0) return kept;
  const span = describeSpan(epochs[0].gpsSeconds, epochs[epochs.length - 1].gpsSeconds);
  throw new InputError(`No epoch is left by --from, --to and --interval: the observations span ${span}`, 'Widen them');
}
