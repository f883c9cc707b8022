import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';

const LINE_FEED = 10;

/** One line, in place in its chunk, without its line end or trailing blanks. The object is reused. */
export class Line {
  readonly file: string;
  bytes: Buffer = Buffer.alloc(0);
  start: number = 0;
  end: number = 0;
  number: number = 0;
  /** False if the data stopped before the line's end, so that it may be cut short. */
  isEnded: boolean = true;
  mayHoldNul: boolean = false;

  constructor(file: string) {
    this.file = file;
  }

  get length(): number {
    return this.end - this.start;
  }

  get text(): string {
    return this.bytes.toString('latin1', this.start, this.end);
  }

  get place(): { file: string; line: number } {
    return { file: this.file, line: this.number };
  }

  /** Moves to the line at `from`, but not its number. Returns where the next begins, or 0 if the chunk ends first. */
  next(from: number): number {
    const end = this.bytes.indexOf(LINE_FEED, from);
    if (end < 0 || end - from > LIMITS.lineBytes) return 0;
    this.set(from, end, true);
    return end + 1;
  }

  set(start: number, end: number, isEnded: boolean): this {
    const { bytes } = this;
    let last = end;
    // Blanks, tabs, carriage returns and DOS's end-of-file mark.
    while (last > start && (bytes[last - 1] === 32 || bytes[last - 1] === 13 || isPadding(bytes[last - 1]))) last--;
    this.start = start;
    this.end = last;
    this.isEnded = isEnded;
    return this;
  }
}

function isPadding(byte: number): boolean {
  return byte === 9 || byte === 0x1a;
}

export interface LineConsumer {
  line(line: Line): void;
  /**
   * A short cut for the lines that make up most of a file. It takes those from `from` on in `line`'s chunk, by
   * `Line.next`, up to the first that needs a closer look, and returns where that begins.
   */
  run?(line: Line, from: number): number;
}

const LONGEST_NUL_RUN = 128;

/** A power cut can leave megabytes of zeros. They mark a hole, whatever their number, and make no line too long. */
function shortenNulRuns(bytes: Buffer): Buffer {
  const kept = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0, run = 0; at < bytes.length; at++) {
    run = bytes[at] === 0 ? run + 1 : 0;
    if (run <= LONGEST_NUL_RUN) kept[length++] = bytes[at];
  }
  return kept.subarray(0, length);
}

/** Cuts chunks into lines. Only a line that straddles two chunks is copied, and no chunk is kept. */
export class LineSplitter {
  private readonly current: Line;
  private readonly consumer: LineConsumer;
  private readonly lineEnd: number;
  private rest: Buffer = Buffer.alloc(0);

  /** `head` is the start of the text, and shows whether lines end in a lone carriage return. */
  constructor(file: string, head: Buffer, consumer: LineConsumer) {
    this.current = new Line(file);
    this.consumer = consumer;
    this.lineEnd = head.includes(13) && !head.includes(LINE_FEED) ? 13 : LINE_FEED;
  }

  push(chunk: Buffer): void {
    const mayHoldNul = chunk.includes(0);
    const bytes = mayHoldNul ? shortenNulRuns(chunk) : chunk;
    const firstEnd = bytes.indexOf(this.lineEnd);
    if (firstEnd < 0) {
      const joined = Buffer.concat([this.rest, bytes]);
      this.keep(mayHoldNul ? shortenNulRuns(joined) : joined);
      return;
    }
    this.emitWhole(Buffer.concat([this.rest, bytes.subarray(0, firstEnd)]), true);
    this.current.bytes = bytes;
    this.current.mayHoldNul = mayHoldNul;
    this.keep(Buffer.from(bytes.subarray(this.emitLines(bytes, firstEnd + 1))));
  }

  end(): void {
    if (this.rest.length > 0) this.emitWhole(this.rest, this.rest.includes(13) || this.rest.includes(0x1a));
  }

  private emitLines(bytes: Buffer, from: number): number {
    const { consumer, current, lineEnd } = this;
    const mayRun = consumer.run !== undefined && lineEnd === LINE_FEED && !current.mayHoldNul;
    for (let start = from; ; ) {
      if (mayRun) start = consumer.run?.(current, start) ?? start;
      const end = bytes.indexOf(lineEnd, start);
      if (end < 0) return start;
      this.emit(start, end, true);
      start = end + 1;
    }
  }

  private emitWhole(bytes: Buffer, isEnded: boolean): void {
    this.current.bytes = bytes;
    this.current.mayHoldNul = true;
    this.emit(0, bytes.length, isEnded);
  }

  private emit(start: number, end: number, isEnded: boolean): void {
    if (end - start > LIMITS.lineBytes) throw this.tooLong();
    this.current.number++;
    this.consumer.line(this.current.set(start, end, isEnded));
  }

  private keep(rest: Buffer): void {
    if (rest.length > LIMITS.lineBytes) throw this.tooLong();
    this.rest = rest;
  }

  private tooLong(): InputError {
    return new InputError(
      `the line is longer than the limit of ${LIMITS.lineBytes} bytes`,
      'The file is damaged or is not RINEX; download or export it again',
      { file: this.current.file, line: this.current.number + 1 },
    );
  }
}
