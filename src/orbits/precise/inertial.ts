// Precise orbits are smooth, and obey Newton, on axes that do not turn. These are the Earth's own axes with its spin
// taken out. Polar motion, nutation and precession are left in, and cost a prediction about a kilometre a day.

import { calendarSeconds, DAY_S } from '../../../parsers/gnss/time.js';

const J2000_S: number = calendarSeconds(2000, 1, 1, 12);

export function daysSinceJ2000(gpsSeconds: number): number {
  return (gpsSeconds - J2000_S) / DAY_S;
}

/** The Earth rotation angle of the IERS Conventions (2010), eq. 5.15, with GPS time standing in for UT1. */
export function earthAngleRad(gpsSeconds: number): number {
  const days = daysSinceJ2000(gpsSeconds);
  return 2 * Math.PI * (0.779057273264 + (days % 1) + 0.0027378119113545 * days);
}

/** Turns a position and a velocity from the inertial axes onto the Earth's of that instant. */
export function toEarthAxes(gpsSeconds: number, state: Float64Array): void {
  const angleRad = earthAngleRad(gpsSeconds);
  const sin = Math.sin(angleRad);
  const cos = Math.cos(angleRad);
  for (let at = 0; at < 6; at += 3) {
    const x = state[at];
    state[at] = cos * x + sin * state[at + 1];
    state[at + 1] = cos * state[at + 1] - sin * x;
  }
}

export function toInertialM(gpsSeconds: number, [x, y, z]: readonly number[]): number[] {
  const angleRad = earthAngleRad(gpsSeconds);
  const sin = Math.sin(angleRad);
  const cos = Math.cos(angleRad);
  return [cos * x - sin * y, cos * y + sin * x, z];
}
