import { EARTH_ROTATION_RAD_PER_S, LIGHT_SPEED_M_PER_S } from '../../parsers/gnss/constants.js';
import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { Ionosphere } from './atmosphere/ionosphere.js';
import { dryMapping, wetMapping } from './atmosphere/troposphere.js';
import { LinearisationPoint, Offset } from './linearisation-point.js';
import type { Ranges, Slots } from './ranges.js';

/** Within this distance of its vantage, a view gives ranges to about a millimetre. */
export const LINEAR_REACH_M = 25;

const EARTH_ROTATION_RAD_PER_M: number = EARTH_ROTATION_RAD_PER_S / LIGHT_SPEED_M_PER_S;

/** An epoch's ranges, linearised at one point. The arrays go by slot. */
export class DesignMatrix {
  vantage: LinearisationPoint = new LinearisationPoint([0, 0, 0]);
  /** With `north` and `up`, the unit vector to the satellite. */
  readonly east: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly north: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly up: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  /** The corrected pseudorange less the range from the vantage. The receiver's clock is still in it. */
  readonly prefitM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  /** How the troposphere's delay changes with each metre of height. */
  readonly delaySlope: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly delayM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly ranges: Ranges;
  private readonly ionosphere: Ionosphere;
  private readonly sight: Offset = new Offset();

  constructor(ranges: Ranges, ionosphere: Ionosphere) {
    this.ranges = ranges;
    this.ionosphere = ionosphere;
  }

  /** `keepsDelays` leaves the atmosphere's delays as they were at the last vantage. */
  take(vantage: LinearisationPoint, { slots, count }: Slots, keepsDelays: boolean = false): void {
    const { xM, yM, zM, rangeM, dispersion, gpsSeconds } = this.ranges;
    const { site, originM, troposphere } = vantage;
    const { sight } = this;
    const klobuchar = this.ionosphere.at(gpsSeconds);
    this.vantage = vantage;
    for (let k = 0; k < count; k++) {
      const slot = slots[k];
      const distanceM = vantage.see(xM[slot], yM[slot], zM[slot], sight).lengthM;
      const east = sight.east / distanceM;
      const north = sight.north / distanceM;
      const up = sight.up / distanceM;
      if (keepsDelays) this.delaySlope[slot] = 0;
      else {
        const dry = dryMapping(up);
        const wet = wetMapping(up);
        const ionosphereM = dispersion[slot] * klobuchar.delayM(site, gpsSeconds, east, north, up);
        this.delayM[slot] = ionosphereM + dry * troposphere.dryM + wet * troposphere.wetM;
        this.delaySlope[slot] = dry * troposphere.drySlope + wet * troposphere.wetSlope;
      }
      const sagnacM = EARTH_ROTATION_RAD_PER_M * (xM[slot] * originM[1] - yM[slot] * originM[0]);
      this.east[slot] = east;
      this.north[slot] = north;
      this.up[slot] = up;
      this.prefitM[slot] = rangeM[slot] - distanceM - sagnacM - this.delayM[slot];
    }
  }

  /** What `prefitM` would be at an offset from the vantage. */
  prefitAtM(slot: number, { east, north, up }: Offset): number {
    const nearerM = this.east[slot] * east + this.north[slot] * north + this.up[slot] * up;
    return this.prefitM[slot] + nearerM - this.delaySlope[slot] * up;
  }
}
