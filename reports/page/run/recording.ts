import type { Selection } from '../../../algorithms/selector.js';
import type { Fix } from '../../../src/results/fix.js';
import type { Job } from '../../../src/run/job.js';
import type { EpochSink } from '../../../src/run/run.js';
import type { Sky } from '../../../src/sky/sky.js';
import { ErrorRecord, ResidualRecord } from './error-record.js';
import { KeptSkies } from './kept-skies.js';
import { LevelRecord } from './levels.js';
import { PlanRecord } from './plan-record.js';
import { WeightRecord } from './weight-record.js';

/** What the skies may take of a page, before base64. Each method takes some of it for its own columns and figures. */
function skyBytesFor(methodCount: number): number {
  return Math.max(300_000, 2_200_000 - 36_000 * methodCount);
}

/** Keeps what the figures need of each epoch. */
export class Recording implements EpochSink {
  readonly job: Job;
  readonly gpsSeconds: Float64Array;
  readonly usable: Uint16Array;
  /** By the register's groups. */
  readonly usableByGroup: readonly Uint16Array[];
  /** By the job's methods: the objective, or NaN where there is no result. */
  readonly dops: readonly Float32Array[];
  /** By the job's methods, for those that keep as many satellites as they like. */
  readonly ownSizes: readonly ({ readonly kept: Float32Array; readonly optima: Float32Array } | undefined)[];
  /** By the job's methods; none without a truth. */
  readonly errors: readonly ErrorRecord[];
  /** The errors that the charts show: horizontal on a track, and otherwise in three dimensions. */
  readonly shownErrorsM: readonly Float32Array[];
  readonly weights: WeightRecord | undefined;
  readonly residuals: ResidualRecord | undefined;
  readonly levels: LevelRecord | undefined;
  readonly plan: PlanRecord | undefined;
  readonly skies: KeptSkies;
  private epoch: number = 0;

  constructor(job: Job) {
    const { epochCount, methods, positioning, skies } = job;
    const truth = positioning?.summary.truth;
    this.job = job;
    this.gpsSeconds = new Float64Array(epochCount);
    this.usable = new Uint16Array(epochCount);
    this.usableByGroup = skies.register.groups.map(() => new Uint16Array(epochCount));
    this.dops = methods.map(() => new Float32Array(epochCount));
    this.ownSizes = methods.map(({ hasOwnSize }) =>
      hasOwnSize ? { kept: new Float32Array(epochCount), optima: new Float32Array(epochCount) } : undefined,
    );
    this.errors = truth ? methods.map(() => new ErrorRecord(epochCount, truth.epochs)) : [];
    this.shownErrorsM = this.errors.map((record) => (truth?.kind === 'track' ? record.horizontalM : record.totalM));
    this.weights = positioning && job.settings.robust ? new WeightRecord(epochCount) : undefined;
    this.residuals = positioning && new ResidualRecord(skies.register.groups.length);
    this.levels = job.integrity && new LevelRecord(methods, job.integrity.settings.limits, epochCount);
    this.plan = skies.kind === 'visible' ? new PlanRecord(job) : undefined;
    const detail = this.weights ? 'weights' : positioning ? 'residuals' : 'none';
    this.skies = new KeptSkies(epochCount, methods.length, skyBytesFor(methods.length), detail);
  }

  add(sky: Sky, selections: readonly Selection[], fixes: readonly Fix[]): void {
    const epoch = this.epoch++;
    const { usable, groupOf } = sky;
    this.gpsSeconds[epoch] = sky.gpsSeconds;
    this.usable[epoch] = usable.count;
    for (let i = 0; i < usable.count; i++) this.usableByGroup[groupOf[usable.id[i]]][epoch]++;
    for (let i = 0; i < selections.length; i++) {
      this.dops[i][epoch] = selections[i].outcome === 'selected' ? selections[i].dop : Number.NaN;
      const own = this.ownSizes[i];
      if (own) [own.kept[epoch], own.optima[epoch]] = [selections[i].count || Number.NaN, selections[i].optimumDop];
    }
    for (let i = 0; i < this.errors.length; i++) this.errors[i].add(epoch, fixes[i]);
    this.residuals?.add(sky);
    this.levels?.add(epoch, selections);
    this.plan?.add(epoch, sky);
    this.weights?.add(epoch, sky);
    this.skies.add(epoch, sky, selections, this.shownErrorsM);
  }
}
