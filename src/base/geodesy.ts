import { LIGHT_SPEED_M_PER_S } from '../../parsers/gnss/constants.js';
import { DEG_PER_RAD, type EcefM, RAD_PER_DEG, type Site, toEcefM, toSite } from '../../parsers/gnss/coordinates.js';

export { DEG_PER_RAD, type EcefM, RAD_PER_DEG, type Site, toEcefM, toSite };

export function distanceM(a: EcefM, b: EcefM): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

export function kilometres(lengthM: number): string {
  return `${(lengthM / 1000).toFixed(lengthM < 10_000 ? 1 : 0)} km`;
}

/** East, north and up at a receiver. */
export class LocalFrame {
  readonly originM: EcefM;
  protected readonly x: number;
  protected readonly y: number;
  protected readonly z: number;
  protected readonly sinLatitude: number;
  protected readonly cosLatitude: number;
  protected readonly sinLongitude: number;
  protected readonly cosLongitude: number;

  /** At a pole, only `site` can say which way is north. */
  constructor(originM: EcefM, site: Site = toSite(originM)) {
    this.originM = originM;
    this.x = originM[0];
    this.y = originM[1];
    this.z = originM[2];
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
