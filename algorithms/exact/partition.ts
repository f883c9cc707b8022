import { MAX_SATELLITES } from '../core/sky.js';

/** Where `narrow` lays out the new node: those fixed in, those still free, and where each cluster starts among these. */
const spareFixed = new Uint16Array(MAX_SATELLITES);
const spare = new Uint16Array(MAX_SATELLITES);
const starts = new Uint16Array(MAX_SATELLITES);

/**
 * A node of the search by clusters. order[0, fixed) are in. Then come the clusters, one after another, each of which
 * gives exactly its quota of satellites. Methods that take gains need the greatest of each cluster first, in descending order: one more than its quota.
 */
export class Partition {
  readonly order: Uint16Array;
  clusterCount = 0;
  /** Cluster c is order[edges[c], edges[c + 1]). */
  readonly edges: Uint16Array;
  readonly quotas: Uint16Array;

  constructor(capacity: number) {
    this.order = new Uint16Array(capacity);
    this.edges = new Uint16Array(capacity + 1);
    this.quotas = new Uint16Array(capacity);
  }

  get fixed(): number {
    return this.edges[0];
  }

  get end(): number {
    return this.edges[this.clusterCount];
  }

  /** Makes one cluster of order[fixed, end). */
  begin(order: Uint16Array, fixed: number, end: number, size: number): void {
    this.order.set(order);
    this.clusterCount = 1;
    this.edges[0] = fixed;
    this.edges[1] = end;
    this.quotas[0] = size - fixed;
  }

  /** Copies a node, but cuts one of its clusters in two at position `cut`, and gives the first part `quota`. */
  divide(parent: Partition, cluster: number, cut: number, quota: number): void {
    const { edges, quotas } = this;
    for (let k = 0, { end } = parent; k < end; k++) this.order[k] = parent.order[k];
    this.clusterCount = parent.clusterCount + 1;
    for (let c = 0; c <= parent.clusterCount; c++) edges[c > cluster ? c + 1 : c] = parent.edges[c];
    for (let c = 0; c < parent.clusterCount; c++) quotas[c > cluster ? c + 1 : c] = parent.quotas[c];
    edges[cluster + 1] = cut;
    quotas[cluster] = quota;
    quotas[cluster + 1] = parent.quotas[cluster] - quota;
  }

  /** The most that the gains of one of the node's subsets can add up to. */
  greatestSum(gain: Float64Array): number {
    const { order, edges, quotas } = this;
    let sum = 0;
    for (let k = 0; k < edges[0]; k++) sum += gain[order[k]];
    for (let c = 0; c < this.clusterCount; c++) {
      for (let k = edges[c]; k < edges[c] + quotas[c]; k++) sum += gain[order[k]];
    }
    return sum;
  }

  /** Whether the greatest sum would not rise if one cluster gave a place to another. Then no further place would help. */
  gainsNothing(gain: Float64Array, giver: number, taker: number): boolean {
    return this.bestOutsider(gain, taker) <= this.weakestInsider(gain, giver);
  }

  /**
   * Fixes in, or out, each satellite whose trade within its cluster would cost more than the slack, and removes the
   * clusters that this leaves with no choice.
   */
  narrow(gain: Float64Array, slack: number): void {
    const { order, edges, quotas } = this;
    let { fixed } = this;
    let free = 0;
    let kept = 0;
    for (let c = 0; c < this.clusterCount; c++) {
      const ceiling = this.bestOutsider(gain, c) + slack;
      const floor = this.weakestInsider(gain, c) - slack;
      const firstOutsider = edges[c] + quotas[c];
      let from = edges[c];
      let to = firstOutsider;
      for (let k = to; k < edges[c + 1]; k++) if (gain[order[k]] >= floor) order[to++] = order[k];
      while (from < firstOutsider && (to === firstOutsider || gain[order[from]] > ceiling)) from++;
      for (let k = edges[c]; k < from; k++) spareFixed[fixed++] = order[k];
      if (from === firstOutsider) continue;
      starts[kept] = free;
      quotas[kept++] = firstOutsider - from;
      for (let k = from; k < to; k++) spare[free++] = order[k];
    }
    for (let k = edges[0]; k < fixed; k++) order[k] = spareFixed[k];
    for (let k = 0; k < free; k++) order[fixed + k] = spare[k];
    for (let c = 0; c < kept; c++) edges[c] = fixed + starts[c];
    edges[kept] = fixed + free;
    this.clusterCount = kept;
  }

  private weakestInsider(gain: Float64Array, cluster: number): number {
    const quota = this.quotas[cluster];
    return quota > 0 ? gain[this.order[this.edges[cluster] + quota - 1]] : Number.POSITIVE_INFINITY;
  }

  private bestOutsider(gain: Float64Array, cluster: number): number {
    const position = this.edges[cluster] + this.quotas[cluster];
    return position < this.edges[cluster + 1] ? gain[this.order[position]] : Number.NEGATIVE_INFINITY;
  }
}
