import type { Budget } from '../exact/budget.js';
import type { FaultModes } from './fault-modes.js';
import type { ModelledSky } from './modelled-sky.js';
import { ShareTable } from './share-table.js';
import { rankings } from './vertical.js';

/** A way to split N among the systems. Whether a subset has a level, and its fault modes, depend on little else. */
export interface Split {
  /** Of the systems that have a share, in the sky's order. */
  readonly systems: readonly number[];
  readonly tables: readonly ShareTable[];
  readonly faults: FaultModes;
}

/** What goes through the splits. It is shown none whose vertical information is sure to be below its `least`. */
export interface SplitVisitor {
  least(): number;
  /** Returns whether to go on. `most` bounds the split's vertical information. */
  visit(split: Split, most: number): boolean;
}

const STEP_WORK = 2;
/** For each pair of a split's systems. It stands for finding the fault modes, whether or not they are known already. */
const PAIR_WORK = 2;

export class Splits {
  /** By system and count. */
  private readonly tables: ShareTable[][] = [];
  /** By system and count: the most that so many satellites of this system and the later ones can give. */
  private mostFrom: number[][] = [];
  private size = 0;
  private readonly systems: number[] = [];
  private readonly kinds: number[] = [];
  private readonly counts: number[] = [];

  constructor(private readonly sky: ModelledSky) {}

  /** Begins an epoch. */
  reset(size: number): void {
    const { sky, tables } = this;
    this.size = size;
    const none = (): number[] => new Array<number>(size + 1).fill(Number.NEGATIVE_INFINITY);
    this.mostFrom = Array.from({ length: sky.systemCount + 1 }, none);
    this.mostFrom[sky.systemCount][0] = 0;
    for (let system = sky.systemCount - 1; system >= 0; system--) {
      const members = sky.members[system];
      const [here, later] = this.mostFrom.slice(system, system + 2);
      tables[system] ??= [];
      for (const [count, ranking] of rankings(sky, members, Math.min(size, members.length)).entries()) {
        tables[system][count] ??= new ShareTable(sky, count);
        const table = tables[system][count];
        table.reset(ranking, members[0]);
        for (let all = count; all <= size; all++) here[all] = Math.max(here[all], table.most + later[all - count]);
      }
    }
  }

  /** Shows the visitor the splits that have fault modes. Returns whether it came to the end. */
  walk(visitor: SplitVisitor, budget: Budget): boolean {
    const { sky, systems, kinds, counts, tables, mostFrom } = this;
    const extend = (system: number, shares: number, left: number, most: number): boolean => {
      if (left === 0) return this.show(shares, most, visitor, budget);
      for (let count = Math.min(left, sky.members[system].length); count >= 0; count--) {
        if (!budget.spend(STEP_WORK)) return false;
        const more = most + tables[system][count].most;
        if (more + mostFrom[system + 1][left - count] < visitor.least()) continue;
        systems[shares] = system;
        kinds[shares] = sky.kindOf[system];
        counts[shares] = count;
        if (!extend(system + 1, shares + Math.sign(count), left - count, more)) return false;
      }
      return true;
    };
    return extend(0, 0, this.size, 0);
  }

  private show(shares: number, most: number, visitor: SplitVisitor, budget: Budget): boolean {
    const faults = this.sky.modes.of(this.kinds, this.counts, shares);
    if (!budget.spend(PAIR_WORK * shares * shares + (faults?.modes.length ?? 0))) return false;
    if (faults === null) return true;
    const systems = this.systems.slice(0, shares);
    const tables = systems.map((system, at) => this.tables[system][this.counts[at]]);
    return visitor.visit({ systems, tables, faults }, most);
  }
}
