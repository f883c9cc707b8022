// The package's `decode` holds all its output and misses a cut-off file, so its block-level methods are used.
// They are not documented, which is why package.json pins the version.
declare module 'seek-bzip' {
  interface Input {
    readByte(): number;
    read(into: Buffer, offset: number, length: number): number;
  }
  interface Output {
    writeByte(byte: number): void;
  }
  export default class Bunzip {
    constructor(input: Input, output: Output);
    streamCRC: number;
    reader: { read(bits: number): number };
    _init_block(): boolean;
    _read_bunzip(): void;
  }
}
