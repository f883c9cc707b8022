// Simulated orbits. They share no code with the product's orbit models, so that tests can hold one against the other.

export type Vector = readonly [number, number, number];

export const EARTH_ROTATION_RAD_PER_S = 7.2921151467e-5;
const GPS_GM_M3_PER_S2 = 3.986005e14;
const GLONASS_GM_M3_PER_S2 = 3.986004418e14;
const RAD_PER_DEG: number = Math.PI / 180;

/** Numbers from 0 to 1 that depend on the seed alone (a linear congruential generator). */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return (state + 0.5) / 2 ** 32;
  };
}

export function turnAboutZ([x, y, z]: Vector, angleRad: number): Vector {
  return [x * Math.cos(angleRad) - y * Math.sin(angleRad), x * Math.sin(angleRad) + y * Math.cos(angleRad), z];
}

function fromPlane(x: number, y: number, inclinationRad: number, nodeRad: number): Vector {
  return turnAboutZ([x, y * Math.cos(inclinationRad), y * Math.sin(inclinationRad)], nodeRad);
}

/** Times count seconds from the start of the day, and the inertial axes are the Earth's at that moment. */
export interface SimulatedSatellite {
  readonly name: string;
  readonly clockBiasS: number;
  inertialM(timeS: number): Vector;
}

export class GpsSatellite implements SimulatedSatellite {
  readonly name: string;
  readonly clockBiasS: number;
  readonly axisM: number = 26_559_700;
  readonly inclinationRad: number = 55 * RAD_PER_DEG;
  readonly eccentricity: number;
  readonly nodeRad: number;
  readonly perigeeRad: number;
  private readonly startAnomalyRad: number;

  /** 31 satellites in six planes, unevenly spaced as the real ones are. */
  constructor(index: number, random: () => number) {
    const plane = index % 6;
    const latitudeArgumentDeg =
      (Math.floor(index / 6) * 360) / (plane === 0 ? 6 : 5) + plane * 15 + 36 * (random() - 0.5);
    this.name = `G${String(index + 1).padStart(2, '0')}`;
    this.clockBiasS = 6e-4 * (random() - 0.5);
    this.eccentricity = 0.001 + 0.004 * random();
    this.nodeRad = (plane * 60 - 160) * RAD_PER_DEG;
    this.perigeeRad = (360 * random() - 180) * RAD_PER_DEG;
    this.startAnomalyRad = latitudeArgumentDeg * RAD_PER_DEG - this.perigeeRad;
  }

  meanAnomalyRad(timeS: number): number {
    return this.startAnomalyRad + Math.sqrt(GPS_GM_M3_PER_S2 / this.axisM ** 3) * timeS;
  }

  inertialM(timeS: number): Vector {
    const { axisM, eccentricity } = this;
    let anomalyRad = this.meanAnomalyRad(timeS);
    for (let round = 0; round < 8; round++)
      anomalyRad = this.meanAnomalyRad(timeS) + eccentricity * Math.sin(anomalyRad);
    const [x, y] = turnAboutZ(
      [
        axisM * (Math.cos(anomalyRad) - eccentricity),
        axisM * Math.sqrt(1 - eccentricity ** 2) * Math.sin(anomalyRad),
        0,
      ],
      this.perigeeRad,
    );
    return fromPlane(x, y, this.inclinationRad, this.nodeRad);
  }
}

const STEP_S = 60;

/** Position and velocity. */
type State = readonly number[];

/** Gravity of the flattened Earth, on inertial axes. */
function rates([x, y, z, ...velocity]: State): State {
  const radiusM = Math.hypot(x, y, z);
  const flattening = 1.5 * 1.08262575e-3 * (6_378_136 / radiusM) ** 2;
  const pull = (extra: number): number =>
    (-GLONASS_GM_M3_PER_S2 / radiusM ** 3) * (1 + flattening * (extra - 5 * (z / radiusM) ** 2));
  return [...velocity, pull(1) * x, pull(1) * y, pull(3) * z];
}

function advance(state: State, stepS: number): State {
  const along = (slope: State, share: number): State => state.map((value, i) => value + share * stepS * slope[i]);
  const a = rates(state);
  const b = rates(along(a, 0.5));
  const c = rates(along(b, 0.5));
  const d = rates(along(c, 1));
  return along(
    a.map((value, i) => value + 2 * b[i] + 2 * c[i] + d[i]),
    1 / 6,
  );
}

export class GlonassSatellite implements SimulatedSatellite {
  readonly name: string;
  readonly clockBiasS: number;
  readonly channel: number;
  private readonly states: State[];

  /** 24 satellites on circular orbits in three planes. Opposite ones share a frequency channel. */
  constructor(index: number, random: () => number) {
    const radiusM = 25_508_000;
    const speedMPerS = Math.sqrt(GLONASS_GM_M3_PER_S2 / radiusM);
    const plane = Math.floor(index / 8);
    const angleRad = (plane * 15 - (index % 8) * 45) * RAD_PER_DEG;
    const place = (x: number, y: number): Vector =>
      fromPlane(x, y, 64.8 * RAD_PER_DEG, (plane * 120 + 25) * RAD_PER_DEG);
    this.name = `R${String(index + 1).padStart(2, '0')}`;
    this.clockBiasS = 2e-4 * (random() - 0.5);
    this.channel = plane * 4 + (index % 4) - 6;
    const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
    this.states = [[...place(radiusM * cos, radiusM * sin), ...place(-speedMPerS * sin, speedMPerS * cos)]];
  }

  stateAt(timeS: number): State {
    const steps = Math.max(0, Math.round(timeS / STEP_S));
    while (this.states.length <= steps) this.states.push(advance(this.states[this.states.length - 1], STEP_S));
    return advance(this.states[steps], timeS - steps * STEP_S);
  }

  inertialM(timeS: number): Vector {
    const [x, y, z] = this.stateAt(timeS);
    return [x, y, z];
  }
}

export interface Constellation {
  readonly gps: readonly GpsSatellite[];
  readonly glonass: readonly GlonassSatellite[];
}

export function simulateConstellation(): Constellation {
  const random = seededRandom(2012);
  return {
    gps: Array.from({ length: 31 }, (_, index) => new GpsSatellite(index, random)),
    glonass: Array.from({ length: 24 }, (_, index) => new GlonassSatellite(index, random)),
  };
}
