// The thread that stands between a run and a user's program. A run waits for each answer without turning its event
// loop, so it cannot serve the program's pipes itself.

import type { MessagePort } from 'node:worker_threads';

export interface RelayData {
  readonly command: string;
  readonly cwd: string | undefined;
  readonly port: MessagePort;
  /** Its one entry counts the messages that the relay has posted. */
  readonly posted: Int32Array;
}

/** A line for the program; or how many milliseconds it may take to end by itself, once its input is closed. */
export type ToRelay = string | number;

/** The relay's last message. The program, and all that it started, have ended. */
export interface ProgramEnd {
  /** Null if the run asked for the end. */
  readonly fault: 'ended' | 'unasked' | 'endless' | 'unstarted' | null;
  /** Both are null unless it ended by itself. */
  readonly code: number | null;
  readonly signal: string | null;
  /** What it wrote that was not taken as an answer. */
  readonly stdout: string;
  /** The end of it. */
  readonly stderr: string;
}

/** An answer, or the end. */
export type FromRelay = string | ProgramEnd;

/**
 * Runs the command in a process group of its own, beside a guard that kills the group when descriptor 3 closes. That
 * happens however the run ends: also when it is killed, or when its thread is terminated.
 */
const GUARDED_SHELL = `( (read line <&3; kill -s KILL 0) </dev/null >/dev/null 2>&1 & ); exec /bin/sh -c "$1" 3<&-`;

/** It is text, so that it needs no file of its own in a bundle. */
export const RELAY_SOURCE: string = String.raw`
const { spawn, spawnSync } = require('node:child_process');
const { command, cwd, port, posted } = require('node:worker_threads').workerData;
const LONGEST_ANSWER = 1 << 20;
const KEPT_STDERR = 4096;
const DRAIN_MS = 200;
const isWindows = process.platform === 'win32';
const end = { fault: null, code: null, signal: null, stdout: '', stderr: '' };
let state = 'idle';
let child;

function post(message) {
  port.postMessage(message);
  Atomics.add(posted, 0, 1);
  Atomics.notify(posted, 0);
}

function within(ms, event) {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    event.then(() => resolve(clearTimeout(timer)));
  });
}

async function stop(fault, graceMs) {
  if (state === 'stopping') return;
  state = 'stopping';
  end.fault = fault;
  if (child.pid !== undefined) {
    child.stdin.end();
    await within(graceMs, child.exited);
    Object.assign(end, { code: child.exitCode, signal: child.signalCode });
    try {
      if (!isWindows) process.kill(-child.pid, 'SIGKILL');
      else if (end.code === null) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    } catch {
      // The group has ended already.
    }
    await within(DRAIN_MS, child.closed);
    for (const stream of child.stdio) stream.destroy();
  }
  post(end);
  port.close();
}

function receive(text) {
  if (end.stdout.length <= LONGEST_ANSWER) end.stdout += text;
  const length = end.stdout.indexOf('\n');
  if (state === 'asked' && length >= 0) {
    state = 'idle';
    post(end.stdout.slice(0, length));
    end.stdout = end.stdout.slice(length + 1);
  }
  if (state === 'idle' && end.stdout !== '') stop('unasked', 0);
  else if (end.stdout.length > LONGEST_ANSWER) stop('endless', 0);
}

function start() {
  child = isWindows
    ? spawn(command, { cwd, shell: true, windowsHide: true })
    : spawn('/bin/sh', ['-c', ${JSON.stringify(GUARDED_SHELL)}, 'sh', command], { cwd, detached: true, stdio: Array(4).fill('pipe') });
  child.on('error', (error) => {
    end.stderr = error.message;
    stop('unstarted', 0);
  });
  if (child.pid === undefined) return;
  child.exited = new Promise((resolve) => child.on('exit', resolve));
  child.closed = new Promise((resolve) => child.on('close', resolve));
  // A pipe breaks only when the program has gone, which is reported as that.
  for (const stream of child.stdio) stream.on('error', () => {});
  child.stdout.setEncoding('utf8').on('data', receive);
  child.stderr.setEncoding('utf8').on('data', (text) => (end.stderr = (end.stderr + text).slice(-KEPT_STDERR)));
  const silent = new Promise((resolve) => child.stdout.on('end', resolve));
  Promise.race([silent, child.exited.then(() => within(DRAIN_MS, silent))]).then(() => stop('ended', 5 * DRAIN_MS));
}

port.on('message', (message) => {
  if (child === undefined) start();
  if (typeof message === 'number') stop(null, message);
  else if (state === 'idle' && child.pid !== undefined) {
    state = 'asked';
    child.stdin.write(message + '\n');
  }
});
`;
