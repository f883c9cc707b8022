import { isUtf8 } from 'node:buffer';
import type { Chunks } from './source.js';

/** UTF-16 shows by its byte-order mark or, since RINEX is ASCII, by every other byte being zero. */
function utf16Order(head: Buffer): 'le' | 'be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'be';
  const zeros = Array.from(head.subarray(0, 8), (byte) => (byte === 0 ? '0' : 'x')).join('');
  if (zeros === 'x0x0x0x0') return 'le';
  return zeros === '0x0x0x0x' ? 'be' : undefined;
}

async function* fromUtf16(chunks: Chunks, order: 'le' | 'be'): Chunks {
  const decoder = new TextDecoder(`utf-16${order}`);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** The stream in an encoding where ASCII characters are single bytes. */
export function asciiCompatible(head: Buffer, chunks: Chunks): Chunks {
  const order = utf16Order(head);
  return order ? fromUtf16(chunks, order) : chunks;
}

/** A header line as text: UTF-8 where it is valid as such, else Latin-1. */
export function decodeHeaderLine(bytes: Buffer, start: number, end: number): string {
  const line = bytes.subarray(start, end);
  return line
    .toString(isUtf8(line) ? 'utf8' : 'latin1')
    .replace(/^\uFEFF/, '')
    .replaceAll('\0', ' ');
}
