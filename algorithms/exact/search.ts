import type { Geometry } from '../core/geometry.js';
import { SINGULAR_TRACE } from '../core/normal-matrix.js';
import { UNIT_WEIGHTS } from '../core/weights.js';
import { BranchAndBound } from './branch-and-bound.js';
import { Budget } from './budget.js';
import { ClockCountBound } from './clock-count-bound.js';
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

/** The next greater number with as many bits set. */
function nextSet(bits: number): number {
  const lowest = bits & -bits;
  const carried = bits + lowest;
  return carried | (((bits ^ carried) >> 2) / lowest);
}

/** The exact search of one epoch. It takes each set of clocks in turn, and chooses the way to branch. */
export class ExactSearch {
  readonly budget: Budget = new Budget();
  /** The most satellites that its buffers hold. A larger sky needs a new search. */
  readonly capacity: number;
  private readonly order: Uint16Array;
  private readonly relaxation: Relaxation;
  private readonly bySatellites: BranchAndBound;
  private clockCountBound: ClockCountBound | undefined;
  private byClusters: ClusterSearch | undefined;

  constructor(
    private readonly goal: Goal,
    private readonly incumbent: Incumbent,
  ) {
    this.capacity = goal.geometry.capacity;
    this.order = new Uint16Array(this.capacity);
    this.relaxation = new Relaxation(goal);
    this.bySatellites = new BranchAndBound(goal, incumbent, this.relaxation, this.budget, this.order);
  }

  /**
   * Improves the incumbent until it is the optimum, or `maxNodes` are spent. After `singleNodes` nodes, clusters take
   * over from the start of the sets of clocks in hand.
   */
  run(maxNodes: number, singleNodes: number = isCrowded(this.goal.geometry) ? 0 : MOST_SINGLE_NODES): void {
    const { budget, bySatellites } = this;
    const { objective, size, geometry } = this.goal;
    const allClocks = (1 << geometry.clockCount) - 1;
    // Each clock uses up a satellite, and the position needs three.
    const most = Math.min(geometry.clockCount, size - 3);
    // Where the clocks do not count, one that a subset leaves unused costs it nothing, so one search covers all sets.
    const isOneSearch = objective !== 'gdop' && most > 1;
    budget.nodes = 0;
    budget.allow(Math.min(singleNodes, maxNodes));
    let fewest = 1;
    if (isOneSearch) this.searchClocks(allClocks, bySatellites, false);
    else fewest = this.searchClockSets(1, most, bySatellites);
    if (!budget.exhausted) return;
    budget.allow(maxNodes);
    this.byClusters ??= new ClusterSearch(this.goal, this.incumbent, this.relaxation, budget, this.order);
    // Clusters need a good incumbent for that one search, and the clocks one by one give it.
    this.searchClockSets(fewest, isOneSearch ? 1 : most, this.byClusters);
    if (isOneSearch) this.searchClocks(allClocks, this.byClusters, false);
  }

  /** Takes the sets of `fewest` to `most` clocks, by size. Returns the size at which the budget ran out. */
  private searchClockSets(fewest: number, most: number, search: BranchAndBound | ClusterSearch): number {
    const { geometry } = this.goal;
    for (let clockCount = fewest; clockCount <= most; clockCount++) {
      const bound = clockCount > 1 ? this.boundFor(clockCount) : undefined;
      for (let clocks = (1 << clockCount) - 1; clocks < 1 << geometry.clockCount; clocks = nextSet(clocks)) {
        if (!bound?.rulesOut(clocks)) this.searchClocks(clocks, search, true);
        if (this.budget.exhausted) return clockCount;
      }
    }
    return most;
  }

  private boundFor(clockCount: number): ClockCountBound {
    this.clockCountBound ??= new ClockCountBound(this.goal, this.incumbent);
    this.clockCountBound.prepare(clockCount);
    return this.clockCountBound;
  }

  /** Searches the subsets that use no clock outside a set. With `needsEach`, it may pass over those that lack one. */
  private searchClocks(clocks: number, search: BranchAndBound | ClusterSearch, needsEach: boolean): void {
    const { order, relaxation } = this;
    const { size, standing, geometry } = this.goal;
    const { count, clockOf } = geometry;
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
    if (end < size || (needsEach && present !== clocks) || fixed < this.goal.requiredCount) return;
    const best = this.incumbent.subset;
    if (best.count === 0 && this.isSingular(end)) return;
    for (let k = 0; k < best.count; k++) relaxation.share[best.indices[k]] = 1;
    relaxation.clocks = present;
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
