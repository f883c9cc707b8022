/** A record's model: it writes the state as `Orbit.stateAt` does, and returns the clock's offset in seconds. */
export interface Motion {
  stateAt(gpsSeconds: number, state: Float64Array): number;
}

const PIECE_S = 1800;
const NODE_COUNT = 8;
/** Position, velocity and clock. */
const CHANNELS = 7;

/** Chebyshev's nodes, in seconds from a piece's middle. They are whole, so that adding a GPS time rounds nothing. */
const NODES_S: Float64Array = Float64Array.from({ length: NODE_COUNT }, (_, k) =>
  Math.round((PIECE_S / 2) * Math.cos((Math.PI * (k + 0.5)) / NODE_COUNT)),
);

const sample: Float64Array = new Float64Array(6);

/** Newton's divided differences of each channel, node by node. */
function fitPiece(motion: Motion, middleS: number): Float64Array {
  const terms = new Float64Array(NODE_COUNT * CHANNELS);
  for (let k = 0; k < NODE_COUNT; k++) {
    terms[k * CHANNELS + 6] = motion.stateAt(middleS + NODES_S[k], sample);
    for (let channel = 0; channel < 6; channel++) terms[k * CHANNELS + channel] = sample[channel];
  }
  for (let order = 1; order < NODE_COUNT; order++) {
    for (let k = NODE_COUNT - 1; k >= order; k--) {
      const perSpan = 1 / (NODES_S[k] - NODES_S[k - order]);
      for (let at = k * CHANNELS; at < (k + 1) * CHANNELS; at++)
        terms[at] = (terms[at] - terms[at - CHANNELS]) * perSpan;
    }
  }
  return terms;
}

/**
 * Stands in for a smooth motion with a polynomial for each half hour, which is within a millimetre and several times
 * quicker than Kepler's equation. The pieces are fixed by `originS`, so a state does not depend on earlier calls.
 */
export class PiecewiseMotion implements Motion {
  private readonly motion: Motion;
  private readonly originS: number;
  private readonly pieces: Map<number, Float64Array> = new Map();
  private middleS: number = Number.NaN;
  private terms: Float64Array = sample;

  constructor(motion: Motion, originS: number) {
    this.motion = motion;
    this.originS = originS;
  }

  stateAt(gpsSeconds: number, state: Float64Array): number {
    let sinceS = gpsSeconds - this.middleS;
    if (!(sinceS >= -PIECE_S / 2 && sinceS < PIECE_S / 2)) sinceS = this.moveTo(gpsSeconds);
    const { terms } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    let vx = 0;
    let vy = 0;
    let vz = 0;
    let clockS = 0;
    for (let k = NODE_COUNT - 1, at = k * CHANNELS; k >= 0; k--, at -= CHANNELS) {
      const fromNodeS = sinceS - NODES_S[k];
      x = x * fromNodeS + terms[at];
      y = y * fromNodeS + terms[at + 1];
      z = z * fromNodeS + terms[at + 2];
      vx = vx * fromNodeS + terms[at + 3];
      vy = vy * fromNodeS + terms[at + 4];
      vz = vz * fromNodeS + terms[at + 5];
      clockS = clockS * fromNodeS + terms[at + 6];
    }
    state[0] = x;
    state[1] = y;
    state[2] = z;
    state[3] = vx;
    state[4] = vy;
    state[5] = vz;
    return clockS;
  }

  /** Returns the time since the piece's middle. */
  private moveTo(gpsSeconds: number): number {
    const index = Math.round((gpsSeconds - this.originS) / PIECE_S);
    this.middleS = this.originS + index * PIECE_S;
    this.terms = this.pieces.get(index) ?? fitPiece(this.motion, this.middleS);
    this.pieces.set(index, this.terms);
    return gpsSeconds - this.middleS;
  }
}
