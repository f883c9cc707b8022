import { methodOf } from '../../../algorithms/method-table.js';
import { Selector } from '../../../algorithms/selector.js';
import { SMALLEST_SUBSET } from '../../../src/options/values.js';
import type { Job } from '../../../src/run/job.js';
import { selectorOptions } from '../../../src/run/lane.js';
import type { Sky } from '../../../src/sky/sky.js';

export const PLAN_DOPS = ['pdop', 'hdop', 'vdop'] as const;

/** What a planner asks of the whole sky, whatever the subset size and the methods. */
export class PlanRecord {
  /** By `PLAN_DOPS`, with all in view. */
  readonly dops: readonly Float32Array[];
  /** By satellite id: the first and the last epoch of each pass in turn. */
  readonly passes: Map<number, number[]> = new Map();
  private readonly selector: Selector;

  constructor(job: Job) {
    this.dops = PLAN_DOPS.map(() => new Float32Array(job.epochCount));
    const options = selectorOptions(
      job,
      { systems: job.skies.systems, maskDeg: job.settings.maskDeg, subset: SMALLEST_SUBSET },
      false,
    );
    this.selector = new Selector({ ...options, methods: [methodOf('all-in-view')], timed: false });
  }

  add(epoch: number, { usable }: Sky): void {
    this.selector.select(usable);
    const [selection] = this.selector.selections;
    for (let i = 0; i < PLAN_DOPS.length; i++) {
      this.dops[i][epoch] = selection.outcome === 'selected' ? selection[PLAN_DOPS[i]] : Number.NaN;
    }
    for (let i = 0; i < usable.count; i++) {
      const edges = this.passes.get(usable.id[i]);
      if (edges === undefined) this.passes.set(usable.id[i], [epoch, epoch]);
      else if (edges[edges.length - 1] === epoch - 1) edges[edges.length - 1] = epoch;
      else edges.push(epoch, epoch);
    }
  }
}
