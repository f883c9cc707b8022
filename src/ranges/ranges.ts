import { L1_HZ, LIGHT_SPEED_M_PER_S } from '../../parsers/gnss/constants.js';
import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { EcefM } from '../base/geodesy.js';
import type { RangeOrbit } from '../orbits/orbit.js';
import { transmitStateAt } from './model.js';

/** Some of an epoch's ranges, by their slots. */
export class Slots {
  count: number = 0;
  readonly slots: Uint16Array = new Uint16Array(SATELLITE_ID_COUNT);

  add(slot: number): void {
    this.slots[this.count++] = slot;
  }

  copy({ slots, count }: Slots): void {
    for (let k = 0; k < count; k++) this.slots[k] = slots[k];
    this.count = count;
  }

  removeAt(position: number): void {
    this.slots.copyWithin(position, position + 1, this.count--);
  }
}

/** An epoch's pseudoranges, with all that does not depend on where the receiver is. The caller assigns the slots. */
export class Ranges {
  gpsSeconds: number = 0;
  /** The slots that are filled. */
  readonly all: Slots = new Slots();
  /** Where the satellite was when it sent, on the Earth-fixed axes of that instant. */
  readonly xM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly yM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly zM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  /** Its velocity against inertial space, three numbers a slot. */
  private readonly velocityMPerS: Float64Array = new Float64Array(3 * SATELLITE_ID_COUNT);
  /** The pseudorange, freed of the satellite's clock and group delay. */
  readonly rangeM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  /** The signal's ionospheric delay over that of L1. */
  readonly dispersion: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  /** With `clock`, left to the caller: the inverse variance, and which of the receiver's clocks the range has. */
  readonly weight: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  readonly clock: Uint8Array = new Uint8Array(SATELLITE_ID_COUNT);
  private readonly state: Float64Array = new Float64Array(6);

  begin(gpsSeconds: number): void {
    this.gpsSeconds = gpsSeconds;
    this.all.count = 0;
  }

  /** `biasM` is what else is known to lengthen the range. */
  add(slot: number, orbit: RangeOrbit, pseudorangeM: number, signal: number, biasM: number): void {
    const { state } = this;
    const clockS = transmitStateAt(orbit, this.gpsSeconds, pseudorangeM - biasM, state);
    this.xM[slot] = state[0];
    this.yM[slot] = state[1];
    this.zM[slot] = state[2];
    for (let axis = 0; axis < 3; axis++) this.velocityMPerS[3 * slot + axis] = state[3 + axis];
    this.rangeM[slot] = pseudorangeM - biasM + LIGHT_SPEED_M_PER_S * (clockS - orbit.groupDelayS(signal));
    const ratio = L1_HZ / orbit.carrierHz(signal);
    this.dispersion[slot] = ratio * ratio;
    this.all.add(slot);
  }

  /** How fast the satellite's own motion lengthens its range from a point. */
  rateFrom(slot: number, pointM: EcefM): number {
    const { velocityMPerS: v } = this;
    const dx = this.xM[slot] - pointM[0];
    const dy = this.yM[slot] - pointM[1];
    const dz = this.zM[slot] - pointM[2];
    return (dx * v[3 * slot] + dy * v[3 * slot + 1] + dz * v[3 * slot + 2]) / Math.sqrt(dx * dx + dy * dy + dz * dz);
  }
}
