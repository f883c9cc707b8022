import type { UsableSky } from '../../algorithms/core/sky.js';
import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { StoredEpoch } from '../observations/table.js';
import type { EpochRanges } from '../ranges/epoch-ranges.js';
import { type LinearisationPoint, Offset } from '../ranges/linearisation-point.js';
import { Screen } from '../ranges/screen.js';
import { fixSubset, type Picks } from '../ranges/subset-fixes.js';
import type { Fix } from '../results/fix.js';
import type { PositionSummary } from '../results/position-summary.js';
import type { Sky } from '../sky/sky.js';
import type { Truth } from '../truth/truth.js';
import type { RangeAudit } from './audits/range-audit.js';

/** Where a run's ranges meet its truth. Fixes are made in `ranges/`, which cannot see the truth, and scored here. */
export class Positioning {
  readonly summary: PositionSummary;
  private readonly epochs: readonly StoredEpoch[];
  private readonly ranges: EpochRanges;
  private readonly truth: Truth | undefined;
  private readonly rangeScreen: Screen;
  private readonly residualsM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly error: Offset = new Offset();
  private truePoint: LinearisationPoint | undefined = undefined;

  constructor(summary: PositionSummary, epochs: readonly StoredEpoch[], ranges: EpochRanges, truth: Truth | undefined) {
    this.summary = summary;
    this.epochs = epochs;
    this.ranges = ranges;
    this.truth = truth;
    this.rangeScreen = new Screen(ranges, summary.robust);
  }

  /** Takes up the ranges of an epoch, for all the satellites that any of the run's skies has. */
  load(index: number, candidates: Sky, audit?: RangeAudit): void {
    const epoch = this.epochs[index];
    const ambiguities = this.ranges.load(epoch, candidates);
    audit?.add(this.ranges, ambiguities);
    this.truePoint = this.truth?.at(epoch);
  }

  /** Completes a sky of the loaded epoch, before anything is chosen from it. */
  screen(sky: Sky): void {
    this.rangeScreen.apply(sky);
  }

  /** Writes the fix of a subset of the sky that was screened last, and its error. */
  solve({ id }: Pick<UsableSky, 'id'>, picks: Picks, fix: Fix): void {
    const { error, truePoint } = this;
    const positionM = fixSubset(this.ranges, id, picks, fix);
    if (!positionM || !truePoint) return;
    truePoint.offsetOf(positionM, error);
    fix.eastErrorM = error.east;
    fix.northErrorM = error.north;
    fix.upErrorM = error.up;
  }

  /** Once the methods have chosen, writes what each range misses the truth by; without one, the all-in-view fix. */
  scoreRanges(sky: Sky): void {
    const { ranges, residualsM, truePoint } = this;
    if (truePoint) ranges.residualsAt(truePoint.originM, residualsM);
    for (let row = 0; row < sky.count; row++) {
      const satellite = sky.satellites[row];
      sky.residualM[row] = truePoint && ranges.has(satellite) ? residualsM[satellite] : sky.postfitM[row];
    }
  }
}
