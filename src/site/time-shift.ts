import type { StoredEpoch } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import { median } from '../results/statistics.js';
import { fitsPosition } from './agreement.js';
import type { EcefM } from './geodesy.js';
import { bySystem, type Range, rangeBy, rangesOf, residualM } from './ranges.js';

/** Every hour that a time zone can be from UTC, the nearest first. */
const STARTS_S: readonly number[] = Array.from({ length: 29 }, (_, i) => (i % 2 ? 1800 * (i + 1) : -1800 * i));
const ROUNDS = 6;

function shifted(epoch: StoredEpoch, shiftS: number, catalogue: OrbitCatalogue): Range[] {
  return rangesOf({ ...epoch, gpsSeconds: epoch.gpsSeconds + shiftS }, catalogue);
}

/** Newton's step for the time: the median of those that pairs of one system's satellites ask for. */
function stepS(ranges: readonly Range[], at: EcefM): number {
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
export function timeShiftS(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue, at: EcefM): number | undefined {
  const [first, last] = [epochs[0], epochs[epochs.length - 1]];
  for (let shiftS of STARTS_S) {
    for (let round = 0; round < ROUNDS && Math.abs(shiftS) < 2 * 86_400; round++) {
      shiftS += stepS(shifted(first, shiftS, catalogue), at);
    }
    const fits = (epoch: StoredEpoch): boolean => fitsPosition(shifted(epoch, shiftS, catalogue), at) === true;
    if (Math.abs(shiftS) < 2 * 86_400 && fits(first) && fits(last)) return shiftS;
  }
  return undefined;
}
