import type { Problem } from './problem.js';
import { Subset } from './subset.js';
import type { Weighting } from './weights.js';

/** A method's answer for one epoch. A `count` of 0 means that it found no subset. */
export class Choice extends Subset {
  proven = true;
  nodes = 0;
}

export interface Chooser {
  /** Called once an epoch, in time order, and only when the sky has enough satellites. */
  choose(choice: Choice, weights: Float64Array): void;
}

export interface Method {
  /** Methods with the same class share one instance, and so may share work. */
  readonly chooser: ChooserClass;
  readonly weighting: Weighting;
  /** The one subset size that the method is defined for, if it has one. */
  readonly onlySubset?: number;
}

export type ChooserClass = new (workspace: Workspace) => Chooser;

/** What the methods of one run have in common. */
export class Workspace {
  private readonly choosers = new Map<ChooserClass, Chooser>();

  constructor(
    readonly problem: Problem,
    readonly maxNodes: number,
  ) {}

  /** The run's one instance of a chooser. */
  chooser(kind: ChooserClass): Chooser {
    const chooser = this.choosers.get(kind) ?? new kind(this);
    this.choosers.set(kind, chooser);
    return chooser;
  }
}
