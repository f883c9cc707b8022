// The last stage before a sky is chosen from: what the ranges say of each other. It knows no truth.

import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { Candidates, EpochRanges } from './epoch-ranges.js';

/** A sky's rows, with the columns that the screen fills. */
export interface ScreenedRows extends Candidates {
  readonly postfitM: Float64Array;
  readonly usableRow: ArrayLike<number>;
  readonly usable: Candidates['usable'] & { readonly postfitM: Float64Array };
}

export class Screen {
  private readonly epoch: EpochRanges;
  private readonly postfitM: Float64Array = new Float64Array(SATELLITE_ID_COUNT);

  constructor(epoch: EpochRanges) {
    this.epoch = epoch;
  }

  /** `rows` are the loaded epoch's candidates, or some of them. Later fixes have the weights that this leaves. */
  apply(rows: ScreenedRows): void {
    const { epoch, postfitM } = this;
    const { solver } = epoch;
    const { usable, usableRow, satellites } = rows;
    epoch.weigh(rows);
    const isFixed = solver.solve(epoch.usable);
    if (isFixed) epoch.residualsAt(solver.positionM(), postfitM);
    for (let row = 0; row < rows.count; row++) {
      rows.postfitM[row] = isFixed && epoch.has(satellites[row]) ? postfitM[satellites[row]] : Number.NaN;
    }
    for (let i = 0; i < usable.count; i++) usable.postfitM[i] = rows.postfitM[usableRow[i]];
  }
}
