import { SATELLITE_ID_COUNT } from '../../gnss/satellites.js';
import type { Line } from '../../io/lines.js';
import { LIMITS } from '../../limits.js';
import { CUT_OFF } from './body.js';
import { tooManySatellites } from './epoch.js';
import { parseEpochLine, parseSatelliteList } from './epoch-line.js';
import { FIELD_BYTES, FIELDS_PER_LINE, holdsFields, POINT_COLUMN } from './fields.js';
import { PlainBody } from './plain-body.js';

const LINE_BYTES = FIELDS_PER_LINE * FIELD_BYTES;
const SATELLITES_PER_LINE = 12;
const LIST_CONTINUATION = /^(?: {28,36}(?=[A-Z][ \d]\d)| {32}(?= [ \d]\d[^.,]{0,33}$))/;
const LEAST_INDENT = 28;
const SPACE = 32;
const NINE = 57;

function mayContinueList({ bytes, start, length }: Line): boolean {
  return length > LEAST_INDENT && bytes[start + POINT_COLUMN] === SPACE;
}

/**
 * RINEX 2: an epoch line that lists the satellites, then their fields, five a line. Records carry no name, so one
 * lost or added line would give every later satellite another's values: an epoch counts only if its lines add up.
 */
export class Rinex2Body extends PlainBody {
  private readonly satellites: number[] = [];
  private readonly joined: Buffer = Buffer.alloc(LIMITS.observationTypes * FIELD_BYTES + LINE_BYTES);
  private readonly lastRangeM: Float64Array = new Float64Array(SATELLITE_ID_COUNT).fill(Number.NaN);
  private readonly lastLists: { readonly text: string; readonly listed: readonly number[] | undefined }[] = [];
  private joinedBytes: number = 0;
  private statedCount: number = 0;
  private typeCount: number = 0;
  private linesPerRecord: number = 1;
  private linesRead: number = 0;
  private isListOpen: boolean = false;
  private hasRealignedLine: boolean = false;
  private lastRecordLine: number = 0;
  private surplusLines: number = 0;
  private firstSurplusLine: number = 0;

  private get linesDue(): number {
    return this.satellites.length * this.linesPerRecord - this.linesRead;
  }

  private get fieldsDue(): number {
    return Math.min(this.typeCount - (this.linesRead % this.linesPerRecord) * FIELDS_PER_LINE, FIELDS_PER_LINE);
  }

  /** Takes whole records where they lie, without joining their lines. */
  run(line: Line, from: number): number {
    const { satellites, linesPerRecord, typeCount, record } = this;
    if (!this.epoch.isOpen || this.linesRead % linesPerRecord !== 0) return from;
    const { bytes } = line;
    let start = from;
    for (let index = this.linesRead / linesPerRecord; index < satellites.length; index++) {
      let next = start;
      let recordBytes = 0;
      for (let at = 0; at < linesPerRecord; at++) {
        next = line.next(next);
        const fieldCount = Math.min(typeCount - at * FIELDS_PER_LINE, FIELDS_PER_LINE);
        if (next === 0 || !holdsFields(bytes, line.start, line.end, fieldCount)) return start;
        // More of the list, or another file's header, which ends in a letter.
        if (line.length > 0 && (bytes[line.end - 1] > NINE || (this.isListOpen && at === 0 && mayContinueList(line))))
          return start;
        record.setLine(at, bytes, line.start, line.end);
        if (line.length > 0) recordBytes = at * LINE_BYTES + line.length;
      }
      line.number += linesPerRecord;
      this.lastRecordLine = this.lineNumber = line.number;
      this.linesRead += linesPerRecord;
      this.joinedBytes = recordBytes;
      this.isListOpen = false;
      if (satellites[index] >= 0) this.lastFieldCount[satellites[index]] = Math.ceil(recordBytes / FIELD_BYTES);
      this.addSetRecord(satellites[index]);
      start = next;
    }
    return start;
  }

  protected dataLine(line: Line): void {
    if (this.isListOpen && this.continueList(line)) return;
    const isDue = this.linesDue > 0;
    const fieldCount = isDue ? this.fieldsDue : FIELDS_PER_LINE;
    if (!holdsFields(line.bytes, line.start, line.end, fieldCount)) this.otherLine(line, fieldCount);
    else if (isDue) this.recordLine(line.bytes, line.start, line.end, line.isEnded);
    else if (line.length > 0 || this.surplusLines > 0) this.surplusLine(line);
  }

  protected closeEpoch(isEndOfData: boolean): void {
    const { epoch, satellites, linesPerRecord, statedCount } = this;
    if (isEndOfData) this.discardIfCut(this.lastRecordLine);
    // Editors strip blank lines from a file's end; the record's earlier length tells that from a cut.
    if (isEndOfData && this.linesDue > 0 && this.linesDue < linesPerRecord) this.closeRecord(false);
    else if (this.linesDue > 0 || (this.isListOpen && satellites.length < statedCount)) {
      epoch.discard(isEndOfData ? CUT_OFF : 'some of its lines are missing', this.lineNumber);
    }
    // A blank line after the epoch makes up for a lost one, and leaves each later record with the satellite before.
    if (this.joinedBytes === 0 && epoch.isOpen && this.endsWithRangeOf(satellites[satellites.length - 1])) {
      epoch.discard('one of its lines is missing', this.lineNumber);
    }
    // About an epoch's worth of surplus lines means that the next epoch's first line is lost, and this one is whole.
    const surplusRecords = this.surplusLines / linesPerRecord;
    const isNextEpoch = Number.isInteger(surplusRecords) && Math.abs(surplusRecords - satellites.length) <= 1;
    if (surplusRecords > 0 && !(isNextEpoch && surplusRecords > 1 && !this.hasRealignedLine)) {
      epoch.discard('it has more lines than its satellites need', this.firstSurplusLine);
    }
    if (epoch.isOpen && satellites.length !== statedCount) this.warnOfCount(statedCount, satellites.length);
    const { rows } = epoch;
    for (let i = 0; epoch.isOpen && i < rows.count; i++) this.lastRangeM[rows.satellites[i]] = rows.pseudorangeM[i];
    epoch.commit();
    this.forgetEpoch();
  }

  /** Whether the range added last is far nearer to the one that `other` had before than to its own satellite's. */
  private endsWithRangeOf(other: number): boolean {
    const { pseudorangeM, satellites, count } = this.epoch.rows;
    const jumpM = (satellite: number): number => Math.abs(pseudorangeM[count - 1] - this.lastRangeM[satellite]);
    return 4 * jumpM(other) < jumpM(satellites[count - 1]);
  }

  private forgetEpoch(): void {
    this.satellites.length = 0;
    this.statedCount = 0;
    this.linesRead = 0;
    this.surplusLines = 0;
    this.isListOpen = false;
    this.hasRealignedLine = false;
  }

  private otherLine(line: Line, fieldCount: number): void {
    const { text } = line;
    const epochLine = parseEpochLine(line.bytes, line.start, line.end, 2);
    if (epochLine) {
      if (!this.begin(epochLine, line)) return;
      this.statedCount = epochLine.count;
      this.typeCount = this.header.typeCount('G');
      this.linesPerRecord = Math.ceil(this.typeCount / FIELDS_PER_LINE);
      this.extendList(text, epochLine.end, line);
    } else if (this.epoch.isOpen && this.linesDue > 0) {
      this.irregularRecordLine(line, fieldCount);
    } else {
      // What is left of a line that was broken in two, or pushed out by an added one, looks like this.
      if (this.hasRealignedLine) this.epoch.discard('it has more lines than its satellites need', line.number);
      this.closeEpoch(false);
      this.skip(line);
    }
  }

  private irregularRecordLine(line: Line, fieldCount: number): void {
    const first = (this.linesRead % this.linesPerRecord) * FIELDS_PER_LINE;
    const digits = this.header.columns[0]?.digits.slice(first, first + fieldCount) ?? [];
    const satellite = this.satellites[Math.floor(this.linesRead / this.linesPerRecord)];
    const fields = this.realigned(satellite, line, line.text, digits);
    // More values than are due here belong on another line of a record, so the lines are out of step.
    if (!fields || fields.slice(fieldCount).some((field) => field.includes('.'))) {
      this.abandon(line);
      return;
    }
    const bytes = Buffer.from(fields.slice(0, fieldCount).join('').trimEnd(), 'latin1');
    this.hasRealignedLine = true;
    this.recordLine(bytes, 0, bytes.length, line.isEnded);
  }

  private abandon(line: Line): void {
    this.epoch.discard(line.isEnded ? 'this line is garbled or out of place' : CUT_OFF, line.number);
    this.forgetEpoch();
  }

  private continueList(line: Line): boolean {
    this.isListOpen = false;
    if (!mayContinueList(line)) return false;
    const { text } = line;
    const indent = LIST_CONTINUATION.exec(text)?.[0];
    if (indent !== undefined) this.extendList(text, indent.length, line);
    return indent !== undefined;
  }

  private extendList(text: string, from: number, line: Line): void {
    const listed = line.isEnded ? this.listIn(text.slice(from)) : undefined;
    if (!listed) {
      this.abandon(line);
      return;
    }
    if (this.satellites.length + listed.length > LIMITS.satellitesPerEpoch) throw tooManySatellites(line.place);
    this.satellites.push(...listed);
    this.isListOpen = listed.length === SATELLITES_PER_LINE;
  }

  /** Most lines of a list are as they were in the last epoch. */
  private listIn(text: string): readonly number[] | undefined {
    const at = Math.floor(this.satellites.length / SATELLITES_PER_LINE);
    if (this.lastLists[at]?.text !== text) {
      this.lastLists[at] = { text, listed: parseSatelliteList(text, this.header.blankLetter) };
    }
    return this.lastLists[at].listed;
  }

  private recordLine(bytes: Buffer, start: number, end: number, isEnded: boolean): void {
    const { joined } = this;
    const lineInRecord = this.linesRead % this.linesPerRecord;
    if (lineInRecord === 0) this.joinedBytes = 0;
    if (end > start) {
      let to = this.joinedBytes;
      while (to < lineInRecord * LINE_BYTES) joined[to++] = SPACE;
      for (let from = start; from < end; from++) joined[to++] = bytes[from];
      this.joinedBytes = to;
    }
    if (lineInRecord === this.linesPerRecord - 1) this.closeRecord(isEnded);
    this.lastRecordLine = this.lineNumber;
    this.linesRead++;
  }

  private closeRecord(isEnded: boolean): void {
    const satellite = this.satellites[Math.floor(this.linesRead / this.linesPerRecord)];
    this.addRecord(satellite, this.joined, 0, this.joinedBytes, isEnded);
  }

  private surplusLine(line: Line): void {
    if (this.surplusLines++ === 0) this.firstSurplusLine = line.number;
    this.skip(line);
  }
}
