import { closeMethods } from '../../algorithms/core/method.js';
import type { Warnings } from '../../parsers/warnings.js';
import type { Summary } from '../results/summary.js';
import type { Sky } from '../sky/sky.js';
import { RangeAudit } from './audits/range-audit.js';
import { SkyAudit } from './audits/sky-audit.js';
import { forEachEpoch, type RunControl } from './control.js';
import type { Job } from './job.js';
import { type SkyCase, SkyLanes } from './sky-lanes.js';
import { Lookahead } from './threads/lookahead.js';
import { WorkloadGauge } from './threads/workload.js';

/** The one pass over a job's epochs. `analyze` and `plan` are a sweep of one sky and one size. */
export class EpochLoop {
  readonly skies: readonly SkyLanes[];
  private readonly job: Job;
  private readonly skyAudit: SkyAudit;
  private readonly rangeAudit: RangeAudit = new RangeAudit();
  private lookahead: Lookahead | undefined = undefined;

  /** Together, the cases must span the job's skies. */
  constructor(job: Job, cases: readonly SkyCase[]) {
    this.job = job;
    this.skies = cases.map((skyCase) => new SkyLanes(job, skyCase, cases.length === 1));
    this.skyAudit = new SkyAudit(job);
  }

  /** Call it for each index in turn. The lanes then hold the epoch's selections and fixes. */
  step(index: number): Sky {
    const ahead = this.lookahead?.take(index);
    const sky = ahead?.sky ?? this.job.skies.skyAt(index);
    this.job.positioning?.load(index, sky, this.rangeAudit);
    this.skyAudit.add(sky);
    for (const part of this.skies) part.add(sky, ahead?.selections);
    return sky;
  }

  /** Steps through all the epochs, with threads if the run is long. A promise that `onEpoch` returns is waited for. */
  async run(control: RunControl, onEpoch: (sky: Sky) => unknown): Promise<void> {
    const { job, skies } = this;
    const gauge = new WorkloadGauge(job);
    const selectingMs = (): number => skies.reduce((sumMs, part) => sumMs + part.selectingMs, 0);
    const whenReady = (index: number): Promise<unknown> | undefined => {
      const workload = this.lookahead ? undefined : gauge.workloadAt(index, selectingMs);
      if (workload) this.lookahead = new Lookahead(job, skies, workload, control.signal);
      return this.lookahead?.whenReady(index);
    };
    try {
      await forEachEpoch(job.epochCount, control, (index) => onEpoch(this.step(index)), whenReady);
    } finally {
      closeMethods(job.methods);
      await this.lookahead?.close();
    }
  }

  /** What the pass found, whatever was selected. The warnings begin with the job's own. */
  close(): Pick<Summary, 'span' | 'orbits'> & { readonly warnings: Warnings } {
    const warnings = this.job.warnings.copy();
    const { span, orbits } = this.skyAudit.close(warnings);
    this.rangeAudit.close(warnings, this.job.settings.robust);
    return { span, orbits, warnings };
  }
}
