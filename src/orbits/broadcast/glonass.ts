// Reference, cited from memory; the model is tested against RTKLIB and precise orbits:
// GLONASS Interface Control Document, edition 5.1, 2008: 3.3.3 (clock), table 3.2 (constants) and
// appendix A.3.1.2 (the simplified algorithm). That appendix misprints two terms: the Coriolis term of y has a minus,
// and the J2 term of z has 3 − 5z²/r².

import {
  EARTH_GM_M3_PER_S2,
  PZ90_EQUATOR_RADIUS_M,
  ROUNDED_EARTH_ROTATION_RAD_PER_S,
} from '../../../parsers/gnss/constants.js';
import type { GlonassEphemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { Motion } from './pieces.js';

// PZ-90, which agrees with WGS 84 to centimetres since 2007 and to metres before.
/** The Earth's gravitational constant in m³/s², equatorial radius in m, second zonal harmonic and rotation in rad/s. */
const mu = EARTH_GM_M3_PER_S2;
const ae = PZ90_EQUATOR_RADIUS_M;
const J2 = 1.08262575e-3;
const omega = ROUNDED_EARTH_ROTATION_RAD_PER_S;

const STEP_S = 120;

const slope: Float64Array = new Float64Array(6);
const trial: Float64Array = new Float64Array(6);
const RUNGE_KUTTA_WEIGHTS: Float64Array = Float64Array.of(1 / 6, 1 / 3, 1 / 3, 1 / 6);

/** The equations of motion on Earth-fixed axes, at `trial`. The pull of the Sun and Moon is held constant. */
function findSlope(lunisolar: readonly number[]): void {
  const x = trial[0];
  const y = trial[1];
  const z = trial[2];
  const Vx = trial[3];
  const Vy = trial[4];
  const Vz = trial[5];
  const r2 = x * x + y * y + z * z;
  const central = mu / (r2 * Math.sqrt(r2));
  const oblate = (1.5 * J2 * central * ae * ae) / r2;
  const polar = (5 * z * z) / r2;
  slope[0] = Vx;
  slope[1] = Vy;
  slope[2] = Vz;
  slope[3] = -central * x - oblate * x * (1 - polar) + omega * omega * x + 2 * omega * Vy + lunisolar[0];
  slope[4] = -central * y - oblate * y * (1 - polar) + omega * omega * y - 2 * omega * Vx + lunisolar[1];
  slope[5] = -central * z - oblate * z * (3 - polar) + lunisolar[2];
}

/** Appends to `nodes` the state one fourth-order Runge–Kutta step after its last. */
function appendStep(nodes: number[], stepS: number, lunisolar: readonly number[]): void {
  const last = nodes.length - 6;
  for (let i = 0; i < 6; i++) {
    trial[i] = nodes[last + i];
    nodes.push(trial[i]);
  }
  for (let stage = 0; stage < 4; stage++) {
    findSlope(lunisolar);
    for (let i = 0; i < 6; i++) {
      nodes[last + 6 + i] += stepS * RUNGE_KUTTA_WEIGHTS[stage] * slope[i];
      trial[i] = nodes[last + i] + (stage < 2 ? 0.5 : 1) * stepS * slope[i];
    }
  }
}

/**
 * Integrates outward from toe on a fixed grid, each step once, and interpolates between steps. So a position costs
 * little however old the record, and does not depend on which times were asked for before.
 */
export class GlonassMotion implements Motion {
  private readonly ephemeris: GlonassEphemeris;
  private readonly later: number[];
  private readonly earlier: number[];

  constructor(ephemeris: GlonassEphemeris) {
    this.ephemeris = ephemeris;
    this.later = [...ephemeris.positionM, ...ephemeris.velocityMPerS];
    this.earlier = [...this.later];
  }

  stateAt(gpsSeconds: number, state: Float64Array): number {
    const sinceToeS = gpsSeconds - this.ephemeris.toeGpsSeconds;
    const nodes = sinceToeS < 0 ? this.earlier : this.later;
    const stepS = sinceToeS < 0 ? -STEP_S : STEP_S;
    const steps = Math.floor(sinceToeS / stepS);
    while (nodes.length < 6 * (steps + 2)) appendStep(nodes, stepS, this.ephemeris.accelerationMPerS2);

    // The cubic that has both nodes' positions and velocities.
    const s = sinceToeS / stepS - steps;
    for (let axis = 0, at = 6 * steps; axis < 3; axis++, at++) {
      const move = nodes[at + 6] - nodes[at];
      const c1 = nodes[at + 3] * stepS;
      const c3 = c1 + nodes[at + 9] * stepS - 2 * move;
      const c2 = move - c1 - c3;
      state[axis] = nodes[at] + s * (c1 + s * (c2 + s * c3));
      state[axis + 3] = (c1 + s * (2 * c2 + 3 * s * c3)) / stepS;
    }
    state[3] -= omega * state[1];
    state[4] += omega * state[0];

    // −τn + γn (t − tb). RINEX holds −τn, and the relativistic effect is already in these two.
    return this.ephemeris.clockBiasS + this.ephemeris.clockDriftSPerS * sinceToeS;
  }
}
