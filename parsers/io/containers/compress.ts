import type { Chunks } from '../stream.js';
import { type Container, damaged } from './context.js';

const CLEAR_CODE = 256;
const TABLE_SIZE = 65_536;
const OUTPUT_BYTES = 262_144;

/** LZW as Unix `compress` writes it: codes of 9 to 16 bits, lowest bit first, padded in groups of eight. */
class LzwDecoder {
  private readonly prefix: Uint16Array = new Uint16Array(TABLE_SIZE);
  private readonly suffix: Uint8Array = new Uint8Array(TABLE_SIZE);
  private readonly length: Uint32Array = new Uint32Array(TABLE_SIZE).fill(1, 0, 256);
  private readonly maxBits: number;
  private readonly canClear: boolean;
  private readonly container: Container;
  private nextCode: number;
  private codeBits: number = 9;
  private previous: number = -1;
  private previousFirstByte: number = 0;
  private bits: number = 0;
  private bitCount: number = 0;
  private codesInGroup: number = 0;
  private paddingBits: number = 0;
  private output: Buffer = Buffer.allocUnsafe(OUTPUT_BYTES + 2 * TABLE_SIZE);
  outputBytes: number = 0;

  constructor(flags: number, container: Container) {
    this.maxBits = flags & 0x1f;
    this.canClear = (flags & 0x80) !== 0;
    this.nextCode = this.canClear ? CLEAR_CODE + 1 : CLEAR_CODE;
    this.container = container;
    if (this.maxBits < 9 || this.maxBits > 16) throw damaged('.Z', `codes of ${this.maxBits} bits`, container);
  }

  /** Decodes from `start` until the input is used up or the output is full. Returns where it stopped. */
  decode(input: Buffer, start: number): number {
    let at = start;
    while (at < input.length && this.outputBytes < OUTPUT_BYTES) {
      this.bits |= input[at++] << this.bitCount;
      this.bitCount += 8;
      if (this.paddingBits > 0) this.paddingBits -= this.dropBits(Math.min(this.paddingBits, this.bitCount));
      if (this.bitCount < this.codeBits) continue;
      const code = this.bits & ((1 << this.codeBits) - 1);
      this.dropBits(this.codeBits);
      this.codesInGroup = (this.codesInGroup + 1) & 7;
      if (code === CLEAR_CODE && this.canClear) this.clear();
      else this.expand(code);
    }
    return at;
  }

  take(): Buffer {
    const full = this.output.subarray(0, this.outputBytes);
    this.output = Buffer.allocUnsafe(this.output.length);
    this.outputBytes = 0;
    return full;
  }

  private dropBits(count: number): number {
    this.bits >>>= count;
    this.bitCount -= count;
    return count;
  }

  private setCodeBits(codeBits: number): void {
    this.paddingBits = ((8 - this.codesInGroup) & 7) * this.codeBits;
    this.codesInGroup = 0;
    this.codeBits = codeBits;
  }

  private clear(): void {
    this.setCodeBits(9);
    this.nextCode = CLEAR_CODE + 1;
    this.previous = -1;
  }

  private expand(code: number): void {
    const { prefix, suffix, length, output, previous, nextCode } = this;
    if (code > nextCode || (previous < 0 && code > 255))
      throw damaged('.Z', 'a code that is not in its table', this.container);
    const grows = previous >= 0 && nextCode < 1 << this.maxBits;
    if (grows) {
      // The new entry ends in this string's first byte. If the string is that very entry, it is the last one's too.
      prefix[nextCode] = previous;
      suffix[nextCode] = this.previousFirstByte;
      length[nextCode] = length[previous] + 1;
    }
    let link = code;
    for (let at = this.outputBytes + length[code] - 1; link > 255; link = prefix[link]) output[at--] = suffix[link];
    output[this.outputBytes] = link;
    this.outputBytes += length[code];
    this.previous = code;
    this.previousFirstByte = link;
    if (!grows) return;
    suffix[this.nextCode++] = link;
    if (this.nextCode >= 1 << this.codeBits && this.codeBits < this.maxBits) this.setCodeBits(this.codeBits + 1);
  }
}

/** Unpacks a `.Z` stream whose first chunk holds the three header bytes. The format has no checksum and no end mark. */
export async function* uncompress(chunks: Chunks, container: Container): Chunks {
  let decoder: LzwDecoder | undefined;
  for await (const chunk of chunks) {
    let at = decoder ? 0 : 3;
    decoder ??= new LzwDecoder(chunk[2] ?? 0, container);
    while (at < chunk.length) {
      at = decoder.decode(chunk, at);
      yield decoder.take();
    }
  }
}
