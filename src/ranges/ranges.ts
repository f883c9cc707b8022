import { EARTH_ROTATION_RAD_PER_S, L1_HZ, LIGHT_SPEED_M_PER_S } from '../../parsers/gnss/constants.js';
import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { RangeOrbit } from '../orbits/orbit.js';

/** Over a longer time, a step along the satellite's velocity would miss its orbit by more than a millimetre. */
const LONGEST_STEP_S = 1e-3;

/** Some of an epoch's ranges, by their slots. */
export class Slots {
  count: number = 0;
  readonly slots: Uint16Array = new Uint16Array(SATELLITE_ID_COUNT);

  add(slot: number): void {
    this.slots[this.count++] = slot;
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
    // The receiver's clock is in both terms and cancels, whatever jumps it makes. What is left is the satellite's.
    const sentS = this.gpsSeconds - (pseudorangeM - biasM) / LIGHT_SPEED_M_PER_S;
    let clockS = orbit.rangeStateAt(sentS, state);
    let stepS = clockS;
    if (Math.abs(clockS) > LONGEST_STEP_S) {
      clockS = orbit.rangeStateAt(sentS - clockS, state);
      stepS = 0;
    }
    this.xM[slot] = state[0] - stepS * (state[3] + EARTH_ROTATION_RAD_PER_S * state[1]);
    this.yM[slot] = state[1] - stepS * (state[4] - EARTH_ROTATION_RAD_PER_S * state[0]);
    this.zM[slot] = state[2] - stepS * state[5];
    this.rangeM[slot] = pseudorangeM - biasM + LIGHT_SPEED_M_PER_S * (clockS - orbit.groupDelayS(signal));
    const ratio = L1_HZ / orbit.carrierHz(signal);
    this.dispersion[slot] = ratio * ratio;
    this.all.add(slot);
  }
}
