import type { Integrity } from '../integrity/levels.js';
import { type ClockModel, Geometry } from './geometry.js';
import type { Objective } from './objective.js';
import { type Weighting, Weights } from './weights.js';

export type { ClockModel };

/** Makes each thing once, for all who ask for it by the same key. */
class Cache {
  private readonly things = new Map<string, unknown>();

  get<Thing>(key: string, make: () => Thing): Thing {
    if (!this.things.has(key)) this.things.set(key, make());
    return this.things.get(key) as Thing;
  }
}

/** The work on a sky that does not depend on N. Problems of several sizes can share one. */
export class SkyWork {
  readonly geometry: Geometry;
  readonly weights: Weights;
  readonly cache: Cache = new Cache();

  constructor(clock: ClockModel) {
    this.geometry = new Geometry(clock);
    this.weights = new Weights(this.geometry);
  }
}

export interface ProblemSettings {
  /** N, the number of satellites to keep. */
  readonly subset: number;
  readonly objective: Objective;
  /** The most nodes that an exact search may visit in one epoch. */
  readonly maxNodes: number;
  /** Whether N is only an upper limit, so that a sky with fewer satellites uses all that it has. */
  readonly isBudget?: boolean;
  /** With it, each subset gets its protection levels, and `best-araim` can run. */
  readonly integrity?: Integrity;
}

/** What the methods of one subset size are asked, epoch after epoch. */
export class Problem {
  readonly geometry: Geometry;
  /** Holds what one method computes and another builds on. */
  readonly cache: Cache = new Cache();

  constructor(
    readonly work: SkyWork,
    readonly settings: ProblemSettings,
  ) {
    this.geometry = work.geometry;
  }

  /** How many satellites to keep at this epoch. */
  get size(): number {
    return Math.min(this.settings.subset, this.geometry.count);
  }

  /** Variance weights are there to predict the position's error, so the clocks do not count. */
  objectiveFor(weighting: Weighting): Objective {
    const { objective } = this.settings;
    return weighting === 'variance' && objective === 'gdop' ? 'pdop' : objective;
  }
}
