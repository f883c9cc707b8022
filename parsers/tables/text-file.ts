import { isUtf8 } from 'node:buffer';
import { InputError } from '../errors.js';
import { unpack } from '../io/containers/unpack.js';
import { asciiCompatible } from '../io/encoding.js';
import { type Source, sourceName } from '../io/source.js';
import { type Chunks, peek } from '../io/stream.js';
import { LIMITS } from '../limits.js';
import { Warnings } from '../warnings.js';

export interface TextLine {
  readonly text: string;
  readonly number: number;
  /** False if the file stops before the line's end, so that it may be cut short. */
  readonly isEnded: boolean;
}

export interface TextFile {
  readonly file: string;
  /** The start of the text, to tell its format by. */
  readonly head: string;
  /** Every line, some thousands at a time. */
  readonly lines: AsyncGenerator<TextLine[]>;
}

const HEAD_BYTES = 16_384;
const LINE_END = /\r{0,2}\n|\r/;

/** UTF-8 where it is valid as such, else Latin-1. */
function decode(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

async function* splitLines(chunks: Chunks, file: string): AsyncGenerator<TextLine[]> {
  let count = 0;
  const checkLength = (length: number): void => {
    if (length <= LIMITS.lineBytes) return;
    const cause = `the line is longer than the limit of ${LIMITS.lineBytes} bytes`;
    throw new InputError(cause, 'The file is damaged or is no table; export it again', { file, line: count + 1 });
  };
  const toLines = (bytes: Buffer): TextLine[] => {
    const texts = decode(bytes).split(LINE_END);
    // DOS ends a file with Ctrl-Z.
    const last = (texts.pop() ?? '').replaceAll('\x1a', '');
    const line = (text: string, isEnded: boolean): TextLine => {
      checkLength(text.length);
      return { text: text.charCodeAt(0) === 0xfeff ? text.slice(1) : text, number: ++count, isEnded };
    };
    const lines = texts.map((text) => line(text, true));
    return last === '' ? lines : [...lines, line(last, false)];
  };
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    // A carriage return at the very end may be half of a line end.
    const end = bytes.lastIndexOf(10) + 1 || bytes.subarray(0, -2).lastIndexOf(13) + 1;
    rest = bytes.subarray(end);
    yield toLines(bytes.subarray(0, end));
    checkLength(rest.length);
  }
  yield toLines(rest);
}

/** `chunks` are the whole content, in an encoding where ASCII characters are single bytes. */
export function textFile(file: string, head: Uint8Array, chunks: Chunks): TextFile {
  return { file, head: new TextDecoder().decode(head).split(LINE_END).join('\n'), lines: splitLines(chunks, file) };
}

const WORKBOOK_MEMBER = /\/(\[Content_Types\]\.xml|mimetype|(_rels|xl|docProps|META-INF)\/.*)$/;
const OLD_WORKBOOK_MAGIC = 'd0cf11e0';
const ARCHIVE_CLUTTER = /\/(__MACOSX\/|\.DS_Store$|\._)/;

/** Reads the one text that a source holds, inside any containers and in any encoding. */
export async function readText<T>(source: Source, read: (text: TextFile) => Promise<T>): Promise<T> {
  const warnings = new Warnings();
  const place = { file: sourceName(source) };
  const results: T[] = [];
  for await (const { file, head: packedHead, chunks } of unpack(source, warnings, () => {})) {
    const member = file.slice(place.file.length);
    if (WORKBOOK_MEMBER.test(member) || packedHead.toString('hex', 0, 4) === OLD_WORKBOOK_MAGIC) {
      throw new InputError("this is a spreadsheet's own format", 'Save the sheet as CSV', place);
    }
    if (ARCHIVE_CLUTTER.test(member)) continue;
    if (results.length > 0) throw new InputError('the archive holds several files', 'Unpack the one you mean', place);
    const { head, all } = await peek(asciiCompatible(packedHead, chunks), HEAD_BYTES);
    results.push(await read(textFile(file, head.subarray(0, HEAD_BYTES), all)));
  }
  if (warnings.list().some(({ code }) => code === 'truncated')) {
    throw new InputError('the packed data ends early', 'Download or copy the file again', place);
  }
  if (results.length === 0) throw new InputError('the archive is empty', 'Download or export it again', place);
  return results[0];
}

/** A user's text as a message may show it: short, in quotes, and with no control characters. */
export function quoted(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 37)}...` : text;
  return `"${shown.replace(/\p{C}/gu, '?')}"`;
}
