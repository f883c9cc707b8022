// The coarse checks' policy: old orbits serve too, with a sigma to match, and the atmosphere is not modelled.

import { LIGHT_SPEED_M_PER_S } from '../../../parsers/gnss/constants.js';
import { type System, systemIndexOf, systemOf } from '../../../parsers/gnss/satellites.js';
import type { EcefM } from '../../base/geodesy.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';
import { hasClock, type RangeOrbit } from '../../orbits/orbit.js';
import { isPseudorange, sagnacM, transmitStateAt } from '../../ranges/model.js';

/** A pseudorange freed of the satellite's clock, and where the satellite was when it sent. */
export interface CoarseRange {
  readonly satellite: number;
  readonly system: number;
  readonly orbit: RangeOrbit;
  readonly gpsSeconds: number;
  readonly pseudorangeM: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly rangeM: number;
  readonly sigmaM: number;
}

/** Atmosphere, multipath and group delays, none of which is modelled. */
const FRESH_SIGMA_M = 30;

/** A broadcast orbit's error grows with its age: to about 2 km in a day, or 10 km for GLONASS, QZSS and NavIC. */
function sigmaM(ageS: number, system: System): number {
  const ageH = ageS / 3600;
  return FRESH_SIGMA_M + ('RJI'.includes(system) ? 60 * ageH + 15 * ageH * ageH : 4 * ageH * ageH);
}

const state: Float64Array = new Float64Array(6);

/** Undefined if the orbit has no clock at that time. */
export function rangeBy(
  orbit: RangeOrbit,
  satellite: number,
  gpsSeconds: number,
  pseudorangeM: number,
): CoarseRange | undefined {
  const clockS = transmitStateAt(orbit, gpsSeconds, pseudorangeM, state);
  if (!(Math.abs(clockS) < 1)) return undefined;
  return {
    satellite,
    system: systemIndexOf(satellite),
    orbit,
    gpsSeconds,
    pseudorangeM,
    x: state[0],
    y: state[1],
    z: state[2],
    rangeM: pseudorangeM + clockS * LIGHT_SPEED_M_PER_S,
    sigmaM: sigmaM(orbit.ageS(gpsSeconds), systemOf(satellite)),
  };
}

/** The ranges of an epoch's healthy satellites, by the orbits that give their directions, until `enough` are fresh. */
export function rangesOf(
  epoch: StoredEpoch,
  catalogue: OrbitCatalogue,
  enough: number = Number.POSITIVE_INFINITY,
): CoarseRange[] {
  const { block, start, end, gpsSeconds } = epoch;
  const ranges: CoarseRange[] = [];
  let fresh = 0;
  for (let row = start; row < end && fresh < enough; row++) {
    const pseudorangeM = block.pseudorangeM[row];
    const satellite = block.satellites[row];
    const orbit = isPseudorange(pseudorangeM) ? catalogue.orbitAt(satellite, gpsSeconds) : undefined;
    const range = orbit?.isHealthy && hasClock(orbit) ? rangeBy(orbit, satellite, gpsSeconds, pseudorangeM) : undefined;
    if (!range) continue;
    ranges.push(range);
    if (range.sigmaM < 2 * FRESH_SIGMA_M) fresh++;
  }
  return ranges;
}

/** The range less what a receiver at `at` with a perfect clock would measure. */
export function residualM({ x, y, z, rangeM }: CoarseRange, at: EcefM): number {
  const dx = x - at[0];
  const dy = y - at[1];
  const dz = z - at[2];
  return rangeM - Math.sqrt(dx * dx + dy * dy + dz * dz) - sagnacM(x, y, at);
}

/** Splits ranges, which come in tie order, by system: each has a receiver clock of its own. */
export function bySystem(ranges: readonly CoarseRange[]): CoarseRange[][] {
  const groups: CoarseRange[][] = [];
  for (let i = 0; i < ranges.length; i++) {
    if (i === 0 || ranges[i].system !== ranges[i - 1].system) groups.push([]);
    groups[groups.length - 1].push(ranges[i]);
  }
  return groups;
}

/** The first and last epochs, and one every `spacingS` between. */
export function spaced(epochs: readonly StoredEpoch[], spacingS: number): StoredEpoch[] {
  let dueS = Number.NEGATIVE_INFINITY;
  return epochs.filter(({ gpsSeconds }, i) => {
    if (gpsSeconds < dueS && i < epochs.length - 1) return false;
    dueS = gpsSeconds + spacingS - 0.01;
    return true;
  });
}
