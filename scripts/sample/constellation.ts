// Simulated orbits. They share no code with the product's orbit models, so that tests can hold one against the other.

export type Vector = readonly [number, number, number];

export const EARTH_ROTATION_RAD_PER_S = 7.2921151467e-5;
export const LIGHT_SPEED_M_PER_S = 299_792_458;
const GLONASS_ROTATION_RAD_PER_S = 7.292115e-5;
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
  readonly carrierHz: number;
  inertialM(timeS: number): Vector;
  /** How far the time stamped on the L1 signal is ahead of the system's time. */
  signalClockS(timeS: number): number;
}

function between(low: number, high: number, random: () => number): number {
  return low + (high - low) * random();
}

/** The amplitudes of the cosine and sine of twice the argument of latitude. */
type Harmonic = readonly [number, number];

/** An ellipse that drifts and wobbles by amounts typical of broadcast records, so that each record is exact. */
export class GpsSatellite implements SimulatedSatellite {
  readonly name: string;
  readonly carrierHz: number = 1575.42e6;
  readonly axisM: number = 26_559_700;
  readonly eccentricity: number;
  readonly perigeeRad: number;
  readonly extraMotionRadPerS: number;
  readonly nodeRateRadPerS: number;
  readonly inclinationRateRadPerS: number;
  readonly alongRad: Harmonic;
  readonly outwardM: Harmonic;
  readonly tiltRad: Harmonic;
  readonly clockDriftSPerS: number;
  readonly groupDelayS: number;
  private readonly startClockS: number;
  private readonly startNodeRad: number;
  private readonly startAnomalyRad: number;

  /** 31 satellites in six planes, unevenly spaced as the real ones are. `fine` draws the small terms. */
  constructor(index: number, random: () => number, fine: () => number) {
    const plane = index % 6;
    const latitudeArgumentDeg =
      (Math.floor(index / 6) * 360) / (plane === 0 ? 6 : 5) + plane * 15 + 36 * (random() - 0.5);
    this.name = `G${String(index + 1).padStart(2, '0')}`;
    this.startClockS = between(-3e-4, 3e-4, random);
    this.eccentricity = between(0.001, 0.005, random);
    this.startNodeRad = (plane * 60 - 160) * RAD_PER_DEG;
    this.perigeeRad = between(-180, 180, random) * RAD_PER_DEG;
    this.startAnomalyRad = latitudeArgumentDeg * RAD_PER_DEG - this.perigeeRad;
    this.extraMotionRadPerS = between(4e-9, 5.5e-9, fine);
    this.nodeRateRadPerS = between(-8.5e-9, -7.7e-9, fine);
    this.inclinationRateRadPerS = between(-5e-10, 5e-10, fine);
    this.alongRad = [between(-6e-6, 6e-6, fine), between(2e-6, 1.1e-5, fine)];
    this.outwardM = [between(170, 350, fine), between(-120, 120, fine)];
    this.tiltRad = [between(-2.5e-7, 2.5e-7, fine), between(-2.5e-7, 2.5e-7, fine)];
    this.clockDriftSPerS = between(-8e-12, 8e-12, fine);
    this.groupDelayS = between(-1.8e-8, 6e-9, fine);
  }

  meanAnomalyRad(timeS: number): number {
    return this.startAnomalyRad + (Math.sqrt(GPS_GM_M3_PER_S2 / this.axisM ** 3) + this.extraMotionRadPerS) * timeS;
  }

  nodeRad(timeS: number): number {
    return this.startNodeRad + this.nodeRateRadPerS * timeS;
  }

  inclinationRad(timeS: number): number {
    return 55 * RAD_PER_DEG + this.inclinationRateRadPerS * timeS;
  }

  /** Without the periodic effect of relativity, as it is broadcast. */
  clockS(timeS: number): number {
    return this.startClockS + this.clockDriftSPerS * timeS;
  }

  signalClockS(timeS: number): number {
    // Relativity's −2 r·v / c², in which 2 r·v is the rate of r².
    const radius2 = (atS: number): number => Math.hypot(...this.onEllipseM(atS)) ** 2;
    const relativityS = -(radius2(timeS + 0.5) - radius2(timeS - 0.5)) / LIGHT_SPEED_M_PER_S ** 2;
    return this.clockS(timeS) + relativityS - this.groupDelayS;
  }

  inertialM(timeS: number): Vector {
    const [x, y] = this.onEllipseM(timeS);
    const radiusM = Math.hypot(x, y);
    const wobble = ([ofCos, ofSin]: Harmonic): number => (ofCos * (x * x - y * y) + ofSin * 2 * x * y) / radiusM ** 2;
    const stretch = 1 + wobble(this.outwardM) / radiusM;
    const [u, v] = turnAboutZ([x * stretch, y * stretch, 0], wobble(this.alongRad));
    return fromPlane(u, v, this.inclinationRad(timeS) + wobble(this.tiltRad), this.nodeRad(timeS));
  }

  /** In the orbit's plane, with x toward the ascending node. */
  private onEllipseM(timeS: number): Vector {
    const { axisM, eccentricity } = this;
    const meanRad = this.meanAnomalyRad(timeS);
    let anomalyRad = meanRad;
    for (let round = 0; round < 6; round++) anomalyRad = meanRad + eccentricity * Math.sin(anomalyRad);
    const minorAxisM = axisM * Math.sqrt(1 - eccentricity ** 2);
    return turnAboutZ(
      [axisM * (Math.cos(anomalyRad) - eccentricity), minorAxisM * Math.sin(anomalyRad), 0],
      this.perigeeRad,
    );
  }
}

const STEP_S = 60;

/** Position and velocity. */
type State = readonly number[];

/** Gravity of the flattened Earth and one more acceleration, on inertial axes. */
function rates([x, y, z, ...velocity]: State, [ax, ay, az]: Vector): State {
  const radiusM = Math.hypot(x, y, z);
  const flattening = 1.5 * 1.08262575e-3 * (6_378_136 / radiusM) ** 2;
  const pull = (extra: number): number =>
    (-GLONASS_GM_M3_PER_S2 / radiusM ** 3) * (1 + flattening * (extra - 5 * (z / radiusM) ** 2));
  return [...velocity, pull(1) * x + ax, pull(1) * y + ay, pull(3) * z + az];
}

/** `lunisolar` is on Earth-fixed axes. */
function advance(state: State, timeS: number, stepS: number, lunisolar: Vector): State {
  const pullAt = (share: number): Vector => turnAboutZ(lunisolar, GLONASS_ROTATION_RAD_PER_S * (timeS + share * stepS));
  const along = (slope: State, share: number): State => state.map((value, i) => value + share * stepS * slope[i]);
  const a = rates(state, pullAt(0));
  const b = rates(along(a, 0.5), pullAt(0.5));
  const c = rates(along(b, 0.5), pullAt(0.5));
  const d = rates(along(c, 1), pullAt(1));
  return along(
    a.map((value, i) => value + 2 * b[i] + 2 * c[i] + d[i]),
    1 / 6,
  );
}

export class GlonassSatellite implements SimulatedSatellite {
  readonly name: string;
  readonly carrierHz: number;
  readonly channel: number;
  readonly clockDriftSPerS: number;
  /** Of the size of the Sun's and Moon's pull, but constant on Earth-fixed axes, so that each record is exact. */
  readonly lunisolarMPerS2: Vector;
  private readonly startClockS: number;
  private readonly states: State[];

  /** 24 satellites on circular orbits in three planes. Opposite ones share a frequency channel. */
  constructor(index: number, random: () => number, fine: () => number) {
    const radiusM = 25_508_000;
    const speedMPerS = Math.sqrt(GLONASS_GM_M3_PER_S2 / radiusM);
    const plane = Math.floor(index / 8);
    const angleRad = (plane * 15 - (index % 8) * 45) * RAD_PER_DEG;
    const place = (x: number, y: number): Vector =>
      fromPlane(x, y, 64.8 * RAD_PER_DEG, (plane * 120 + 25) * RAD_PER_DEG);
    this.name = `R${String(index + 1).padStart(2, '0')}`;
    this.startClockS = between(-1e-4, 1e-4, random);
    this.clockDriftSPerS = between(-2e-12, 2e-12, fine);
    this.lunisolarMPerS2 = [between(-3e-6, 3e-6, fine), between(-3e-6, 3e-6, fine), between(-3e-6, 3e-6, fine)];
    this.channel = plane * 4 + (index % 4) - 6;
    this.carrierHz = 1602e6 + 562_500 * this.channel;
    const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
    this.states = [[...place(radiusM * cos, radiusM * sin), ...place(-speedMPerS * sin, speedMPerS * cos)]];
  }

  signalClockS(timeS: number): number {
    return this.startClockS + this.clockDriftSPerS * timeS;
  }

  /** Position and velocity on Earth-fixed axes, as they are broadcast. */
  earthFixedAt(timeS: number): readonly [Vector, Vector] {
    const { states, lunisolarMPerS2 } = this;
    const steps = Math.max(0, Math.round(timeS / STEP_S));
    for (let last = states.length - 1; last < steps; last++) {
      states.push(advance(states[last], last * STEP_S, STEP_S, lunisolarMPerS2));
    }
    const [x, y, z, vx, vy, vz] = advance(states[steps], steps * STEP_S, timeS - steps * STEP_S, lunisolarMPerS2);
    const spin = GLONASS_ROTATION_RAD_PER_S;
    return [turnAboutZ([x, y, z], -spin * timeS), turnAboutZ([vx + spin * y, vy - spin * x, vz], -spin * timeS)];
  }

  inertialM(timeS: number): Vector {
    return turnAboutZ(this.earthFixedAt(timeS)[0], EARTH_ROTATION_RAD_PER_S * timeS);
  }
}

export interface Constellation {
  readonly gps: readonly GpsSatellite[];
  readonly glonass: readonly GlonassSatellite[];
}

export function simulateConstellation(): Constellation {
  const random = seededRandom(2012);
  const fine = seededRandom(1_000_003);
  return {
    gps: Array.from({ length: 31 }, (_, index) => new GpsSatellite(index, random, fine)),
    glonass: Array.from({ length: 24 }, (_, index) => new GlonassSatellite(index, random, fine)),
  };
}
