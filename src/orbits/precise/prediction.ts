import { Forces } from './forces.js';

const STEP_S = 180;
const STEPS_A_STRETCH = 20;
const STAGE_WEIGHTS: readonly number[] = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

const forces: Forces = new Forces();
const slope: Float64Array = new Float64Array(6);
const trial: Float64Array = new Float64Array(6);

/**
 * Carries an inertial state forward or back by fourth-order Runge–Kutta. The grid is fixed, so a result does not
 * depend on which times were asked for before. One state an hour is kept, and all those of the hour in use.
 */
export class Prediction {
  private readonly startS: number;
  private readonly stepS: number;
  private readonly stretchStarts: number[];
  private readonly nodes: Float64Array = new Float64Array(6 * (STEPS_A_STRETCH + 1));
  private stretch: number = -1;

  constructor(startS: number, state: Float64Array, direction: 1 | -1) {
    this.startS = startS;
    this.stepS = direction * STEP_S;
    this.stretchStarts = [...state];
  }

  /** The time must lie on this prediction's side of its start. */
  stateAt(gpsSeconds: number, state: Float64Array): void {
    const { nodes, stepS } = this;
    const steps = (gpsSeconds - this.startS) / stepS;
    const stretch = Math.floor(steps / STEPS_A_STRETCH);
    while (this.stretch !== stretch) this.integrate(Math.min(stretch, this.stretchStarts.length / 6 - 1));

    // Hermite's cubic through the nodes on either side.
    const s = steps % 1;
    const first = 6 * (Math.floor(steps) - stretch * STEPS_A_STRETCH);
    for (let axis = 0; axis < 3; axis++) {
      const at = first + axis;
      const chord = (nodes[at + 6] - nodes[at]) / stepS;
      const early = nodes[at + 3] - chord;
      const late = nodes[at + 9] - chord;
      state[axis] = nodes[at] + s * stepS * (chord + (1 - s) * ((1 - s) * early - s * late));
      state[axis + 3] = chord + (1 - s) * (1 - 3 * s) * early + s * (3 * s - 2) * late;
    }
  }

  private integrate(stretch: number): void {
    const { nodes, stepS, stretchStarts } = this;
    nodes.set(stretchStarts.slice(6 * stretch, 6 * stretch + 6));
    for (let step = 0, at = 0; step < STEPS_A_STRETCH; step++, at += 6) {
      forces.setTime(this.startS + (stretch * STEPS_A_STRETCH + step + 0.5) * stepS);
      for (let i = 0; i < 6; i++) trial[i] = nodes[at + 6 + i] = nodes[at + i];
      for (let stage = 0; stage < 4; stage++) {
        forces.slopeAt(trial, slope);
        for (let i = 0; i < 6; i++) {
          nodes[at + 6 + i] += STAGE_WEIGHTS[stage] * stepS * slope[i];
          trial[i] = nodes[at + i] + (stage < 2 ? 0.5 : 1) * stepS * slope[i];
        }
      }
    }
    if (stretchStarts.length === 6 * (stretch + 1)) stretchStarts.push(...nodes.subarray(-6));
    this.stretch = stretch;
  }
}
