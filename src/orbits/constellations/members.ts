// Which satellites some files of elements describe.

import { type ElementSet, type ElementsFile, nameOfSet } from '../../../parsers/orbits/elements.js';
import { groupBy } from '../../base/group-by.js';

/** A set that is left out, because another stands for the same satellite. */
export interface TwinSet {
  readonly name: string;
  /** The name of the one that is kept, which may be the same. */
  readonly keptName: string;
  readonly origin: string;
}

export interface Members {
  /** Each satellite's sets, in the order of their epochs. */
  readonly setsByName: ReadonlyMap<string, readonly ElementSet[]>;
  readonly twins: readonly TwinSet[];
}

/** A TLE rounds its epoch to 0.9 ms, so the same set as OMM differs by less than this. */
const SAME_EPOCH_S = 0.01;

function orbitKey(set: ElementSet): string {
  const { epochUtcS, meanMotionRevPerDay, inclinationDeg, nodeDeg, perigeeDeg, meanAnomalyDeg } = set;
  return [Math.round(epochUtcS), meanMotionRevPerDay, inclinationDeg, nodeDeg, perigeeDeg, meanAnomalyDeg].join();
}

/**
 * A satellite is known by its number, and named by its latest title. Craft that are docked or not yet parted are listed
 * with one orbit under several numbers: the lowest stands for them.
 */
export function membersOf(files: readonly ElementsFile[]): Members {
  const byNumber = groupBy(
    files.flatMap(({ sets }) => sets),
    ({ catalogueNumber }) => [catalogueNumber],
  );
  const setsByName = new Map<string, ElementSet[]>();
  const nameByOrbit = new Map<string, string>();
  const twins: TwinSet[] = [];
  for (const [, sets] of [...byNumber].sort(([a], [b]) => a - b)) {
    sets.sort((a, b) => a.epochUtcS - b.epochUtcS);
    const name = nameOfSet(sets.findLast(({ title }) => title !== '') ?? sets[0]);
    const kept: ElementSet[] = [];
    for (const set of sets) {
      const key = orbitKey(set);
      const isRepeat = kept.length > 0 && set.epochUtcS - kept[kept.length - 1].epochUtcS < SAME_EPOCH_S;
      const keptName = isRepeat ? name : nameByOrbit.get(key);
      if (keptName === undefined) {
        kept.push(set);
        nameByOrbit.set(key, name);
      } else twins.push({ name, keptName, origin: set.origin });
    }
    if (kept.length > 0) setsByName.set(name, kept);
  }
  return { setsByName, twins };
}
