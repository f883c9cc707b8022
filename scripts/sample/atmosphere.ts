// The simulated atmosphere: the standard models, in code of its own so that tests can hold the product's against it.

import { RAD_PER_DEG, type Site } from '../../src/base/geodesy.js';
import { LIGHT_SPEED_M_PER_S } from './constellation.js';

/** Made-up Klobuchar coefficients, of a size usual near a solar maximum. */
export const ALPHA: readonly number[] = [1.6764e-8, 1.4901e-8, -1.1921e-7, -5.9605e-8];
export const BETA: readonly number[] = [1.1059e5, 4.9152e4, -2.6214e5, -6.5536e4];

function cubic(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

/** IS-GPS-200N, figure 20-4. Its angles are in semicircles. `timeS` counts from a midnight. */
export function ionosphereDelayM(
  { latitudeDeg, longitudeDeg }: Site,
  azimuthRad: number,
  elevationRad: number,
  timeS: number,
  carrierHz: number,
): number {
  const elevation = elevationRad / Math.PI;
  const reach = 0.0137 / (elevation + 0.11) - 0.022;
  const latitude = Math.max(-0.416, Math.min(0.416, latitudeDeg / 180 + reach * Math.cos(azimuthRad)));
  const longitude = longitudeDeg / 180 + (reach * Math.sin(azimuthRad)) / Math.cos(Math.PI * latitude);
  const magnetic = latitude + 0.064 * Math.cos(Math.PI * (longitude - 1.617));
  const localS = (((43_200 * longitude + timeS) % 86_400) + 86_400) % 86_400;
  const phase = (2 * Math.PI * (localS - 50_400)) / Math.max(72_000, cubic(BETA, magnetic));
  const daylight = Math.abs(phase) < 1.57 ? 1 - phase ** 2 / 2 + phase ** 4 / 24 : 0;
  const zenithS = 5e-9 + Math.max(0, cubic(ALPHA, magnetic)) * daylight;
  return LIGHT_SPEED_M_PER_S * zenithS * (1 + 16 * (0.53 - elevation) ** 3) * (1575.42e6 / carrierHz) ** 2;
}

/** Niell's coefficients for 45° of latitude. */
const DRY_MAPPING: readonly number[] = [1.2465397e-3, 2.9288445e-3, 63.721774e-3];
const WET_MAPPING: readonly number[] = [5.8118019e-4, 1.4572752e-3, 4.3908931e-2];
const TROPOPAUSE_M = 11_000;

function slant(coefficients: readonly number[], elevationRad: number): number {
  const fraction = (sin: number): number => coefficients.reduceRight((below, above) => sin + above / below, 1);
  return fraction(1) / fraction(Math.sin(elevationRad));
}

/** Saastamoinen's zenith delays, in a standard atmosphere at 70% humidity. */
export function troposphereDelayM({ latitudeDeg, heightM }: Site, elevationRad: number): number {
  const pressureHPa = 1013.25 * Math.max(0, 1 - 2.2557e-5 * heightM) ** 5.2568;
  if (pressureHPa === 0) return 0;
  const kelvin = 288.15 - 0.0065 * Math.min(heightM, TROPOPAUSE_M);
  const vapourHPa = 0.7 * 6.108 * Math.exp((17.15 * kelvin - 4684) / (kelvin - 38.45));
  const gravity = 1 - 0.00266 * Math.cos(2 * latitudeDeg * RAD_PER_DEG) - 2.8e-7 * heightM;
  const dryM = (0.0022768 * pressureHPa) / gravity;
  const wetM = 0.002277 * (1255 / kelvin + 0.05) * vapourHPa;
  return dryM * slant(DRY_MAPPING, elevationRad) + wetM * slant(WET_MAPPING, elevationRad);
}
