// Hands a run's epochs to a caller of the library.

import { closeMethods } from '../../algorithms/core/method.js';
import { inLibraryWords } from '../options/library.js';
import { type EpochResult, toEpochResult } from '../results/epoch-result.js';
import type { Summary } from '../results/summary.js';
import { type Control, Pace } from './control.js';
import type { Job } from './job.js';
import { type EpochSink, Run } from './run.js';

export interface EpochListener {
  /** Called for each epoch in time order, with a result that is yours to keep. A promise that it returns is waited for. */
  readonly onEpoch?: (epoch: EpochResult) => unknown;
}

export function sinksFor({ methods, integrity }: Job, { onEpoch }: EpochListener): EpochSink[] {
  if (!onEpoch) return [];
  const add: EpochSink['add'] = (sky, selections, fixes) => {
    const result = onEpoch(toEpochResult(methods, sky, selections, fixes, integrity !== undefined));
    return result ? Promise.resolve(result) : undefined;
  };
  return [{ add }];
}

/** Computes each epoch when it is asked for, and returns the summary after the last. */
export async function* eachEpoch(
  prepare: () => Promise<Job>,
  control: Control,
): AsyncGenerator<EpochResult, Summary, void> {
  let job: Job | undefined;
  try {
    job = await prepare();
    const run = new Run(job);
    const pace = new Pace(job.epochCount, control);
    for (let done = 0; done < job.epochCount; ) {
      yield toEpochResult(
        job.methods,
        run.add(run.loop.step(done++)),
        run.lane.selections,
        run.lane.fixes,
        job.integrity !== undefined,
      );
      if (pace.isDue(done)) await pace.pause(done);
    }
    return run.finish().summary;
  } catch (error) {
    throw inLibraryWords(error);
  } finally {
    closeMethods(job?.methods ?? []);
  }
}
