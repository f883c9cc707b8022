import type { Method } from '../../algorithms/core/method.js';
import { DEFAULT_HOLD_PCT, fewestNeeded, type Selection, type SelectorOptions } from '../../algorithms/selector.js';
import type { MethodSummary } from '../results/columns.js';
import { Fix } from '../results/fix.js';
import { tallyRow } from '../results/rows.js';
import { MethodTally, type Samples } from '../results/tally.js';
import type { Sky } from '../sky/sky.js';
import { SelectionAudit } from './audits/selection-audit.js';
import type { Job } from './job.js';
import { methodsAt, type SweepCase } from './own-methods.js';

export interface MethodTiming {
  readonly method: Method['id'];
  readonly microsecondsPerEpoch: number;
  readonly meanExcessPct: number | null;
}

/** As a budget, the size has a sky with fewer satellites use all of them. */
export function selectorOptions({ methods, settings }: Job, trial: SweepCase, isBudget: boolean): SelectorOptions {
  const { clock, objective, maxNodes, timing: timed, holdPct = DEFAULT_HOLD_PCT } = settings;
  return {
    methods: methodsAt(methods, trial),
    subset: trial.subset,
    clock,
    objective,
    holdPct,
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
  private readonly optimum: Selection | undefined;

  constructor(job: Job, options: SelectorOptions, selections: readonly Selection[]) {
    const { methods, epochCount, positioning } = job;
    this.job = job;
    this.subset = options.subset;
    this.selections = selections;
    this.optimum = this.selections[methods.findIndex(({ role }) => role === 'optimum')];
    this.fixes = positioning ? methods.map(() => new Fix()) : [];
    const idCount = job.skies.register.names.length;
    this.tallies = methods.map(() => new MethodTally(epochCount, idCount, positioning !== undefined));
    this.audit = new SelectionAudit(job, options.subset, fewestNeeded(options));
  }

  /** The selector must have been given this sky, and the job's positioning this or a wider one of the same epoch. */
  add(sky: Sky): void {
    const { selections, tallies, fixes, optimum } = this;
    const { positioning } = this.job;
    const bestDop = optimum?.outcome === 'selected' ? optimum.dop : Number.NaN;
    for (let i = 0; i < selections.length; i++) {
      tallies[i].add(selections[i], sky.usable, bestDop);
      if (positioning === undefined) continue;
      positioning.solve(sky.usable, selections[i], fixes[i]);
      tallies[i].addFix(fixes[i]);
    }
    this.audit.add(sky, selections);
  }

  close(): { rows: MethodSummary[]; samples: Samples[]; timing: MethodTiming[] } {
    const { methods, settings, epochCount } = this.job;
    const samples = this.tallies.map((tally) => tally.samples());
    const rows = methods.map(({ id }, i) => tallyRow(id, this.tallies[i], samples[i], settings.uereM));
    const timing = this.selections.map(({ method, elapsedMs }, i) => ({
      method,
      microsecondsPerEpoch: Math.round((1e5 * elapsedMs) / epochCount) / 100,
      meanExcessPct: rows[i].mean_excess_pct,
    }));
    return { rows, samples, timing };
  }
}
