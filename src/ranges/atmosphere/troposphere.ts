import { RAD_PER_DEG, type Site } from '../../base/geodesy.js';

/** The standard atmosphere's pressure reaches zero just above this. */
const TOP_M = 44_000;
/** No receiver is lower, though a bad fix may be. */
const BOTTOM_M = -1000;
const TROPOPAUSE_K = 216.65;
const RELATIVE_HUMIDITY = 0.7;

/** Marini's continued fraction, scaled to 1 at the zenith. Directions below the horizon count as on it. */
function mapping(sinElevation: number, a: number, b: number, c: number): number {
  const sin = Math.max(sinElevation, 0);
  return (1 + a / (1 + b / (1 + c))) / (sin + a / (sin + b / (sin + c)));
}

/** Niell's hydrostatic mapping, with its mean coefficients for 45° of latitude. */
export function dryMapping(sinElevation: number): number {
  return mapping(sinElevation, 1.2465397e-3, 2.9288445e-3, 63.721774e-3);
}

export function wetMapping(sinElevation: number): number {
  return mapping(sinElevation, 5.8118019e-4, 1.4572752e-3, 4.3908931e-2);
}

function dryZenithM(latitudeDeg: number, heightM: number): number {
  const pressureHPa = 1013.25 * (1 - 2.2557e-5 * heightM) ** 5.2568;
  return (0.0022768 * pressureHPa) / (1 - 0.00266 * Math.cos(2 * latitudeDeg * RAD_PER_DEG) - 2.8e-7 * heightM);
}

function wetZenithM(heightM: number): number {
  const kelvin = Math.max(288.15 - 0.0065 * heightM, TROPOPAUSE_K);
  const vapourHPa = RELATIVE_HUMIDITY * 6.108 * Math.exp((17.15 * kelvin - 4684) / (kelvin - 38.45));
  return 0.002277 * (1255 / kelvin + 0.05) * vapourHPa;
}

/** Saastamoinen's zenith delays in a standard atmosphere, and how they change with each metre of height. */
export class Troposphere {
  readonly dryM: number = 0;
  readonly wetM: number = 0;
  readonly drySlope: number = 0;
  readonly wetSlope: number = 0;

  constructor({ latitudeDeg, heightM }: Site) {
    if (!(heightM < TOP_M)) return;
    this.dryM = dryZenithM(latitudeDeg, Math.max(heightM, BOTTOM_M));
    this.wetM = wetZenithM(Math.max(heightM, BOTTOM_M));
    if (heightM < BOTTOM_M) return;
    this.drySlope = dryZenithM(latitudeDeg, heightM + 1) - this.dryM;
    this.wetSlope = wetZenithM(heightM + 1) - this.wetM;
  }
}
