import { NOT_A_SATELLITE, systemIndexOf } from '../../gnss/satellites.js';
import type { Line } from '../../io/lines.js';
import { LIMITS } from '../../limits.js';
import { CUT_OFF, ObservationBody } from './body.js';
import type { Columns } from './columns.js';
import { CYCLE_SLIP_FLAG, type EpochLine, listedSatellite, parseEpochLine } from './epoch-line.js';
import { HatanakaRecord } from './hatanaka-record.js';
import type { SatelliteRecord } from './record.js';

/** The receiver's clock offset and, from version 3.1, five digits of picoseconds. */
const CLOCK_LINE = /^((\d&)?-?\d+)?( [ &\d]{1,5})?$/;
const SPACE = 32;
const AMPERSAND = 38;
const EPOCH_MARK = 62; // >
const NINE = 57;
const LIST_COLUMN_3 = 41;
const NO_VALUES: SatelliteRecord = { value: () => 0, lockDigit: () => 0, strengthDigit: () => 0 };
const BROKEN_ARCS =
  "A line is garbled. In a Hatanaka file each value builds on the last, so the satellite's are lost until they start afresh.";
const LOST =
  'In a Hatanaka file each epoch builds on the last, so lines after damage were skipped up to the next fresh start.';

function beginsWithBlanks({ bytes, start, end }: Line, count: number): boolean {
  for (let at = start; at < start + count; at++) if (at >= end || bytes[at] !== SPACE) return false;
  return true;
}

/** Compact RINEX 1 and 3: an epoch line as changed text, a clock line, then a line of differences a satellite. */
export class HatanakaBody extends ObservationBody {
  private readonly recordsBySatellite: Map<number, HatanakaRecord> = new Map();
  private readonly records: (HatanakaRecord | undefined)[] = [];
  private satellites: number[] = [];
  /** For each listed satellite that has a record, its system's columns. */
  private readonly columns: (Columns | undefined)[] = [];
  private listText: string = '';
  /** The last epoch line in full. Its length is 0 when only a fresh start can follow. */
  private readonly epochBytes: Buffer = Buffer.allocUnsafe(LIMITS.lineBytes);
  private epochLength: number = 0;
  private epochSerial: number = 0;
  private isClockDue: boolean = false;
  private recordsDue: number = 0;
  private slipLinesDue: number = 0;
  private blankLines: number = 0;
  private garbledLines: number = 0;
  private lastRecordLookedLikeEpoch: boolean = false;
  /** What the last fresh start had wrong is its writer's habit. In any other line it is damage, and would carry on. */
  private habits: { readonly isIrregular: boolean; readonly isMiscounted: boolean } = {
    isIrregular: false,
    isMiscounted: false,
  };

  private get isVersion1(): boolean {
    return this.header.fileType.version < 3;
  }

  run(line: Line, from: number): number {
    const { bytes } = line;
    let start = from;
    while (this.recordsDue > 0 && !this.isClockDue) {
      const next = line.next(start);
      if (next === 0) break;
      // A fresh start, or another file's header, which ends in a letter.
      const first = bytes[start];
      if (first === AMPERSAND || first === EPOCH_MARK || bytes[line.end - 1] > NINE) break;
      this.lineNumber = ++line.number;
      this.recordLine(line);
      start = next;
    }
    return start;
  }

  protected dataLine(line: Line): void {
    const isFreshStart = line.length > 0 && line.bytes[line.start] === (this.isVersion1 ? AMPERSAND : EPOCH_MARK);
    if (isFreshStart) this.epochLine(line, line.length, true);
    else if (this.isClockDue) this.clockLine(line);
    else if (this.recordsDue > 0) this.recordLine(line);
    else if (this.slipLinesDue > 0) this.slipLinesDue--;
    else if (this.epochLength === 0) this.skip(line, LOST);
    else if (line.length === 0) this.blankLines++;
    else if (this.blankLines > 0) this.repeatedEpoch(line);
    // Version 3 reserves lines that begin with & for later use.
    else if (line.bytes[line.start] !== AMPERSAND) this.epochLine(line, line.length, false);
  }

  protected closeEpoch(isEndOfData: boolean): void {
    // A garbled line may be the first of another epoch, which only the next epoch line would show.
    if (this.isClockDue || this.recordsDue > 0 || (isEndOfData && this.garbledLines > 0)) {
      this.epoch.discard(isEndOfData ? CUT_OFF : 'some of its lines are missing', this.lineNumber);
    }
    this.epoch.commit();
    this.isClockDue = false;
    this.recordsDue = 0;
    this.slipLinesDue = 0;
    this.blankLines = 0;
    this.garbledLines = 0;
    this.epochLength = 0;
  }

  private lose(line: Line, cause: string): void {
    this.epoch.discard(line.isEnded ? cause : CUT_OFF, line.number);
    this.closeEpoch(false);
    this.skip(line, LOST);
  }

  /** An unchanged epoch line repeats the time, and so does a clock line taken for one after a lost line. */
  private repeatedEpoch(line: Line): void {
    const hasClockLine = this.blankLines === 2;
    if (this.lastRecordLookedLikeEpoch || this.garbledLines > 0 || this.blankLines > 2) {
      this.lose(line, 'some of its lines are missing');
      return;
    }
    this.epochLine(line, 0, false);
    this.isClockDue = !hasClockLine;
    this.dataLine(line);
  }

  /** Applies changes to the last epoch line, and returns its new length. A blank keeps a byte, and `&` blanks it. */
  private applyChanges(bytes: Buffer, start: number, count: number, oldLength: number): number {
    const { epochBytes } = this;
    for (let at = 0; at < count; at++) {
      const byte = bytes[start + at];
      if (byte !== SPACE || at >= oldLength) epochBytes[at] = byte === AMPERSAND ? SPACE : byte;
    }
    let length = Math.max(count, oldLength);
    while (length > 0 && epochBytes[length - 1] === SPACE) length--;
    return length;
  }

  private epochLine(line: Line, changeCount: number, isFreshStart: boolean): void {
    const length = this.applyChanges(line.bytes, line.start, changeCount, isFreshStart ? 0 : this.epochLength);
    const epochLine = line.isEnded
      ? parseEpochLine(this.epochBytes, 0, length, this.header.fileType.version)
      : undefined;
    const hasList = epochLine !== undefined && epochLine.flag <= 1;
    const isListKept = hasList && epochLine.isRegular && !isFreshStart && changeCount <= epochLine.end;
    const listText = isListKept ? this.listText : hasList ? this.listIn(length, epochLine) : '';
    const isMiscounted = hasList && listText.length !== 3 * epochLine.count;
    const satellites = listText === this.listText && !isFreshStart ? this.satellites : this.satellitesIn(listText);
    if (isFreshStart) this.habits = { isIrregular: epochLine?.isRegular === false, isMiscounted };
    if (
      !epochLine ||
      (!epochLine.isRegular && !this.habits.isIrregular) ||
      (isMiscounted && !this.habits.isMiscounted) ||
      !satellites
    ) {
      if (isFreshStart || !line.isEnded) this.closeEpoch(!line.isEnded);
      this.lose(line, 'what follows it is no epoch, so its own lines are in doubt');
      return;
    }
    if (!this.begin(epochLine, line)) return;
    if (epochLine.flag === CYCLE_SLIP_FLAG) {
      this.slipLinesDue = epochLine.count;
      return;
    }
    this.epochLength = length;
    this.epochSerial += isFreshStart ? 2 : 1;
    if (satellites !== this.satellites) this.setList(listText, satellites);
    this.isClockDue = true;
    this.recordsDue = this.satellites.length;
    if (isMiscounted) this.warnOfCount(epochLine.count, this.recordsDue);
  }

  private listIn(length: number, { end, isRegular }: EpochLine): string {
    const text = this.epochBytes.toString('latin1', 0, length);
    if (this.isVersion1) return text.slice(end).replace(/^ +(?=[A-Z])/, isRegular ? '$&' : '');
    return isRegular ? text.slice(LIST_COLUMN_3) : text.slice(end).trimStart();
  }

  /** The satellites in a list; undefined if anything else stands there. */
  private satellitesIn(listText: string): number[] | undefined {
    const { blankLetter, fileType } = this.header;
    const satellites: number[] = [];
    for (let at = 0; at < listText.length; at += 3)
      satellites.push(listedSatellite(listText, at, blankLetter, fileType.version));
    return satellites.includes(NOT_A_SATELLITE) ? undefined : satellites;
  }

  private setList(listText: string, satellites: number[]): void {
    this.listText = listText;
    this.satellites = satellites;
    this.records.length = this.columns.length = 0;
    for (let i = 0; i < satellites.length; i++) {
      // The format does not say what the differences of a satellite's second line are taken from.
      const isRead = satellites[i] >= 0 && satellites.indexOf(satellites[i]) === i;
      this.columns.push(isRead ? this.header.columns[systemIndexOf(satellites[i])] : undefined);
      this.records.push(this.recordOf(satellites[i], this.columns[i]?.count ?? 0));
    }
  }

  private recordOf(satellite: number, columnCount: number): HatanakaRecord | undefined {
    if (columnCount === 0) return undefined;
    const known = this.recordsBySatellite.get(satellite);
    if (known?.columnCount === columnCount) return known;
    const record = new HatanakaRecord(columnCount, this.isVersion1);
    this.recordsBySatellite.set(satellite, record);
    return record;
  }

  private clockLine(line: Line): void {
    if (line.length === 0 || CLOCK_LINE.test(line.text)) this.isClockDue = false;
    else this.lose(line, 'its clock line is garbled or missing');
  }

  private recordLine(line: Line): void {
    const index = this.satellites.length - this.recordsDue;
    const record = this.records[index];
    if (record) {
      if (record.lastEpoch < this.epochSerial - 1 || record.lastEpoch < 0) record.reset();
      record.lastEpoch = this.epochSerial;
    }
    // A difference that is cut short is still a number, so a line without its end cannot be trusted.
    const isGarbled = line.isEnded && record !== undefined && !record.update(line.bytes, line.start, line.end);
    // One garbled line costs its satellite. More mean that the lines are out of step.
    if (!line.isEnded || (isGarbled && ++this.garbledLines > 1)) {
      this.lose(line, 'its lines are garbled or out of step');
      return;
    }
    if (isGarbled) this.warnings.addFor(this.satellites[index], 'unreadable-value', BROKEN_ARCS, line.place);
    const columns = this.columns[index];
    const satellite = this.satellites[index];
    const isOrdinary = record && columns && this.epoch.addOrdinary(satellite, record, columns);
    if (!isOrdinary) this.epoch.add(satellite, record ?? NO_VALUES);
    if (--this.recordsDue === 0) this.lastRecordLookedLikeEpoch = beginsWithBlanks(line, 8);
  }
}
