import type { Fix } from '../../../src/results/fix.js';
import type { Sky } from '../../../src/sky/sky.js';

/** Of one method's errors, for its scatter plot. */
const MOST_POINTS = 500;

/** One method's measured errors. NaN is an epoch without a fix or a truth. */
export class ErrorRecord {
  readonly horizontalM: Float32Array;
  readonly totalM: Float32Array;
  /** Of evenly spaced fixes. */
  readonly eastM: number[] = [];
  readonly northM: number[] = [];
  private readonly stride: number;
  private measured: number = 0;

  constructor(epochCount: number, truthEpochs: number) {
    this.horizontalM = new Float32Array(epochCount).fill(Number.NaN);
    this.totalM = new Float32Array(epochCount).fill(Number.NaN);
    this.stride = Math.max(1, Math.ceil(truthEpochs / MOST_POINTS));
  }

  add(epoch: number, { isFixed, eastErrorM, northErrorM, upErrorM }: Fix): void {
    if (!isFixed || Number.isNaN(upErrorM)) return;
    const horizontalM2 = eastErrorM * eastErrorM + northErrorM * northErrorM;
    this.horizontalM[epoch] = Math.sqrt(horizontalM2);
    this.totalM[epoch] = Math.sqrt(horizontalM2 + upErrorM * upErrorM);
    if (this.measured++ % this.stride !== 0) return;
    this.eastM.push(eastErrorM);
    this.northM.push(northErrorM);
  }
}

/** Fewer residuals than this say too little of their spread. */
const FEWEST_IN_BIN = 10;

export interface Spread {
  /** The mean of what was binned by. */
  readonly at: number;
  readonly measuredM: number;
  readonly modelledM: number;
}

/** Root mean squares of residuals and of their modelled deviations, in bins of equal width from zero. */
export class Bins {
  private readonly width: number;
  private readonly counts: Float64Array;
  private readonly sums: Float64Array;
  private readonly residualsM2: Float64Array;
  private readonly sigmasM2: Float64Array;

  constructor(width: number, count: number) {
    this.width = width;
    [this.counts, this.sums, this.residualsM2, this.sigmasM2] = [0, 1, 2, 3].map(() => new Float64Array(count));
  }

  add(value: number, residualM: number, sigmaM: number): void {
    const bin = Math.min(this.counts.length - 1, Math.max(0, Math.floor(value / this.width)));
    this.counts[bin]++;
    this.sums[bin] += value;
    this.residualsM2[bin] += residualM * residualM;
    this.sigmasM2[bin] += sigmaM * sigmaM;
  }

  spreads(): Spread[] {
    return [...this.counts].flatMap((count, bin) => {
      if (count < FEWEST_IN_BIN) return [];
      const [measuredM, modelledM] = [this.residualsM2, this.sigmasM2].map((sums) => Math.sqrt(sums[bin] / count));
      return { at: this.sums[bin] / count, measuredM, modelledM };
    });
  }
}

/** The usable satellites' residuals, by group. */
export class ResidualRecord {
  readonly byElevation: readonly Bins[];
  readonly byCn0: readonly Bins[];

  constructor(groupCount: number) {
    this.byElevation = Array.from({ length: groupCount }, () => new Bins(7.5, 12));
    this.byCn0 = Array.from({ length: groupCount }, () => new Bins(3, 22));
  }

  add(sky: Sky): void {
    for (let i = 0; i < sky.usable.count; i++) {
      const row = sky.usableRow[i];
      const residualM = sky.residualM[row];
      if (Number.isNaN(residualM)) continue;
      // The model's own deviation, before the robust screen widened it.
      const sigmaM = sky.sigmaM[row] * Math.sqrt(sky.robustWeight[row]);
      const group = sky.groupOf[sky.satellites[row]];
      this.byElevation[group].add(sky.elevationDeg[row], residualM, sigmaM);
      const isMeasured = sky.cn0DbHz[row] > 0 && sky.isCn0Coarse[row] === 0;
      if (isMeasured) this.byCn0[group].add(sky.cn0DbHz[row], residualM, sigmaM);
    }
  }
}
