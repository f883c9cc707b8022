import { Subset } from '../core/subset.js';
import { type LeastRatio, RATIO_TIE } from './least-ratio.js';
import type { Split } from './splits.js';
import { VerticalSums } from './vertical.js';

/** How many satellites a kick replaces, in turn. One alone would only be swapped back. */
const KICK_SIZES: readonly number[] = [2, 3, 4];
/** The search ends after this many kicks in a row that lead to nothing better. */
const PATIENCE = 24;

/** Local search: improves a subset by one satellite at a time. */
export class SwapSearch {
  private readonly present = new Subset();
  private readonly rest = new Subset();
  private readonly trial = new Subset();
  private readonly sums: VerticalSums;

  constructor(private readonly search: LeastRatio) {
    this.sums = new VerticalSums(search.sky);
  }

  fromSplit({ systems, tables }: Split): void {
    this.fromCounts(
      systems,
      tables.map(({ size }) => size),
    );
  }

  /** Shares N as evenly as can be among the best subset's systems, which suits their fault modes most. */
  fromEvenSplit(): void {
    const { best, sky } = this.search;
    const systems = [...new Set(Array.from(best.indices.subarray(0, best.count), (i) => sky.systemOf[i]))];
    const counts = systems.map(() => 0);
    for (let at = 0, left = best.count; left > 0; at = (at + 1) % systems.length) {
      if (counts[at] === sky.members[systems[at]].length) continue;
      counts[at]++;
      left--;
    }
    this.fromCounts(systems, counts);
  }

  fromBest(): void {
    this.present.copy(this.search.best);
    this.descend();
  }

  /** Kicks the best subset out of its hollow, again and again. The kicks are the same at every epoch. */
  explore(): void {
    const { search, present } = this;
    const { best, sky, budget } = search;
    let state = 1;
    const below = (end: number): number => {
      state = (state * 48_271) % 2_147_483_647;
      return state % end;
    };
    for (let kick = 0, idle = 0; idle < PATIENCE && !budget.exhausted; kick++) {
      const { ratio } = search;
      present.copy(best);
      for (let k = 0; k < KICK_SIZES[kick % KICK_SIZES.length]; k++) present.removeAt(below(present.count));
      while (present.count < best.count) {
        const i = below(sky.count);
        if (!present.has(i)) present.insert(i);
      }
      this.descend();
      idle = search.ratio < ratio * (1 - RATIO_TIE) ? 0 : idle + 1;
    }
  }

  /** Starts each system from its highest satellite, and adds those that tell most of the height. */
  private fromCounts(systems: readonly number[], counts: readonly number[]): void {
    const { present, sums } = this;
    const { sky } = this.search;
    present.count = 0;
    sums.clear();
    for (const [at, system] of systems.entries()) {
      const left = [...sky.members[system]];
      for (let taken = 0; taken < counts[at]; taken++) {
        const merits = left.map((i) => (taken === 0 ? sky.up[i] : sums.gainOf(i)));
        const [next] = left.splice(merits.indexOf(Math.max(...merits)), 1);
        present.insert(next);
        sums.add(next);
      }
    }
    this.descend();
  }

  /** Gives each place in turn the satellite that suits it best, until none changes. */
  private descend(): void {
    const { search, present, rest, trial, sums } = this;
    const { sky, budget } = search;
    const size = present.count;
    let ratio = search.offer(present, Number.POSITIVE_INFINITY);
    let least = search.informationFor(ratio);
    for (let place = 0, settled = 0; settled < size && budget.spend(sky.count + size); place = (place + 1) % size) {
      rest.copy(present);
      rest.removeAt(place);
      sums.clear();
      for (let k = 0; k < rest.count; k++) sums.add(rest.indices[k]);
      const held = present.indices[place];
      settled++;
      for (let i = 0; i < sky.count && !budget.exhausted; i++) {
        if (sums.information + sums.gainOf(i) < least || i === held || rest.has(i)) continue;
        trial.copy(rest);
        trial.insert(i);
        const found = search.offer(trial, ratio);
        if (!(found < ratio * (1 - RATIO_TIE))) continue;
        present.copy(trial);
        [ratio, least, settled] = [found, search.informationFor(found), 0];
      }
    }
  }
}
