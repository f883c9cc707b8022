// Lets SIGTERM and SIGHUP through while a user's method holds the main thread, where no handler of theirs can run.

import { once } from 'node:events';
import { constants } from 'node:os';
import { Worker } from 'node:worker_threads';

const WATCHED = ['SIGHUP', 'SIGTERM'] as const;

/** Places in the memory that the two threads share. */
const [SIGNAL, IS_BREAKABLE, IS_HANDLED] = [0, 1, 2];

/** The main thread gets this long to handle the signal itself, and this long in all before it is killed. */
const BREAK_AFTER_MS = 200;
const KILL_AFTER_MS = 3000;

/** Node breaks off running code for SIGINT alone, so this thread follows an unheeded signal with that one. */
const WATCHER_SOURCE = `
const { parentPort, workerData: { shared, numbers } } = require('node:worker_threads');
process.noDeprecation = true;
const { Signal } = process.binding('signal_wrap');
const send = (name) => Atomics.load(shared, ${IS_HANDLED}) || process.kill(process.pid, name);
for (const number of numbers) {
  const handle = new Signal();
  handle.onsignal = () => {
    if (Atomics.exchange(shared, ${SIGNAL}, number) !== 0) return;
    setInterval(() => Atomics.load(shared, ${IS_BREAKABLE}) && send('SIGINT'), ${BREAK_AFTER_MS});
    setTimeout(() => send('SIGKILL'), ${KILL_AFTER_MS});
  };
  handle.start(number);
}
parentPort.postMessage('watching');
`;

export class SignalWatch {
  private readonly shared: Int32Array = new Int32Array(new SharedArrayBuffer(12));
  private watcher: Worker | undefined;

  /** The signal behind a break. */
  get signal(): 'SIGINT' | (typeof WATCHED)[number] {
    return WATCHED.find((name) => constants.signals[name] === Atomics.load(this.shared, SIGNAL)) ?? 'SIGINT';
  }

  /**
   * Only a binding that newer releases of Node have dropped lets a thread hear a signal. Without it the signals are
   * left to the system, which ends the process at once and so leaves the unfinished files for the next run to remove.
   */
  async start(): Promise<void> {
    const workerData = { shared: this.shared, numbers: WATCHED.map((name) => constants.signals[name]) };
    this.watcher = new Worker(WATCHER_SOURCE, { eval: true, execArgv: [], workerData });
    try {
      await once(this.watcher, 'message');
      this.watcher.unref();
    } catch {
      for (const name of WATCHED) process.removeAllListeners(name);
    }
  }

  /** Says whether SIGINT would now break off the code that is running. */
  setBreakable(isBreakable: boolean): void {
    Atomics.store(this.shared, IS_BREAKABLE, Number(isBreakable));
  }

  /** The main thread is tidying up, or is done. */
  async stop(): Promise<void> {
    Atomics.store(this.shared, IS_HANDLED, 1);
    await this.watcher?.terminate();
  }
}
