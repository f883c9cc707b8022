// The last stage before a sky is chosen from: what the ranges say of each other. It knows no truth.

import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { Candidates, EpochRanges } from './epoch-ranges.js';
import { RobustWeights } from './robust-weights.js';

/** A sky's rows, with the columns that the screen fills. */
export interface ScreenedRows extends Candidates {
  readonly postfitM: Float64Array;
  readonly robustWeight: Float64Array;
  readonly usableRow: ArrayLike<number>;
  readonly usable: Candidates['usable'] & { readonly postfitM: Float64Array; readonly sigmaM: Float64Array };
}

export class Screen {
  private readonly epoch: EpochRanges;
  private readonly robust: RobustWeights | undefined;
  private readonly postfitM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);

  constructor(epoch: EpochRanges, isRobust: boolean) {
    this.epoch = epoch;
    this.robust = isRobust ? new RobustWeights(epoch.solver) : undefined;
  }

  /** `rows` are the loaded epoch's candidates, or some of them. Later fixes have the weights that this leaves. */
  apply(rows: ScreenedRows): void {
    const { epoch, postfitM } = this;
    const { solver } = epoch;
    const { usable, usableRow, satellites } = rows;
    epoch.weigh(rows);
    if (this.robust) this.weighDown(rows, this.robust.sharesOf(epoch.usable));
    const isFixed = solver.solve(epoch.usable);
    if (isFixed) epoch.residualsAt(solver.positionM(), postfitM);
    for (let row = 0; row < rows.count; row++) {
      rows.postfitM[row] = isFixed && epoch.has(satellites[row]) ? postfitM[satellites[row]] : Number.NaN;
    }
    for (let i = 0; i < usable.count; i++) usable.postfitM[i] = rows.postfitM[usableRow[i]];
  }

  /** The shares go into the sigmas, so that the methods and the fixes have the same weights. */
  private weighDown(rows: ScreenedRows, shares: Float64Array): void {
    const { usable, usableRow } = rows;
    for (let i = 0; i < usable.count; i++) {
      if (!this.epoch.has(usable.id[i])) continue;
      rows.robustWeight[usableRow[i]] = shares[usable.id[i]];
      usable.sigmaM[i] = rows.sigmaM[usableRow[i]] /= Math.sqrt(shares[usable.id[i]]);
    }
    this.epoch.weigh(rows);
  }
}
