import type { SelectionLog } from '../../algorithms/selection-log.js';
import { SelectorGroup, type SelectorOptions } from '../../algorithms/selector.js';
import { SkyFiller } from '../sky/filler.js';
import type { Sky } from '../sky/sky.js';
import type { Job } from './job.js';
import { Lane, selectorOptions } from './lane.js';
import { skyRules } from './scenes/scene.js';

/** One sky of a run, and the subset sizes to choose from it. */
export interface SkyCase {
  readonly systems: readonly string[];
  readonly maskDeg: number;
  readonly subsets: readonly number[];
  /** Whether a size is only an upper limit, so that a sky with fewer satellites uses all of them. */
  readonly isBudget: boolean;
}

/** One set of systems above one mask, with a lane for each size. */
export class SkyLanes {
  readonly skyCase: SkyCase;
  readonly lanes: readonly Lane[];
  /** A lane's options each. */
  readonly members: readonly SelectorOptions[];
  /** The time spent in the methods so far. */
  selectingMs: number = 0;
  private readonly job: Job;
  /** Undefined where the job's own skies are the ones wanted. */
  private readonly filler: SkyFiller | undefined;
  private readonly selectors: SelectorGroup;

  constructor(job: Job, skyCase: SkyCase, isOnly: boolean) {
    const { systems, maskDeg, subsets, isBudget } = skyCase;
    const members = subsets.map((subset) => selectorOptions(job, { systems, maskDeg, subset }, isBudget));
    this.job = job;
    this.skyCase = skyCase;
    this.members = members;
    this.selectors = new SelectorGroup(members);
    this.lanes = members.map((options, i) => new Lane(job, options, this.selectors.selections[i]));
    this.filler = isOnly ? undefined : new SkyFiller(job.skies.register, { ...skyRules(job, systems), maskDeg });
  }

  skyOf(wide: Sky): Sky {
    return this.filler?.narrow(wide) ?? wide;
  }

  /** `wide` holds every satellite that any sky of the run has. Its ranges must be loaded. `log` has what threads selected. */
  add(wide: Sky, log?: SelectionLog): void {
    const { positioning } = this.job;
    const sky = this.skyOf(wide);
    positioning?.screen(sky);
    const startMs = performance.now();
    this.selectors.select(sky.usable, log);
    this.selectingMs += performance.now() - startMs;
    for (const lane of this.lanes) lane.add(sky);
    if (sky === wide) positioning?.scoreRanges(sky);
  }
}
