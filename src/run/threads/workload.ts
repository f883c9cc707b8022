// Whether threads would repay their start. It rests on the clock, which is safe because no result depends on it.

import { availableParallelism } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import type { Job } from '../job.js';
import type { Workload } from './lookahead.js';

const SAMPLE_MS = 100;
const FEWEST_SAMPLED_EPOCHS = 4;
/** Until the methods have run this long, they are several times slower than they will be. */
const WARM_UP_MS = 350;
/** Each thread warms up anew, so less work than this is done sooner without one. */
const WORTHWHILE_MS = 3500;
/** What a thread takes to start, during which the run goes on without it. */
const START_MS = 200;
/** A chunk repeats one epoch of the chunk before, so it must not be short; nor so long that the last one is waited for. */
const CHUNK_MS = 100;
const FEWEST_CHUNK_EPOCHS = 16;
const MOST_CHUNK_EPOCHS = 512;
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
  private workedMs: number = 0;

  constructor({ epochCount, settings, methods }: Job) {
    // Threads that share cores would spoil each method's time.
    const isShareable = !settings.timing && methods.some(({ memory }) => memory !== 'history');
    // Whoever runs this on a worker thread has shared out the cores already.
    const automatic = isMainThread ? Math.min(MOST_AUTOMATIC_JOBS, availableParallelism()) : 1;
    this.epochCount = epochCount;
    this.jobs = isShareable ? (settings.jobs ?? automatic) : 1;
    this.isAsked = settings.jobs !== undefined;
  }

  /** Ask before each epoch, with the time spent so far in the methods that threads could run. */
  workloadAt(index: number, selectingMs: () => number): Workload | undefined {
    const { since, jobs } = this;
    const epochs = index - since.index;
    const left = this.epochCount - index;
    if (jobs < 2 || epochs < FEWEST_SAMPLED_EPOCHS) return undefined;
    if (this.isAsked) return { jobs, firstIndex: index, chunkEpochs: chunkOf(Math.min(256, left / (32 * jobs))) };
    const elapsedMs = performance.now() - since.timeMs;
    if (elapsedMs < SAMPLE_MS) return undefined;
    this.since = { index, timeMs: since.timeMs + elapsedMs, cpuMs: cpuMs(), selectingMs: selectingMs() };
    // On a busy machine a short run takes long too, and threads would only add to its work.
    const running = Math.min(1, (this.since.cpuMs - since.cpuMs) / elapsedMs);
    const epochMs = (running * (this.since.selectingMs - since.selectingMs)) / epochs;
    this.workedMs += epochMs * epochs;
    if (this.workedMs < WARM_UP_MS || epochMs * left < WORTHWHILE_MS) return undefined;
    const firstIndex = index + Math.floor((START_MS * epochs) / elapsedMs);
    return firstIndex < this.epochCount ? { jobs, firstIndex, chunkEpochs: chunkOf(CHUNK_MS / epochMs) } : undefined;
  }
}

function chunkOf(epochs: number): number {
  return Math.ceil(Math.max(FEWEST_CHUNK_EPOCHS, Math.min(MOST_CHUNK_EPOCHS, epochs)));
}
