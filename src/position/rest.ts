import { median } from '../results/statistics.js';
import type { EcefM } from '../site/geodesy.js';
import type { Probe } from './probe.js';
import { Vantage } from './vantage.js';

/** Where the fixes put a receiver, and whether it stayed there. */
export interface Rest {
  /** The median of the fixes. */
  readonly centre: Vantage;
  readonly isStatic: boolean;
}

/** A fix is away from the centre beyond so many metres plus so many of its sigmas. Heights err twice as much. */
const AWAY_M = 10;
const AWAY_SIGMAS = 3;
/** The share of a static receiver's fixes that blunders and storms may throw that far. */
const STRAY_SHARE = 0.02;

/** Undefined if there is no fix. */
export function findRest(probes: readonly Probe[]): Rest | undefined {
  if (probes.length === 0) return undefined;
  const middle = (axis: number): number => median(probes.map(({ positionM }) => positionM[axis]));
  const centreM: EcefM = [middle(0), middle(1), middle(2)];
  const centre = new Vantage(centreM);
  const away = probes.filter(({ positionM, sigmaM }) => {
    const { east, north, up } = centre.offsetOf(positionM);
    return Math.hypot(east, north, up / 2) > AWAY_M + AWAY_SIGMAS * sigmaM;
  });
  return { centre, isStatic: away.length <= STRAY_SHARE * probes.length };
}
