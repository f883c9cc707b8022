export interface Progress {
  readonly stage: 'reading' | 'selecting';
  /** Bytes read, or epochs done. */
  readonly done: number;
  /** 0 if unknown, as for a pipe. */
  readonly total: number;
}

export interface Control {
  readonly onProgress?: (progress: Progress) => void;
  /** Aborting it rejects the run with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface RunControl extends Control {
  /** Runs each stretch of epochs between two pauses, so that the command can break one off. */
  readonly runSlice?: (work: () => unknown) => unknown;
}

const SLICE_MS = 80;

/** Lets timers and signals through several times a second, while epochs are worked on. */
export class Pace {
  private readonly total: number;
  private readonly control: Control;
  private untilMs: number = performance.now() + SLICE_MS;

  constructor(total: number, control: Control) {
    this.total = total;
    this.control = control;
  }

  isDue(done: number): boolean {
    return done === this.total || (done % 4 === 0 && performance.now() >= this.untilMs);
  }

  async pause(done: number): Promise<void> {
    this.control.onProgress?.({ stage: 'selecting', done, total: this.total });
    await new Promise(setImmediate);
    this.control.signal?.throwIfAborted();
    this.untilMs = performance.now() + SLICE_MS;
  }
}

/** Calls `step` for each index. Only a step that returns a promise is waited for, as is one that `whenReady` puts off. */
export async function forEachEpoch(
  total: number,
  control: RunControl,
  step: (index: number) => unknown,
  whenReady?: (index: number) => Promise<unknown> | undefined,
): Promise<void> {
  const pace = new Pace(total, control);
  let done = 0;
  const slice = (): unknown => {
    for (;;) {
      const pending = whenReady?.(done) ?? step(done++);
      if (pending instanceof Promise || pace.isDue(done)) return pending;
    }
  };
  while (done < total) {
    const pending = control.runSlice ? control.runSlice(slice) : slice();
    if (pending instanceof Promise) await pending;
    if (pace.isDue(done)) await pace.pause(done);
  }
}
