import { EARTH_GM_M3_PER_S2, EARTH_ROTATION_RAD_PER_S, EQUATOR_RADIUS_M } from '../../../parsers/gnss/constants.js';
import { RAD_PER_DEG } from '../../../parsers/gnss/coordinates.js';
import type { WalkerShell } from '../../../parsers/typed/walker.js';
import type { ConstellationOrbit } from './source.js';

/** A circle about a point mass, fixed among the stars. */
class WalkerOrbit implements ConstellationOrbit {
  readonly kind = 'walker';
  readonly isHealthy: boolean = true;
  readonly origin: string = '--walker';
  readonly epochS: number;
  private readonly radiusM: number;
  private readonly rateRadPerS: number;
  private readonly sinInclination: number;
  private readonly cosInclination: number;
  /** At the epoch: the longitude of the ascending node, and the angle from there. */
  private readonly nodeRad: number;
  private readonly alongRad: number;

  constructor({ inclinationDeg, total, planes, phasing, heightKm }: WalkerShell, index: number, epochS: number) {
    const perPlane = total / planes;
    const plane = Math.floor(index / perPlane);
    this.epochS = epochS;
    this.radiusM = EQUATOR_RADIUS_M + 1000 * heightKm;
    this.rateRadPerS = Math.sqrt(EARTH_GM_M3_PER_S2 / this.radiusM ** 3);
    this.sinInclination = Math.sin(inclinationDeg * RAD_PER_DEG);
    this.cosInclination = Math.cos(inclinationDeg * RAD_PER_DEG);
    this.nodeRad = (2 * Math.PI * plane) / planes;
    this.alongRad = 2 * Math.PI * ((index % perPlane) / perPlane + (plane * phasing) / total);
  }

  /** A pattern does not age. */
  ageS(): number {
    return 0;
  }

  isAloftAt(): boolean {
    return true;
  }

  stateAt(gpsSeconds: number, state: Float64Array): void {
    const { radiusM, rateRadPerS, sinInclination, cosInclination } = this;
    const sinceS = gpsSeconds - this.epochS;
    const nodeRad = this.nodeRad - EARTH_ROTATION_RAD_PER_S * sinceS;
    const alongRad = this.alongRad + rateRadPerS * sinceS;
    const sinNode = Math.sin(nodeRad);
    const cosNode = Math.cos(nodeRad);
    const towardsNodeM = radiusM * Math.cos(alongRad);
    const acrossM = radiusM * Math.sin(alongRad);
    for (let at = 0; at < 6; at += 3) {
      const x = at === 0 ? towardsNodeM : -acrossM * rateRadPerS;
      const y = at === 0 ? acrossM : towardsNodeM * rateRadPerS;
      state[at] = x * cosNode - y * cosInclination * sinNode;
      state[at + 1] = x * sinNode + y * cosInclination * cosNode;
      state[at + 2] = y * sinInclination;
    }
  }
}

/** By name: `WALKER#1` and on, plane by plane. At `epochS` each shell's first crosses the equator northwards at 0° E. */
export function walkerOrbits(shells: readonly WalkerShell[], epochS: number): Map<string, ConstellationOrbit[]> {
  const orbits = new Map<string, ConstellationOrbit[]>();
  const counts = new Map<string, number>();
  for (const shell of shells) {
    const before = counts.get(shell.system) ?? 0;
    counts.set(shell.system, before + shell.total);
    for (let index = 0; index < shell.total; index++) {
      orbits.set(`${shell.system}#${before + index + 1}`, [new WalkerOrbit(shell, index, epochS)]);
    }
  }
  return orbits;
}
