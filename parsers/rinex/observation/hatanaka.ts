import { NOT_A_SATELLITE } from '../../gnss/satellites.js';
import type { Line } from '../../io/lines.js';
import { CUT_OFF, ObservationBody } from './body.js';
import type { SatelliteRecord } from './epoch.js';
import { CYCLE_SLIP_FLAG, type EpochLine, listedSatellite, parseEpochLine } from './epoch-line.js';
import { HatanakaRecord } from './hatanaka-record.js';

/** The receiver's clock offset and, from version 3.1, five digits of picoseconds. */
const CLOCK_LINE = /^((\d&)?-?\d+)?( [ &\d]{1,5})?$/;
const LIST_COLUMN_3 = 41;
const NO_VALUES: SatelliteRecord = { value: () => 0, strengthDigit: () => 0 };
const BROKEN_ARCS =
  "A line is garbled. In a Hatanaka file each value builds on the last, so the satellite's are lost until they start afresh.";
const LOST =
  'In a Hatanaka file each epoch builds on the last, so lines after damage were skipped up to the next fresh start.';

/** Applies a line of changes: a blank keeps a character, `&` blanks it, anything else replaces it. */
function applyChanges(old: string, changes: string): string {
  const text = Buffer.from(old.padEnd(changes.length), 'latin1');
  for (let at = 0; at < changes.length; at++) {
    const code = changes.charCodeAt(at);
    if (code !== 32) text[at] = code === 38 ? 32 : code;
  }
  return text.toString('latin1').trimEnd();
}

/** Compact RINEX 1 and 3: an epoch line as changed text, a clock line, then a line of differences a satellite. */
export class HatanakaBody extends ObservationBody {
  private readonly recordsByName: Map<string, HatanakaRecord> = new Map();
  private records: (HatanakaRecord | undefined)[] = [];
  private satellites: number[] = [];
  private listText: string = '';
  /** The last epoch line in full; empty when only a fresh start can follow. */
  private epochText: string = '';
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

  protected dataLine(line: Line): void {
    const isFreshStart = line.length > 0 && line.bytes[line.start] === (this.isVersion1 ? 38 : 62);
    if (isFreshStart) this.epochLine(line.text, line, true);
    else if (this.isClockDue) this.clockLine(line);
    else if (this.recordsDue > 0) this.recordLine(line);
    else if (this.slipLinesDue > 0) this.slipLinesDue--;
    else if (this.epochText === '') this.skip(line, LOST);
    else if (line.length === 0) this.blankLines++;
    else if (this.blankLines > 0) this.repeatedEpoch(line);
    // Version 3 reserves lines that begin with & for later use.
    else if (line.bytes[line.start] !== 38) this.epochLine(line.text, line, false);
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
    this.epochText = '';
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
    this.epochLine('', line, false);
    this.isClockDue = !hasClockLine;
    this.dataLine(line);
  }

  private epochLine(changes: string, line: Line, isFreshStart: boolean): void {
    const text = applyChanges(isFreshStart ? '' : this.epochText, changes);
    const epochLine = line.isEnded ? parseEpochLine(text, this.header.fileType.version) : undefined;
    const hasList = epochLine !== undefined && epochLine.flag <= 1;
    const listText = hasList ? this.listIn(text, epochLine) : '';
    const isMiscounted = hasList && listText.length !== 3 * epochLine.count;
    if (isFreshStart) this.habits = { isIrregular: epochLine?.isRegular === false, isMiscounted };
    if (
      !epochLine ||
      (!epochLine.isRegular && !this.habits.isIrregular) ||
      (isMiscounted && !this.habits.isMiscounted) ||
      !this.isList(listText)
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
    this.epochText = text;
    this.epochSerial += isFreshStart ? 2 : 1;
    this.setList(listText, isFreshStart);
    this.isClockDue = true;
    this.recordsDue = this.satellites.length;
    if (isMiscounted) this.warnOfCount(epochLine.count, this.recordsDue);
  }

  private listIn(text: string, { end, isRegular }: EpochLine): string {
    if (this.isVersion1) return text.slice(end).replace(/^ +(?=[A-Z])/, isRegular ? '$&' : '');
    return isRegular ? text.slice(LIST_COLUMN_3) : text.slice(end).trimStart();
  }

  private namesIn(listText: string): number[] {
    const { blankLetter, fileType } = this.header;
    const length = Math.ceil(listText.length / 3);
    return Array.from({ length }, (_, i) => listedSatellite(listText, 3 * i, blankLetter, fileType.version));
  }

  private isList(listText: string): boolean {
    return listText === this.listText || !this.namesIn(listText).includes(NOT_A_SATELLITE);
  }

  private setList(listText: string, isFreshStart: boolean): void {
    if (listText === this.listText && !isFreshStart) return;
    this.listText = listText;
    this.satellites = this.namesIn(listText);
    // The format does not say what the differences of a satellite's second line are taken from.
    this.records = this.satellites.map((satellite, i, all) =>
      satellite < 0 || all.indexOf(satellite) < i ? undefined : this.recordOf(listText.slice(3 * i, 3 * i + 3)),
    );
  }

  private recordOf(name: string): HatanakaRecord | undefined {
    const columnCount = this.header.typeCount(name[0] === ' ' ? this.header.blankLetter : name[0]);
    if (columnCount === 0) return undefined;
    const known = this.recordsByName.get(name);
    if (known?.columnCount === columnCount) return known;
    const record = new HatanakaRecord(columnCount, this.isVersion1);
    this.recordsByName.set(name, record);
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
    this.epoch.add(this.satellites[index], record ?? NO_VALUES);
    if (--this.recordsDue === 0) this.lastRecordLookedLikeEpoch = /^ {8}/.test(line.text);
  }
}
