import { createGunzip } from 'node:zlib';
import type { Chunks } from '../source.js';
import { type Container, damaged, warnTrailingBytes, warnTruncated } from './context.js';

// Deflate expands 1,032 times at most, which bounds what one slice can put in memory.
const SLICE_BYTES = 49_152;

/**
 * A piped stream discards its buffered output when it fails, and a cut-off download must still give all that it holds.
 * So slices are written one at a time; each inflates on another thread while the last one's output is parsed.
 */
export async function* gunzip(chunks: Chunks, container: Container): Chunks {
  const inflater = createGunzip({ chunkSize: 524_288 });
  const output: Buffer[] = [];
  let failure: NodeJS.ErrnoException | undefined;
  let hasStopped = false;
  let wake = (): void => {};
  const stop = (error?: Error): void => {
    failure ??= error;
    hasStopped = true;
    wake();
  };
  inflater
    .on('data', (chunk: Buffer) => output.push(chunk))
    .on('error', stop)
    .on('end', stop);
  const until = (start: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
      if (hasStopped) resolve();
      else start(() => resolve());
    });

  let fedBytes = 0;
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length && !hasStopped; at += SLICE_BYTES) {
        const ready = output.splice(0);
        const written = until((done) => inflater.write(chunk.subarray(at, at + SLICE_BYTES), done));
        yield* ready;
        await written;
      }
      fedBytes += chunk.length;
      if (failure) break;
    }
    await until(() => inflater.end());
    if (failure && failure.code !== 'Z_BUF_ERROR') throw damaged('gzip', failure.message, container);
    yield* output;
    if (failure) warnTruncated('gzip', container);
    else if (inflater.bytesWritten < fedBytes) warnTrailingBytes('gzip', container);
  } finally {
    inflater.destroy();
  }
}
