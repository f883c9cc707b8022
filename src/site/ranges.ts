import { systemIndexOf, systemOf } from '../../parsers/gnss/satellites.js';
import type { StoredEpoch } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import { median } from '../results/statistics.js';
import { type EcefM, LIGHT_SPEED_M_PER_S } from './geodesy.js';

/** A pseudorange freed of the satellite's clock, and where the satellite was when it sent. */
export interface Range {
  readonly system: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly rangeM: number;
  readonly sigmaM: number;
}

const EARTH_ROTATION_RAD_PER_M: number = 7.2921151467e-5 / LIGHT_SPEED_M_PER_S;
/** Atmosphere, multipath and group delays, none of which is modelled. */
const FRESH_SIGMA_M = 30;
const LONGEST_RANGE_M = 3e9;

/** A broadcast orbit's error grows with its age: to about 2 km in a day, or 10 km for GLONASS. */
function sigmaM(ageS: number, isGlonass: boolean): number {
  const ageH = ageS / 3600;
  return FRESH_SIGMA_M + (isGlonass ? 60 * ageH + 15 * ageH * ageH : 4 * ageH * ageH);
}

const state: Float64Array = new Float64Array(6);

/** The ranges of an epoch's healthy satellites, until there are `enough` from fresh orbits. */
export function rangesOf(
  epoch: StoredEpoch,
  catalogue: OrbitCatalogue,
  enough: number = Number.POSITIVE_INFINITY,
): Range[] {
  const { block, start, end, gpsSeconds } = epoch;
  const ranges: Range[] = [];
  let fresh = 0;
  for (let row = start; row < end && fresh < enough; row++) {
    const pseudorangeM = block.pseudorangeM[row];
    const orbit = pseudorangeM < LONGEST_RANGE_M ? catalogue.orbitAt(block.satellites[row], gpsSeconds) : undefined;
    if (!orbit?.isHealthy) continue;
    const satellite = block.satellites[row];
    const clockS = orbit.rangeStateAt(gpsSeconds, state);
    if (!(Math.abs(clockS) < 1)) continue;
    const rangeM = pseudorangeM + clockS * LIGHT_SPEED_M_PER_S;
    orbit.stateAt(gpsSeconds - rangeM / LIGHT_SPEED_M_PER_S, state);
    ranges.push({
      system: systemIndexOf(satellite),
      x: state[0],
      y: state[1],
      z: state[2],
      rangeM,
      sigmaM: sigmaM(orbit.ageS(gpsSeconds), systemOf(satellite) === 'R'),
    });
    if (ranges[ranges.length - 1].sigmaM < 2 * FRESH_SIGMA_M) fresh++;
  }
  return ranges;
}

/** The range less what a receiver at `at` with a perfect clock would measure. */
export function residualM({ x, y, z, rangeM }: Range, at: EcefM): number {
  const geometricM = Math.sqrt((x - at[0]) ** 2 + (y - at[1]) ** 2 + (z - at[2]) ** 2);
  return rangeM - geometricM - EARTH_ROTATION_RAD_PER_M * (x * at[1] - y * at[0]);
}

/** Splits ranges, which come in tie order, by system: each has a receiver clock of its own. */
export function bySystem(ranges: readonly Range[]): Range[][] {
  const groups: Range[][] = [];
  for (let i = 0; i < ranges.length; i++) {
    if (i === 0 || ranges[i].system !== ranges[i - 1].system) groups.push([]);
    groups[groups.length - 1].push(ranges[i]);
  }
  return groups;
}

const AGREEMENT_M = 200;
const AGREEING_SHARE = 0.7;

/** Whether most ranges fit a receiver at `at`, to a few hundred metres. Undefined if they are too few to say. */
export function fitsPosition(ranges: readonly Range[], at: EcefM): boolean | undefined {
  let checks = 0;
  let agreeing = 0;
  for (const group of bySystem(ranges)) {
    const residualsM = group.map((range) => residualM(range, at));
    const clockM = median(residualsM);
    // One range of each system only sets its clock.
    checks += group.length - 1;
    agreeing +=
      group.filter((range, i) => Math.abs(residualsM[i] - clockM) < AGREEMENT_M + 3 * range.sigmaM).length - 1;
  }
  return checks < 3 ? undefined : agreeing >= AGREEING_SHARE * checks;
}
