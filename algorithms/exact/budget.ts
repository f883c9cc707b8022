import { TIE_TOLERANCE } from '../core/subset.js';

/** Past this many nodes in an epoch, the search stops looking for subsets that merely equal the incumbent. */
export const TIE_SEARCH_NODES = 20_000;

/** Counts the nodes of one epoch's search. */
export class Budget {
  nodes = 0;
  /** Whether the limit was reached with work left. */
  exhausted = false;
  private limit = 0;

  /** The share by which a subset may cost more than the incumbent and still be sought. */
  get tolerance(): number {
    return this.nodes > TIE_SEARCH_NODES ? -TIE_TOLERANCE : TIE_TOLERANCE;
  }

  /** Lets the count run on to `limit`. */
  allow(limit: number): void {
    this.limit = limit;
    this.exhausted = false;
  }

  spend(nodes: number): boolean {
    if (this.nodes + nodes > this.limit) this.exhausted = true;
    this.nodes = this.exhausted ? this.limit : this.nodes + nodes;
    return !this.exhausted;
  }
}
