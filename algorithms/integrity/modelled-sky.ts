import type { Geometry } from '../core/geometry.js';
import { MAX_SATELLITES } from '../core/sky.js';
import type { SystemSupport } from './levels.js';
import type { ModeCache } from './mode-cache.js';
import { localVarianceM2, supportOf } from './support.js';

/** One epoch's sky as ARAIM models it. */
export class ModelledSky {
  count: number = 0;
  east: Float64Array;
  north: Float64Array;
  up: Float64Array;
  /** The inverse of the variance that bounds a range's error. */
  readonly weight: Float64Array = new Float64Array(MAX_SATELLITES);
  /** The variance of its typical error. */
  readonly accuracyM2: Float64Array = new Float64Array(MAX_SATELLITES);
  readonly biasM: Float64Array = new Float64Array(MAX_SATELLITES);
  /** The systems in view are numbered from 0 without gaps. */
  systemCount: number = 0;
  readonly systemOf: Int32Array = new Int32Array(MAX_SATELLITES);
  /** By system: its kind in the cache of fault modes. */
  readonly kindOf: Int32Array = new Int32Array(MAX_SATELLITES);
  private readonly known = new Map<string, { support: SystemSupport; kind: number; revision: number; at: number }>();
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
    const { sky, revision } = this.geometry;
    if (this.revision === revision) return;
    this.revision = revision;
    this.count = sky.count;
    this.east = sky.east;
    this.north = sky.north;
    this.up = sky.up;
    this.systemCount = 0;
    for (let i = 0; i < sky.count; i++) {
      const name = sky.systemNames[sky.system[i]];
      let system = this.known.get(name);
      if (system === undefined) {
        const support = supportOf(this.support, name);
        system = { support, kind: this.modes.kindOf(support), revision: -1, at: 0 };
        this.known.set(name, system);
      }
      if (system.revision !== revision) {
        system.revision = revision;
        system.at = this.systemCount++;
        this.kindOf[system.at] = system.kind;
      }
      const { sigmaUraM, sigmaUreM, biasM } = system.support;
      const localM2 = localVarianceM2(sky.elevationDeg[i]);
      this.systemOf[i] = system.at;
      this.weight[i] = 1 / (sigmaUraM ** 2 + localM2);
      this.accuracyM2[i] = sigmaUreM ** 2 + localM2;
      this.biasM[i] = biasM;
    }
  }
}
