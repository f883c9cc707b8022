// All-in-view fixes at a sample of epochs. They calibrate the receiver and check the truth, and are never reported.

import {
  SATELLITE_ID_COUNT,
  SYSTEMS,
  type System,
  satelliteName,
  systemIndexOf,
  systemOf,
} from '../../parsers/gnss/satellites.js';
import { type EcefM, RAD_PER_DEG } from '../base/geodesy.js';
import type { Trajectory } from '../base/trajectory.js';
import type { StoredEpoch } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import type { RangeOrbit } from '../orbits/orbit.js';
import type { Atmosphere } from '../ranges/atmosphere/atmosphere.js';
import { TYPICAL_DAY, TYPICAL_NIGHT } from '../ranges/atmosphere/ionosphere.js';
import type { Klobuchar } from '../ranges/atmosphere/klobuchar.js';
import { findFaultsUnderDoubt } from '../ranges/hidden-faults.js';
import { LinearisationPoint } from '../ranges/linearisation-point.js';
import { FAULT_M } from '../ranges/lone-faults.js';
import { Ranges, Slots } from '../ranges/ranges.js';
import { addRow, type RangeBiases } from '../ranges/row-range.js';
import { Solver } from '../ranges/solver.js';
import { bandOfRow, secondSignalOf } from '../ranges/system-band.js';
import { orbitForRange } from '../ranges/usable-range.js';
import { type LevelledModel, modelledSigmaM, type RangeNoise } from './levelled-model.js';
import type { UsedRange } from './precise-delays.js';
import { DELAY_SPREAD_M } from './precise-delays.js';
import { type Signatures, signaturesOf } from './signatures.js';

export interface SampleFix {
  readonly epoch: StoredEpoch;
  readonly positionM: EcefM;
  /** The fix's 3-D standard deviation: the model's, or more where the residuals are larger than it expects. */
  readonly sigmaM: number;
  /** What the receiver adds to the ranges of each band that the fix used. */
  readonly clocksM: ReadonlyMap<number, number>;
  /** Listed only while the satellites' delays are still to be estimated. */
  readonly ranges: readonly UsedRange[];
  readonly signatures: Signatures;
}

export interface SampleSetting {
  readonly catalogue: OrbitCatalogue;
  readonly location: { readonly track: Trajectory };
  /** Names, in upper case. */
  readonly exclude: readonly string[];
  readonly includeUnhealthy: boolean;
}

export interface SampleCorrections {
  readonly atmosphere: Atmosphere | undefined;
  /** Undefined while they are still to be estimated. */
  readonly delays: RangeBiases['delays'] | undefined;
  /** Undefined unless the ranges are levelled. */
  readonly levelled: LevelledModel | undefined;
  /** By band, the whole milliseconds in its clock offset. Left in, they would put its satellites at the wrong time. */
  readonly wholeOffsetsM: Float64Array;
}

const LOWEST_UP: number = Math.sin(5 * RAD_PER_DEG);
/** A range is a blunder if it misses by more than both of these. */
const BLUNDER_M = 10;
const BLUNDER_SIGMAS = 5;
/** Until its delay is known, a sound range that is levelled or has an SP3 orbit may miss by this much. */
const UNCALIBRATED_BLUNDER_M = 60;
export const NO_DELAYS: RangeBiases['delays'] = { delayM: () => 0 };

/** At most `count` items, evenly spread, with the first and the last. */
export function spread<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** Solves with every system, a clock a band and the standard or the fitted noise, whatever the run's own options are. */
export class SampleSolver {
  private readonly biases: RangeBiases;
  /** That of levelled ranges; undefined for a run on one frequency. */
  private readonly noise: RangeNoise | undefined;
  private readonly catalogue: OrbitCatalogue;
  private readonly track: Trajectory;
  private readonly includeUnhealthy: boolean;
  private readonly isExcluded: Uint8Array;
  private readonly ranges: Ranges = new Ranges();
  private readonly solver: Solver;
  private readonly kept: Slots = new Slots();
  private readonly isMet: Uint8Array = new Uint8Array(SYSTEMS.length);
  /** By slot: whether the range has a delay that is not known yet. */
  private readonly isUncalibrated: Uint8Array = new Uint8Array(SATELLITE_ID_COUNT);
  private readonly orbits: RangeOrbit[] = [];

  constructor({ catalogue, location, exclude, includeUnhealthy }: SampleSetting, corrections: SampleCorrections) {
    this.catalogue = catalogue;
    this.track = location.track;
    this.biases = { biasByBandM: corrections.wholeOffsetsM, delays: corrections.delays ?? NO_DELAYS };
    this.noise = corrections.levelled?.noise('fitted');
    this.includeUnhealthy = includeUnhealthy;
    this.isExcluded = new Uint8Array(SATELLITE_ID_COUNT).map((_, id) => Number(exclude.includes(satelliteName(id))));
    this.solver = new Solver(this.ranges, corrections.atmosphere);
  }

  /** The systems that have had a range at a sampled epoch, whether it gave a fix or not. */
  get systemsMet(): System[] {
    return SYSTEMS.filter((_, index) => this.isMet[index] === 1);
  }

  /** Those of the epochs that give a fix. */
  fixAll(epochs: readonly StoredEpoch[]): SampleFix[] {
    return epochs.flatMap((epoch) => this.fixOne(epoch) ?? []);
  }

  private load({ gpsSeconds, block, start, end }: StoredEpoch): void {
    const { ranges, kept } = this;
    const { shared } = this.solver;
    ranges.begin(gpsSeconds);
    for (let row = start; row < end; row++) {
      const orbit = orbitForRange(block, row, this.catalogue, gpsSeconds);
      if (!orbit || this.isExcluded[block.satellites[row]] === 1 || !(orbit.isHealthy || this.includeUnhealthy))
        continue;
      addRow(ranges, row - start, orbit, block, row, this.biases);
      this.orbits[row - start] = orbit;
      const hasDelay = orbit.kind === 'precise' || this.noise !== undefined;
      this.isUncalibrated[row - start] = Number(hasDelay && this.biases.delays === NO_DELAYS);
    }
    const { originM } = this.track.frameAt(gpsSeconds);
    shared.linearise(originM === shared.point.originM ? shared.point : new LinearisationPoint(originM), ranges.all);
    kept.count = 0;
    for (let k = 0; k < ranges.all.count; k++) {
      const slot = ranges.all.slots[k];
      const row = start + slot;
      const sigma =
        this.noise?.(block, row, this.orbits[slot], shared.up[slot]) ??
        modelledSigmaM('standard', block, row, shared.up[slot]);
      ranges.weight[slot] = 1 / (sigma * sigma);
      ranges.clock[slot] = bandOfRow(block, row);
      if (!(shared.up[slot] >= LOWEST_UP)) continue;
      kept.add(slot);
      this.isMet[systemIndexOf(block.satellites[row])] = 1;
    }
  }

  private fixOne(epoch: StoredEpoch): SampleFix | undefined {
    const { ranges, solver, kept } = this;
    this.load(epoch);
    this.dropFaultsBeforeDelays(epoch);
    for (let dropped = 0; solver.solve(kept); dropped++) {
      let [worst, worstSquare, squares] = [-1, BLUNDER_SIGMAS ** 2, 0];
      for (let k = 0; k < kept.count; k++) {
        const slot = kept.slots[k];
        const missM = solver.postfitM(slot);
        const limitM = this.isUncalibrated[slot] === 1 ? UNCALIBRATED_BLUNDER_M : BLUNDER_M;
        const square = missM * missM * ranges.weight[slot];
        squares += square;
        if (square > worstSquare && Math.abs(missM) > limitM) [worst, worstSquare] = [k, square];
      }
      // With most of the checks thrown out, what is left would fit by chance.
      if (worst < 0 || solver.redundancy < dropped + 2) return this.result(epoch, squares);
      kept.removeAt(worst);
    }
    return undefined;
  }

  /** A fault of tens of metres would pass for a part of its satellite's delay, and spoil the others' too. */
  private dropFaultsBeforeDelays({ block, start }: StoredEpoch): void {
    const { solver, kept, isUncalibrated } = this;
    if (this.noise || !kept.slots.subarray(0, kept.count).some((slot) => isUncalibrated[slot] === 1)) return;
    const spreadM = (slot: number): number =>
      isUncalibrated[slot] * DELAY_SPREAD_M[systemOf(block.satellites[start + slot])];
    for (const { slot, sizeM } of findFaultsUnderDoubt(solver, kept, 1, spreadM).faults) {
      if (Math.abs(sizeM) > FAULT_M) kept.removeAt(kept.slots.indexOf(slot));
    }
  }

  private listRanges({ block, start, gpsSeconds }: StoredEpoch): UsedRange[] {
    const { east, north, up, point } = this.solver.design;
    const partM = (part: Klobuchar, slot: number): number =>
      this.noise
        ? 0
        : this.ranges.dispersion[slot] * part.delayM(point.site, gpsSeconds, east[slot], north[slot], up[slot]);
    const slots = this.kept.slots.subarray(0, this.kept.count);
    if (!slots.some((slot) => this.isUncalibrated[slot] === 1)) return [];
    return Array.from(slots, (slot) => ({
      satellite: block.satellites[start + slot],
      signal: block.signal[start + slot],
      secondSignal: secondSignalOf(block, start + slot),
      levellingM2: block.levelling?.varianceM2[start + slot] ?? 0,
      band: this.ranges.clock[slot],
      isPrecise: this.orbits[slot].kind === 'precise',
      direction: [east[slot], north[slot], up[slot]],
      weight: this.ranges.weight[slot],
      ionosphereM: [partM(TYPICAL_NIGHT, slot), partM(TYPICAL_DAY, slot)],
      missM: this.solver.postfitM(slot),
    }));
  }

  private result(epoch: StoredEpoch, squares: number): SampleFix {
    const { predictedM, redundancy, clockM } = this.solver;
    const clocksM = new Map<number, number>();
    for (let k = 0; k < this.kept.count; k++) {
      const band = this.ranges.clock[this.kept.slots[k]];
      clocksM.set(band, clockM[band] + this.biases.biasByBandM[band]);
    }
    const misfit = Math.sqrt(Math.max(1, squares / Math.max(1, redundancy)));
    return {
      epoch,
      positionM: this.solver.positionM(),
      sigmaM: predictedM * misfit,
      clocksM,
      ranges: this.listRanges(epoch),
      signatures: signaturesOf(this.solver, this.kept, (slot) => epoch.block.satellites[epoch.start + slot]),
    };
  }
}
