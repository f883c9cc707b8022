import { LIGHT_SPEED_M_PER_S } from '../../../parsers/gnss/constants.js';
import { systemIndexOf } from '../../../parsers/gnss/satellites.js';
import { median } from '../../base/statistics.js';
import type { RangeOrbit } from '../orbit.js';
import type { OrbitSource } from '../source.js';
import type { PrecisePath } from './path.js';

interface Donor {
  readonly orbit: RangeOrbit;
  /** How much longer a range comes out when corrected by this record than by SP3, group delays apart. */
  readonly leadS: number;
}

const MOST_DONORS = 12;
/** Beyond this, one of the two is wrong. */
const LONGEST_LEAD_S = 1e-6;

const state: Float64Array = new Float64Array(6);

/** A satellite that is farther out looks like one whose clock is behind. */
function apparentClockS(orbit: Pick<RangeOrbit, 'rangeStateAt'>, gpsSeconds: number): number {
  return orbit.rangeStateAt(gpsSeconds, state) - Math.hypot(state[0], state[1], state[2]) / LIGHT_SPEED_M_PER_S;
}

/**
 * SP3 has no group delays, gives the centre of mass and not the antenna, and keeps a time of its own. Where broadcast
 * records overlap it, they give the sum of the three, so that ranges from the two kinds can share a fix.
 */
export class BorrowedDelays {
  private readonly paths: ReadonlyMap<number, readonly PrecisePath[]>;
  private readonly broadcast: OrbitSource | undefined;
  private readonly donors: Map<number, Donor[]> = new Map();
  private readonly delaysS: Map<number, number> = new Map();

  constructor(paths: ReadonlyMap<number, readonly PrecisePath[]>, broadcast: OrbitSource | undefined) {
    this.paths = paths;
    this.broadcast = broadcast;
  }

  donorOf(satellite: number): RangeOrbit | undefined {
    return this.donorsOf(satellite)[0]?.orbit;
  }

  /** A satellite with no broadcast record gets its system's median, and a system with none gets 0. */
  delayS(satellite: number, signal: number): number {
    const key = 256 * satellite + signal;
    let delayS = this.delaysS.get(key);
    if (delayS === undefined) {
      const own = this.donorsOf(satellite);
      const kin = [...this.paths.keys()].filter((other) => systemIndexOf(other) === systemIndexOf(satellite));
      const donors = own.length > 0 ? own : kin.flatMap((other) => this.donorsOf(other));
      delayS = donors.length > 0 ? median(donors.map(({ orbit, leadS }) => orbit.groupDelayS(signal) - leadS)) : 0;
      this.delaysS.set(key, delayS);
    }
    return delayS;
  }

  private donorsOf(satellite: number): Donor[] {
    let donors = this.donors.get(satellite);
    if (!donors) {
      donors = (this.paths.get(satellite) ?? []).flatMap((path) => this.donorsAlong(path, satellite));
      this.donors.set(satellite, donors);
    }
    return donors;
  }

  private donorsAlong(path: PrecisePath, satellite: number): Donor[] {
    const timesS = this.broadcast?.timesOf(satellite).filter((timeS) => path.ageS(timeS) === 0) ?? [];
    const stride = Math.ceil(timesS.length / MOST_DONORS);
    return timesS.flatMap((timeS, i) => {
      const orbit = i % stride === 0 ? this.broadcast?.forRange(satellite, timeS) : undefined;
      if (!orbit?.isHealthy) return [];
      const leadS = apparentClockS(orbit, timeS) - apparentClockS(path, timeS);
      return Math.abs(leadS) < LONGEST_LEAD_S ? [{ orbit, leadS }] : [];
    });
  }
}
