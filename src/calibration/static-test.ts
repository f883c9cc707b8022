import type { EcefM } from '../base/geodesy.js';
import { median } from '../base/statistics.js';
import { LinearisationPoint } from '../ranges/linearisation-point.js';
import type { SampleFix } from './sample-fixes.js';

/** Where the fixes put a receiver, and whether it stayed there. */
export interface StaticTest {
  /** The median of the fixes. */
  readonly centre: LinearisationPoint;
  readonly isStatic: boolean;
}

/** A fix is away from the centre beyond so many metres plus so many of its sigmas. Heights err twice as much. */
const AWAY_M = 10;
const AWAY_SIGMAS = 3;
/** The share of a static receiver's fixes that blunders and storms may throw that far. */
const STRAY_SHARE = 0.02;

/** Undefined if there is no fix. */
export function testStatic(sampleFixes: readonly SampleFix[]): StaticTest | undefined {
  if (sampleFixes.length === 0) return undefined;
  const middle = (axis: number): number => median(sampleFixes.map(({ positionM }) => positionM[axis]));
  const centreM: EcefM = [middle(0), middle(1), middle(2)];
  const centre = new LinearisationPoint(centreM);
  const away = sampleFixes.filter(({ positionM, sigmaM }) => {
    const { east, north, up } = centre.offsetOf(positionM);
    return Math.hypot(east, north, up / 2) > AWAY_M + AWAY_SIGMAS * sigmaM;
  });
  return { centre, isStatic: away.length <= STRAY_SHARE * sampleFixes.length };
}
