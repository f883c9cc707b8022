import { InputError } from '../../parsers/errors.js';
import { DAY_S, describeSpan, startOfDay, utcToGpsSeconds } from '../../parsers/gnss/time.js';
import type { Moment } from '../../parsers/typed/moment.js';
import { median } from '../base/statistics.js';
import { usualSpacingS } from './sequence.js';

export interface TimeBound extends Moment {
  /** As it was given. */
  readonly text: string;
}

/** What `--from`, `--to` and `--interval` ask for. */
export interface Window {
  readonly from: TimeBound | undefined;
  readonly to: TimeBound | undefined;
  readonly intervalS: number | undefined;
}

interface Timed {
  readonly gpsSeconds: number;
}

/** GPS seconds. A clock time falls on the day that begins at `dayS`, by its own time zone's calendar. */
export function placeBound({ seconds, isClockTime, utcOffsetS }: TimeBound, dayS: number): number {
  if (!isClockTime) return seconds;
  return utcOffsetS === undefined ? dayS + seconds : utcToGpsSeconds(dayS + seconds - utcOffsetS);
}

/** The first time after `afterS` that a bound stands for. */
function nextAfter(bound: TimeBound, afterS: number): number {
  const timesS = [-1, 0, 1, 2].map((days) => placeBound(bound, startOfDay(afterS) + days * DAY_S));
  return timesS.find((timeS) => timeS > afterS) ?? bound.seconds;
}

/** Places `--from` and `--to`. A clock time falls on `dayS`, but `--to` next after `--from`. */
export function placeBounds(
  { from, to }: Pick<Window, 'from' | 'to'>,
  dayS: number,
): { fromS: number | undefined; toS: number | undefined } {
  const fromS = from && placeBound(from, to && !to.isClockTime ? startOfDay(to.seconds - 1) : dayS);
  return { fromS, toS: to && (fromS === undefined ? placeBound(to, dayS) : nextAfter(to, fromS)) };
}

/** The day that clock times refer to: the first on which they fall between two times, else `otherDayS`. */
export function dayOfClockTimes({ from, to }: Window, firstS: number, lastS: number, otherDayS: number): number {
  const bound = from ?? to;
  if (!bound) return otherDayS;
  const daysS = [-1, 0, 1, 2].map((days) => startOfDay(firstS) + days * DAY_S);
  return daysS.find((dayS) => placeBound(bound, dayS) >= firstS && placeBound(bound, dayS) <= lastS) ?? otherDayS;
}

/** For each mark `originS` + k × `intervalS`, the nearest epoch, if it is within half the file's own spacing. */
function nearestToMarks<Epoch extends Timed>(
  epochs: readonly Epoch[],
  originS: number,
  intervalS: number,
  spacingS: number,
): Epoch[] {
  const kept: Epoch[] = [];
  const offS = ({ gpsSeconds }: Epoch, mark: number): number => Math.abs(gpsSeconds - originS - mark * intervalS);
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
function thin<Epoch extends Timed>(epochs: readonly Epoch[], intervalS: number, spacingS: number): Epoch[] {
  if (spacingS === 0) return [...epochs];
  const stepS = Number(spacingS.toPrecision(2));
  const shiftsS = epochs.map(({ gpsSeconds }) => gpsSeconds - Math.floor(gpsSeconds / stepS + 0.25) * stepS);
  const onRoundTimes = nearestToMarks(epochs, median(shiftsS), intervalS, spacingS);
  return onRoundTimes.length > 0 ? onRoundTimes : nearestToMarks(epochs, epochs[0].gpsSeconds, intervalS, spacingS);
}

/** The epochs that `--from`, `--to` and `--interval` leave. */
export function applyWindow<Epoch extends Timed>(epochs: readonly Epoch[], settings: Window): readonly Epoch[] {
  const { from, to, intervalS } = settings;
  if (!from && !to && intervalS === undefined) return epochs;
  const spacingS = usualSpacingS(epochs.map(({ gpsSeconds }) => gpsSeconds));
  // Bounds apply to times as they are printed.
  const roundingS = 0.0005;
  const [firstS, middleS, lastS] = [0, epochs.length >> 1, epochs.length - 1].map((at) => epochs[at].gpsSeconds);
  const earliestS = from ? firstS - spacingS : firstS + spacingS + roundingS;
  const dayS = dayOfClockTimes(settings, earliestS, lastS, startOfDay(middleS));
  const { fromS = Number.NEGATIVE_INFINITY, toS = Number.POSITIVE_INFINITY } = placeBounds(settings, dayS);
  const thinned = intervalS === undefined ? epochs : thin(epochs, intervalS, spacingS);
  const kept = thinned.filter(({ gpsSeconds }) => gpsSeconds >= fromS - roundingS && gpsSeconds < toS - roundingS);
  if (kept.length > 0) return kept;
  const span = describeSpan(firstS, lastS);
  throw new InputError(`No epoch is left by --from, --to and --interval: the observations span ${span}`, 'Widen them');
}
