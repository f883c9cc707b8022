import { EARTH_GM_M3_PER_S2, EARTH_ROTATION_RAD_PER_S } from '../../parsers/gnss/constants.js';
import { type EcefM, RAD_PER_DEG } from '../../parsers/gnss/coordinates.js';

/** The plumb line is up to 0.2° from the Earth's radius, and flattening rocks an orbit's plane by 0.05°. */
const SLACK_RAD: number = 0.3 * RAD_PER_DEG;
/** Within `LONGEST_S`, flattening and drag take a satellite off its ellipse by less than these shares. */
const RADIUS_SLACK = 1.01;
const RATE_SLACK = 1.1;
const LONGEST_S = 3600;
/** Up to a right angle, a gap measured in the orbit's plane is no more than the true one. This leaves the Earth room to turn. */
const WIDEST_ROUND_RAD: number = Math.PI / 2 - RATE_SLACK * EARTH_ROTATION_RAD_PER_S * LONGEST_S;

/**
 * Tells how long a satellite is sure to stay below an elevation, so that it need not be propagated. Seen from the
 * Earth's centre, a satellite in view is within some angle of the place, the widest at apogee. It cannot close the gap
 * faster than it moves at perigee; the place nears the orbit's plane only as the Earth turns; and one that has passed
 * must come round again, unless the Earth carries the place after it.
 */
export class RiseWatch {
  private readonly unit: EcefM;
  private readonly lowestRad: number;
  /** How near the Earth's centre the lowest line of sight passes. */
  private readonly grazingM: number;

  /** `lowestDeg` is not above 0. */
  constructor([x, y, z]: EcefM, lowestDeg: number) {
    const radiusM = Math.hypot(x, y, z);
    this.unit = [x / radiusM, y / radiusM, z / radiusM];
    this.lowestRad = lowestDeg * RAD_PER_DEG - SLACK_RAD;
    this.grazingM = radiusM * Math.cos(this.lowestRad);
  }

  /** For a state as `Orbit` gives it. It is not positive if nothing is sure. */
  hiddenForS(state: Float64Array): number {
    const { unit } = this;
    const x = state[0];
    const y = state[1];
    const z = state[2];
    const radiusM = Math.sqrt(x * x + y * y + z * z);
    const normalX = y * state[5] - z * state[4];
    const normalY = z * state[3] - x * state[5];
    const normalZ = x * state[4] - y * state[3];
    const momentum = Math.sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ);
    const speedSquared = state[3] * state[3] + state[4] * state[4] + state[5] * state[5];
    const semiLatusM = (momentum * momentum) / EARTH_GM_M3_PER_S2;
    const perSemiMajor = 2 / radiusM - speedSquared / EARTH_GM_M3_PER_S2;
    const eccentricity = Math.sqrt(Math.max(0, 1 - semiLatusM * perSemiMajor));
    if (!(eccentricity < 1)) return 0;
    const apogeeM = (RADIUS_SLACK * semiLatusM) / (1 - eccentricity);
    const perigeeM = semiLatusM / (1 + eccentricity);
    const reachRad = Math.acos(Math.min(1, this.grazingM / apogeeM)) - this.lowestRad;
    const towards = x * unit[0] + y * unit[1] + z * unit[2];
    const apartRad = Math.acos(Math.max(-1, towards / radiusM));
    const offPlane = Math.abs(normalX * unit[0] + normalY * unit[1] + normalZ * unit[2]) / momentum;
    const closingRadPerS = momentum / (perigeeM * perigeeM) + EARTH_ROTATION_RAD_PER_S;
    const alongS = (apartRad - reachRad) / closingRadPerS;
    const acrossS = (Math.asin(Math.min(1, offPlane)) - reachRad) / EARTH_ROTATION_RAD_PER_S;
    const forward =
      (normalY * z - normalZ * y) * unit[0] +
      (normalZ * x - normalX * z) * unit[1] +
      (normalX * y - normalY * x) * unit[2];
    let roundS = 0;
    if (reachRad < WIDEST_ROUND_RAD) {
      const aheadRad = Math.PI - Math.atan2(forward / momentum, -towards);
      roundS = Math.min((aheadRad - reachRad) / closingRadPerS, (apartRad - reachRad) / EARTH_ROTATION_RAD_PER_S);
    }
    return Math.min(LONGEST_S, Math.max(alongS, acrossS, roundS) / RATE_SLACK);
  }
}
