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

const SLICE_MS = 80;

/** Calls `step` for each index, and lets timers and signals through several times a second. */
export async function forEachEpoch(total: number, control: Control, step: (index: number) => void): Promise<void> {
  for (let done = 0; done < total; ) {
    const untilMs = performance.now() + SLICE_MS;
    do step(done++);
    while (done < total && (done % 4 !== 0 || performance.now() < untilMs));
    control.onProgress?.({ stage: 'selecting', done, total });
    await new Promise(setImmediate);
    control.signal?.throwIfAborted();
  }
}
