import { L1_HZ, LIGHT_SPEED_M_PER_S } from '../../parsers/gnss/constants.js';
import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import { NO_SIGNAL } from '../../parsers/gnss/signals.js';
import type { EcefM } from '../base/geodesy.js';
import type { RangeOrbit } from '../orbits/orbit.js';
import { secondShare } from './dual/combinations.js';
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
  /** A slot has one record and one signal epoch after epoch, so the figures that depend only on those are kept. */
  private readonly tunedOrbits: (RangeOrbit | undefined)[] = new Array(SATELLITE_ID_COUNT).fill(undefined);
  private readonly tunedSignals: Uint16Array = new Uint16Array(SATELLITE_ID_COUNT);
  private readonly groupDelayS: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly state: Float64Array = new Float64Array(6);

  begin(gpsSeconds: number): void {
    this.gpsSeconds = gpsSeconds;
    this.all.count = 0;
  }

  /** `biasM` is what else is known to lengthen the range. With a second signal, the range is the pair's ionosphere-free one. */
  add(
    slot: number,
    orbit: RangeOrbit,
    pseudorangeM: number,
    signal: number,
    biasM: number,
    secondSignal: number = NO_SIGNAL,
  ): void {
    const { state } = this;
    const clockS = transmitStateAt(orbit, this.gpsSeconds, pseudorangeM - biasM, state);
    this.xM[slot] = state[0];
    this.yM[slot] = state[1];
    this.zM[slot] = state[2];
    for (let axis = 0; axis < 3; axis++) this.velocityMPerS[3 * slot + axis] = state[3 + axis];
    const signals = (signal << 8) | secondSignal;
    if (this.tunedOrbits[slot] !== orbit || this.tunedSignals[slot] !== signals) {
      this.tunedOrbits[slot] = orbit;
      this.tunedSignals[slot] = signals;
      this.tune(slot, orbit, signal, secondSignal);
    }
    this.rangeM[slot] = pseudorangeM - biasM + LIGHT_SPEED_M_PER_S * (clockS - this.groupDelayS[slot]);
    this.all.add(slot);
  }

  private tune(slot: number, orbit: RangeOrbit, signal: number, secondSignal: number): void {
    const delayS = orbit.groupDelayS(signal);
    const hz = orbit.carrierHz(signal);
    const ratio = L1_HZ / hz;
    this.groupDelayS[slot] = delayS;
    this.dispersion[slot] = secondSignal === NO_SIGNAL ? ratio * ratio : 0;
    if (secondSignal === NO_SIGNAL) return;
    this.groupDelayS[slot] +=
      secondShare(hz, orbit.carrierHz(secondSignal)) * (delayS - orbit.groupDelayS(secondSignal));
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
