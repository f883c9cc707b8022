import type { Budget } from './budget.js';
import { Cut } from './cut.js';
import type { Goal } from './goal.js';
import type { Incumbent } from './incumbent.js';
import { Partition } from './partition.js';
import type { Relaxation } from './relaxation.js';

/** A node's relaxation gets up to this many rounds, each of some sweeps over its clusters and then the bound. */
const MOST_ROUNDS = 6;
const SWEEPS_PER_ROUND = 2;
const SATELLITES_PER_STEP = 8;

/** A sweep moves shares only among those that have one, and the greatest gains: a cluster's quota and this many more. */
const SHORTLIST_SPARE = 6;

/**
 * The exact search for crowded skies. There, ruling one satellite out hardly moves the bound, as a neighbour takes its
 * share. So this search cuts the sky into ever smaller clusters, and branches on how many satellites each one gives.
 * The bound is that of `BranchAndBound`, with the greatest gains taken cluster by cluster.
 */
export class ClusterSearch {
  /** By depth, the node in hand and the shares that its children start from. */
  private readonly path: Partition[];
  private readonly savedShares: Float64Array[] = [];
  private readonly shortlistEnds: Uint16Array;
  private readonly cut: Cut;

  constructor(
    private readonly goal: Goal,
    private readonly incumbent: Incumbent,
    private readonly relaxation: Relaxation,
    private readonly budget: Budget,
    private readonly order: Uint16Array,
  ) {
    this.path = [new Partition(order.length)];
    this.shortlistEnds = new Uint16Array(order.length);
    this.cut = new Cut(goal, relaxation.share);
  }

  /** Searches the subsets that have all of order[0, fixed), and the rest from order[fixed, end). */
  run(fixed: number, end: number): void {
    this.path[0].begin(this.order, fixed, end, this.goal.size);
    this.visit(0);
  }

  /** True if the bound ruled the node out at once. Its clusters are then still whole, with their greatest gains first. */
  private visit(depth: number): boolean {
    const node = this.path[depth];
    if (!this.budget.spend(1)) return false;
    const slack = this.bound(node);
    if (slack < 0) return true;
    node.narrow(this.relaxation.gain, slack);
    if (node.clusterCount === 0) this.incumbent.offer(node.order);
    else if (this.hasClocksToSearch(node)) this.branch(depth);
    return false;
  }

  /** Other searches cover the subsets that lack one of the clocks; or, if clocks do not count, those with one alone. */
  private hasClocksToSearch({ order, end }: Partition): boolean {
    const { clockOf } = this.goal.geometry;
    let present = 0;
    for (let k = 0; k < end; k++) present |= 1 << clockOf[order[k]];
    const hasSeveral = (present & (present - 1)) !== 0;
    return present === this.relaxation.clocks || (hasSeveral && this.goal.objective !== 'gdop');
  }

  /** Cuts a cluster in two and tries each way to share out its quota, from the relaxation's own way outwards. */
  private branch(depth: number): void {
    const { path, savedShares } = this;
    const { share, gain } = this.relaxation;
    if (depth + 1 === path.length) {
      path.push(new Partition(share.length));
      savedShares.push(new Float64Array(share.length));
    }
    const node = path[depth];
    const child = path[depth + 1];
    this.cut.make(node);
    const { cluster, position, firstShare } = this.cut;
    const least = Math.max(0, node.quotas[cluster] - (node.edges[cluster + 1] - position));
    const most = Math.min(node.quotas[cluster], position - node.edges[cluster]);
    const { order, fixed, end } = node;
    const saved = savedShares[depth];
    for (let k = fixed; k < end; k++) saved[k] = share[order[k]];
    let below = firstShare > least ? Math.min(Math.floor(firstShare), most) : least;
    let above = below + 1;
    while ((below >= least || above <= most) && !this.budget.exhausted) {
      const isUpward = below < least || (above <= most && above - firstShare < firstShare - below);
      child.divide(node, cluster, position, isUpward ? above++ : below--);
      for (let k = fixed; k < end; k++) share[order[k]] = saved[k];
      if (!this.visit(depth + 1)) continue;
      // The gains that ruled this child out also rule out all beyond it, if their sum only falls that way.
      if (isUpward && child.gainsNothing(gain, cluster + 1, cluster)) above = most + 1;
      if (!isUpward && child.gainsNothing(gain, cluster, cluster + 1)) below = least - 1;
    }
  }

  /** Returns the node's slack, and leaves each cluster with its greatest gains first. */
  private bound(node: Partition): number {
    const { relaxation, shortlistEnds } = this;
    const { order, edges, quotas, clusterCount, fixed, end } = node;
    const ceiling = this.incumbent.cost * (1 + this.budget.tolerance);
    for (let k = 0; k < fixed; k++) relaxation.share[order[k]] = 1;
    for (let c = 0; c < clusterCount; c++) relaxation.fill(order, edges[c], edges[c + 1], quotas[c]);
    relaxation.build(order, fixed, end, 1 / (end - fixed + 1));
    for (let round = 0; ; round++) {
      relaxation.score(order, 0, end);
      for (let c = 0; c < clusterCount; c++) {
        shortlistEnds[c] = relaxation.shortlist(order, edges[c], edges[c + 1], quotas[c] + SHORTLIST_SPARE);
      }
      const slack = relaxation.slack(node.greatestSum(relaxation.gain), ceiling);
      if (slack < 0 || (round > 0 && relaxation.isTight(slack, ceiling)) || round === MOST_ROUNDS) return slack;
      for (let sweep = 0; sweep < SWEEPS_PER_ROUND; sweep++) this.sweep(node);
    }
  }

  /** Moves shares within each cluster's shortlist. */
  private sweep({ order, edges, clusterCount }: Partition): void {
    const { relaxation, shortlistEnds } = this;
    for (let c = 0; c < clusterCount; c++) {
      for (let left = shortlistEnds[c] - edges[c]; left > 0; left -= SATELLITES_PER_STEP) {
        relaxation.score(order, edges[c], shortlistEnds[c]);
        if (!relaxation.step()) break;
      }
    }
  }
}
