import { ByteWriter } from '../../tables/byte-writer.js';

const [MOVE, LINE, COMMA]: number[] = [...'ML,'].map((character) => character.charCodeAt(0));
const LONGEST_STEP_BYTES = 32;

/** An SVG path's `d`, to a tenth of a pixel. A day's figures hold 100,000 points, too many to format as strings. */
export class PathData {
  private text: string = '';
  private readonly writer: ByteWriter = new ByteWriter((bytes) => {
    this.text += bytes.toString('latin1');
  });

  moveTo(xPx: number, yPx: number): void {
    this.step(MOVE, xPx, yPx);
  }

  lineTo(xPx: number, yPx: number): void {
    this.step(LINE, xPx, yPx);
  }

  toString(): string {
    this.writer.flush();
    return this.text;
  }

  private step(command: number, xPx: number, yPx: number): void {
    const { writer } = this;
    writer.reserve(LONGEST_STEP_BYTES);
    writer.byte(command);
    writer.tenths(xPx);
    writer.byte(COMMA);
    writer.tenths(yPx);
  }
}
