import Bunzip from 'seek-bzip';
import type { Chunks } from '../stream.js';
import { type Container, damaged, hold, warnTrailingBytes, warnTruncated } from './context.js';

class EndOfBzip2 extends Error {}

class Bzip2Bytes {
  private readonly bytes: Buffer;
  private at: number = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  get rest(): Buffer {
    return this.bytes.subarray(this.at);
  }

  readByte(): number {
    if (this.at >= this.bytes.length) throw new EndOfBzip2();
    return this.bytes[this.at++];
  }

  read(into: Buffer, offset: number, length: number): number {
    for (let i = 0; i < length; i++) into[offset + i] = this.readByte();
    return length;
  }
}

class BlockOutput {
  private bytes: Buffer = Buffer.allocUnsafe(2 ** 20);
  private length: number = 0;

  writeByte(byte: number): void {
    if (this.length === this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.length);
    this.bytes[this.length++] = byte;
  }

  take(): Buffer {
    const block = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return block;
  }
}

/** Unpacks one or more bzip2 streams, a block at a time, each after its checksum has passed. */
export async function* bunzip2(chunks: Chunks, container: Container): Chunks {
  const input = new Bzip2Bytes(await hold(chunks, container));
  const output = new BlockOutput();
  try {
    while (input.rest.toString('latin1', 0, 3) === 'BZh') {
      const stream = new Bunzip(input, output);
      while (stream._init_block()) {
        stream._read_bunzip();
        yield output.take();
      }
      if (stream.reader.read(32) >>> 0 !== stream.streamCRC >>> 0) throw new Error('wrong stream checksum');
    }
    if (input.rest.length > 0) warnTrailingBytes('bzip2', container);
  } catch (error) {
    if (!(error instanceof EndOfBzip2)) throw damaged('bzip2', (error as Error).message, container);
    warnTruncated('bzip2', container);
  }
}
