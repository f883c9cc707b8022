import type { EcefM, Site } from '../../parsers/gnss/coordinates.js';

export type { EcefM, Site };

export const RAD_PER_DEG: number = Math.PI / 180;
export const DEG_PER_RAD: number = 180 / Math.PI;
export const LIGHT_SPEED_M_PER_S = 299_792_458;

// WGS 84.
const EQUATOR_RADIUS_M = 6_378_137;
const FLATTENING: number = 1 / 298.257223563;
const ECCENTRICITY_2: number = FLATTENING * (2 - FLATTENING);

function primeVerticalRadiusM(sinLatitude: number): number {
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

export function distanceM(a: EcefM, b: EcefM): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

export function kilometres(lengthM: number): string {
  return `${(lengthM / 1000).toFixed(lengthM < 10_000 ? 1 : 0)} km`;
}

/** East, north and up at a receiver. */
export class LocalFrame {
  readonly originM: EcefM;
  private readonly x: number;
  private readonly y: number;
  private readonly z: number;
  private readonly sinLatitude: number;
  private readonly cosLatitude: number;
  private readonly sinLongitude: number;
  private readonly cosLongitude: number;

  /** At a pole, only `site` can say which way is north. */
  constructor(originM: EcefM, site: Site = toSite(originM)) {
    this.originM = originM;
    [this.x, this.y, this.z] = originM;
    this.sinLatitude = Math.sin(site.latitudeDeg * RAD_PER_DEG);
    this.cosLatitude = Math.cos(site.latitudeDeg * RAD_PER_DEG);
    this.sinLongitude = Math.sin(site.longitudeDeg * RAD_PER_DEG);
    this.cosLongitude = Math.cos(site.longitudeDeg * RAD_PER_DEG);
  }

  /**
   * Writes the east-north-up unit vector of the signal that arrives now from a satellite in `state` (see `Orbit`).
   * Stepping back along the inertial velocity applies light time and the Earth's rotation at once, to millimetres.
   */
  lookAt(state: Float64Array, direction: Float64Array): void {
    let dx = state[0] - this.x;
    let dy = state[1] - this.y;
    let dz = state[2] - this.z;
    const lightTimeS = Math.sqrt(dx * dx + dy * dy + dz * dz) / LIGHT_SPEED_M_PER_S;
    dx -= state[3] * lightTimeS;
    dy -= state[4] * lightTimeS;
    dz -= state[5] * lightTimeS;
    const perRange = 1 / Math.sqrt(dx * dx + dy * dy + dz * dz);
    const outward = this.cosLongitude * dx + this.sinLongitude * dy;
    direction[0] = (this.cosLongitude * dy - this.sinLongitude * dx) * perRange;
    direction[1] = (this.cosLatitude * dz - this.sinLatitude * outward) * perRange;
    direction[2] = (this.cosLatitude * outward + this.sinLatitude * dz) * perRange;
  }
}
