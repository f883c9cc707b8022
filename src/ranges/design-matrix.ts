import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { Atmosphere } from './atmosphere/atmosphere.js';
import { dryMapping, wetMapping } from './atmosphere/troposphere.js';
import { LinearisationPoint, Offset } from './linearisation-point.js';
import { sagnacM } from './model.js';
import type { Ranges, Slots } from './ranges.js';

/** Within this distance of its linearisation point, a design matrix gives ranges to about a millimetre. */
export const LINEAR_REACH_M = 25;

/** An epoch's ranges, linearised at one point. The arrays go by slot. */
export class DesignMatrix {
  point: LinearisationPoint = new LinearisationPoint([0, 0, 0]);
  /** With `north` and `up`, the unit vector to the satellite. */
  readonly east: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly north: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly up: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  /** The corrected pseudorange less the range from the point. The receiver's clock is still in it. */
  readonly prefitM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  /** How the troposphere's delay changes with each metre of height. */
  readonly delaySlope: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  /** The atmosphere's modelled delay. */
  readonly delayM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly ranges: Ranges;
  private readonly atmosphere: Atmosphere | undefined;
  private readonly sight: Offset = new Offset();

  constructor(ranges: Ranges, atmosphere: Atmosphere | undefined) {
    this.ranges = ranges;
    this.atmosphere = atmosphere;
  }

  /** `keepsDelays` leaves the atmosphere's delays as they were at the last point. */
  linearise(point: LinearisationPoint, { slots, count }: Slots, keepsDelays: boolean = false): void {
    const { xM, yM, zM, rangeM, dispersion, gpsSeconds } = this.ranges;
    const { site, originM } = point;
    const { sight } = this;
    const klobuchar = this.atmosphere?.ionosphere.at(gpsSeconds);
    const zenithDelayM = this.atmosphere?.zenithDelayM ?? 0;
    this.point = point;
    for (let k = 0; k < count; k++) {
      const slot = slots[k];
      const distanceM = point.see(xM[slot], yM[slot], zM[slot], sight).lengthM;
      const east = sight.east / distanceM;
      const north = sight.north / distanceM;
      const up = sight.up / distanceM;
      if (keepsDelays) this.delaySlope[slot] = 0;
      else if (klobuchar !== undefined) {
        const { troposphere } = point;
        const dry = dryMapping(up);
        const wet = wetMapping(up);
        const ionosphereM =
          dispersion[slot] === 0 ? 0 : dispersion[slot] * klobuchar.delayM(site, gpsSeconds, east, north, up);
        this.delayM[slot] = ionosphereM + dry * troposphere.dryM + wet * (troposphere.wetM + zenithDelayM);
        this.delaySlope[slot] = dry * troposphere.drySlope + wet * troposphere.wetSlope;
      }
      this.east[slot] = east;
      this.north[slot] = north;
      this.up[slot] = up;
      this.prefitM[slot] = rangeM[slot] - distanceM - sagnacM(xM[slot], yM[slot], originM) - this.delayM[slot];
    }
  }

  /** What `prefitM` would be at an offset from the point. */
  prefitAtM(slot: number, { east, north, up }: Offset): number {
    const nearerM = this.east[slot] * east + this.north[slot] * north + this.up[slot] * up;
    return this.prefitM[slot] + nearerM - this.delaySlope[slot] * up;
  }
}
