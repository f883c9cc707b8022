import {
  NOT_A_SATELLITE,
  PASSED_OVER,
  satelliteFromCodes,
  satelliteFromText,
  systemIndexOf,
} from '../../gnss/satellites.js';
import type { Line } from '../../io/lines.js';
import { CUT_OFF } from './body.js';
import { CYCLE_SLIP_FLAG, type EpochLine, parseEpochLine } from './epoch-line.js';
import { FIELD_BYTES, holdsFields } from './fields.js';
import { PlainBody } from './plain-body.js';

const EPOCH_MARK = 62; // >
const NAME_BYTES = 3;
const NO_LETTER = 0;
/** A name that runs into a number may have digits of it. */
const NAME = /^\s*(?=[A-Z][ \d]\d(?![\d.,]))/;

/** How much of an epoch had been read at some line. */
interface Mark {
  readonly lines: number;
  readonly rows: number;
  readonly lineNumber: number;
}

/** RINEX 3 and 4: an epoch line, then a line a satellite that begins with its name. */
export class Rinex3Body extends PlainBody {
  private statedCount: number = 0;
  private lineCount: number = 0;
  private repeats: number = 0;
  /** How many tracked satellites the epoch had when it reached its stated count. */
  private rowsWhenFull: number = 0;
  /** Lines that may be of the next epoch, with its first line lost: garbled ones, and repeats with other ranges. */
  private strangers: number = 0;
  private firstStranger: Mark | undefined = undefined;
  private lastRecordLine: number = 0;
  private lastLineCount: number = 0;
  private lastShortfall: number = 0;
  private slipRecordsDue: number = 0;

  run(line: Line, from: number): number {
    const { epoch, record, lastFieldCount } = this;
    if (!epoch.isOpen) return from;
    const { bytes } = line;
    const { columns } = this.header;
    let start = from;
    for (let next = 0; start + NAME_BYTES < bytes.length && bytes[start] !== EPOCH_MARK; start = next) {
      const satellite = satelliteFromCodes(bytes[start], bytes[start + 1], bytes[start + 2], NO_LETTER);
      const own = satellite < 0 ? undefined : columns[systemIndexOf(satellite)];
      if (own ? epoch.has(satellite) : satellite !== PASSED_OVER) break;
      next = line.next(start);
      const { end } = line;
      const first = start + NAME_BYTES;
      if (next === 0 || !holdsFields(bytes, first, end, own ? own.count : end)) break;
      if (own) {
        lastFieldCount[satellite] = Math.ceil((end - first) / FIELD_BYTES);
        record.set(bytes, first, end);
        const isOrdinary = epoch.addOrdinary(satellite, record, own);
        if (!isOrdinary) epoch.add(satellite, record);
      }
      this.lastRecordLine = this.lineNumber = ++line.number;
      if (++this.lineCount === this.statedCount) this.rowsWhenFull = epoch.rows.count;
    }
    return start;
  }

  protected dataLine(line: Line): void {
    const { bytes, start, end } = line;
    if (start === end) return;
    if (bytes[start] === EPOCH_MARK) this.epochLine(parseEpochLine(bytes, start, end, 3), line);
    else if (!this.epoch.isOpen || !this.regularLine(line)) this.irregularLine(line);
  }

  protected closeEpoch(isEndOfData: boolean): void {
    const { epoch, statedCount, lineCount, firstStranger } = this;
    this.slipRecordsDue = 0;
    if (!epoch.isOpen) return;
    const shortfall = statedCount - lineCount;
    // At the end of the data, a count that is too high looks like a cut, unless the last epoch's was as much so.
    const isHabit = this.lastShortfall > 0 && (shortfall <= this.lastShortfall || lineCount >= this.lastLineCount);
    const isStump =
      shortfall > 0 && !isHabit && (lineCount === 0 || 2 * lineCount < Math.min(statedCount, this.lastLineCount));
    if (isEndOfData) this.discardIfCut(this.lastRecordLine);
    if (firstStranger && this.strangers > 1 && this.repeats > 0 && shortfall !== 0) this.splitAt(firstStranger);
    else if (isEndOfData && shortfall > 0 && !isHabit) epoch.discard(CUT_OFF, this.lineNumber);
    else if (isStump) epoch.discard(`it has ${lineCount} of its ${statedCount} satellites`, this.lineNumber);
    else if (shortfall !== 0 && shortfall !== -this.repeats && epoch.isOpen) this.warnOfCount(statedCount, lineCount);
    epoch.commit();
    this.lastLineCount = lineCount;
    this.lastShortfall = shortfall;
  }

  /** Two epochs have run together. The first is kept if it is whole. */
  private splitAt({ lines, rows, lineNumber }: Mark): void {
    const { epoch, statedCount } = this;
    if (lines >= statedCount) epoch.keepOnly(this.rowsWhenFull);
    else if (lines === statedCount - this.lastShortfall) epoch.keepOnly(rows);
    else epoch.discard('it runs into the next', lineNumber);
    this.skipLines({ file: epoch.place.file, line: lineNumber }, this.lineCount - lines);
  }

  private epochLine(epochLine: EpochLine | undefined, line: Line): void {
    if (!epochLine) {
      this.closeEpoch(false);
      this.skip(line);
    } else if (this.begin(epochLine, line)) {
      this.statedCount = epochLine.count;
      this.lineCount = 0;
      this.repeats = 0;
      this.rowsWhenFull = 0;
      this.strangers = 0;
      this.firstStranger = undefined;
      if (epochLine.flag === CYCLE_SLIP_FLAG) this.slipRecordsDue = epochLine.count;
    }
  }

  private regularLine({ bytes, start, end, isEnded }: Line): boolean {
    if (end - start < NAME_BYTES) return false;
    const satellite = satelliteFromCodes(bytes[start], bytes[start + 1], bytes[start + 2], NO_LETTER);
    if (satellite === NOT_A_SATELLITE) return false;
    const columns = satellite >= 0 ? this.header.columns[systemIndexOf(satellite)] : undefined;
    if (!holdsFields(bytes, start + NAME_BYTES, end, columns ? columns.count : end - start)) return false;
    this.addLine(satellite, bytes, start + NAME_BYTES, end, isEnded);
    return true;
  }

  private irregularLine(line: Line): void {
    const { epoch } = this;
    const { text } = line;
    const mark = text.indexOf('>');
    const epochLine = mark < 0 ? undefined : parseEpochLine(line.bytes, line.start + mark, line.end, 3);
    if (epochLine) {
      // A logger that starts again writes on where it was cut off.
      if (text.slice(0, mark).trim() !== '') {
        epoch.discard(CUT_OFF, line.number);
        this.skip(line);
      }
      this.epochLine(epochLine, line);
    } else if (epoch.isOpen) this.irregularRecord(line, text);
    else if (this.slipRecordsDue > 0) this.slipRecordsDue--;
    else this.skip(line);
  }

  private irregularRecord(line: Line, text: string): void {
    // A blank letter is told from the start of a number only by the columns.
    const isLetterless = /^ \d\d/.test(text) && holdsFields(line.bytes, line.start + NAME_BYTES, line.end, line.length);
    const from = isLetterless ? 0 : NAME.exec(text)?.[0].length;
    if (from === undefined) {
      this.namelessLine(line);
      return;
    }
    const satellite = satelliteFromText(text, from, this.header.blankLetter);
    const columns = satellite >= 0 ? this.header.columns[systemIndexOf(satellite)] : undefined;
    const values = text.slice(from + NAME_BYTES);
    const fields = columns ? this.realigned(satellite, line, values, columns.digits) : [];
    if (!fields) return;
    const bytes = Buffer.from(fields.slice(0, columns?.count).join('').trimEnd(), 'latin1');
    this.addLine(satellite, bytes, 0, bytes.length, line.isEnded);
  }

  /** Past the stated count, such a line is what remains of the next epoch's first. */
  private namelessLine(line: Line): void {
    if (this.lineCount - this.repeats >= this.statedCount) this.closeEpoch(false);
    else if (!line.isEnded) this.epoch.discard(CUT_OFF, line.number);
    else {
      this.noteStranger();
      this.countLine();
    }
    this.skip(line, 'A line that names no satellite was skipped.');
  }

  private addLine(satellite: number, bytes: Buffer, start: number, end: number, isEnded: boolean): void {
    const { epoch } = this;
    if (epoch.has(satellite)) {
      this.repeats++;
      if (!epoch.addAgain(satellite, this.record.set(bytes, start, end))) this.noteStranger();
    } else this.addRecord(satellite, bytes, start, end, isEnded);
    this.countLine();
  }

  private countLine(): void {
    this.lastRecordLine = this.lineNumber;
    if (++this.lineCount === this.statedCount) this.rowsWhenFull = this.epoch.rows.count;
  }

  private noteStranger(): void {
    this.strangers++;
    this.firstStranger ??= { lines: this.lineCount, rows: this.epoch.rows.count, lineNumber: this.lineNumber };
  }
}
