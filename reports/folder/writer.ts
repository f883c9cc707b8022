// Tells whether the process that left something in a folder still runs. It may be on another host that shares the disk.
import { readlinkSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { crc32 } from 'node:zlib';

const BEAT_MS = 2000;

/** Containers can share a host's name, and still number their processes apart. */
function processSpace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

const THIS_HOST: string = crc32(hostname() + processSpace())
  .toString(16)
  .padStart(8, '0');

/** Names this process among all hosts': `HOST-PID`. */
export const THIS_WRITER: string = `${THIS_HOST}-${process.pid}`;

/** Undefined for a writer on another host, which can be judged only by its heartbeat. Version 1 named no host. */
export function isRunningHere(writer: string): boolean | undefined {
  const [pid, host = THIS_HOST] = writer.split('-').reverse();
  if (host !== THIS_HOST) return undefined;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Keeps a path's time of change fresh until the function that it returns is called. */
export function startHeartbeat(path: string): () => void {
  const timer = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // If the path is gone, the writer finds out when it next uses it.
    }
  }, BEAT_MS).unref();
  return () => clearInterval(timer);
}

/** Infinite for a path that is gone. */
export function silenceMs(path: string): number {
  return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Number.NEGATIVE_INFINITY);
}
