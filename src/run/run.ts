import { type Selection, Selector } from '../../algorithms/selector.js';
import type { Fix } from '../results/fix.js';
import type { Summary } from '../results/summary.js';
import type { Samples } from '../results/tally.js';
import { WindowFinder } from '../results/windows.js';
import type { Sky } from '../sky/sky.js';
import { noteCaveats, noteShortEpochs } from './audits/caveats.js';
import { RangeAudit } from './audits/range-audit.js';
import { SkyAudit } from './audits/sky-audit.js';
import { forEachEpoch, type RunControl } from './control.js';
import type { Job } from './job.js';
import { Lane, type MethodTiming, selectorOptions } from './lane.js';
import { provenanceOf } from './provenance.js';
import { enforceStrict } from './strict.js';

/**
 * Receives each epoch in time order. `selections` and `fixes` follow the job's methods; there are no fixes unless the
 * job has positioning. All three are reused. A promise that it returns is waited for.
 */
export interface EpochSink {
  add(sky: Sky, selections: readonly Selection[], fixes: readonly Fix[]): unknown;
}

export interface RunResult {
  readonly summary: Summary;
  /** Present if timing was asked for. */
  readonly timing: readonly MethodTiming[] | undefined;
  /** By method: what its quantiles come from. */
  readonly samples: readonly Samples[];
}

/** One pass over a job's epochs, at the job's subset size. */
export class Run {
  readonly lane: Lane;
  private readonly job: Job;
  private readonly selector: Selector;
  private readonly audit: SkyAudit;
  private readonly rangeAudit: RangeAudit = new RangeAudit();
  private readonly windows: WindowFinder | undefined;

  constructor(job: Job) {
    this.job = job;
    const trial = { systems: job.skies.systems, maskDeg: job.settings.maskDeg, subset: job.subset };
    const options = selectorOptions(job, trial, false);
    this.selector = new Selector(options);
    this.lane = new Lane(job, options, this.selector.selections);
    this.audit = new SkyAudit(job);
    this.windows = job.skies.kind === 'visible' ? new WindowFinder(job.skies, job.settings.clock) : undefined;
  }

  /** Call it for each index in turn. The lane then holds the epoch's selections and fixes. */
  step(index: number): Sky {
    const sky = this.job.skies.skyAt(index);
    this.job.positioning?.load(index, sky, this.rangeAudit);
    this.audit.add(sky);
    this.selector.select(sky.usable);
    this.lane.add(sky);
    this.windows?.add(sky);
    return sky;
  }

  /** Throws if no epoch gave a result, or a warning fails a strict run. */
  finish(): RunResult {
    const { job, lane } = this;
    const warnings = job.warnings.copy();
    const { span, orbits } = this.audit.close(warnings);
    const { usable, search } = lane.audit.close(warnings);
    if (!lane.audit.hasResult) throw lane.audit.failure(warnings);
    enforceStrict(job.settings, warnings.list());
    const { rows, samples, timing } = lane.close();
    this.rangeAudit.close(warnings);
    noteShortEpochs(job, lane, warnings);
    noteCaveats(job, lane, rows, warnings);
    const { isSimulated, position, horizon, ...provenance } = provenanceOf(job);
    const summary: Summary = {
      ...provenance,
      span,
      usable,
      methods: rows,
      search,
      warnings: warnings.list(),
      notes: warnings.notes(),
      isSimulated,
      orbits,
      position,
      windows: this.windows?.close() ?? null,
      horizon,
    };
    return { summary, timing: job.settings.timing ? timing : undefined, samples };
  }
}

/** Selects at every epoch of a job, and hands the results to the sinks. */
export async function runJob(job: Job, sinks: readonly EpochSink[], control: RunControl = {}): Promise<RunResult> {
  const run = new Run(job);
  const { selections, fixes } = run.lane;
  await forEachEpoch(job.epochCount, control, (index) => {
    const sky = run.step(index);
    let pending: Promise<unknown> | undefined;
    for (let i = 0; i < sinks.length; i++) {
      const result = sinks[i].add(sky, selections, fixes);
      if (result instanceof Promise) pending = Promise.all([pending, result]);
    }
    return pending;
  });
  return run.finish();
}
