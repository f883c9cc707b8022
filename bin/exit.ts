export const EXIT = { done: 0, badInput: 1, badUsage: 2, different: 3 } as const;

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: keyof typeof SIGNAL_NUMBERS) {
    super(`Stopped by ${signal}.`);
    this.exitCode = 128 + SIGNAL_NUMBERS[signal];
  }
}

/** Runs work that tidies up when it is interrupted. A second signal ends the process at once. */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const names = Object.keys(SIGNAL_NUMBERS) as (keyof typeof SIGNAL_NUMBERS)[];
  const abort = (name: keyof typeof SIGNAL_NUMBERS): void => controller.abort(new Interrupted(name));
  for (const name of names) process.once(name, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of names) process.off(name, abort);
  }
}
