import { createRequire } from 'node:module';
import type { Piscina } from 'piscina';
import { type Task, type TaskReply, type TaskRequest, unpackError } from './task.js';

export interface PoolOptions {
  /** Aborting it stops the threads, and rejects every task with its reason. */
  readonly signal?: AbortSignal;
  /** Runs the tasks in the caller's thread, so that their inputs may hold functions. */
  readonly isInThread?: boolean;
  /** More than one keeps a thread at work while the caller's own is busy. */
  readonly tasksPerThread?: number;
}

/** A task's thread ended under it, as when memory runs out or a user's module exits. Another takes its place. */
export class WorkerDied extends Error {
  constructor(cause: unknown) {
    super(`its worker died (${cause instanceof Error ? cause.message : String(cause)})`);
  }
}

/** Worker threads that start when there is first work for them. Whoever makes a pool closes it. */
export class Pool {
  readonly jobs: number;
  readonly signal: AbortSignal | undefined;
  readonly isInThread: boolean;
  private readonly tasksPerThread: number;
  private readonly kept: Map<string, unknown> = new Map();
  private threads: Promise<Piscina> | undefined = undefined;
  private closed: Promise<void> | undefined = undefined;

  constructor(jobs: number, { signal, isInThread = false, tasksPerThread = 1 }: PoolOptions = {}) {
    this.jobs = isInThread ? 1 : jobs;
    this.signal = signal;
    this.isInThread = isInThread;
    this.tasksPerThread = tasksPerThread;
    signal?.addEventListener('abort', this.close);
  }

  /** Calls `work` for each item, as many at once as there are jobs. After a failure, the calls under way still end. */
  async each<Item>(items: readonly Item[], work: (item: Item) => Promise<void>): Promise<void> {
    const queue = items.values();
    const errors: unknown[] = [];
    const lane = async (): Promise<void> => {
      for (const item of queue) {
        if (errors.length > 0 || this.signal?.aborted) return;
        await work(item).catch((error: unknown) => errors.push(error));
      }
    };
    await Promise.all(Array.from({ length: this.jobs }, lane));
    this.signal?.throwIfAborted();
    if (errors.length > 0) throw errors[0];
  }

  /** Runs a task on a free thread. Rejects with what the task threw, or with WorkerDied. */
  async run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    const { signal, kept } = this;
    signal?.throwIfAborted();
    if (this.isInThread) return task.run(input, { signal, kept });
    const reply = await this.post({ name: task.name, input });
    if ('error' in reply) throw unpackError(reply.error);
    return reply.output as Output;
  }

  readonly close = async (): Promise<void> => {
    this.signal?.removeEventListener('abort', this.close);
    this.closed ??= this.threads?.then((threads) => threads.destroy());
    await this.closed;
  };

  private async post(request: TaskRequest): Promise<TaskReply> {
    this.threads ??= this.start();
    const threads = await this.threads;
    try {
      this.signal?.throwIfAborted();
      return await threads.run(request);
    } catch (error) {
      this.signal?.throwIfAborted();
      throw new WorkerDied(error);
    }
  }

  private async start(): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    const threads = new Piscina({
      filename: createRequire(import.meta.url).resolve('#worker'),
      minThreads: 0,
      maxThreads: this.jobs,
      concurrentTasksPerWorker: this.tasksPerThread,
      idleTimeout: 60_000,
      atomics: 'disabled',
      // A thread inherits Node's flags, and with this one refuses to load a file.
      ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) ? { execArgv: [] } : {}),
    });
    // A thread that dies between tasks costs nothing.
    return threads.on('error', () => {});
  }
}
