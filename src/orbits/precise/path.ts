import { LIGHT_SPEED_M_PER_S } from '../../../parsers/gnss/constants.js';
import { type Knot, originOf } from './arcs.js';
import { SampledClock } from './clock.js';
import { toEarthAxes } from './inertial.js';
import { Prediction } from './prediction.js';

/** A polynomial through ten samples 15 minutes apart is good to millimetres. */
const WINDOW = 10;

/** A satellite's place and clock from one arc: interpolated within it, and predicted from its ends outside. */
export class PrecisePath {
  readonly origin: string;
  readonly timesS: readonly number[];
  readonly firstS: number;
  readonly lastS: number;
  private readonly knots: readonly Knot[];
  private readonly size: number;
  /** Newton's divided differences for the window that begins at `windowStart`, an axis after another. */
  private readonly coefficients: Float64Array = new Float64Array(3 * WINDOW);
  private windowStart: number = -1;
  private index: number = -1;
  private clock: SampledClock | undefined = undefined;
  private earlier: Prediction | undefined = undefined;
  private later: Prediction | undefined = undefined;

  constructor(knots: readonly Knot[]) {
    this.knots = knots;
    this.origin = originOf(knots[0]);
    this.timesS = knots.map(({ gpsSeconds }) => gpsSeconds);
    this.firstS = this.timesS[0];
    this.lastS = this.timesS[knots.length - 1];
    this.size = Math.min(WINDOW, knots.length);
  }

  ageS(gpsSeconds: number): number {
    return Math.max(0, this.firstS - gpsSeconds, gpsSeconds - this.lastS);
  }

  stateAt(gpsSeconds: number, state: Float64Array): void {
    if (gpsSeconds > this.lastS) {
      this.later ??= new Prediction(this.lastS, this.interpolate(this.lastS, state), 1);
      this.later.stateAt(gpsSeconds, state);
    } else if (gpsSeconds < this.firstS) {
      this.earlier ??= new Prediction(this.firstS, this.interpolate(this.firstS, state), -1);
      this.earlier.stateAt(gpsSeconds, state);
    } else this.interpolate(gpsSeconds, state);
    toEarthAxes(gpsSeconds, state);
  }

  /** As the file has it; NaN if unknown. */
  clockS(gpsSeconds: number): number {
    this.clock ??= new SampledClock(this.knots);
    return this.clock.offsetS(this.indexAt(gpsSeconds), gpsSeconds);
  }

  /** Writes the state, and returns the clock with its relativistic term, −2 r·v / c². */
  rangeStateAt(gpsSeconds: number, state: Float64Array): number {
    this.stateAt(gpsSeconds, state);
    const outward = state[0] * state[3] + state[1] * state[4] + state[2] * state[5];
    return this.clockS(gpsSeconds) - (2 * outward) / LIGHT_SPEED_M_PER_S ** 2;
  }

  /** Of the last sample not after the time, or -1. */
  private indexAt(gpsSeconds: number): number {
    const { timesS } = this;
    while (this.index >= 0 && timesS[this.index] > gpsSeconds) this.index--;
    while (this.index + 1 < timesS.length && timesS[this.index + 1] <= gpsSeconds) this.index++;
    return this.index;
  }

  private interpolate(gpsSeconds: number, state: Float64Array): Float64Array {
    const { timesS, size, coefficients } = this;
    const start = Math.max(0, Math.min(timesS.length - size, this.indexAt(gpsSeconds) + 1 - (size >> 1)));
    if (start !== this.windowStart) this.fit(start);
    for (let axis = 0; axis < 3; axis++) {
      let value = 0;
      let rate = 0;
      for (let k = size - 1; k >= 0; k--) {
        const sinceS = gpsSeconds - timesS[start + k];
        rate = rate * sinceS + value;
        value = value * sinceS + coefficients[axis * WINDOW + k];
      }
      state[axis] = value;
      state[axis + 3] = rate;
    }
    return state;
  }

  private fit(start: number): void {
    const { timesS, size, coefficients } = this;
    for (let axis = 0, at = 0; axis < 3; axis++, at += WINDOW) {
      for (let k = 0; k < size; k++) coefficients[at + k] = this.knots[start + k].inertialM[axis];
      for (let order = 1; order < size; order++) {
        for (let k = size - 1; k >= order; k--) {
          const spanS = timesS[start + k] - timesS[start + k - order];
          coefficients[at + k] = (coefficients[at + k] - coefficients[at + k - 1]) / spanS;
        }
      }
    }
    this.windowStart = start;
  }
}
