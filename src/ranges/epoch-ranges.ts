import type { ClockModel } from '../../algorithms/core/geometry.js';
import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { EcefM } from '../base/geodesy.js';
import type { Trajectory } from '../base/trajectory.js';
import type { StoredEpoch } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import { RINEX_REGISTER } from '../orbits/register.js';
import type { Atmosphere } from './atmosphere/atmosphere.js';
import { DesignMatrix, LINEAR_REACH_M } from './design-matrix.js';
import { LinearisationPoint, Offset } from './linearisation-point.js';
import { findAmbiguities, type MillisecondAmbiguity } from './millisecond-ambiguity.js';
import { Ranges, Slots } from './ranges.js';
import { addRow, type RangeBiases } from './row-range.js';
import { Solver } from './solver.js';
import { SYSTEM_BAND_COUNT } from './system-band.js';

/** What a calibration knows of every range, before any sky is made. */
export interface RangeCorrections extends RangeBiases {
  readonly atmosphere: Atmosphere | undefined;
  /** Where the search for each fix starts: a static receiver's median fix, or a moving one's rough path. */
  readonly start: LinearisationPoint | Trajectory;
}

/** The satellites whose ranges are wanted, in ascending id, and those of them that the mask and the rules leave. */
export interface Candidates {
  readonly count: number;
  readonly satellites: ArrayLike<number>;
  readonly hasRange: Uint8Array;
  readonly sigmaM: Float64Array;
  readonly usable: { readonly count: number; readonly id: ArrayLike<number> };
}

/** One epoch's corrected ranges, ready for any subset's fix. A satellite's slot is its id. No epoch affects another. */
export class EpochRanges {
  readonly ranges: Ranges = new Ranges();
  readonly solver: Solver;
  /** The usable satellites that have a range. */
  readonly usable: Slots = new Slots();
  private readonly catalogue: OrbitCatalogue;
  private readonly corrections: RangeCorrections;
  private readonly isCommonClock: boolean;
  private readonly isLoaded: Uint8Array = new Uint8Array(SATELLITE_ID_COUNT);
  private readonly ambiguitiesM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly aside: DesignMatrix;
  private readonly offset: Offset = new Offset();
  private readonly weightSums: Float64Array = new Float64Array(SYSTEM_BAND_COUNT);
  private readonly clockSumsM: Float64Array = new Float64Array(SYSTEM_BAND_COUNT);

  constructor(catalogue: OrbitCatalogue, corrections: RangeCorrections, clock: ClockModel) {
    this.catalogue = catalogue;
    this.corrections = corrections;
    this.isCommonClock = clock === 'common';
    this.solver = new Solver(this.ranges, corrections.atmosphere);
    this.aside = new DesignMatrix(this.ranges, corrections.atmosphere);
  }

  has(satellite: number): boolean {
    return this.isLoaded[satellite] === 1;
  }

  /** Takes up an epoch. Returns the ranges that were whole milliseconds off, and have been put right. */
  load(epoch: StoredEpoch, candidates: Candidates): readonly MillisecondAmbiguity[] {
    const { ranges, solver, usable } = this;
    const { start } = this.corrections;
    const point =
      start instanceof LinearisationPoint ? start : new LinearisationPoint(start.frameAt(epoch.gpsSeconds).originM);
    this.correct(epoch, candidates, point);
    const ambiguities = findAmbiguities(usable, ranges, solver.shared);
    if (ambiguities.length > 0) {
      for (const { slot, lengthM } of ambiguities) this.ambiguitiesM[slot] = lengthM;
      this.correct(epoch, candidates, point);
      this.ambiguitiesM.fill(0);
    }
    // A rough path may be far from the fixes. One more matrix for all is cheaper than one for each subset.
    if (point !== start && solver.solve(usable) && solver.design !== solver.shared) {
      solver.shared.linearise(solver.design.point, ranges.all);
    }
    return ambiguities;
  }

  /** Takes the weights and the usable satellites from the loaded candidates, or from some of them. */
  weigh({ count, satellites, sigmaM, usable }: Candidates): void {
    const { weight } = this.ranges;
    for (let row = 0; row < count; row++) weight[satellites[row]] = 1 / (sigmaM[row] * sigmaM[row]);
    this.usable.count = 0;
    for (let i = 0; i < usable.count; i++) if (this.has(usable.id[i])) this.usable.add(usable.id[i]);
  }

  /**
   * Writes, by slot, what each range misses a position by. Each clock is the weighted mean of its usable satellites,
   * as it is in a fix, and NaN if it has none.
   */
  residualsAt(positionM: EcefM, residualsM: Float64Array): void {
    const { weight, clock, all } = this.ranges;
    const { usable, offset, weightSums, clockSumsM } = this;
    let design = this.solver.shared;
    if (design.point.offsetOf(positionM, offset).lengthM > LINEAR_REACH_M) {
      design = this.aside;
      design.linearise(new LinearisationPoint(positionM), all);
      design.point.offsetOf(positionM, offset);
    }
    for (let k = 0; k < all.count; k++) {
      const slot = all.slots[k];
      residualsM[slot] = design.prefitAtM(slot, offset);
      weightSums[clock[slot]] = clockSumsM[clock[slot]] = 0;
    }
    for (let k = 0; k < usable.count; k++) {
      const slot = usable.slots[k];
      weightSums[clock[slot]] += weight[slot];
      clockSumsM[clock[slot]] += weight[slot] * residualsM[slot];
    }
    for (let k = 0; k < all.count; k++) {
      const slot = all.slots[k];
      residualsM[slot] -= clockSumsM[clock[slot]] / weightSums[clock[slot]];
    }
  }

  private correct(
    { gpsSeconds, block, start, end }: StoredEpoch,
    candidates: Candidates,
    point: LinearisationPoint,
  ): void {
    const { ranges, isLoaded, catalogue } = this;
    for (let k = 0; k < ranges.all.count; k++) isLoaded[ranges.all.slots[k]] = 0;
    ranges.begin(gpsSeconds);
    for (let row = start, next = 0; row < end && next < candidates.count; row++) {
      const satellite = block.satellites[row];
      if (satellite !== candidates.satellites[next]) continue;
      const orbit = candidates.hasRange[next++] === 1 ? catalogue.rangeOrbitAt(satellite, gpsSeconds) : undefined;
      if (orbit === undefined) continue;
      addRow(ranges, satellite, orbit, block, row, this.corrections, this.ambiguitiesM[satellite]);
      ranges.clock[satellite] = this.isCommonClock ? 0 : RINEX_REGISTER.clockOf[satellite];
      isLoaded[satellite] = 1;
    }
    this.weigh(candidates);
    this.solver.shared.linearise(point, ranges.all);
  }
}
