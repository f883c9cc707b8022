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
  readonly chooser: ChooserClass;
  readonly weighting: Weighting;
  /** The one subset size that the method is defined for, if it has one. */
  readonly onlySubset?: number;
}

export type ChooserClass = new (workspace: Workspace) => Chooser;

/** What the methods of one run have in common. */
export class Workspace {
  private readonly choosers: { kind: ChooserClass; weighting: Weighting; chooser: Chooser }[] = [];

  constructor(
    readonly problem: Problem,
    readonly maxNodes: number,
  ) {}

  /** The run's one chooser of a kind and weighting, so that a method that builds on another shares its work. */
  chooser(kind: ChooserClass, weighting: Weighting): Chooser {
    const known = this.choosers.find((entry) => entry.kind === kind && entry.weighting === weighting);
    if (known !== undefined) return known.chooser;
    const chooser = new kind(this);
    this.choosers.push({ kind, weighting, chooser });
    return chooser;
  }
}
