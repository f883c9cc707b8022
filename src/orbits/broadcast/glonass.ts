import type { GlonassEphemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { Orbit } from '../orbit.js';

// PZ-90, which agrees with WGS 84 to centimetres since 2007 and to metres before.
const GM_M3_PER_S2 = 3.986004418e14;
const EQUATOR_RADIUS_M = 6_378_136;
const J2 = 1.08262575e-3;
const OMEGA_RAD_PER_S = 7.292115e-5;

const STEP_S = 120;

const slope: Float64Array = new Float64Array(6);
const trial: Float64Array = new Float64Array(6);
const RUNGE_KUTTA_WEIGHTS: Float64Array = Float64Array.of(1 / 6, 1 / 3, 1 / 3, 1 / 6);

/** The GLONASS ICD's equations of motion on Earth-fixed axes (its simplified algorithm), at `trial`. */
function findSlope(lunisolar: readonly number[]): void {
  const x = trial[0];
  const y = trial[1];
  const z = trial[2];
  const r2 = x * x + y * y + z * z;
  const central = GM_M3_PER_S2 / (r2 * Math.sqrt(r2));
  const oblate = (1.5 * J2 * central * EQUATOR_RADIUS_M * EQUATOR_RADIUS_M) / r2;
  const pull = -central - oblate * (1 - (5 * z * z) / r2);
  const spin2 = OMEGA_RAD_PER_S * OMEGA_RAD_PER_S;
  slope[0] = trial[3];
  slope[1] = trial[4];
  slope[2] = trial[5];
  slope[3] = (pull + spin2) * x + 2 * OMEGA_RAD_PER_S * trial[4] + lunisolar[0];
  slope[4] = (pull + spin2) * y - 2 * OMEGA_RAD_PER_S * trial[3] + lunisolar[1];
  slope[5] = (pull - 2 * oblate) * z + lunisolar[2];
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
export class GlonassOrbit implements Orbit {
  readonly ephemeris: GlonassEphemeris;
  private readonly later: number[];
  private readonly earlier: number[];

  constructor(ephemeris: GlonassEphemeris) {
    this.ephemeris = ephemeris;
    this.later = [...ephemeris.positionM, ...ephemeris.velocityMPerS];
    this.earlier = [...this.later];
  }

  stateAt(gpsSeconds: number, state: Float64Array): void {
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
    state[3] -= OMEGA_RAD_PER_S * state[1];
    state[4] += OMEGA_RAD_PER_S * state[0];
  }
}
