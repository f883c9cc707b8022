import type { Selection } from '../../algorithms/selector.js';
import type { Fix } from '../results/fix.js';
import type { Summary } from '../results/summary.js';
import type { Samples } from '../results/tally.js';
import type { MethodTiming } from '../results/timing.js';
import { WindowFinder } from '../results/windows.js';
import type { Sky } from '../sky/sky.js';
import { noteCaveats, noteShortEpochs } from './audits/caveats.js';
import type { RunControl } from './control.js';
import { EpochLoop } from './epoch-loop.js';
import type { Job } from './job.js';
import type { Lane } from './lane.js';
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

/** A job at its one subset size, from its epochs to its summary. */
export class Run {
  readonly lane: Lane;
  readonly loop: EpochLoop;
  private readonly job: Job;
  private readonly windows: WindowFinder | undefined;

  constructor(job: Job) {
    const { skies, settings, subset } = job;
    this.job = job;
    this.loop = new EpochLoop(job, [
      { systems: skies.systems, maskDeg: settings.maskDeg, subsets: [subset], isBudget: false },
    ]);
    this.lane = this.loop.skies[0].lanes[0];
    this.windows = skies.kind === 'visible' ? new WindowFinder(skies, settings.clock) : undefined;
  }

  /** Takes each sky that the loop has made. */
  add(sky: Sky): Sky {
    this.windows?.add(sky);
    return sky;
  }

  /** Throws if no epoch gave a result, or a warning fails a strict run. */
  finish(): RunResult {
    const { job, lane } = this;
    const { span, orbits, warnings } = this.loop.close();
    const { usable, search } = lane.audit.close(warnings);
    if (!lane.audit.hasResult) throw lane.audit.failure(warnings);
    enforceStrict(job.settings, warnings.list());
    const { rows, samples, timing, comparisons, paired } = lane.close();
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
      comparisons,
      paired,
    };
    return { summary, timing: job.settings.timing ? timing : undefined, samples };
  }
}

/** Selects at every epoch of a job, and hands the results to the sinks. */
export async function runJob(job: Job, sinks: readonly EpochSink[], control: RunControl = {}): Promise<RunResult> {
  const run = new Run(job);
  const { selections, fixes } = run.lane;
  await run.loop.run(control, (sky) => {
    run.add(sky);
    let pending: Promise<unknown> | undefined;
    for (let i = 0; i < sinks.length; i++) {
      const result = sinks[i].add(sky, selections, fixes);
      if (result instanceof Promise) pending = Promise.all([pending, result]);
    }
    return pending;
  });
  return run.finish();
}
