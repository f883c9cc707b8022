import type { EcefM } from '../base/geodesy.js';
import type { EpochRanges } from './epoch-ranges.js';
import { Slots } from './ranges.js';

/** The position that a subset gives. It knows no truth. NaN is a missing value, and an instance is reused. */
export class SubsetFix {
  isFixed: boolean = false;
  /** Whether a satellite of the subset had no usable pseudorange. The fix, if there is one, is from the rest. */
  lacksRange: boolean = false;
  latitudeDeg: number = Number.NaN;
  longitudeDeg: number = Number.NaN;
  /** Of the antenna, above the WGS 84 ellipsoid. */
  heightM: number = Number.NaN;
  /** The 3-D RMS error that the noise model predicts. */
  predictedM: number = Number.NaN;

  clear(): void {
    this.isFixed = this.lacksRange = false;
    this.latitudeDeg = this.longitudeDeg = this.heightM = this.predictedM = Number.NaN;
  }
}

/** The first `count` indices pick satellites from a list of ids. */
export interface Picks {
  readonly count: number;
  readonly indices: ArrayLike<number>;
}

const subset: Slots = new Slots();

/** Writes the fix of some of the loaded epoch's satellites, and returns its position if there is one. */
export function fixSubset(
  epoch: EpochRanges,
  ids: ArrayLike<number>,
  { count, indices }: Picks,
  fix: SubsetFix,
): EcefM | undefined {
  const { solver } = epoch;
  fix.clear();
  subset.count = 0;
  for (let k = 0; k < count; k++) if (epoch.has(ids[indices[k]])) subset.add(ids[indices[k]]);
  fix.lacksRange = subset.count < count;
  if (!solver.solve(subset)) return undefined;
  fix.isFixed = true;
  fix.predictedM = solver.predictedM;
  solver.design.point.place(solver.offset, fix);
  return solver.positionM();
}
