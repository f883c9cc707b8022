// Selection is most of a long run's work, and needs only the sky. So skies are made ahead and handed to threads in
// chunks, while all that must go in time order (methods with a history, totals, tables) stays on the caller's thread.
// That thread is one of the jobs: it has warmed up already, and takes a chunk whenever it would otherwise wait.

import { SelectionLog } from '../../../algorithms/selection-log.js';
import { Sky } from '../../sky/sky.js';
import { Pool } from '../../workers/pool.js';
import { Pace } from '../control.js';
import type { Job } from '../job.js';
import type { SkyLanes } from '../sky-lanes.js';
import { CHUNK_TASK, type Chunk, type ChunkSetup, selectChunk } from './chunk-task.js';
import { columnsOf, emptyLog, logColumns } from './column-log.js';
import { SkyLog } from './sky-log.js';

export interface Workload {
  readonly jobs: number;
  /** The first epoch that the threads take. It is never the run's first. */
  readonly firstIndex: number;
  readonly chunkEpochs: number;
}

interface PendingChunk {
  readonly start: number;
  readonly end: number;
  readonly skies: SkyLog;
  /** Until a thread is given it. */
  input: Chunk | undefined;
  /** Once it is done. */
  selections: SelectionLog | undefined;
}

const CHUNKS_PER_THREAD = 2;
/** A new thread is several times slower than the caller's, which must have enough to go on with. */
const SPARE_CHUNKS = 8;

export class Lookahead {
  private readonly job: Job;
  private readonly parts: readonly SkyLanes[];
  private readonly workload: Workload;
  private readonly setup: ChunkSetup;
  private readonly pool: Pool;
  private readonly sky: Sky;
  private readonly chunks: PendingChunk[] = [];
  private readonly running: Set<Promise<void>> = new Set();
  private readonly kept: Map<string, unknown> = new Map();
  private nextStart: number;
  private failure: { error: unknown } | undefined = undefined;

  constructor(job: Job, parts: readonly SkyLanes[], workload: Workload, signal: AbortSignal | undefined) {
    const { register } = job.skies;
    this.job = job;
    this.parts = parts;
    this.workload = workload;
    this.pool = new Pool(workload.jobs - 1, { signal, tasksPerThread: CHUNKS_PER_THREAD });
    this.sky = new Sky(register);
    this.nextStart = workload.firstIndex;
    this.setup = {
      members: parts.map(({ members }) =>
        members.map(({ methods, integrity: _, ...plain }) => ({
          ...plain,
          methods: methods.filter(({ memory }) => memory !== 'history').map(({ id }) => id),
        })),
      ),
      integrity: job.integrity?.settings,
      names: register.names.join('\n'),
      systemNames: register.groups,
    };
    this.refill();
  }

  /** Undefined if the epoch can be taken now. Otherwise, wait for this and ask again. */
  whenReady(index: number): Promise<unknown> | undefined {
    if (this.failure) throw this.failure.error;
    if (index < this.workload.firstIndex) return undefined;
    if (index === this.chunks[0].end) {
      this.pool.signal?.throwIfAborted();
      this.chunks.shift();
      this.refill();
      // Threads are given their next chunk only between two turns of the event loop.
      return new Promise(setImmediate);
    }
    if (this.chunks[0].selections !== undefined) return undefined;
    const pace = new Pace(Number.POSITIVE_INFINITY, { signal: this.pool.signal });
    return this.startNext((input) => selectChunk(input, this.kept, pace)) ?? Promise.race(this.running);
  }

  /** The sky of an epoch that is ready, and the log to read its selections from; undefined before the first chunk. */
  take(index: number): { sky: Sky; selections: SelectionLog | undefined } | undefined {
    if (index < this.workload.firstIndex) return undefined;
    const [{ skies, start, selections }] = this.chunks;
    return { sky: skies.restore(index - start, this.sky), selections };
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private refill(): void {
    const { jobs, chunkEpochs } = this.workload;
    while (this.chunks.length < CHUNKS_PER_THREAD * (jobs - 1) + SPARE_CHUNKS && this.nextStart < this.job.epochCount) {
      const start = this.nextStart;
      this.nextStart = Math.min(this.job.epochCount, start + chunkEpochs);
      this.chunks.push(this.prepare(start, this.nextStart));
      this.dispatch();
    }
  }

  private prepare(start: number, end: number): PendingChunk {
    const { skies: source, positioning, settings } = this.job;
    // Of what the screen finds, only the robust weights bear on a built-in method.
    const screening = settings.robust ? positioning : undefined;
    const skies = new SkyLog(end - start);
    const input = { setup: this.setup, timesS: [] as number[], skies: emptyLog() };
    const skyCount = (end - start + 1) * this.parts.length;
    const columnsByPart: ReturnType<typeof columnsOf>[] = [];
    for (let index = start - 1; index < end; index++) {
      const wide = source.skyAt(index);
      if (index >= start) skies.add(wide);
      screening?.load(index, wide);
      input.timesS.push(wide.gpsSeconds);
      this.parts.forEach((part, i) => {
        const sky = part.skyOf(wide);
        screening?.screen(sky);
        columnsByPart[i] ??= columnsOf(sky.usable);
        logColumns(input.skies, columnsByPart[i], sky.usable.count, skyCount);
      });
    }
    return { start, end, skies, input, selections: undefined };
  }

  private dispatch(): void {
    while (!this.failure && this.running.size < CHUNKS_PER_THREAD * this.pool.jobs) {
      const selected = this.startNext((input) => this.pool.run(CHUNK_TASK, input));
      if (!selected) return;
      const done: Promise<void> = selected.then(() => {
        this.running.delete(done);
        this.dispatch();
      });
      this.running.add(done);
    }
  }

  /** Undefined if every chunk has been taken. It never rejects: `whenReady` throws the failure. */
  private startNext(select: (input: Chunk) => Promise<Float64Array>): Promise<void> | undefined {
    const chunk = this.chunks.find(({ input }) => input !== undefined);
    if (!chunk?.input) return undefined;
    const selected = select(chunk.input);
    chunk.input = undefined;
    return selected.then(
      (values) => {
        chunk.selections = new SelectionLog(values);
      },
      (error: unknown) => {
        this.failure ??= { error };
      },
    );
  }
}
