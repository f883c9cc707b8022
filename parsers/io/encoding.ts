import { isUtf8 } from 'node:buffer';
import type { Chunks } from './stream.js';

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

/** No-break spaces, in UTF-8 or Latin-1, and a terminal's colour codes. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code begins with one
const PASTED = /\xc2\xa0|(?<![\x80-\x9f\xa1-\xff])\xa0|\x1b\[[\d;]*m/g;

async function* cleaned(chunks: Chunks): Chunks {
  let rest = '';
  for await (const chunk of chunks) {
    const text = (rest + chunk.toString('latin1')).replace(PASTED, (found) => (found.endsWith('m') ? '' : ' '));
    // The next chunk may complete one.
    rest = text.slice(-16);
    yield Buffer.from(text.slice(0, -16), 'latin1');
  }
  yield Buffer.from(rest, 'latin1');
}

/** The stream without what copying from a web page or a terminal leaves in a text, if its start has any of that. */
export function withoutPasteMarks(head: Buffer, chunks: Chunks): Chunks {
  return head.toString('latin1', 0, 1024).search(PASTED) < 0 ? chunks : cleaned(chunks);
}

/** A header line as text: UTF-8 where it is valid as such, else Latin-1. */
export function decodeHeaderLine(bytes: Buffer, start: number, end: number): string {
  const line = bytes.subarray(start, end);
  return line
    .toString(isUtf8(line) ? 'utf8' : 'latin1')
    .replace(/^\uFEFF/, '')
    .replaceAll('\0', ' ');
}
