const BUFFER_BYTES = 262_144;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const COMMA = 44;
const LARGEST_FAST = 2e9;
const SCALES: readonly number[] = [1, 1e3, 1e6, 1e9];

/** The three digits of each number below 1000, packed in the order that they are written. */
const DIGIT_TRIPLES: Int32Array = new Int32Array(1000).map(
  (_, n) => (ZERO + Math.floor(n / 100)) | ((ZERO + (Math.floor(n / 10) % 10)) << 8) | ((ZERO + (n % 10)) << 16),
);

/** ASCII characters, held as words so that they copy four at a time. */
export class Token {
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    this.length = text.length;
    this.words = new Int32Array(Math.ceil(text.length / 4));
    for (let i = 0; i < text.length; i++) this.words[i >> 2] |= text.charCodeAt(i) << (8 * (i & 3));
  }
}

/** Writes ASCII and numbers straight into bytes. The per-epoch tables are millions of cells, and their only user text is vetted names. */
export class ByteWriter {
  private readonly bytes: Buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  private readonly view: DataView = new DataView(this.bytes.buffer);
  private readonly write: (bytes: Buffer) => void;
  private at: number = 0;

  constructor(write: (bytes: Buffer) => void) {
    this.write = write;
  }

  /** Makes room for the next `count` bytes, which the other methods take for granted. */
  reserve(count: number): void {
    if (this.at + count + 4 > BUFFER_BYTES) this.flush();
  }

  flush(): void {
    this.write(this.bytes.subarray(0, this.at));
    this.at = 0;
  }

  byte(code: number): void {
    this.bytes[this.at++] = code;
  }

  text(text: string): void {
    this.at += this.bytes.write(text, this.at, 'latin1');
  }

  token({ words, length }: Token): void {
    const { view, at } = this;
    for (let i = 0; 4 * i < length; i++) view.setInt32(at + 4 * i, words[i], true);
    this.at = at + length;
  }

  wholeNumber(value: number): void {
    if (value >= 1000) {
      this.wholeNumber((value / 1000) | 0);
      this.triple(value % 1000, 3);
    } else this.triple(value, value >= 100 ? 3 : value >= 10 ? 2 : 1);
  }

  /** A comma, then the number with 3, 6 or 9 decimals. NaN leaves the cell empty. */
  cell(value: number, decimals: 3 | 6 | 9): void {
    const size = Math.abs(value);
    if (!(size < 999) || decimals === 9) {
      this.anyCell(value, decimals);
      return;
    }
    // Nearly every cell comes here, where all fits in 32 bits.
    const { view } = this;
    let { at } = this;
    const scaled = (size * (decimals === 6 ? 1e6 : 1e3) + 0.5) | 0;
    const thousands = (scaled / 1000) | 0;
    const whole = decimals === 6 ? (thousands / 1000) | 0 : thousands;
    view.setInt16(at, COMMA | (MINUS << 8), true);
    at += value < 0 && scaled > 0 ? 2 : 1;
    const digits = whole >= 100 ? 3 : whole >= 10 ? 2 : 1;
    view.setInt32(at, (DIGIT_TRIPLES[whole] | (POINT << 24)) >> (8 * (3 - digits)), true);
    at += digits + 1;
    if (decimals === 6) {
      view.setInt32(at, DIGIT_TRIPLES[thousands - 1000 * whole], true);
      at += 3;
    }
    view.setInt32(at, DIGIT_TRIPLES[scaled - 1000 * thousands], true);
    this.at = at + 3;
  }

  private anyCell(value: number, decimals: 3 | 6 | 9): void {
    this.byte(COMMA);
    if (!(Math.abs(value) < LARGEST_FAST)) {
      if (Number.isFinite(value)) this.text(value.toFixed(decimals));
      return;
    }
    const scale = SCALES[decimals / 3];
    const scaled = Math.floor(Math.abs(value) * scale + 0.5);
    if (value < 0 && scaled > 0) this.byte(MINUS);
    const whole = (scaled / scale) | 0;
    const fraction = (scaled - whole * scale) | 0;
    this.wholeNumber(whole);
    this.byte(POINT);
    if (decimals === 9) this.triple((fraction / 1e6) | 0, 3);
    if (decimals >= 6) this.triple(((fraction / 1000) | 0) % 1000, 3);
    this.triple(fraction % 1000, 3);
  }

  private triple(value: number, digits: number): void {
    this.view.setInt32(this.at, DIGIT_TRIPLES[value] >> (8 * (3 - digits)), true);
    this.at += digits;
  }
}
