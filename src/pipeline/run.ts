import { type MethodId, methodOf } from '../../algorithms/method-table.js';
import { type Selection, Selector } from '../../algorithms/selector.js';
import { MethodTally } from '../results/statistics.js';
import { type Summary, summarise } from '../results/summary.js';
import type { Sky } from '../sky/sky.js';
import { EpochAudit } from './audit.js';
import { type Control, forEachEpoch } from './control.js';
import type { Job } from './job.js';

/** Receives each epoch in time order. `selections` follow the job's methods. Both arguments are reused. */
export interface EpochSink {
  add(sky: Sky, selections: readonly Selection[]): void;
}

export interface MethodTiming {
  readonly method: MethodId;
  readonly microsecondsPerEpoch: number;
  readonly meanExcessPct: number | null;
}

export interface RunControl extends Control {
  /** Measures each method on its own, which gives up the work that methods otherwise share. */
  readonly timing?: boolean;
}

export interface Outcome {
  readonly summary: Summary;
  /** Present if timing was asked for. */
  readonly timing?: readonly MethodTiming[];
}

/** Selects at every epoch of a job, and hands the results to the sinks. */
export async function runJob(job: Job, sinks: readonly EpochSink[], control: RunControl = {}): Promise<Outcome> {
  const { methods, subset, settings, epochCount } = job;
  const timed = control.timing ?? false;
  const selector = new Selector({
    methods: methods.flatMap((id) => methodOf(id) ?? []),
    subset,
    objective: 'gdop',
    holdPct: 5,
    clock: settings.clock,
    maxNodes: settings.maxNodes,
    timed,
  });
  const { selections } = selector;
  const best = selections.find(({ method }) => method === 'best-n');
  const tallies = methods.map((method) => new MethodTally(method, epochCount));
  const audit = new EpochAudit(job);

  await forEachEpoch(epochCount, control, (index) => {
    const sky = job.skyAt(index);
    selector.select(sky.usable);
    const bestGdop = best?.outcome === 'selected' ? best.gdop : Number.NaN;
    for (let i = 0; i < tallies.length; i++) tallies[i].add(selections[i], sky.usable, bestGdop);
    audit.add(sky, selections);
    for (let i = 0; i < sinks.length; i++) sinks[i].add(sky, selections);
  });

  const { span, usable, search } = audit.close();
  const rows = tallies.map((tally) => tally.summary(settings.uereM));
  const summary = summarise(job, { span, usable, methods: rows, search });
  if (!timed) return { summary };
  const timing = selections.map(({ method, elapsedMs }, i) => ({
    method,
    microsecondsPerEpoch: Math.round((1e5 * elapsedMs) / epochCount) / 100,
    meanExcessPct: rows[i].mean_excess_pct,
  }));
  return { summary, timing };
}
