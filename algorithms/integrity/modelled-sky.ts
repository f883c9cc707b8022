import type { Geometry } from '../core/geometry.js';
import type { SystemSupport } from './levels.js';
import type { ModeCache } from './mode-cache.js';
import { localVarianceM2, supportOf } from './support.js';

/** One epoch's sky as ARAIM models it. */
export class ModelledSky {
  count: number = 0;
  east: Float64Array;
  north: Float64Array;
  up: Float64Array;
  /** The inverse of the variance that bounds a range's error, for integrity. */
  weight: Float64Array = new Float64Array(0);
  /** The variance of its typical error, for accuracy, and the inverse of that. */
  accuracyM2: Float64Array = new Float64Array(0);
  typicalWeight: Float64Array = new Float64Array(0);
  biasM: Float64Array = new Float64Array(0);
  /** The systems in view are numbered from 0, in the order of their first satellites. */
  systemCount: number = 0;
  readonly systemOf: number[] = [];
  /** By system: its satellites, ascending, and its kind in the cache of fault modes. */
  members: number[][] = [];
  readonly kindOf: number[] = [];
  /** The extremes of a range's typical variance as a share of its bounding one. */
  leastTypicalShare: number = 0;
  mostTypicalShare: number = 0;
  /** No solution's bias along a horizontal axis, or upward, is less. */
  leastBiasM: number = 0;
  leastVerticalBiasM: number = 0;
  private readonly supportByName = new Map<string, SystemSupport>();
  private revision = -1;

  constructor(
    private readonly geometry: Geometry,
    private readonly support: readonly SystemSupport[],
    readonly modes: ModeCache,
  ) {
    this.east = geometry.east;
    this.north = geometry.north;
    this.up = geometry.up;
  }

  /** Follows the geometry to its present sky. */
  update(): void {
    const { geometry } = this;
    const { sky, revision, count } = geometry;
    if (this.revision === revision) return;
    this.revision = revision;
    this.count = count;
    this.east = sky.east;
    this.north = sky.north;
    this.up = sky.up;
    this.weight = geometry.fit(this.weight);
    this.accuracyM2 = geometry.fit(this.accuracyM2);
    this.typicalWeight = geometry.fit(this.typicalWeight);
    this.biasM = geometry.fit(this.biasM);
    this.members = [];
    const systems: number[] = [];
    const supports: SystemSupport[] = [];
    for (let i = 0; i < count; i++) {
      let system = systems.indexOf(sky.system[i]);
      if (system < 0) {
        system = systems.push(sky.system[i]) - 1;
        supports.push(this.supportNamed(sky.systemNames[sky.system[i]]));
        this.kindOf[system] = this.modes.kindOf(supports[system]);
        this.members.push([]);
      }
      const { sigmaUraM, sigmaUreM, biasM } = supports[system];
      const localM2 = localVarianceM2(sky.elevationDeg[i]);
      this.systemOf[i] = system;
      this.members[system].push(i);
      this.weight[i] = 1 / (sigmaUraM ** 2 + localM2);
      this.accuracyM2[i] = sigmaUreM ** 2 + localM2;
      this.typicalWeight[i] = 1 / this.accuracyM2[i];
      this.biasM[i] = biasM;
    }
    this.systemCount = systems.length;
    this.findExtremes();
  }

  private supportNamed(system: string): SystemSupport {
    const support = this.supportByName.get(system) ?? supportOf(this.support, system);
    this.supportByName.set(system, support);
    return support;
  }

  private findExtremes(): void {
    let [lowest, highest] = [1, -1];
    this.leastTypicalShare = this.leastBiasM = Number.POSITIVE_INFINITY;
    this.mostTypicalShare = 0;
    for (let i = 0; i < this.count; i++) {
      const share = this.accuracyM2[i] * this.weight[i];
      this.leastTypicalShare = Math.min(this.leastTypicalShare, share);
      this.mostTypicalShare = Math.max(this.mostTypicalShare, share);
      this.leastBiasM = Math.min(this.leastBiasM, this.biasM[i]);
      lowest = Math.min(lowest, this.up[i]);
      highest = Math.max(highest, this.up[i]);
    }
    // An axis's gains add up to 0, and to 1 against the directions. So their sizes add up to at least 2 over the spread.
    this.leastVerticalBiasM = highest > lowest ? (2 * this.leastBiasM) / (highest - lowest) : 0;
  }
}
