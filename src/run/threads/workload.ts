// Whether threads would repay their start. It rests on the clock, which is safe because no result depends on it.

import { availableParallelism } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import type { Job } from '../job.js';
import type { Workload } from './lookahead.js';

/** Code that has only begun to run is several times slower than it will be, so its pace is taken anew this often. */
const SAMPLE_MS = 120;
const FEWEST_SAMPLED_EPOCHS = 4;
/** What a thread takes to start and warm up, during which the run goes on without it. */
const START_MS = 200;
const WORTHWHILE_MS = 700;
/** A chunk repeats one epoch of the chunk before, so it must not be short; nor so long that the last one is waited for. */
const CHUNK_MS = 60;
const FEWEST_CHUNK_EPOCHS = 16;
const MOST_CHUNK_EPOCHS = 1024;
/** Beyond this, the caller's own thread sets the pace. */
const MOST_AUTOMATIC_JOBS = 8;

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export class WorkloadGauge {
  private readonly epochCount: number;
  private readonly jobs: number;
  private readonly isAsked: boolean;
  private since = { index: 0, timeMs: performance.now(), cpuMs: cpuMs(), selectingMs: 0 };

  constructor({ epochCount, settings, methods }: Job) {
    // Threads that share cores would spoil each method's time.
    const isShareable = !settings.timing && methods.some(({ memory }) => memory !== 'history');
    this.epochCount = epochCount;
    // Whoever runs this on a worker thread has shared out the cores already.
    const automatic = isMainThread ? Math.min(MOST_AUTOMATIC_JOBS, availableParallelism()) : 1;
    this.jobs = isShareable ? (settings.jobs ?? automatic) : 1;
    this.isAsked = settings.jobs !== undefined;
  }

  /** Ask before each epoch, with the time spent so far in the methods that threads could run. */
  workloadAt(index: number, selectingMs: () => number): Workload | undefined {
    const { since, jobs, isAsked } = this;
    const epochs = index - since.index;
    if (jobs < 2 || epochs < FEWEST_SAMPLED_EPOCHS) return undefined;
    const timeMs = performance.now();
    if (!isAsked && timeMs - since.timeMs < SAMPLE_MS) return undefined;
    this.since = { index, timeMs, cpuMs: cpuMs(), selectingMs: selectingMs() };
    // On a busy machine a short run takes long too, and threads would only add to its work.
    const running = Math.min(1, (this.since.cpuMs - since.cpuMs) / (timeMs - since.timeMs));
    const epochMs = (running * (this.since.selectingMs - since.selectingMs)) / epochs;
    const left = this.epochCount - index;
    if (!isAsked && (since.index === 0 || epochMs * left < WORTHWHILE_MS)) return undefined;
    const aheadEpochs = isAsked ? 0 : Math.floor((START_MS * epochs) / (timeMs - since.timeMs));
    const wanted = isAsked ? Math.min(256, left / (16 * jobs)) : CHUNK_MS / epochMs;
    const chunkEpochs = Math.ceil(Math.max(FEWEST_CHUNK_EPOCHS, Math.min(MOST_CHUNK_EPOCHS, wanted)));
    return aheadEpochs < left ? { jobs, firstIndex: index + aheadEpochs, chunkEpochs } : undefined;
  }
}
