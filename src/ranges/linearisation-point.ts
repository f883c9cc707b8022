import { ECCENTRICITY_2, primeVerticalRadiusM } from '../../parsers/gnss/coordinates.js';
import { DEG_PER_RAD, type EcefM, LocalFrame, type Site, toSite } from '../base/geodesy.js';
import { Troposphere } from './atmosphere/troposphere.js';

/** Metres along a point's local axes. */
export class Offset {
  east: number = 0;
  north: number = 0;
  up: number = 0;

  get lengthM(): number {
    return Math.sqrt(this.east * this.east + this.north * this.north + this.up * this.up);
  }
}

/** Within the root of this × cos(latitude), latitude and longitude are linear in an offset to 0.2 mm. */
const FLAT_M2 = 1000;

/** A point with its east, north and up axes, from which ranges are seen or errors are measured. */
export class LinearisationPoint extends LocalFrame {
  readonly site: Site;
  private air: Troposphere | undefined = undefined;

  constructor(originM: EcefM, site: Site = toSite(originM)) {
    super(originM, site);
    this.site = site;
  }

  get troposphere(): Troposphere {
    this.air ??= new Troposphere(this.site);
    return this.air;
  }

  /** Writes where an Earth-fixed point lies from here. */
  see(xM: number, yM: number, zM: number, offset: Offset): Offset {
    const dx = xM - this.x;
    const dy = yM - this.y;
    const dz = zM - this.z;
    const outward = this.cosLongitude * dx + this.sinLongitude * dy;
    offset.east = this.cosLongitude * dy - this.sinLongitude * dx;
    offset.north = this.cosLatitude * dz - this.sinLatitude * outward;
    offset.up = this.cosLatitude * outward + this.sinLatitude * dz;
    return offset;
  }

  offsetOf(pointM: EcefM, offset: Offset = new Offset()): Offset {
    return this.see(pointM[0], pointM[1], pointM[2], offset);
  }

  pointAt({ east, north, up }: Readonly<Record<'east' | 'north' | 'up', number>>): EcefM {
    const outward = this.cosLatitude * up - this.sinLatitude * north;
    return [
      this.x + this.cosLongitude * outward - this.sinLongitude * east,
      this.y + this.sinLongitude * outward + this.cosLongitude * east,
      this.z + this.cosLatitude * north + this.sinLatitude * up,
    ];
  }

  /** Writes the coordinates of the point at an offset. */
  place(offset: Offset, fix: { -readonly [Key in keyof Site]: number }): void {
    const { east, north, up } = offset;
    const { latitudeDeg, longitudeDeg, heightM } = this.site;
    if (east * east + north * north + up * up > FLAT_M2 * this.cosLatitude || Math.abs(longitudeDeg) > 179.9) {
      Object.assign(fix, toSite(this.pointAt(offset)));
      return;
    }
    const squeeze = 1 - ECCENTRICITY_2 * this.sinLatitude * this.sinLatitude;
    const primeRadiusM = primeVerticalRadiusM(this.sinLatitude);
    const meridianRadiusM = (primeRadiusM * (1 - ECCENTRICITY_2)) / squeeze;
    fix.latitudeDeg = latitudeDeg + (DEG_PER_RAD * north) / (meridianRadiusM + heightM);
    fix.longitudeDeg = longitudeDeg + (DEG_PER_RAD * east) / ((primeRadiusM + heightM) * this.cosLatitude);
    fix.heightM = heightM + up;
  }
}
