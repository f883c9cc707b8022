import type { ClockModel } from '../../algorithms/core/geometry.js';
import type { Selection } from '../../algorithms/core/selection.js';
import type { UsableSky } from '../../algorithms/core/sky.js';
import { MAX_CLOCK_GROUPS } from '../../algorithms/core/sky.js';
import { MILLISECOND_M } from '../../parsers/gnss/constants.js';
import { SATELLITE_ID_COUNT, SYSTEMS, systemIndexOf } from '../../parsers/gnss/satellites.js';
import type { Trajectory } from '../base/trajectory.js';
import type { SatelliteDelays } from '../calibration/precise-delays.js';
import type { StoredEpoch } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import type { Ionosphere } from '../ranges/atmosphere/ionosphere.js';
import { DesignMatrix, LINEAR_REACH_M } from '../ranges/design-matrix.js';
import { LinearisationPoint, Offset } from '../ranges/linearisation-point.js';
import { findAmbiguities } from '../ranges/millisecond-ambiguity.js';
import { Ranges, Slots } from '../ranges/ranges.js';
import { Solver } from '../ranges/solver.js';
import { systemBandOf } from '../ranges/system-band.js';
import type { Fix } from '../results/fix.js';
import type { PositionSummary } from '../results/position-summary.js';
import type { Truth } from '../truth/truth.js';
import type { RangeAudit } from './audits/range-audit.js';

/** What positioning reads of an epoch's sky, and the residuals that it writes. Rows are in ascending id. */
export interface RangedSky {
  readonly count: number;
  readonly satellites: Uint16Array;
  readonly hasRange: Uint8Array;
  readonly sigmaM: Float64Array;
  readonly residualM: Float64Array;
  readonly usable: Pick<UsableSky, 'count' | 'id'>;
}

export interface Setup {
  readonly summary: PositionSummary;
  readonly epochs: readonly StoredEpoch[];
  readonly catalogue: OrbitCatalogue;
  readonly ionosphere: Ionosphere;
  readonly clock: ClockModel;
  readonly offsetByChannelM: Float64Array;
  readonly delays: SatelliteDelays;
  /** Where the search for each fix starts: a static receiver's median fix, or a moving one's rough track. */
  readonly start: LinearisationPoint | Trajectory;
  readonly truth: Truth | undefined;
}

/** By system, under per-system clocks. QZSS keeps GPS time. */
const OWN_CLOCK: Uint8Array = Uint8Array.from(SYSTEMS, (system) => SYSTEMS.indexOf(system === 'J' ? 'G' : system));

const BLUNDER_M = 1000;

/** Gives each subset of an epoch its fix. It holds one epoch at a time, and none affects another. */
export class Positioning {
  readonly summary: PositionSummary;
  private readonly setup: Setup;
  /** A satellite's slot is its id. */
  private readonly ranges: Ranges = new Ranges();
  private readonly isLoaded: Uint8Array = new Uint8Array(SATELLITE_ID_COUNT);
  private readonly solver: Solver;
  private readonly aside: DesignMatrix;
  private readonly slipsM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly residualsM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  /** The usable satellites that have a range. */
  private readonly usable: Slots = new Slots();
  private readonly subset: Slots = new Slots();
  private readonly offset: Offset = new Offset();
  private readonly weightSums: Float64Array = new Float64Array(MAX_CLOCK_GROUPS);
  private readonly clockSumsM: Float64Array = new Float64Array(MAX_CLOCK_GROUPS);
  private truth: LinearisationPoint | undefined = undefined;

  constructor(setup: Setup) {
    this.summary = setup.summary;
    this.setup = setup;
    this.solver = new Solver(this.ranges, setup.ionosphere);
    this.aside = new DesignMatrix(this.ranges, setup.ionosphere);
  }

  /** Takes up an epoch, given its sky, and writes the sky's residuals. */
  load(index: number, sky: RangedSky, audit?: RangeAudit): void {
    const { ranges, solver, usable } = this;
    const { epochs, start, truth } = this.setup;
    const epoch = epochs[index];
    const vantage =
      start instanceof LinearisationPoint ? start : new LinearisationPoint(start.frameAt(epoch.gpsSeconds).originM);
    this.loadRanges(epoch, sky, vantage);
    const slips = findAmbiguities(usable, ranges, solver.shared);
    if (slips.length > 0) {
      for (const { slot, milliseconds } of slips) {
        this.slipsM[slot] = milliseconds * MILLISECOND_M;
        audit?.slips.add(slot, epoch.gpsSeconds);
      }
      this.loadRanges(epoch, sky, vantage);
      this.slipsM.fill(0);
    }
    // A rough track may be far from the fixes. One more view for all is cheaper than one for each subset.
    if (vantage !== start && solver.solve(usable) && solver.view !== solver.shared) {
      solver.shared.take(solver.view.vantage, ranges.all);
    }

    this.truth = truth?.at(epoch);
    const fromM =
      this.truth?.originM ?? (solver.solve(usable) ? solver.view.vantage.pointAt(solver.offset) : undefined);
    if (!fromM) return;
    let view = solver.shared;
    if (view.vantage.offsetOf(fromM, this.offset).lengthM > LINEAR_REACH_M) {
      view = this.aside;
      view.take(this.truth ?? new LinearisationPoint(fromM), ranges.all);
      view.vantage.offsetOf(fromM, this.offset);
    }
    const blunder = this.writeResiduals(view, sky);
    if (!audit) return;
    if (blunder !== undefined) audit.blunders.add(blunder, epoch.gpsSeconds);
    else for (let k = 0; k < usable.count; k++) audit.addResidual(usable.slots[k], this.residualsM[usable.slots[k]]);
  }

  /** Writes the fix of a subset of the loaded epoch's usable satellites. */
  solve(usable: Pick<UsableSky, 'id'>, { count, indices }: Pick<Selection, 'count' | 'indices'>, fix: Fix): void {
    const { solver, subset, offset, truth } = this;
    fix.clear();
    subset.count = 0;
    for (let k = 0; k < count; k++) {
      const satellite = usable.id[indices[k]];
      if (this.isLoaded[satellite] === 1) subset.add(satellite);
    }
    fix.lacksRange = subset.count < count;
    if (!solver.solve(subset)) return;
    const { vantage } = solver.view;
    fix.isFixed = true;
    fix.predictedM = solver.predictedM;
    vantage.place(solver.offset, fix);
    if (!truth) return;
    truth.offsetOf(vantage.pointAt(solver.offset), offset);
    fix.eastErrorM = offset.east;
    fix.northErrorM = offset.north;
    fix.upErrorM = offset.up;
  }

  private loadRanges(
    { gpsSeconds, block, start, end }: StoredEpoch,
    sky: RangedSky,
    vantage: LinearisationPoint,
  ): void {
    const { ranges, isLoaded, usable } = this;
    const { catalogue, clock, offsetByChannelM, delays } = this.setup;
    const isCommon = clock === 'common';
    for (let k = 0; k < ranges.all.count; k++) isLoaded[ranges.all.slots[k]] = 0;
    ranges.begin(gpsSeconds);
    for (let row = start, skyRow = 0; row < end && skyRow < sky.count; row++) {
      const satellite = block.satellites[row];
      if (satellite !== sky.satellites[skyRow]) continue;
      const sigmaM = sky.sigmaM[skyRow];
      const orbit = sky.hasRange[skyRow++] === 1 ? catalogue.rangeOrbitAt(satellite, gpsSeconds) : undefined;
      if (orbit === undefined) continue;
      const signal = block.signal[row];
      const biasM = offsetByChannelM[systemBandOf(satellite, signal)] + delays.delayM(orbit, satellite, signal);
      ranges.add(satellite, orbit, block.pseudorangeM[row] - this.slipsM[satellite], signal, biasM);
      ranges.weight[satellite] = 1 / (sigmaM * sigmaM);
      ranges.clock[satellite] = isCommon ? 0 : OWN_CLOCK[systemIndexOf(satellite)];
      isLoaded[satellite] = 1;
    }
    usable.count = 0;
    for (let i = 0; i < sky.usable.count; i++) if (isLoaded[sky.usable.id[i]] === 1) usable.add(sky.usable.id[i]);
    this.solver.shared.take(vantage, ranges.all);
  }

  /**
   * Seen from `offset`. Each clock is the weighted mean of its usable satellites, as it would be in a fix.
   * Returns the usable satellite that misses most, if that is a blunder.
   */
  private writeResiduals(view: DesignMatrix, sky: RangedSky): number | undefined {
    const { weight, clock, all } = this.ranges;
    const { usable, offset, weightSums, clockSumsM, residualsM } = this;
    weightSums.fill(0);
    clockSumsM.fill(0);
    for (let k = 0; k < all.count; k++) residualsM[all.slots[k]] = view.prefitAtM(all.slots[k], offset);
    for (let k = 0; k < usable.count; k++) {
      const slot = usable.slots[k];
      weightSums[clock[slot]] += weight[slot];
      clockSumsM[clock[slot]] += weight[slot] * residualsM[slot];
    }
    for (let row = 0; row < sky.count; row++) {
      const slot = sky.satellites[row];
      if (this.isLoaded[slot] === 0) continue;
      residualsM[slot] -= clockSumsM[clock[slot]] / weightSums[clock[slot]];
      sky.residualM[row] = residualsM[slot];
    }
    let worst = usable.slots[0];
    for (let k = 1; k < usable.count; k++) {
      if (Math.abs(residualsM[usable.slots[k]]) > Math.abs(residualsM[worst])) worst = usable.slots[k];
    }
    return usable.count > 0 && Math.abs(residualsM[worst]) > BLUNDER_M ? worst : undefined;
  }
}
