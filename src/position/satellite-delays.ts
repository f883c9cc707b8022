// SP3 gives each satellite's centre of mass, and the clock of a pair of signals. What one signal's group delay and the
// antenna's offset add is nearly constant, metres long, and in no SP3 file, so it is estimated from the run itself.

import { SATELLITE_ID_COUNT, type System, systemOf } from '../../parsers/gnss/satellites.js';
import { bandOf } from '../../parsers/gnss/signals.js';
import type { Orbit } from '../orbits/orbit.js';
import { solvePositiveDefinite } from './cholesky.js';

/** A range that a probe's fix used. */
export interface ProbeRange {
  readonly satellite: number;
  readonly signal: number;
  readonly channel: number;
  readonly isPrecise: boolean;
  /** The unit vector to the satellite: east, north and up. */
  readonly direction: readonly number[];
  readonly weight: number;
  /** What is left of it after the fix. */
  readonly missM: number;
}

interface ProbedEpoch {
  readonly epoch: { readonly gpsSeconds: number };
  readonly ranges: readonly ProbeRange[];
}

/** How large a system's delays are, as its broadcast group delays show. Estimates shrink to 0 from there. */
const SPREAD_M: Readonly<Record<System, number>> = { G: 3, R: 3, E: 2, C: 10, J: 3, I: 3 };
/** The ranges' other errors last about this long, so closer fixes count as less than one each. */
const INDEPENDENT_S = 1800;
const BANDS = 10;

function keyOf(satellite: number, signal: number): number {
  return satellite * BANDS + bandOf(signal);
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** How much two ranges' errors share once a fix has taken its position and clocks: W H (HᵀWH)⁻¹ Hᵀ W. */
function absorption(ranges: readonly ProbeRange[]): (i: number, j: number) => number {
  const weightSums = new Map<number, number>();
  const sums = new Map<number, number[]>();
  for (const { channel, weight, direction } of ranges) {
    weightSums.set(channel, (weightSums.get(channel) ?? 0) + weight);
    sums.set(
      channel,
      direction.map((value, axis) => (sums.get(channel)?.[axis] ?? 0) + weight * value),
    );
  }
  const totals = ranges.map(({ channel }) => weightSums.get(channel) ?? 1);
  const rows = ranges.map(({ channel, direction }, i) =>
    direction.map((value, axis) => value - (sums.get(channel)?.[axis] ?? 0) / totals[i]),
  );
  const normal = new Float64Array(9);
  for (const [i, row] of rows.entries())
    for (let k = 0; k < 9; k++) normal[k] += ranges[i].weight * row[k % 3] * row[Math.floor(k / 3)];
  const gains = solvePositiveDefinite(normal, rows);
  return (i, j) =>
    ranges[i].weight *
    ranges[j].weight *
    (dot(rows[i], gains[j]) + (ranges[i].channel === ranges[j].channel ? 1 / totals[i] : 0));
}

/** A constant for each satellite and band whose orbit is from SP3. */
export class SatelliteDelays {
  /** How many were estimated. */
  readonly count: number = 0;
  private readonly delaysM: Float64Array = new Float64Array(SATELLITE_ID_COUNT * BANDS);

  /** Least squares over all the probes at once. Each keeps a position and clocks of its own, so the receiver may move. */
  constructor(probes: readonly ProbedEpoch[] = []) {
    const precise = probes.flatMap(({ ranges }) => ranges.filter(({ isPrecise }) => isPrecise));
    const keys = [...new Set(precise.map(({ satellite, signal }) => keyOf(satellite, signal)))];
    const size = keys.length;
    if (size === 0) return;
    const columnOf = new Map(keys.map((key, column) => [key, column]));
    const normal = new Float64Array(size * size);
    const right = keys.map(() => 0);
    for (const [column, key] of keys.entries())
      normal[column * (size + 1)] = SPREAD_M[systemOf(Math.floor(key / BANDS))] ** -2;

    for (const [at, { ranges, epoch }] of probes.entries()) {
      const share = Math.min(1, (epoch.gpsSeconds - (probes[at - 1] ?? probes[at]).epoch.gpsSeconds) / INDEPENDENT_S);
      const columns = ranges.map(({ satellite, signal, isPrecise }) =>
        isPrecise ? columnOf.get(keyOf(satellite, signal)) : undefined,
      );
      const absorbed = absorption(ranges);
      for (const [i, row] of columns.entries()) {
        if (row === undefined) continue;
        right[row] += share * ranges[i].weight * ranges[i].missM;
        normal[row * (size + 1)] += share * ranges[i].weight;
        for (let j = 0; j < columns.length; j++) {
          const column = columns[j];
          if (column !== undefined) normal[row * size + column] -= share * absorbed(i, j);
        }
      }
    }
    const [solution] = solvePositiveDefinite(normal, [right]);
    if (!solution.every(Number.isFinite)) return;
    for (const [column, key] of keys.entries()) this.delaysM[key] = solution[column];
    this.count = size;
  }

  delayM(orbit: Orbit, satellite: number, signal: number): number {
    return this.count > 0 && orbit.kind === 'precise' ? this.delaysM[keyOf(satellite, signal)] : 0;
  }
}
