import { type System, systemOf } from '../../../parsers/gnss/satellites.js';
import type { KeplerEphemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import { RAD_PER_DEG } from '../../site/geodesy.js';
import type { Orbit } from '../orbit.js';

interface Constants {
  readonly gmM3PerS2: number;
  readonly earthRotationRadPerS: number;
}

/** GPS's, which QZSS and NavIC share. */
const WGS_84: Constants = { gmM3PerS2: 3.986005e14, earthRotationRadPerS: 7.2921151467e-5 };
const OWN_CONSTANTS: Readonly<Partial<Record<System, Constants>>> = {
  E: { gmM3PerS2: 3.986004418e14, earthRotationRadPerS: 7.2921151467e-5 },
  C: { gmM3PerS2: 3.986004418e14, earthRotationRadPerS: 7.292115e-5 },
};

const SIN_GEO_TILT: number = Math.sin(-5 * RAD_PER_DEG);
const COS_GEO_TILT: number = Math.cos(-5 * RAD_PER_DEG);

/** BeiDou keeps these numbers for geostationary satellites; the inclination guards against their reuse. */
function isBeidouGeo({ satellite, i0Rad }: KeplerEphemeris): boolean {
  const number = satellite % 100;
  return systemOf(satellite) === 'C' && (number <= 5 || number >= 59) && Math.abs(i0Rad) < 30 * RAD_PER_DEG;
}

/** A GEO's elements refer to a plane tilted by 5°, on axes that stopped turning with the Earth at toe. */
function untiltGeo(state: Float64Array, earthAngleRad: number): void {
  const sin = Math.sin(earthAngleRad);
  const cos = Math.cos(earthAngleRad);
  for (let at = 0; at < 6; at += 3) {
    const x = state[at];
    const y = COS_GEO_TILT * state[at + 1] + SIN_GEO_TILT * state[at + 2];
    state[at + 2] = COS_GEO_TILT * state[at + 2] - SIN_GEO_TILT * state[at + 1];
    state[at] = cos * x + sin * y;
    state[at + 1] = cos * y - sin * x;
  }
}

/** The user algorithm of IS-GPS-200, tables 20-IV and 30-II, which all systems but GLONASS follow. */
export class KeplerOrbit implements Orbit {
  readonly ephemeris: KeplerEphemeris;
  private readonly earthRotationRadPerS: number;
  private readonly isGeo: boolean;
  private readonly n0RadPerS: number;
  private readonly sqrtOneLessE2: number;
  private readonly sinOmega: number;
  private readonly cosOmega: number;

  constructor(ephemeris: KeplerEphemeris) {
    const { gmM3PerS2, earthRotationRadPerS } = OWN_CONSTANTS[systemOf(ephemeris.satellite)] ?? WGS_84;
    this.ephemeris = ephemeris;
    this.earthRotationRadPerS = earthRotationRadPerS;
    this.isGeo = isBeidouGeo(ephemeris);
    this.n0RadPerS = Math.sqrt(gmM3PerS2) / ephemeris.sqrtASqrtM ** 3;
    this.sqrtOneLessE2 = Math.sqrt(1 - ephemeris.eccentricity ** 2);
    this.sinOmega = Math.sin(ephemeris.omegaRad);
    this.cosOmega = Math.cos(ephemeris.omegaRad);
  }

  stateAt(gpsSeconds: number, state: Float64Array): void {
    const eph = this.ephemeris;
    const e = eph.eccentricity;
    const tk = gpsSeconds - eph.toeGpsSeconds;
    const A = eph.sqrtASqrtM * eph.sqrtASqrtM + eph.aDotMPerS * tk;
    const n = this.n0RadPerS + eph.deltaNRadPerS + 0.5 * eph.deltaNDotRadPerS2 * tk;
    const M = eph.m0Rad + n * tk;

    // Kepler's equation by Newton's method. The last, tiny step turns the sine and cosine without calling them.
    let E = M;
    let sinE = 0;
    let cosE = 0;
    let step = 1;
    for (let round = 0; round < 20 && Math.abs(step) > 1e-5; round++) {
      sinE = Math.sin(E);
      cosE = Math.cos(E);
      step = (M - E + e * sinE) / (1 - e * cosE);
      E += step;
    }
    const sinBefore = sinE;
    sinE += step * cosE;
    cosE -= step * sinBefore;

    // The argument of latitude Φ = ν + ω, as sine and cosine.
    const rOverA = 1 - e * cosE;
    const sinNu = (this.sqrtOneLessE2 * sinE) / rOverA;
    const cosNu = (cosE - e) / rOverA;
    const sinPhi = sinNu * this.cosOmega + cosNu * this.sinOmega;
    const cosPhi = cosNu * this.cosOmega - sinNu * this.sinOmega;
    const sin2Phi = 2 * sinPhi * cosPhi;
    const cos2Phi = cosPhi * cosPhi - sinPhi * sinPhi;

    const du = eph.cusRad * sin2Phi + eph.cucRad * cos2Phi;
    const cosDu = 1 - 0.5 * du * du;
    const sinU = sinPhi * cosDu + cosPhi * du;
    const cosU = cosPhi * cosDu - sinPhi * du;
    const r = A * rOverA + eph.crsM * sin2Phi + eph.crcM * cos2Phi;
    const i = eph.i0Rad + eph.iDotRadPerS * tk + eph.cisRad * sin2Phi + eph.cicRad * cos2Phi;
    const earthSinceToe = this.earthRotationRadPerS * tk;
    const nodeAtToe = eph.omega0Rad - this.earthRotationRadPerS * eph.toeSecondOfWeek;
    const Omega = nodeAtToe + eph.omegaDotRadPerS * tk - (this.isGeo ? 0 : earthSinceToe);

    // Unit vectors outward and along the orbit.
    const sinI = Math.sin(i);
    const cosI = Math.cos(i);
    const sinNode = Math.sin(Omega);
    const cosNode = Math.cos(Omega);
    const outX = cosU * cosNode - sinU * cosI * sinNode;
    const outY = cosU * sinNode + sinU * cosI * cosNode;
    const outZ = sinU * sinI;
    const outwardSpeed = (n * A * e * sinE) / rOverA;
    const alongSpeed = (n * A * this.sqrtOneLessE2) / rOverA;
    state[0] = r * outX;
    state[1] = r * outY;
    state[2] = r * outZ;
    state[3] = outwardSpeed * outX - alongSpeed * (sinU * cosNode + cosU * cosI * sinNode);
    state[4] = outwardSpeed * outY - alongSpeed * (sinU * sinNode - cosU * cosI * cosNode);
    state[5] = outwardSpeed * outZ + alongSpeed * cosU * sinI;
    if (this.isGeo) untiltGeo(state, earthSinceToe);
  }
}
