export const EXIT = { done: 0, badInput: 1, badUsage: 2, different: 3 } as const;

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;
const GRACE_MS = 500;
const LONGEST_TIDYING_MS = 3000;

type SignalName = keyof typeof SIGNAL_NUMBERS;

export class Interrupted extends Error {
  private readonly signal: SignalName;

  constructor(signal: SignalName) {
    super(`Stopped by ${signal}.`);
    this.signal = signal;
  }

  /** Returns the exit code. If a read from a pipe still keeps the process alive, the signal itself ends it. */
  endProcess(): number {
    setTimeout(() => process.kill(process.pid, this.signal), GRACE_MS).unref();
    return 128 + SIGNAL_NUMBERS[this.signal];
  }
}

/** Runs work that tidies up when it is interrupted. A second signal ends the process at once. */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const names = Object.keys(SIGNAL_NUMBERS) as SignalName[];
  const abort = (name: SignalName): void => {
    // A worker that is blocked in a system call cannot be stopped.
    setTimeout(() => process.kill(process.pid, name), LONGEST_TIDYING_MS).unref();
    controller.abort(new Interrupted(name));
  };
  for (const name of names) process.once(name, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of names) process.off(name, abort);
  }
}

/** Stops waiting for work that has nothing to tidy up. */
export function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  const aborted = new Promise<never>((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  return Promise.race([work, aborted]);
}
