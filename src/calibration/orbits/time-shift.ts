import type { EcefM } from '../../base/geodesy.js';
import { median } from '../../base/statistics.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';
import { agreeingRanges, fitsPosition, hasMajority, votesAt } from '../coarse/agreement.js';
import { bySystem, type CoarseRange, rangeBy, rangesOf, residualM, spaced } from '../coarse/ranges.js';
import { leastSquares } from '../coarse/rough-fix.js';

/** Every hour that a time zone can be from UTC, the nearest first. */
const STARTS_S: readonly number[] = Array.from({ length: 29 }, (_, i) => (i % 2 ? 1800 * (i + 1) : -1800 * i));
const ROUNDS = 6;
const PROBES = 8;
const BETTER_MISFIT: number = 3 ** 2;

function shifted(epoch: StoredEpoch, shiftS: number, catalogue: OrbitCatalogue): CoarseRange[] {
  return rangesOf({ ...epoch, gpsSeconds: epoch.gpsSeconds + shiftS }, catalogue);
}

/** Newton's step for the time: the median of those that pairs of one system's satellites ask for. */
function stepS(ranges: readonly CoarseRange[], at: EcefM): number {
  const stepsS = bySystem(ranges).flatMap((group) => {
    const lines = group.map((range) => {
      const later = rangeBy(range.orbit, range.satellite, range.gpsSeconds + 1, range.pseudorangeM) ?? range;
      return { offM: residualM(range, at), rateMPerS: residualM(later, at) - residualM(range, at) };
    });
    return lines.flatMap((a, i) => lines.slice(0, i).map((b) => (b.offM - a.offM) / (a.rateMPerS - b.rateMPerS)));
  });
  return median(stepsS.filter(Number.isFinite));
}

/** What to add to the epochs' times so that their ranges fit a receiver at `at`; undefined if nothing does. */
export function timeShiftS(
  epochs: readonly StoredEpoch[],
  catalogue: OrbitCatalogue,
  at: EcefM,
  startsS: readonly number[] = STARTS_S,
): number | undefined {
  const [first, last] = [epochs[0], epochs[epochs.length - 1]];
  for (let shiftS of startsS) {
    for (let round = 0; round < ROUNDS && Math.abs(shiftS) < 2 * 86_400; round++) {
      shiftS += stepS(shifted(first, shiftS, catalogue), at);
    }
    const fits = (epoch: StoredEpoch): boolean => fitsPosition(shifted(epoch, shiftS, catalogue), at) === true;
    if (Math.abs(shiftS) < 2 * 86_400 && fits(first) && fits(last)) return shiftS;
  }
  return undefined;
}

/** Whether the shift makes every system's ranges fit, and far better than moving the receiver would. */
function isExplained(probe: StoredEpoch, shiftS: number, catalogue: OrbitCatalogue, at: EcefM): boolean {
  const ranges = shifted(probe, shiftS, catalogue);
  const votes = votesAt(ranges, at);
  if (!votes.every((vote) => vote.ranges.length === 1 || hasMajority(vote))) return false;
  const sound = agreeingRanges(votes).filter((range) => ranges.includes(range));
  const asTagged = rangesOf(probe, catalogue).filter(({ satellite }) => sound.some((it) => it.satellite === satellite));
  const [moved, retimed] = [asTagged, sound].map((some) => leastSquares(some, at));
  return !!moved && !!retimed && retimed.redundancy >= 2 && moved.misfit > BETTER_MISFIT * retimed.misfit;
}

/**
 * Whether ranges that miss a receiver at `at` throughout a run all fit it at other times. Times that are a second or so
 * off still give fixes, which wander as if the receiver moved, and make sound orbits seem wrong.
 */
export function fitsOnlyShifted(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue, at: EcefM): boolean {
  const probes = spaced(epochs, (epochs[epochs.length - 1].gpsSeconds - epochs[0].gpsSeconds) / PROBES);
  const missing = probes.filter((probe) => fitsPosition(rangesOf(probe, catalogue), at) === false);
  const shiftS = 2 * missing.length > probes.length ? timeShiftS(missing, catalogue, at, [0]) : undefined;
  if (shiftS === undefined) return false;
  return 2 * missing.filter((probe) => isExplained(probe, shiftS, catalogue, at)).length > probes.length;
}
