// References, cited from memory; the models are tested against RTKLIB and precise orbits:
//   [1] IS-GPS-200N, 22 August 2022: 20.3.3.3.3.1 (clock), tables 20-IV (orbit) and 30-II (rates of A and n)
//   [2] Galileo Open Service Signal-in-Space ICD, issue 2.1, November 2023
//   [3] BeiDou Signal-in-Space ICD for B1I, version 3.0, February 2019: 5.2.4.12 (geostationary satellites)
// QZSS and NavIC follow [1], constants included.

import {
  EARTH_GM_M3_PER_S2,
  EARTH_ROTATION_RAD_PER_S,
  GPS_GM_M3_PER_S2,
  LIGHT_SPEED_M_PER_S,
  ROUNDED_EARTH_ROTATION_RAD_PER_S,
} from '../../../parsers/gnss/constants.js';
import { type System, systemOf } from '../../../parsers/gnss/satellites.js';
import type { KeplerEphemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { Motion } from './pieces.js';

interface Constants {
  /** The Earth's gravitational constant, in m³/s². */
  readonly mu: number;
  /** The Earth's rate of rotation, in rad/s. */
  readonly OmegaDotE: number;
}

const WGS_84: Constants = { mu: GPS_GM_M3_PER_S2, OmegaDotE: EARTH_ROTATION_RAD_PER_S };
const OWN_CONSTANTS: Readonly<Partial<Record<System, Constants>>> = {
  E: { mu: EARTH_GM_M3_PER_S2, OmegaDotE: EARTH_ROTATION_RAD_PER_S },
  C: { mu: EARTH_GM_M3_PER_S2, OmegaDotE: ROUNDED_EARTH_ROTATION_RAD_PER_S },
};

const GEO_TILT_RAD: number = (-5 * Math.PI) / 180;

/** A BeiDou orbit is geostationary or inclined about 55°, whatever the satellite's number. */
function isBeidouGeo({ satellite, i0Rad }: KeplerEphemeris): boolean {
  return systemOf(satellite) === 'C' && Math.cos(i0Rad) > Math.cos(Math.PI / 6);
}

/** [3]: a GEO's elements refer to a plane tilted by 5°, on axes that stopped turning with the Earth at toe. */
function untiltGeo(state: Float64Array, earthAngleRad: number): void {
  const sinX = Math.sin(GEO_TILT_RAD);
  const cosX = Math.cos(GEO_TILT_RAD);
  const sinZ = Math.sin(earthAngleRad);
  const cosZ = Math.cos(earthAngleRad);
  for (let at = 0; at < 6; at += 3) {
    const x = state[at];
    const y = cosX * state[at + 1] + sinX * state[at + 2];
    state[at + 2] = cosX * state[at + 2] - sinX * state[at + 1];
    state[at] = cosZ * x + sinZ * y;
    state[at + 1] = cosZ * y - sinZ * x;
  }
}

/** Solves Kepler's equation M = E − e sin E by Newton's method. A step of 1e-6 leaves an error under 1e-12. */
function eccentricAnomaly(M: number, e: number): number {
  let E = M;
  for (let round = 0, step = 1; round < 20 && Math.abs(step) > 1e-6; round++) {
    step = (M - E + e * Math.sin(E)) / (1 - e * Math.cos(E));
    E += step;
  }
  return E;
}

/** The user algorithm that all systems but GLONASS follow, in the symbols of [1]: metres, seconds and radians. */
export class KeplerMotion implements Motion {
  private readonly eph: KeplerEphemeris;
  private readonly constants: Constants;
  private readonly isGeo: boolean;

  constructor(ephemeris: KeplerEphemeris) {
    this.eph = ephemeris;
    this.constants = OWN_CONSTANTS[systemOf(ephemeris.satellite)] ?? WGS_84;
    this.isGeo = isBeidouGeo(ephemeris);
  }

  stateAt(t: number, state: Float64Array): number {
    const { eph } = this;
    const { mu, OmegaDotE } = this.constants;
    const e = eph.eccentricity;

    // Anomalies
    const tk = t - eph.toeGpsSeconds;
    const A0 = eph.sqrtASqrtM * eph.sqrtASqrtM;
    const Ak = A0 + eph.aDotMPerS * tk;
    const n0 = Math.sqrt(mu / (A0 * A0 * A0));
    const n = n0 + eph.deltaNRadPerS + 0.5 * eph.deltaNDotRadPerS2 * tk;
    const Mk = eph.m0Rad + n * tk;
    const Ek = eccentricAnomaly(Mk, e);
    const sinE = Math.sin(Ek);
    const cosE = Math.cos(Ek);
    const nuk = Math.atan2(Math.sqrt(1 - e * e) * sinE, cosE - e);

    // Argument of latitude, radius and inclination, each with its second harmonic correction
    const Phik = nuk + eph.omegaRad;
    const sin2Phi = Math.sin(2 * Phik);
    const cos2Phi = Math.cos(2 * Phik);
    const uk = Phik + eph.cusRad * sin2Phi + eph.cucRad * cos2Phi;
    const rk = Ak * (1 - e * cosE) + eph.crsM * sin2Phi + eph.crcM * cos2Phi;
    const ik = eph.i0Rad + eph.iDotRadPerS * tk + eph.cisRad * sin2Phi + eph.cicRad * cos2Phi;

    // Position in the orbital plane, and the velocity of the uncorrected ellipse
    const sinU = Math.sin(uk);
    const cosU = Math.cos(uk);
    const xk = rk * cosU;
    const yk = rk * sinU;
    const rDot = (n * Ak * e * sinE) / (1 - e * cosE);
    const rNuDot = (n * Ak * Math.sqrt(1 - e * e)) / (1 - e * cosE);
    const xDot = rDot * cosU - rNuDot * sinU;
    const yDot = rDot * sinU + rNuDot * cosU;

    // Longitude of the ascending node, and Earth-fixed axes
    const nodeRate = eph.omegaDotRadPerS - (this.isGeo ? 0 : OmegaDotE);
    const Omegak = eph.omega0Rad + nodeRate * tk - OmegaDotE * eph.toeSecondOfWeek;
    const sinOmega = Math.sin(Omegak);
    const cosOmega = Math.cos(Omegak);
    const sinI = Math.sin(ik);
    const cosI = Math.cos(ik);
    state[0] = xk * cosOmega - yk * cosI * sinOmega;
    state[1] = xk * sinOmega + yk * cosI * cosOmega;
    state[2] = yk * sinI;
    state[3] = xDot * cosOmega - yDot * cosI * sinOmega;
    state[4] = xDot * sinOmega + yDot * cosI * cosOmega;
    state[5] = yDot * sinI;
    if (this.isGeo) untiltGeo(state, OmegaDotE * tk);

    // Clock, with the relativistic term
    const dt = t - eph.tocGpsSeconds;
    const F = (-2 * Math.sqrt(mu)) / (LIGHT_SPEED_M_PER_S * LIGHT_SPEED_M_PER_S);
    const deltaTr = F * e * eph.sqrtASqrtM * sinE;
    return eph.clockBiasS + eph.clockDriftSPerS * dt + eph.clockDriftRateSPerS2 * dt * dt + deltaTr;
  }
}
