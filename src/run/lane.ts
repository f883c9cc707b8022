import { fewestNeeded, type Selection, type SelectorOptions } from '../../algorithms/selector.js';
import { rounded } from '../base/statistics.js';
import type { MethodSummary } from '../results/columns.js';
import { type ComparisonRow, comparisonRows, contrastsIn, referenceOf } from '../results/comparisons.js';
import { Fix } from '../results/fix.js';
import { intervalRule } from '../results/interval-rule.js';
import { pairUp, type SharedEpochs } from '../results/paired.js';
import { tallyRow } from '../results/rows.js';
import { kindOf } from '../results/standing.js';
import { MethodTally, type Samples } from '../results/tally.js';
import type { MethodTiming } from '../results/timing.js';
import type { Sky } from '../sky/sky.js';
import { SelectionAudit } from './audits/selection-audit.js';
import type { Job } from './job.js';
import { methodsAt, type SweepCase } from './own-methods.js';

export interface LaneResult {
  readonly rows: MethodSummary[];
  readonly samples: Samples[];
  readonly timing: MethodTiming[];
  readonly comparisons: ComparisonRow[];
  readonly paired: SharedEpochs[];
}

/** As a budget, the size has a sky with fewer satellites use all of them. */
export function selectorOptions(
  { methods, settings, integrity }: Job,
  trial: SweepCase,
  isBudget: boolean,
): SelectorOptions {
  const { clock, objective, maxNodes, timing: timed } = settings;
  return {
    methods: methodsAt(methods, trial),
    subset: trial.subset,
    clock,
    objective,
    integrity,
    maxNodes,
    timed,
    isBudget,
  };
}

/** What follows from a selector's choices at one subset size: the fixes at the latest sky, and the totals so far. */
export class Lane {
  readonly subset: number;
  /** By the job's methods, as are the fixes. There are no fixes unless positions are computed. */
  readonly selections: readonly Selection[];
  readonly fixes: readonly Fix[];
  readonly tallies: readonly MethodTally[];
  readonly audit: SelectionAudit;
  private readonly job: Job;
  private readonly against: string;
  private epoch: number = 0;

  constructor(job: Job, options: SelectorOptions, selections: readonly Selection[]) {
    const { methods, epochCount, positioning } = job;
    this.job = job;
    this.against = referenceOf(
      methods.map(({ id }) => id),
      job.settings.against,
    );
    this.subset = options.subset;
    this.selections = selections;
    this.fixes = positioning ? methods.map(() => new Fix()) : [];
    const idCount = job.skies.register.names.length;
    this.tallies = methods.map(
      ({ id }) => new MethodTally(id, epochCount, idCount, positioning !== undefined, job.integrity?.settings.limits),
    );
    this.audit = new SelectionAudit(job, options.subset, fewestNeeded(options));
  }

  /** Call it for each epoch in turn. The selector must have been given this sky, and the job's positioning this or a wider one of the same epoch. */
  add(sky: Sky): void {
    const { selections, tallies, fixes } = this;
    const { positioning } = this.job;
    const epoch = this.epoch++;
    for (let i = 0; i < selections.length; i++) {
      tallies[i].add(epoch, selections[i], sky.usable);
      if (positioning === undefined) continue;
      positioning.solve(sky.usable, selections[i], fixes[i]);
      tallies[i].addFix(epoch, fixes[i]);
    }
    this.audit.add(sky, selections);
  }

  /** Call it once. */
  close(): LaneResult {
    const { methods, settings, epochCount, skies, positioning } = this.job;
    const kind = kindOf({ ...this.job, position: positioning?.summary ?? null });
    const paired = pairUp(
      this.tallies,
      intervalRule((index) => skies.timeAt(index), kind === 'moving'),
    );
    const comparisons = comparisonRows(
      contrastsIn(
        paired,
        methods.map(({ id }) => id),
      ),
      this.against,
    );
    const samples = this.tallies.map((tally) => tally.samples());
    const rows = methods.map(({ id }, i) => tallyRow(id, this.tallies[i], samples[i], settings.uereM));
    const timing = this.selections.map(({ method, elapsedMs }, i) => ({
      method,
      microsecondsPerEpoch: methods[i].isLookUp ? null : rounded((1000 * elapsedMs) / epochCount, 2),
      meanExcessPct: rows[i].mean_excess_pct,
    }));
    return { rows, samples, timing, comparisons, paired };
  }
}
