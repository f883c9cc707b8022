import { channel } from 'node:diagnostics_channel';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { CommandLine } from '../../options/command-line.js';
import { type FromRelay, type ProgramEnd, RELAY_SOURCE, type RelayData, type ToRelay } from './relay.js';

/** How long a program may take to end by itself once its input is closed, as to save a log. */
export const END_GRACE_MS = 2000;

/** The relay ends a program well within this, on top of the grace. */
const RELAY_PATIENCE_MS = 10_000;

/** After this long, whoever listens on the channel is told what the run is waiting for. */
const NOTICE_AFTER_MS = 5000;
export const SLOW_ANSWER_CHANNEL = 'gnss-select:slow-answer';

export interface SlowAnswer {
  readonly command: string;
  readonly limitMs: number;
}

const UNKNOWN_END: ProgramEnd = { fault: null, code: null, signal: null, stdout: '', stderr: '' };

/** A running program that answers each line with a line. Every call blocks. */
export class Program {
  private readonly port: MessagePort;
  private readonly posted: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  private received: number = 0;
  /** It stays true if the wait is broken off, or runs out. */
  private isWaiting: boolean = false;
  private end: ProgramEnd | undefined;

  constructor(private readonly line: CommandLine) {
    const { port1, port2 } = new MessageChannel();
    const workerData: RelayData = { command: line.command, cwd: line.cwd, port: port2, posted: this.posted };
    this.port = port1;
    new Worker(RELAY_SOURCE, { eval: true, execArgv: [], workerData, transferList: [port2] }).unref();
  }

  /** The answer; or how the program ended, if it did; or undefined if the time ran out. */
  ask(question: string, limitMs: number): FromRelay | undefined {
    if (this.end !== undefined) return this.end;
    this.isWaiting = true;
    this.post(question);
    let reply = this.next(Math.min(limitMs, NOTICE_AFTER_MS));
    if (reply === undefined && limitMs > NOTICE_AFTER_MS) {
      channel(SLOW_ANSWER_CHANNEL).publish({ command: this.line.command, limitMs } satisfies SlowAnswer);
      reply = this.next(limitMs - NOTICE_AFTER_MS);
    }
    this.isWaiting = reply === undefined;
    return reply;
  }

  /** Closes its input, and after the grace kills it and all that it started. One that owes an answer gets none. */
  stop(graceMs: number = this.isWaiting ? 0 : END_GRACE_MS): ProgramEnd {
    if (this.end === undefined) this.post(graceMs);
    while (this.end === undefined) if (this.next(graceMs + RELAY_PATIENCE_MS) === undefined) this.end = UNKNOWN_END;
    this.port.close();
    return this.end;
  }

  private post(message: ToRelay): void {
    this.port.postMessage(message);
  }

  private next(limitMs: number): FromRelay | undefined {
    const untilMs = performance.now() + limitMs;
    // A wake-up may be the late one of a message that has been taken already.
    while (Atomics.load(this.posted, 0) === this.received) {
      if (Atomics.wait(this.posted, 0, this.received, untilMs - performance.now()) === 'timed-out') return undefined;
    }
    this.received++;
    const reply: FromRelay | undefined = receiveMessageOnPort(this.port)?.message;
    if (typeof reply === 'object') this.end = reply;
    return reply;
  }
}
