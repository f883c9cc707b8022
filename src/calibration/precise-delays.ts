// SP3 gives each satellite's centre of mass, and the clock of a pair of signals. What one signal's group delay and the
// antenna's offset add is nearly constant, metres long, and in no SP3 file. Nor is the ionosphere. Both are therefore
// estimated from the run's own ranges, with no truth.

import { type System, systemOf } from '../../parsers/gnss/satellites.js';
import { bandOf, NO_SIGNAL } from '../../parsers/gnss/signals.js';
import { solvePositiveDefinite } from '../base/cholesky.js';
import type { Orbit } from '../orbits/orbit.js';
import type { Strength } from '../ranges/atmosphere/klobuchar.js';
import { wetMapping } from '../ranges/atmosphere/troposphere.js';
import { Absorption, type DesignRow } from './absorption.js';

/** A range that an all-in-view fix used. */
export interface UsedRange extends DesignRow {
  readonly satellite: number;
  readonly signal: number;
  /** `NO_SIGNAL` unless the range is levelled; then `levellingM2` is the variance of its level. */
  readonly secondSignal: number;
  readonly levellingM2: number;
  readonly isPrecise: boolean;
  /** The night's and the day's parts of its modelled ionospheric delay. */
  readonly ionosphereM: readonly [night: number, day: number];
  /** What is left of it after the fix. */
  readonly missM: number;
}

export interface SampledEpoch {
  readonly epoch: { readonly gpsSeconds: number };
  readonly ranges: readonly UsedRange[];
}

/** How large a system's delays are, as its broadcast group delays show. Estimates shrink to 0 from there. */
export const DELAY_SPREAD_M: Readonly<Record<System, number>> = { G: 3, R: 3, E: 2, C: 10, J: 3, I: 3 };
/** Likewise, the share by which the true ionosphere differs from the typical one. */
const STRENGTH_SPREAD = 0.5;
/** The day's water vapour would pass for ionosphere, so its zenith delay is an unknown too, though fixes do not use it. */
const WET_SPREAD_M = 0.1;
/** The ranges' other errors last about this long, so closer fixes count as less than one each. */
const INDEPENDENT_S = 600;
const BANDS = 10;

/** Levelled ranges have constants of their own. */
function lacksDelay({ isPrecise, secondSignal }: UsedRange): boolean {
  return isPrecise && secondSignal === NO_SIGNAL;
}

function keyOf(satellite: number, signal: number): number {
  return satellite * BANDS + bandOf(signal);
}

/** A constant for each satellite and band, for when its orbit is from SP3. */
export class SatelliteDelays {
  private readonly delaysM: ReadonlyMap<number, number>;

  constructor(delaysM: ReadonlyMap<number, number>) {
    this.delaysM = delaysM;
  }

  delayM(orbit: Orbit, satellite: number, signal: number): number {
    return orbit.kind === 'precise' ? (this.delaysM.get(keyOf(satellite, signal)) ?? 0) : 0;
  }
}

/**
 * Least squares over all the fixes at once. Each keeps a position and clocks of its own, so the receiver may move.
 * The ionosphere's strength is fitted only where it is typical and most ranges have SP3 orbits, as the errors of
 * broadcast orbits would pass for it. Undefined if no range of one frequency has an SP3 orbit.
 */
export function fitDelays(
  fixes: readonly SampledEpoch[],
  isTypical: boolean,
): { delays: SatelliteDelays; strength: Strength | undefined } | undefined {
  const precise = fixes.flatMap(({ ranges }) => ranges.filter(lacksDelay));
  if (precise.length === 0) return undefined;
  const keys = [...new Set(precise.map(({ satellite, signal }) => keyOf(satellite, signal)))];
  const fitsStrength =
    isTypical &&
    2 * fixes.filter(({ ranges }) => 2 * ranges.filter(({ isPrecise }) => isPrecise).length > ranges.length).length >
      fixes.length;
  const spreads = [
    ...keys.map((key) => DELAY_SPREAD_M[systemOf(Math.floor(key / BANDS))]),
    STRENGTH_SPREAD,
    STRENGTH_SPREAD,
    WET_SPREAD_M,
  ];
  const size = spreads.length;
  const columnOf = new Map(keys.map((key, column) => [key, column]));
  /** The unknowns that a range depends on, and by how much. */
  const termsOf = (range: UsedRange): { column: number; slope: number }[] => [
    ...(lacksDelay(range) ? [{ column: columnOf.get(keyOf(range.satellite, range.signal)) ?? 0, slope: 1 }] : []),
    ...(fitsStrength
      ? [...range.ionosphereM, wetMapping(range.direction[2])].map((slope, part) => ({
          column: keys.length + part,
          slope,
        }))
      : []),
  ];

  const normal = new Float64Array(size * size);
  const absorption = new Absorption();
  const right = spreads.map(() => 0);
  for (const [column, spread] of spreads.entries()) normal[column * (size + 1)] = spread ** -2;
  for (let at = 1; at < fixes.length; at++) {
    const { ranges, epoch } = fixes[at];
    const share = Math.min(1, (epoch.gpsSeconds - fixes[at - 1].epoch.gpsSeconds) / INDEPENDENT_S);
    absorption.take(ranges);
    const terms = ranges.flatMap((range, i) => termsOf(range).map(({ column, slope }) => ({ i, column, slope })));
    for (const { i, column, slope } of terms) {
      right[column] += share * slope * ranges[i].weight * ranges[i].missM;
      for (const other of terms) {
        normal[column * size + other.column] += share * slope * other.slope * absorption.between(i, other.i);
      }
    }
  }
  const [solution] = solvePositiveDefinite(normal, [right]);
  if (!solution.every(Number.isFinite)) return undefined;
  const [night, day] = solution.slice(keys.length).map((change) => Math.max(0, 1 + change));
  return {
    delays: new SatelliteDelays(new Map(keys.map((key, column) => [key, solution[column]]))),
    strength: fitsStrength ? { night, day } : undefined,
  };
}
