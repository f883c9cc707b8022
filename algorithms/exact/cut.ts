import type { Goal } from './goal.js';
import type { Partition } from './partition.js';

/** Squared distances. Clusters are parted by clock first, then by height, and last by azimuth. */
const OTHER_CLOCK = 100;
const HEIGHT_STRETCH = 32;

/** Lets a satellite whose share is 0 or 1 count for a little, so that a cluster of those can be cut too. */
const LEAST_PLAY = 1e-3;

/**
 * Where to cut a node: through the cluster in which the relaxation spreads its fractions over the most unlike
 * satellites. The choice affects only the speed, and its constants come from trials on simulated dense skies.
 */
export class Cut {
  cluster = 0;
  /** Where the second part starts in the node's order. Neither part is empty. */
  position = 0;
  /** The sum of the first part's shares. */
  firstShare = 0;
  /** The two satellites about which the parts gather. */
  private firstPole = 0;
  private secondPole = 0;

  constructor(
    private readonly goal: Goal,
    private readonly share: Float64Array,
  ) {}

  /** Chooses a cluster, and rearranges it into its two parts. */
  make(node: Partition): void {
    this.chooseCluster(node);
    const { order, edges } = node;
    const from = edges[this.cluster];
    const to = edges[this.cluster + 1];
    let position = from;
    for (let k = from; k < to; k++) {
      const i = order[k];
      if (this.distance(i, this.firstPole) >= this.distance(i, this.secondPole)) continue;
      order[k] = order[position];
      order[position++] = i;
    }
    // Satellites that all lie in one direction have no poles to tell them apart.
    this.position = position > from && position < to ? position : (from + to) >> 1;
    this.firstShare = 0;
    for (let k = from; k < this.position; k++) this.firstShare += this.share[order[k]];
  }

  private chooseCluster({ order, edges, clusterCount }: Partition): void {
    const { weights } = this.goal;
    let greatest = -1;
    this.cluster = 0;
    for (let c = 0; c < clusterCount; c++) {
      const from = edges[c];
      const to = edges[c + 1];
      let loosest = order[from];
      let weightedPlay = 0;
      for (let k = from; k < to; k++) {
        const i = order[k];
        weightedPlay += this.play(i) * weights[i] * weights[i];
        if (this.play(i) > this.play(loosest)) loosest = i;
      }
      const second = this.farthest(order, from, to, loosest);
      const first = this.farthest(order, from, to, second);
      const harm = (this.distance(first, second) * weightedPlay) / (to - from);
      if (harm > greatest) {
        greatest = harm;
        this.cluster = c;
        this.firstPole = first;
        this.secondPole = second;
      }
    }
  }

  /** The satellite of order[from, to) that is farthest from `origin`, favouring those whose shares are fractions. */
  private farthest(order: Uint16Array, from: number, to: number, origin: number): number {
    let found = origin;
    let greatest = 0;
    for (let k = from; k < to; k++) {
      const reach = this.distance(order[k], origin) * this.play(order[k]);
      if (reach > greatest) {
        greatest = reach;
        found = order[k];
      }
    }
    return found;
  }

  private play(satellite: number): number {
    const x = this.share[satellite];
    return x * (1 - x) + LEAST_PLAY;
  }

  private distance(i: number, j: number): number {
    const { east, north, up, clockOf } = this.goal.geometry;
    const e = east[i] - east[j];
    const n = north[i] - north[j];
    const u = up[i] - up[j];
    return e * e + n * n + HEIGHT_STRETCH * u * u + (clockOf[i] === clockOf[j] ? 0 : OTHER_CLOCK);
  }
}
