// RFC 1952. Node's gunzip takes any bytes after the data for another member, and then fails and loses its last output,
// so the wrapping is read here and only the inflating is left to zlib.
import { crc32, createInflateRaw } from 'node:zlib';
import type { Chunks } from '../stream.js';
import { type Container, damaged, warnTrailingBytes, warnTruncated } from './context.js';

// Deflate expands 1,032 times at most, which bounds what one slice can put in memory.
const SLICE_BYTES = 49_152;
const MAGIC = '1f8b08';
const [HAS_CHECKSUM, HAS_EXTRA, HAS_NAME, HAS_COMMENT] = [2, 4, 8, 16];

class EndOfInput extends Error {}

class PackedBytes {
  /** Read from the stream, and not yet used. */
  rest: Buffer = Buffer.alloc(0);
  private readonly chunks: Chunks;

  constructor(chunks: Chunks) {
    this.chunks = chunks;
  }

  /** Reads on until `rest` has so many bytes. False if the stream ends first. */
  async has(bytes: number): Promise<boolean> {
    while (this.rest.length < bytes) {
      const next = await this.chunks.next();
      if (next.done) return false;
      this.rest = this.rest.length === 0 ? next.value : Buffer.concat([this.rest, next.value]);
    }
    return true;
  }

  async take(bytes: number): Promise<Buffer> {
    if (!(await this.has(bytes))) throw new EndOfInput();
    const taken = this.rest.subarray(0, bytes);
    this.rest = this.rest.subarray(bytes);
    return taken;
  }

  async skipText(): Promise<void> {
    while ((await this.take(1))[0] !== 0)
      await this.take(this.rest.includes(0) ? this.rest.indexOf(0) : this.rest.length);
  }
}

async function skipHeader(input: PackedBytes): Promise<void> {
  const flags = (await input.take(10))[3];
  if (flags & HAS_EXTRA) await input.take((await input.take(2)).readUInt16LE());
  if (flags & HAS_NAME) await input.skipText();
  if (flags & HAS_COMMENT) await input.skipText();
  if (flags & HAS_CHECKSUM) await input.take(2);
}

/**
 * A piped stream discards its buffered output when it fails, and a cut-off download must still give all that it holds.
 * So slices are written one at a time; each inflates on another thread while the last one's output is parsed.
 */
async function* inflate(input: PackedBytes, container: Container): Chunks {
  const inflater = createInflateRaw({ chunkSize: 524_288 });
  const output: Buffer[] = [];
  let settle = (_error?: Error | null): void => {};
  inflater.on('data', (chunk: Buffer) => output.push(chunk)).on('error', (error) => settle(error));
  try {
    for (let isWhole = false; !isWhole && (await input.has(1)); ) {
      const ready = output.splice(0);
      const slice = input.rest.subarray(0, SLICE_BYTES);
      const usedBefore = inflater.bytesWritten;
      const written = new Promise<Error | null | undefined>((resolve) => {
        settle = resolve;
        inflater.write(slice, resolve);
      });
      yield* ready;
      const failure = await written;
      if (failure) throw damaged('gzip', failure.message, container);
      const used = inflater.bytesWritten - usedBefore;
      input.rest = input.rest.subarray(used);
      isWhole = used < slice.length;
    }
    yield* output;
  } finally {
    inflater.destroy();
  }
}

/** Unpacks one or more gzip members. */
export async function* gunzip(chunks: Chunks, container: Container): Chunks {
  const input = new PackedBytes(chunks);
  try {
    do {
      await skipHeader(input);
      let checksum = 0;
      for await (const chunk of inflate(input, container)) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if ((await input.take(8)).readUInt32LE() !== checksum) throw damaged('gzip', 'wrong checksum', container);
    } while ((await input.has(3)) && input.rest.toString('hex', 0, 3) === MAGIC);
    if (input.rest.length > 0) warnTrailingBytes('gzip', container);
  } catch (error) {
    if (!(error instanceof EndOfInput)) throw error;
    warnTruncated('gzip', container);
  }
}
