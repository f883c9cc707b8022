// A source's bytes, piece by piece. Apart from source.ts, whose types are public and so must not need Node's.
import { open } from 'node:fs/promises';
import { InputError } from '../errors.js';
import { readFailure, type Source } from './source.js';

export type Chunks = AsyncGenerator<Buffer, void, undefined>;

// Small first, so that a look at the header reads little.
const FIRST_CHUNK_BYTES = 16_384;
const CHUNK_BYTES = 262_144;

// Fresh memory costs more than reading into it does.
const fullChunks: WeakSet<object> = new WeakSet();
let spareChunk: Buffer | undefined;

/** Lets a chunk's memory be read into again, if it came straight from a file. Nothing may refer to it afterwards. */
export function recycle(chunk: Buffer): void {
  if (fullChunks.delete(chunk)) spareChunk = chunk;
}

function allocate(bytes: number): Buffer {
  const chunk = spareChunk?.length === bytes ? spareChunk : Buffer.allocUnsafeSlow(bytes);
  if (chunk === spareChunk) spareChunk = undefined;
  if (bytes === CHUNK_BYTES) fullChunks.add(chunk);
  return chunk;
}

/** Reads a file or pipe, one chunk ahead of the consumer. */
async function* readPath(path: string): Chunks {
  const handle = await open(path).catch((error: unknown) => Promise.reject(readFailure(error, path)));
  const read = (bytes: number): Promise<Buffer | InputError> =>
    handle.read(allocate(bytes), 0, bytes, null).then(
      ({ buffer, bytesRead }) => (bytesRead === bytes ? buffer : buffer.subarray(0, bytesRead)),
      (error: unknown) => readFailure(error, path),
    );
  let ahead = read(FIRST_CHUNK_BYTES);
  try {
    for (let size = 2 * FIRST_CHUNK_BYTES; ; size = Math.min(2 * size, CHUNK_BYTES)) {
      const chunk = await ahead;
      if (chunk instanceof InputError) throw chunk;
      if (chunk.length === 0) return;
      ahead = read(size);
      yield chunk;
    }
  } finally {
    await ahead;
    await handle.close();
  }
}

/** The bytes as they are stored. */
export async function* readSource(source: Source): Chunks {
  if (typeof source === 'string') return yield* readPath(source);
  const bytes = Buffer.from(source.bytes.buffer, source.bytes.byteOffset, source.bytes.byteLength);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** The first `bytes` or more of a stream (fewer if it is shorter), and the stream again from its start. */
export async function peek(chunks: Chunks, bytes: number): Promise<{ head: Buffer; all: Chunks }> {
  let head: Buffer = Buffer.alloc(0);
  while (head.length < bytes) {
    const next = await chunks.next();
    if (next.done) break;
    head = head.length === 0 ? next.value : Buffer.concat([head, next.value]);
  }
  async function* all(): Chunks {
    yield head;
    yield* chunks;
  }
  return { head, all: all() };
}
