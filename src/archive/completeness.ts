import { DAY_S, parseGpsTime } from '../../parsers/gnss/time.js';
import type { Window } from '../observations/window.js';
import { placeBounds } from '../observations/window.js';
import type { Summary } from '../results/summary.js';

/** Of an interval: what a receiver's clock may be off by. */
const SLACK = 0.02;

/**
 * How many more epochs a whole day would hold at the day's usual interval: those of its gaps, and those before its first
 * and after its last. `--from` and `--to` shorten the day. Null for a single epoch, which has no interval.
 */
export function missingFromDay(
  span: Summary['span'],
  dayS: number,
  window: Pick<Window, 'from' | 'to'>,
): number | null {
  const { first, last, intervalS, missingEpochs } = span;
  if (intervalS === null) return null;
  const { fromS = dayS, toS = dayS + DAY_S } = placeBounds(window, dayS);
  const before = (parseGpsTime(first) - Math.max(dayS, fromS)) / intervalS;
  const after = (Math.min(dayS + DAY_S, toS) - parseGpsTime(last)) / intervalS - 1;
  return missingEpochs + Math.max(0, Math.floor(before + SLACK)) + Math.max(0, Math.ceil(after - SLACK));
}
