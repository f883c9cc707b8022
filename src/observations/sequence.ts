import type { Place } from '../../parsers/errors.js';
import { systemIndexOf } from '../../parsers/gnss/satellites.js';
import { DAY_S, formatGpsTime } from '../../parsers/gnss/time.js';
import { LIMITS } from '../../parsers/limits.js';
import type { Warnings } from '../../parsers/warnings.js';
import type { ObservationTable, StoredEpoch } from './table.js';

/** Times closer than this are one epoch: the outputs could not tell them apart. */
const SAME_TIME_S = 0.0009;
const STRAY_GAP_S = 900;

function placeOf({ station, line }: StoredEpoch): Place {
  return { file: station.file, line };
}

function systemBits({ block, start, end }: StoredEpoch): number {
  return block.satellites.subarray(start, end).reduce((bits, satellite) => bits | (1 << systemIndexOf(satellite)), 0);
}

function haveSameSky(a: StoredEpoch, b: StoredEpoch): boolean {
  if (a.end - a.start !== b.end - b.start) return false;
  for (let i = a.start, j = b.start; i < a.end; i++, j++) {
    if (a.block.satellites[i] !== b.block.satellites[j] || !Object.is(a.block.cn0DbHz[i], b.block.cn0DbHz[j]))
      return false;
  }
  return true;
}

/** The epochs whose time does not lie between those of their neighbours in the file. */
function findMisfits(epochs: readonly StoredEpoch[]): Set<StoredEpoch> {
  const misfits = new Set<StoredEpoch>();
  for (const [i, epoch] of epochs.entries()) {
    const timeOf = (other?: StoredEpoch): number | undefined =>
      other?.station === epoch.station ? other.gpsSeconds : undefined;
    const beforeS = timeOf(epochs[i - 1]) ?? Number.NEGATIVE_INFINITY;
    const afterS = timeOf(epochs[i + 1]) ?? Number.POSITIVE_INFINITY;
    if (beforeS < afterS && (epoch.gpsSeconds < beforeS || epoch.gpsSeconds > afterS)) misfits.add(epoch);
  }
  return misfits;
}

function onceEach(table: ObservationTable, misfits: Set<StoredEpoch>, warnings: Warnings): StoredEpoch[] {
  const kept: StoredEpoch[] = [];
  for (const epoch of table.epochs.toSorted((a, b) => a.gpsSeconds - b.gpsSeconds)) {
    const last = kept.at(-1);
    if (!last || epoch.gpsSeconds - last.gpsSeconds > SAME_TIME_S) {
      kept.push(epoch);
    } else if (haveSameSky(last, epoch)) {
      warnings.add('duplicate-epoch', 'Repeats of an epoch were dropped.', placeOf(epoch));
    } else if (
      epoch.station !== last.station &&
      (systemBits(last) & systemBits(epoch)) === 0 &&
      last.end - last.start + epoch.end - epoch.start <= LIMITS.satellitesPerEpoch
    ) {
      // A station may publish a file a system.
      kept[kept.length - 1] = table.join(last, epoch);
    } else {
      const isFuller = epoch.station !== last.station && epoch.end - epoch.start > last.end - last.start;
      const [winner, loser] = !misfits.has(epoch) && (misfits.has(last) || isFuller) ? [epoch, last] : [last, epoch];
      kept[kept.length - 1] = winner;
      const message = `An epoch was dropped: it repeats the time ${formatGpsTime(loser.gpsSeconds)} with other data.`;
      warnings.add('conflicting-epoch', message, placeOf(loser));
    }
  }
  return kept;
}

/** A garbled digit in a date puts one epoch far from all the others, under a sky that it never saw. */
function withoutStrays(epochs: StoredEpoch[], misfits: Set<StoredEpoch>, warnings: Warnings): StoredEpoch[] {
  if (epochs.length < 3) return epochs;
  const usualGapS = 10 * usualSpacingS(epochs.map(({ gpsSeconds }) => gpsSeconds));
  return epochs.filter((epoch, i) => {
    const gapS = Math.min(
      i > 0 ? epoch.gpsSeconds - epochs[i - 1].gpsSeconds : Number.POSITIVE_INFINITY,
      i < epochs.length - 1 ? epochs[i + 1].gpsSeconds - epoch.gpsSeconds : Number.POSITIVE_INFINITY,
    );
    if (gapS <= usualGapS || gapS <= (misfits.has(epoch) ? STRAY_GAP_S : DAY_S)) return true;
    const message = `An epoch was dropped: its time, ${formatGpsTime(epoch.gpsSeconds)}, is far from all others.`;
    warnings.add('stray-epoch', message, placeOf(epoch));
    return false;
  });
}

/** The median time between epochs in order; 0 for a single epoch. */
export function usualSpacingS(timesS: ArrayLike<number>): number {
  const spacingsS = new Float64Array(Math.max(0, timesS.length - 1));
  for (let i = 0; i < spacingsS.length; i++) spacingsS[i] = timesS[i + 1] - timesS[i];
  return spacingsS.sort()[(spacingsS.length - 1) >> 1] ?? 0;
}

/** The table's epochs in time order, each time once. All that is moved or dropped is counted. */
export function inSequence(table: ObservationTable, warnings: Warnings): StoredEpoch[] {
  const { epochs } = table;
  const isInOrder = epochs.every((epoch, i) => i === 0 || epoch.gpsSeconds - epochs[i - 1].gpsSeconds > SAME_TIME_S);
  if (isInOrder) return withoutStrays(epochs, new Set(), warnings);

  const misfits = findMisfits(epochs);
  const kept = withoutStrays(onceEach(table, misfits, warnings), misfits, warnings);
  const isKept = new Set(kept);
  let last: StoredEpoch | undefined;
  for (const epoch of epochs.filter((candidate) => isKept.has(candidate))) {
    if (last?.station === epoch.station && epoch.gpsSeconds < last.gpsSeconds) {
      warnings.add('out-of-order', 'Time runs backwards in the file; the epochs were put in order.', placeOf(epoch));
    }
    last = epoch;
  }
  return kept;
}
