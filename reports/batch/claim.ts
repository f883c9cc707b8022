// Lets one of several runs, on any hosts, do a piece of work while the others wait for it.
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunningHere, startHeartbeat, THIS_WRITER } from '../folder/writer.js';

const POLL_MS = 50;
/** Judged by the waiter's clock alone. A holder beats ten times as often. */
const DEAD_AFTER_MS = 20_000;

function tryClaim(path: string): boolean {
  try {
    writeFileSync(path, THIS_WRITER, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

function holderOf(path: string): { writer: string; beatMs: number } | undefined {
  try {
    if (!existsSync(path)) return undefined;
    return { writer: readFileSync(path, 'utf8'), beatMs: statSync(path).mtimeMs };
  } catch {
    return undefined;
  }
}

/** Waits until a claim is given up. One whose holder has died is removed. */
export async function awaitRelease(path: string, signal?: AbortSignal, onWait?: () => void): Promise<void> {
  let seen = { beatMs: Number.NaN, atMs: 0 };
  for (let holder = holderOf(path); holder; holder = holderOf(path)) {
    if (holder.beatMs !== seen.beatMs) seen = { beatMs: holder.beatMs, atMs: performance.now() };
    const isGone = holder.writer !== '' && isRunningHere(holder.writer) === false;
    if (isGone || performance.now() - seen.atMs > DEAD_AFTER_MS) return rmSync(path, { force: true });
    onWait?.();
    await sleep(POLL_MS);
    signal?.throwIfAborted();
  }
}

/** Resolves to undefined, with nothing done, if another run holds the claim. */
export async function withClaim<Result extends object>(
  path: string,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  if (!tryClaim(path)) return undefined;
  const stopHeartbeat = startHeartbeat(path);
  try {
    return await work();
  } finally {
    stopHeartbeat();
    rmSync(path, { force: true });
  }
}

/** Does the work once no other run is at it. */
export async function inTurn<Result extends object>(
  path: string,
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  for (;;) {
    await awaitRelease(path, signal);
    const result = await withClaim(path, work);
    if (result) return result;
  }
}
