import { EQUATOR_RADIUS_M } from '../../parsers/gnss/constants.js';
import { DEG_PER_RAD } from '../../parsers/gnss/coordinates.js';
import type { System } from '../../parsers/gnss/satellites.js';
import { DAY_S } from '../../parsers/gnss/time.js';
import type { Orbit, OrbitKind } from './orbit.js';

/** The median error at `REFERENCE_AGE_S`, and the power of the age that it grows with. */
type Drift = readonly [errorDeg: number, power: number];

// The broadcast figures at this age were measured on real records, but for QZSS, which takes NavIC's. SP3 past its end
// and almanacs are taken to drift alike, as these medians against precise or fresh orbits suggest:
//   after 22 to 23 hours: GPS 0.4 to 0.5 km, Galileo 0.5, BeiDou 1.0, GLONASS 3.6 to 5.4, QZSS 9.6, NavIC 0.9, SP3 0.3 to 0.6
//   after 174 to 195 days, for GPS: broadcast 4.1°, SP3 4.6 to 4.8°, almanac 3.3°
// A kilometre is about 0.0025° for a medium orbit.
const REFERENCE_AGE_S: number = 8.5 * DAY_S;
const MEDIUM_ORBIT: Drift = [0.03, 1.5];
const BROADCAST: Readonly<Record<System, Drift>> = {
  G: MEDIUM_ORBIT,
  R: [0.05, 1],
  E: MEDIUM_ORBIT,
  C: MEDIUM_ORBIT,
  J: [0.2, 1],
  I: [0.2, 1.5],
};
/** An almanac leaves out swings of a kilometre or two. */
const FRESH_ALMANAC_DEG = 0.005;

/**
 * A rule of thumb, not measured here: elements are a kilometre off when fresh and two more after a day, and drag makes
 * that grow faster than the age. It is seen from a typical range, which lies between the height and the horizon's.
 */
function elementsErrorDeg(orbit: Orbit, gpsSeconds: number): number {
  const state = new Float64Array(6);
  orbit.stateAt(gpsSeconds, state);
  const radiusM = Math.hypot(state[0], state[1], state[2]);
  const rangeM = Math.sqrt((radiusM - EQUATOR_RADIUS_M) * Math.sqrt(radiusM ** 2 - EQUATOR_RADIUS_M ** 2));
  return ((1000 + 2000 * (orbit.ageS(gpsSeconds) / DAY_S) ** 1.5) / rangeM) * DEG_PER_RAD;
}

/** The median error of a direction from an orbit of any kind, at that time. */
export function orbitErrorDeg(orbit: Orbit, system: string, gpsSeconds: number): number {
  if (orbit.kind === 'walker') return 0;
  if (orbit.kind === 'elements') return elementsErrorDeg(orbit, gpsSeconds);
  return expectedErrorDeg(orbit.kind, system as System, orbit.ageS(gpsSeconds));
}

/** The median error of a direction from a GNSS orbit of this age: a model, which knows of no manoeuvre. */
export function expectedErrorDeg(kind: OrbitKind, system: System, ageS: number): number {
  const [errorDeg, power] = kind === 'precise' ? MEDIUM_ORBIT : BROADCAST[system];
  return (kind === 'almanac' ? FRESH_ALMANAC_DEG : 0) + errorDeg * (ageS / REFERENCE_AGE_S) ** power;
}
