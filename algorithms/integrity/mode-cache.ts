import { type FaultModes, faultModes, type Refusal } from './fault-modes.js';
import type { SystemSupport } from './levels.js';

/** Past this many modes in all, the cache starts afresh: a large sky's counts change at nearly every epoch. */
const MOST_KEPT = 400_000;

interface Branch {
  /** By a system's kind, and then by its count. */
  readonly next: Branch[][];
  modes: FaultModes | null | undefined;
}

const newBranch = (): Branch => ({ next: [], modes: undefined });

/** Keeps the fault modes of each list of counts that has been met. Systems with the same chances are of one kind. */
export class ModeCache {
  private readonly kinds: SystemSupport[] = [];
  private root = newBranch();
  private kept = 0;

  constructor(private readonly refusal: Refusal) {}

  kindOf(support: SystemSupport): number {
    const { pSatellite, pSystem } = support;
    const known = this.kinds.findIndex((kind) => kind.pSatellite === pSatellite && kind.pSystem === pSystem);
    return known < 0 ? this.kinds.push(support) - 1 : known;
  }

  /** For the first `length` of `kinds` and `counts`. No count is 0. */
  of(kinds: readonly number[], counts: readonly number[], length: number): FaultModes | null {
    if (this.kept > MOST_KEPT) [this.root, this.kept] = [newBranch(), 0];
    let branch = this.root;
    for (let at = 0; at < length; at++) {
      branch.next[kinds[at]] ??= [];
      const byCount = branch.next[kinds[at]];
      byCount[counts[at]] ??= newBranch();
      branch = byCount[counts[at]];
    }
    if (branch.modes !== undefined) return branch.modes;
    const shares = Array.from({ length }, (_, at) => ({ ...this.kinds[kinds[at]], count: counts[at] }));
    branch.modes = faultModes(shares, this.refusal);
    this.kept += length + (branch.modes?.modes.length ?? 0);
    return branch.modes;
  }
}
