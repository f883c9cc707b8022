// The one model of a pseudorange's geometry and clocks. The coarse checks and the fixes both rest on it.

import { EARTH_ROTATION_RAD_PER_S, LIGHT_SPEED_M_PER_S } from '../../parsers/gnss/constants.js';
import type { EcefM } from '../base/geodesy.js';
import type { RangeOrbit } from '../orbits/orbit.js';

/** Over a longer time, a step along the satellite's velocity would miss its orbit by more than a millimetre. */
const LONGEST_STEP_S = 1e-3;
/** Ten seconds of light time. A receiver's clock that is left to run makes ranges far longer than any orbit. */
const LONGEST_RANGE_M = 3e9;
const EARTH_ROTATION_RAD_PER_M: number = EARTH_ROTATION_RAD_PER_S / LIGHT_SPEED_M_PER_S;

export function isPseudorange(lengthM: number): boolean {
  return lengthM !== 0 && Math.abs(lengthM) < LONGEST_RANGE_M;
}

/**
 * Writes the satellite's state (see `Orbit`) when it sent the signal, on the Earth-fixed axes of that instant. Returns
 * how far its clock was ahead, in seconds; NaN if the orbit has none then.
 */
export function transmitStateAt(
  orbit: RangeOrbit,
  gpsSeconds: number,
  pseudorangeM: number,
  state: Float64Array,
): number {
  // The receiver's clock is in both terms and cancels, whatever jumps it makes. What is left is the satellite's.
  const sentS = gpsSeconds - pseudorangeM / LIGHT_SPEED_M_PER_S;
  const clockS = orbit.rangeStateAt(sentS, state);
  if (Math.abs(clockS) > LONGEST_STEP_S && Math.abs(clockS) < 1) return orbit.rangeStateAt(sentS - clockS, state);
  const xM = state[0];
  state[0] -= clockS * (state[3] + EARTH_ROTATION_RAD_PER_S * state[1]);
  state[1] -= clockS * (state[4] - EARTH_ROTATION_RAD_PER_S * xM);
  state[2] -= clockS * state[5];
  return clockS;
}

/** What the Earth's turn during the signal's flight adds to the distance. */
export function sagnacM(xM: number, yM: number, receiverM: EcefM): number {
  return EARTH_ROTATION_RAD_PER_M * (xM * receiverM[1] - yM * receiverM[0]);
}
