import { EQUATOR_RADIUS_M, FLATTENING } from './constants.js';

/** Earth-centred, Earth-fixed coordinates in metres. */
export type EcefM = readonly [number, number, number];

/** A place on WGS 84, with its height above the ellipsoid. */
export interface Site {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightM: number;
}

export const RAD_PER_DEG: number = Math.PI / 180;
export const DEG_PER_RAD: number = 180 / Math.PI;

// WGS 84.
export const ECCENTRICITY_2: number = FLATTENING * (2 - FLATTENING);

export function primeVerticalRadiusM(sinLatitude: number): number {
  return EQUATOR_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_2 * sinLatitude * sinLatitude);
}

export function toEcefM({ latitudeDeg, longitudeDeg, heightM }: Site): EcefM {
  const sinLatitude = Math.sin(latitudeDeg * RAD_PER_DEG);
  const radiusM = primeVerticalRadiusM(sinLatitude);
  const fromAxisM = (radiusM + heightM) * Math.cos(latitudeDeg * RAD_PER_DEG);
  return [
    fromAxisM * Math.cos(longitudeDeg * RAD_PER_DEG),
    fromAxisM * Math.sin(longitudeDeg * RAD_PER_DEG),
    (radiusM * (1 - ECCENTRICITY_2) + heightM) * sinLatitude,
  ];
}

export function toSite([x, y, z]: EcefM): Site {
  const fromAxisM = Math.hypot(x, y);
  // The normal through the point meets the axis below the centre. Each round gains two digits.
  let alongAxisM = z;
  let radiusM = EQUATOR_RADIUS_M;
  for (let round = 0; round < 7; round++) {
    const sinLatitude = alongAxisM / (Math.hypot(fromAxisM, alongAxisM) || 1);
    radiusM = primeVerticalRadiusM(sinLatitude);
    alongAxisM = z + radiusM * ECCENTRICITY_2 * sinLatitude;
  }
  return {
    latitudeDeg: Math.atan2(alongAxisM, fromAxisM) * DEG_PER_RAD,
    longitudeDeg: Math.atan2(y, x) * DEG_PER_RAD,
    heightM: Math.hypot(fromAxisM, alongAxisM) - radiusM,
  };
}
