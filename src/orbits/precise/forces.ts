// What pulls a navigation satellite, down to 1e-7 m/s². Sunlight, which is about that strong, is left out.

import { EARTH_GM_M3_PER_S2, EQUATOR_RADIUS_M } from '../../../parsers/gnss/constants.js';
import { RAD_PER_DEG } from '../../base/geodesy.js';
import { daysSinceJ2000, earthAngleRad } from './inertial.js';

const J2 = 1.08262668e-3;
/** The equator is an ellipse, whose pull adds up on satellites that circle once or twice a day. */
const J22 = 1.8155e-6;
const LONG_AXIS_RAD: number = -14.93 * RAD_PER_DEG;
const SUN_GM_M3_PER_S2 = 1.32712440018e20;
const MOON_GM_M3_PER_S2 = 4.9028e12;
const OBLIQUITY_RAD: number = 23.4393 * RAD_PER_DEG;

const sinDeg = (degrees: number): number => Math.sin(degrees * RAD_PER_DEG);
const cosDeg = (degrees: number): number => Math.cos(degrees * RAD_PER_DEG);

/** The Sun or the Moon. */
class Body {
  private readonly gmM3PerS2: number;
  private x: number = 0;
  private y: number = 0;
  private z: number = 0;
  private pullOnEarthPerS2: number = 0;

  constructor(gmM3PerS2: number) {
    this.gmM3PerS2 = gmM3PerS2;
  }

  /** From ecliptic coordinates. */
  place(longitudeDeg: number, latitudeDeg: number, distanceM: number): void {
    const inPlaneM = distanceM * cosDeg(latitudeDeg);
    const y = inPlaneM * sinDeg(longitudeDeg);
    const z = distanceM * sinDeg(latitudeDeg);
    this.x = inPlaneM * cosDeg(longitudeDeg);
    this.y = y * Math.cos(OBLIQUITY_RAD) - z * Math.sin(OBLIQUITY_RAD);
    this.z = y * Math.sin(OBLIQUITY_RAD) + z * Math.cos(OBLIQUITY_RAD);
    this.pullOnEarthPerS2 = this.gmM3PerS2 / distanceM ** 3;
  }

  /** Its pull on the satellite, less that on the Earth. */
  addTide(state: Float64Array, slope: Float64Array): void {
    const dx = this.x - state[0];
    const dy = this.y - state[1];
    const dz = this.z - state[2];
    const d2 = dx * dx + dy * dy + dz * dz;
    const pull = this.gmM3PerS2 / (d2 * Math.sqrt(d2));
    slope[3] += pull * dx - this.pullOnEarthPerS2 * this.x;
    slope[4] += pull * dy - this.pullOnEarthPerS2 * this.y;
    slope[5] += pull * dz - this.pullOnEarthPerS2 * this.z;
  }
}

/** The forces at one time, on inertial axes. They change slowly enough to serve for a step of some minutes. */
export class Forces {
  private readonly sun: Body = new Body(SUN_GM_M3_PER_S2);
  private readonly moon: Body = new Body(MOON_GM_M3_PER_S2);
  private cosTwiceAxis: number = 0;
  private sinTwiceAxis: number = 0;

  /** The leading terms of the Sun's and Moon's series, on the equinox of 2000: good to a few tenths of a degree. */
  setTime(gpsSeconds: number): void {
    const days = daysSinceJ2000(gpsSeconds);
    const sunAnomalyDeg = 357.526 + 0.98560028 * days;
    const sunLongitudeDeg = 282.94 + sunAnomalyDeg + 1.915 * sinDeg(sunAnomalyDeg);
    this.sun.place(sunLongitudeDeg, 0, 1.496e11 - 2.5e9 * cosDeg(sunAnomalyDeg));

    const anomalyDeg = 134.963 + 13.06499295 * days;
    const twiceElongationDeg = 2 * (297.85 + 12.19074912 * days);
    const evectionDeg = twiceElongationDeg - anomalyDeg;
    const aheadDeg = 6.289 * sinDeg(anomalyDeg) + 1.274 * sinDeg(evectionDeg) + 0.658 * sinDeg(twiceElongationDeg);
    this.moon.place(
      218.316 + 13.17635823 * days + aheadDeg,
      5.128 * sinDeg(93.272 + 13.22935024 * days + aheadDeg),
      3.85e8 - 2.09e7 * cosDeg(anomalyDeg) - 3.7e6 * cosDeg(evectionDeg) - 2.96e6 * cosDeg(twiceElongationDeg),
    );

    const twiceAxisRad = 2 * (earthAngleRad(gpsSeconds) + LONG_AXIS_RAD);
    this.cosTwiceAxis = Math.cos(twiceAxisRad);
    this.sinTwiceAxis = Math.sin(twiceAxisRad);
  }

  /** Writes the rate of change of a position and a velocity. */
  slopeAt(state: Float64Array, slope: Float64Array): void {
    const x = state[0];
    const y = state[1];
    const z = state[2];
    const r2 = x * x + y * y + z * z;
    const central = EARTH_GM_M3_PER_S2 / (r2 * Math.sqrt(r2));
    const shape = (central * EQUATOR_RADIUS_M * EQUATOR_RADIUS_M) / r2;
    const oblate = 1.5 * J2 * shape;
    const oval = 3 * J22 * shape;
    const u = this.cosTwiceAxis * x + this.sinTwiceAxis * y;
    const v = this.sinTwiceAxis * x - this.cosTwiceAxis * y;
    const pull = -central - oblate * (1 - (5 * z * z) / r2) - (5 * oval * (u * x + v * y)) / r2;
    slope[0] = state[3];
    slope[1] = state[4];
    slope[2] = state[5];
    slope[3] = pull * x + 2 * oval * u;
    slope[4] = pull * y + 2 * oval * v;
    slope[5] = (pull - 2 * oblate) * z;
    this.sun.addTide(state, slope);
    this.moon.addTide(state, slope);
  }
}
