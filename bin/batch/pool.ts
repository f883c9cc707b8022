import { createRequire } from 'node:module';
import type { Piscina } from 'piscina';
import type * as tasks from './worker.js';

type Tasks = typeof tasks;
type Input<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Output<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

/** Worker threads that start when there is first work for them. */
export class Pool {
  readonly jobs: number;
  readonly signal: AbortSignal;
  private threads: Promise<Piscina> | undefined = undefined;
  private closed: Promise<void> | undefined = undefined;

  constructor(jobs: number, signal: AbortSignal) {
    this.jobs = jobs;
    this.signal = signal;
    signal.addEventListener('abort', () => this.close());
  }

  /** Calls `work` for each item, as many at once as there are jobs. After a failure, the calls under way still end. */
  async each<Item>(items: readonly Item[], work: (item: Item) => Promise<void>): Promise<void> {
    const queue = items.values();
    const errors: unknown[] = [];
    const lane = async (): Promise<void> => {
      for (const item of queue) {
        if (errors.length > 0 || this.signal.aborted) return;
        await work(item).catch((error: unknown) => errors.push(error));
      }
    };
    await Promise.all(Array.from({ length: this.jobs }, lane));
    this.signal.throwIfAborted();
    if (errors.length > 0) throw errors[0];
  }

  /** Runs a task. If its thread dies, another takes its place, and `ifDead` gives the task's result. */
  async run<Name extends keyof Tasks>(
    name: Name,
    input: Input<Name>,
    ifDead: (cause: string) => Output<Name>,
  ): Promise<Output<Name>> {
    this.signal.throwIfAborted();
    this.threads ??= this.start();
    const threads = await this.threads;
    try {
      this.signal.throwIfAborted();
      return await threads.run(input, { name });
    } catch (error) {
      this.signal.throwIfAborted();
      return ifDead(`its worker died (${(error as Error).message})`);
    }
  }

  async close(): Promise<void> {
    this.closed ??= this.threads?.then((threads) => threads.destroy());
    await this.closed;
  }

  private async start(): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    const filename = createRequire(import.meta.url).resolve('#worker');
    const threads = new Piscina({
      filename,
      minThreads: 0,
      maxThreads: this.jobs,
      idleTimeout: 60_000,
      atomics: 'disabled',
    });
    // A thread that dies between tasks costs nothing.
    return threads.on('error', () => {});
  }
}
