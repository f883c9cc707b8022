// Multiple-hypothesis solution separation for one subset.
//
// Each system has a clock of its own. Taking each system's directions from their weighted mean eliminates the clocks,
// and leaves a 3 x 3 normal matrix that is a sum over the systems.

import { roomFor } from '../core/sky.js';
import type { Subset } from '../core/subset.js';
import { type FaultMode, type FaultModes, P_EMT } from './fault-modes.js';
import { type LevelsDraft, noLevels, type ProtectionLevels, worstRatio } from './levels.js';
import type { ModelledSky } from './modelled-sky.js';
import { AxisRisk } from './risk.js';

/** A determinant below this share of the trace's cube is lost in rounding. */
const SINGULAR = 1e-14;

/** A satellite's row: its centred direction, weight, typical variance and bias, and its gains without a fault. */
const EAST = 0;
const NORTH = 1;
const UP = 2;
const WEIGHT = 3;
const ACCURACY = 4;
const BIAS = 5;
const GAIN = 6;
const ROW = 9;
/** A system's: the six entries of its normal matrix and its total weight; and in a mode its mean's shift, and weight. */
const TOTAL = 6;
const SHIFT = 7;
const LEFT = 10;
const BLOCK = 11;

const NO_FAULT: FaultMode = { chance: 2, systems: [], satellites: [], verticalSigmas: 0, horizontalSigmas: 0 };

export class LevelScorer {
  /** Of the last subset whose ratio was finite. */
  readonly levels: LevelsDraft = noLevels();
  /** How many satellites' rows have been gone through, which measures the work done. */
  rowCount: number = 0;
  private rows = new Float64Array(0);
  private blocks = new Float64Array(0);
  /** The subset's systems, in the sky's order: their kinds, their counts, and the row after their last. */
  private shareCount = 0;
  private readonly kinds: number[] = [];
  private readonly counts: number[] = [];
  private readonly ends: number[] = [];
  private readonly nextRow: number[] = [];
  /** The covariance of a mode's solution: ee, en, eu, nn, nu, uu. */
  private readonly covariance = new Float64Array(6);
  private readonly east = new AxisRisk();
  private readonly north = new AxisRisk();
  private readonly up = new AxisRisk();

  constructor(
    private readonly sky: ModelledSky,
    private readonly limits: ProtectionLevels,
  ) {}

  /**
   * A subset's worst ratio of level to limit. It is infinite if there is no level, and may be so if it is above
   * `ceiling`: the work then stops at the first mode that shows it.
   */
  ratioOf(subset: Subset, ceiling: number = Number.POSITIVE_INFINITY): number {
    const { levels, limits, east, north, up } = this;
    const none = Number.POSITIVE_INFINITY;
    this.gather(subset);
    const faults = this.sky.modes.of(this.kinds, this.counts, this.shareCount);
    if (faults === null) return none;
    this.centre();
    if (!this.solve(NO_FAULT)) return none;
    this.addFaultFree(faults);
    if (levels.accuracyM > ceiling * limits.accuracyM || this.isBeyond(ceiling)) return none;
    const { modes } = faults;
    for (let k = 0; k < modes.length; k++) {
      const mode = modes[k];
      if (this.solve(mode)) this.addMode(mode, faults);
      else if (!(up.spend(mode.chance) && east.spend(mode.chance) && north.spend(mode.chance))) return none;
      if (this.isBeyond(ceiling)) return none;
    }
    this.rowCount += 2 * modes.length;
    if (ceiling < none && up.isAbove(ceiling * limits.vplM)) return none;
    this.rowCount += 20 * modes.length;
    levels.vplM = up.solveM();
    levels.hplM = Math.sqrt(east.solveM() ** 2 + north.solveM() ** 2);
    return worstRatio(levels, limits);
  }

  /** Whether one of the modes so far is too much alone. */
  private isBeyond(ceiling: number): boolean {
    const { levels, limits, east, north, up } = this;
    if (up.floorM > ceiling * limits.vplM || levels.emtM > ceiling * limits.emtM) return true;
    return east.floorM ** 2 + north.floorM ** 2 > (ceiling * limits.hplM) ** 2;
  }

  /** Lays out the subset's rows, a system after another. */
  private gather({ count, indices }: Subset): void {
    if (this.rows.length < ROW * count) {
      this.rows = new Float64Array(ROW * roomFor(count));
      this.blocks = new Float64Array(BLOCK * roomFor(count));
    }
    const { rows, nextRow, sky } = this;
    const { systemOf, systemCount, east, north, up, weight, accuracyM2, biasM } = sky;
    for (let system = 0; system < systemCount; system++) nextRow[system] = 0;
    for (let k = 0; k < count; k++) nextRow[systemOf[indices[k]]]++;
    let shares = 0;
    for (let system = 0, end = 0; system < systemCount; system++) {
      const size = nextRow[system];
      if (size === 0) continue;
      nextRow[system] = end;
      end += ROW * size;
      this.kinds[shares] = sky.kindOf[system];
      this.counts[shares] = size;
      this.ends[shares++] = end;
    }
    this.shareCount = shares;
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      const row = nextRow[systemOf[i]];
      nextRow[systemOf[i]] = row + ROW;
      rows[row + EAST] = east[i];
      rows[row + NORTH] = north[i];
      rows[row + UP] = up[i];
      rows[row + WEIGHT] = weight[i];
      rows[row + ACCURACY] = accuracyM2[i];
      rows[row + BIAS] = biasM[i];
    }
    this.rowCount += count;
  }

  private centre(): void {
    const { rows, blocks, ends } = this;
    for (let share = 0, first = 0; share < this.shareCount; first = ends[share++]) {
      const end = ends[share];
      let total = 0;
      let meanE = 0;
      let meanN = 0;
      let meanU = 0;
      for (let row = first; row < end; row += ROW) {
        const weight = rows[row + WEIGHT];
        total += weight;
        meanE += weight * rows[row + EAST];
        meanN += weight * rows[row + NORTH];
        meanU += weight * rows[row + UP];
      }
      meanE /= total;
      meanN /= total;
      meanU /= total;
      const block = BLOCK * share;
      for (let at = block; at < block + TOTAL; at++) blocks[at] = 0;
      blocks[block + TOTAL] = total;
      for (let row = first; row < end; row += ROW) {
        const weight = rows[row + WEIGHT];
        const e = rows[row + EAST] - meanE;
        const n = rows[row + NORTH] - meanN;
        const u = rows[row + UP] - meanU;
        rows[row + EAST] = e;
        rows[row + NORTH] = n;
        rows[row + UP] = u;
        blocks[block] += weight * e * e;
        blocks[block + 1] += weight * e * n;
        blocks[block + 2] += weight * e * u;
        blocks[block + 3] += weight * n * n;
        blocks[block + 4] += weight * n * u;
        blocks[block + 5] += weight * u * u;
      }
    }
  }

  /** Sets the covariance of a mode's solution, and each system's shift. Returns false if there is no solution. */
  private solve({ systems, satellites }: FaultMode): boolean {
    const { rows, blocks, ends, covariance } = this;
    let ee = 0;
    let en = 0;
    let eu = 0;
    let nn = 0;
    let nu = 0;
    let uu = 0;
    let scale = 0;
    for (let share = 0, out = 0, next = 0; share < this.shareCount; share++) {
      const block = BLOCK * share;
      if (out < systems.length && systems[out] === share) {
        out++;
        blocks[block + LEFT] = 0;
        continue;
      }
      ee += blocks[block];
      en += blocks[block + 1];
      eu += blocks[block + 2];
      nn += blocks[block + 3];
      nu += blocks[block + 4];
      uu += blocks[block + 5];
      scale += blocks[block + TOTAL];
      let left = blocks[block + TOTAL];
      let shiftE = 0;
      let shiftN = 0;
      let shiftU = 0;
      for (let size = this.counts[share]; next < satellites.length && ROW * satellites[next] < ends[share]; next++) {
        // A system's last satellite only ever served its clock.
        if (--size === 0) continue;
        const row = ROW * satellites[next];
        const e = rows[row + EAST] - shiftE;
        const n = rows[row + NORTH] - shiftN;
        const u = rows[row + UP] - shiftU;
        const pull = rows[row + WEIGHT] / (left - rows[row + WEIGHT]);
        const loss = pull * left;
        ee -= loss * e * e;
        en -= loss * e * n;
        eu -= loss * e * u;
        nn -= loss * n * n;
        nu -= loss * n * u;
        uu -= loss * u * u;
        shiftE -= pull * e;
        shiftN -= pull * n;
        shiftU -= pull * u;
        left -= rows[row + WEIGHT];
      }
      blocks[block + SHIFT] = shiftE;
      blocks[block + SHIFT + 1] = shiftN;
      blocks[block + SHIFT + 2] = shiftU;
      blocks[block + LEFT] = left;
    }
    const cofactorEE = nn * uu - nu * nu;
    const cofactorEN = eu * nu - en * uu;
    const cofactorEU = en * nu - eu * nn;
    const determinant = ee * cofactorEE + en * cofactorEN + eu * cofactorEU;
    if (!(determinant > SINGULAR * scale * scale * scale)) return false;
    const inverse = 1 / determinant;
    covariance[0] = cofactorEE * inverse;
    covariance[1] = cofactorEN * inverse;
    covariance[2] = cofactorEU * inverse;
    covariance[3] = (ee * uu - eu * eu) * inverse;
    covariance[4] = (en * eu - ee * nu) * inverse;
    covariance[5] = (ee * nn - en * en) * inverse;
    return true;
  }

  private addFaultFree(faults: FaultModes): void {
    const { rows, covariance: c, east, north, up } = this;
    const end = this.ends[this.shareCount - 1];
    let biasE = 0;
    let biasN = 0;
    let biasU = 0;
    let accuracyM2 = 0;
    for (let row = 0; row < end; row += ROW) {
      const weight = rows[row + WEIGHT];
      const e = weight * rows[row + EAST];
      const n = weight * rows[row + NORTH];
      const u = weight * rows[row + UP];
      const gainE = c[0] * e + c[1] * n + c[2] * u;
      const gainN = c[1] * e + c[3] * n + c[4] * u;
      const gainU = c[2] * e + c[4] * n + c[5] * u;
      rows[row + GAIN] = gainE;
      rows[row + GAIN + 1] = gainN;
      rows[row + GAIN + 2] = gainU;
      biasE += Math.abs(gainE) * rows[row + BIAS];
      biasN += Math.abs(gainN) * rows[row + BIAS];
      biasU += Math.abs(gainU) * rows[row + BIAS];
      accuracyM2 += gainU * gainU * rows[row + ACCURACY];
    }
    this.levels.accuracyM = Math.sqrt(accuracyM2);
    this.levels.emtM = 0;
    const termCount = faults.modes.length + 1;
    east.reset(faults.horizontalRisk, termCount);
    north.reset(faults.horizontalRisk, termCount);
    up.reset(faults.verticalRisk, termCount);
    east.add(NO_FAULT.chance, biasE, Math.sqrt(c[0]), faults.horizontalSigmas);
    north.add(NO_FAULT.chance, biasN, Math.sqrt(c[3]), faults.horizontalSigmas);
    up.add(NO_FAULT.chance, biasU, Math.sqrt(c[5]), faults.verticalSigmas);
  }

  private addMode(mode: FaultMode, { verticalK, horizontalK }: FaultModes): void {
    const { rows, blocks, ends, covariance: c } = this;
    const { satellites, chance } = mode;
    let biasE = 0;
    let biasN = 0;
    let biasU = 0;
    let apartE = 0;
    let apartN = 0;
    let apartU = 0;
    let row = 0;
    for (let share = 0, next = 0; share < this.shareCount; share++) {
      const block = BLOCK * share;
      const isKept = blocks[block + LEFT] > 0;
      for (; row < ends[share]; row += ROW) {
        let gainE = 0;
        let gainN = 0;
        let gainU = 0;
        if (next < satellites.length && ROW * satellites[next] === row) next++;
        else if (isKept) {
          const weight = rows[row + WEIGHT];
          const e = weight * (rows[row + EAST] - blocks[block + SHIFT]);
          const n = weight * (rows[row + NORTH] - blocks[block + SHIFT + 1]);
          const u = weight * (rows[row + UP] - blocks[block + SHIFT + 2]);
          gainE = c[0] * e + c[1] * n + c[2] * u;
          gainN = c[1] * e + c[3] * n + c[4] * u;
          gainU = c[2] * e + c[4] * n + c[5] * u;
          biasE += Math.abs(gainE) * rows[row + BIAS];
          biasN += Math.abs(gainN) * rows[row + BIAS];
          biasU += Math.abs(gainU) * rows[row + BIAS];
        }
        apartE += (gainE - rows[row + GAIN]) ** 2 * rows[row + ACCURACY];
        apartN += (gainN - rows[row + GAIN + 1]) ** 2 * rows[row + ACCURACY];
        apartU += (gainU - rows[row + GAIN + 2]) ** 2 * rows[row + ACCURACY];
      }
    }
    this.rowCount += row / ROW;
    const thresholdM = verticalK * Math.sqrt(apartU);
    if (chance >= P_EMT && thresholdM > this.levels.emtM) this.levels.emtM = thresholdM;
    this.east.add(chance, horizontalK * Math.sqrt(apartE) + biasE, Math.sqrt(c[0]), mode.horizontalSigmas);
    this.north.add(chance, horizontalK * Math.sqrt(apartN) + biasN, Math.sqrt(c[3]), mode.horizontalSigmas);
    this.up.add(chance, thresholdM + biasU, Math.sqrt(c[5]), mode.verticalSigmas);
  }
}
