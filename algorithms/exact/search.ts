import type { Geometry } from '../core/geometry.js';
import { SINGULAR_TRACE } from '../core/normal-matrix.js';
import { UNIT_WEIGHTS } from '../core/weights.js';
import { BranchAndBound } from './branch-and-bound.js';
import { Budget } from './budget.js';
import { ClusterSearch } from './cluster-search.js';
import { BARRED, type Goal, REQUIRED } from './goal.js';
import type { Incumbent } from './incumbent.js';
import { Relaxation } from './relaxation.js';

/** Clusters are the quicker way on a sky with more satellites than this, both in all and for each clock on average. */
const CROWD = 64;
const CROWD_PER_CLOCK = 28;

/** On any other sky, they take over after this many nodes of branching on single satellites. */
const MOST_SINGLE_NODES = 5000;

function isCrowded({ count, clockCount }: Geometry): boolean {
  return count > CROWD && count > CROWD_PER_CLOCK * clockCount;
}

/** The exact search of one epoch. It takes each set of clocks in turn, and chooses the way to branch. */
export class ExactSearch {
  readonly budget: Budget = new Budget();
  /** The most satellites that its buffers hold. A larger sky needs a new search. */
  readonly capacity: number;
  private readonly order: Uint16Array;
  private readonly relaxation: Relaxation;
  private readonly bySatellites: BranchAndBound;
  private byClusters: ClusterSearch | undefined;

  constructor(
    private readonly goal: Goal,
    private readonly incumbent: Incumbent,
    private readonly maxNodes: number,
  ) {
    this.capacity = goal.geometry.capacity;
    this.order = new Uint16Array(this.capacity);
    this.relaxation = new Relaxation(goal);
    this.bySatellites = new BranchAndBound(goal, incumbent, this.relaxation, this.budget, this.order);
  }

  /**
   * Improves the incumbent until it is the optimum, or the budget runs out. After `singleNodes` nodes, clusters take
   * over from the start of the set of clocks in hand.
   */
  run(singleNodes: number = isCrowded(this.goal.geometry) ? 0 : MOST_SINGLE_NODES): void {
    const { budget, maxNodes } = this;
    const clockSets = 1 << this.goal.geometry.clockCount;
    let clocks = 1;
    budget.nodes = 0;
    budget.allow(Math.min(singleNodes, maxNodes));
    for (; clocks < clockSets; clocks++) {
      this.searchClocks(clocks, this.bySatellites);
      if (budget.exhausted) break;
    }
    if (!budget.exhausted) return;
    budget.allow(maxNodes);
    this.byClusters ??= new ClusterSearch(this.goal, this.incumbent, this.relaxation, budget, this.order);
    for (; clocks < clockSets; clocks++) this.searchClocks(clocks, this.byClusters);
  }

  /** Searches the subsets that use each of a set of clocks and no other. */
  private searchClocks(clocks: number, search: BranchAndBound | ClusterSearch): void {
    const { order, relaxation } = this;
    const { size, standing, geometry } = this.goal;
    const { count, clockOf, clockCount } = geometry;
    let unknowns = 3;
    for (let clock = 0; clock < clockCount; clock++) unknowns += (clocks >> clock) & 1;
    if (unknowns > size) return;
    let fixed = 0;
    let end = 0;
    let present = 0;
    for (let i = 0; i < count; i++) {
      relaxation.share[i] = 0;
      if (standing[i] === BARRED || ((clocks >> clockOf[i]) & 1) === 0) continue;
      present |= 1 << clockOf[i];
      const place = standing[i] === REQUIRED ? fixed++ : end;
      order[end++] = order[place];
      order[place] = i;
    }
    if (end < size || present !== clocks || fixed < this.goal.requiredCount) return;
    const best = this.incumbent.subset;
    if (best.count === 0 && this.isSingular(end)) return;
    for (let k = 0; k < best.count; k++) relaxation.share[best.indices[k]] = 1;
    relaxation.clocks = clocks;
    search.run(fixed, end);
  }

  /** If all the candidates together are singular, so is each subset. The bound shows that only for GDOP. */
  private isSingular(end: number): boolean {
    const { matrix } = this.relaxation;
    matrix.build(this.order, end, UNIT_WEIGHTS);
    matrix.invert();
    return matrix.trace > SINGULAR_TRACE;
  }
}
