import { type LevelsDraft, noLevels, type ProtectionLevels } from '../integrity/levels.js';
import type { Dops } from './dops.js';
import { Subset } from './subset.js';

/**
 * 'singular': the method found no subset with a finite GDOP. 'out-of-nodes': the search was cut short before it met
 * one, so one may yet exist. 'absent': a table of selections has nothing for the epoch.
 */
export const OUTCOMES = ['selected', 'too-few', 'singular', 'no-cn0', 'out-of-nodes', 'absent'] as const;

export type Outcome = (typeof OUTCOMES)[number];

/** A method's result at the latest epoch. Unless it is 'selected', `count` is 0 and the DOPs are NaN. */
export interface Selection extends Dops {
  /** The method's id. */
  readonly method: string;
  readonly outcome: Outcome;
  readonly count: number;
  /** The first `count` are indices into the sky, ascending. Read it anew at each epoch, as it is replaced when it grows. */
  readonly indices: Uint16Array;
  /** The DOP that the objective names. Like the others, it is unweighted. */
  readonly dop: number;
  /** What its excess is measured against: `best-n`'s `dop`, or the least of as many for a method with its own size. Or NaN. */
  readonly optimumDop: number;
  /** All NaN without integrity, and where the subset has none. */
  readonly levels: ProtectionLevels;
  /** NaN for an unweighted method, and where the weights make the geometry singular. */
  readonly weightedGdop: number;
  /** False only when an exact search that the method rests on ran out of nodes. */
  readonly proven: boolean;
  /** Search nodes at this epoch. */
  readonly nodes: number;
  /** Summed over all epochs so far; 0 unless timed. NaN if all that was measured is a program's start. */
  readonly elapsedMs: number;
}

/** A selection as the method and then the selector write it. */
export class SelectionDraft extends Subset implements Selection {
  outcome: Outcome = 'too-few';
  gdop: number = Number.NaN;
  pdop: number = Number.NaN;
  hdop: number = Number.NaN;
  vdop: number = Number.NaN;
  tdop: number = Number.NaN;
  dop: number = Number.NaN;
  optimumDop: number = Number.NaN;
  readonly levels: LevelsDraft = noLevels();
  weightedGdop: number = Number.NaN;
  proven: boolean = true;
  nodes: number = 0;
  elapsedMs: number = 0;
  /** What the method adds to the sum of its measured times, as to leave out a program's start. It is not cleared. */
  correctionMs: number = 0;

  constructor(readonly method: string) {
    super();
  }

  clear(): void {
    this.outcome = 'selected';
    this.count = this.nodes = 0;
    this.proven = true;
    this.gdop = this.pdop = this.hdop = this.vdop = this.tdop = this.dop = this.weightedGdop = Number.NaN;
    const { levels } = this;
    this.optimumDop = levels.vplM = levels.hplM = levels.emtM = levels.accuracyM = Number.NaN;
  }
}
