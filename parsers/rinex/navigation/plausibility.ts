import { EARTH_GM_M3_PER_S2, EARTH_ROTATION_RAD_PER_S } from '../../gnss/constants.js';
import { WEEK_S } from '../../gnss/time.js';
import type { Ephemeris, GlonassEphemeris, KeplerEphemeris } from './ephemeris.js';

// Wide bounds: they hold every navigation orbit flown, Galileo's two misplaced satellites included.
const LOWEST_AXIS_M = 2.0e7;
const HIGHEST_AXIS_M = 4.7e7;
const HIGHEST_ECCENTRICITY = 0.3;
/** An angle past a full turn is the same angle, while twelve decimals still hold it to metres. */
const LARGEST_ANGLE_RAD = 1e5;

function shapeFault(axisM: number, eccentricity: number): string | undefined {
  if (!(axisM > LOWEST_AXIS_M && axisM < HIGHEST_AXIS_M)) return `a semi-major axis of ${(axisM / 1000).toFixed(0)} km`;
  if (!(eccentricity >= 0 && eccentricity < HIGHEST_ECCENTRICITY)) return `an eccentricity of ${eccentricity}`;
  return undefined;
}

function exceeds(bound: number, a: number, b: number = 0, c: number = 0, d: number = 0): boolean {
  return Math.max(Math.abs(a), Math.abs(b), Math.abs(c), Math.abs(d)) > bound;
}

function keplerFault(orbit: KeplerEphemeris): string | undefined {
  if (orbit.toeSecondOfWeek < 0 || orbit.toeSecondOfWeek > WEEK_S) return 'a reference time outside the week';
  if (exceeds(LARGEST_ANGLE_RAD, orbit.m0Rad, orbit.omegaRad, orbit.omega0Rad, orbit.i0Rad)) {
    return 'an angle of thousands of turns';
  }
  const isTooLarge =
    exceeds(1e-3, orbit.cucRad, orbit.cusRad, orbit.cicRad, orbit.cisRad) ||
    exceeds(2e4, orbit.crcM, orbit.crsM) ||
    exceeds(1e-6, orbit.deltaNRadPerS, orbit.omegaDotRadPerS, orbit.iDotRadPerS) ||
    exceeds(10, orbit.aDotMPerS) ||
    exceeds(1e-9, orbit.deltaNDotRadPerS2);
  if (isTooLarge) return 'a correction term far larger than any broadcast';
  return shapeFault(orbit.sqrtASqrtM * Math.abs(orbit.sqrtASqrtM), orbit.eccentricity);
}

function glonassFault({ positionM, velocityMPerS, accelerationMPerS2 }: GlonassEphemeris): string | undefined {
  if (exceeds(1e-3, accelerationMPerS2[0], accelerationMPerS2[1], accelerationMPerS2[2]))
    return 'a lunisolar acceleration far larger than any broadcast';
  const [x, y, z] = positionM;
  const vx = velocityMPerS[0] - EARTH_ROTATION_RAD_PER_S * y;
  const vy = velocityMPerS[1] + EARTH_ROTATION_RAD_PER_S * x;
  const vz = velocityMPerS[2];
  const axisM = 1 / (2 / Math.hypot(x, y, z) - (vx * vx + vy * vy + vz * vz) / EARTH_GM_M3_PER_S2);
  const momentum2 = (y * vz - z * vy) ** 2 + (z * vx - x * vz) ** 2 + (x * vy - y * vx) ** 2;
  return shapeFault(axisM, Math.sqrt(Math.max(0, 1 - momentum2 / (EARTH_GM_M3_PER_S2 * axisM))));
}

/** What makes the orbit impossible for a navigation satellite, if anything does. */
export function impossibility(ephemeris: Ephemeris): string | undefined {
  return ephemeris.model === 'kepler' ? keplerFault(ephemeris) : glonassFault(ephemeris);
}
