import { NOT_A_SATELLITE, satelliteFromCodes, systemIndexOf } from '../../gnss/satellites.js';
import type { Line } from '../../io/lines.js';
import { LIMITS } from '../../limits.js';
import { CUT_OFF } from './body.js';
import { CYCLE_SLIP_FLAG, parseEpochLine } from './epoch-line.js';
import { holdsFields } from './fields.js';
import { PlainBody } from './plain-body.js';

const EPOCH_MARK = 62; // >
const GPS_LETTER = 71;
const NAME_BYTES = 3;

/** RINEX 3 and 4: an epoch line, then a line a satellite that begins with its name. */
export class Rinex3Body extends PlainBody {
  private statedCount: number = 0;
  private recordCount: number = 0;
  /** How many tracked satellites the epoch had when it reached its stated count. */
  private trackedWhenFull: number = 0;
  private lastSatellite: number = NOT_A_SATELLITE;
  private repeats: number = 0;
  private lastRecordCount: number = Number.POSITIVE_INFINITY;
  private lastShortfall: number = 0;
  private slipRecordsDue: number = 0;

  protected dataLine(line: Line): void {
    const { bytes, start, end } = line;
    if (start === end) return;
    if (bytes[start] === EPOCH_MARK) this.epochLine(line);
    else if (this.epoch.isOpen) this.satelliteLine(line);
    else if (this.slipRecordsDue > 0) this.slipRecordsDue--;
    else this.skip(line);
  }

  protected closeEpoch(isEndOfData: boolean): void {
    const { epoch, statedCount, recordCount } = this;
    this.slipRecordsDue = 0;
    if (!epoch.isOpen) return;
    // A wrong count looks like a lost line, unless no satellite has gone since the last epoch, or that was as short.
    const shortfall = statedCount - recordCount - this.repeats;
    const isCountWrong = shortfall === this.lastShortfall || (!isEndOfData && recordCount >= this.lastRecordCount);
    if (shortfall > 0 && !isCountWrong) {
      epoch.discard(isEndOfData ? CUT_OFF : `it has ${recordCount} of its ${statedCount} satellites`, this.lineNumber);
    } else {
      if (shortfall > 0 || recordCount > statedCount) this.warnOfCount(statedCount, recordCount);
      epoch.commit();
    }
    this.lastRecordCount = recordCount;
    this.lastShortfall = shortfall;
  }

  private epochLine(line: Line): void {
    const epochLine = parseEpochLine(line.text, 3);
    if (!epochLine) {
      this.closeEpoch(false);
      this.skip(line);
    } else if (this.begin(epochLine, line)) {
      this.statedCount = epochLine.count;
      this.recordCount = 0;
      this.trackedWhenFull = 0;
      this.repeats = 0;
      this.lastSatellite = NOT_A_SATELLITE;
      if (epochLine.flag === CYCLE_SLIP_FLAG) this.slipRecordsDue = epochLine.count;
    }
  }

  private satelliteLine(line: Line): void {
    const { bytes, start, end } = line;
    const { epoch } = this;
    const satellite =
      end - start < NAME_BYTES
        ? NOT_A_SATELLITE
        : satelliteFromCodes(bytes[start], bytes[start + 1], bytes[start + 2], GPS_LETTER);
    const columns = satellite >= 0 ? this.header.columns[systemIndexOf(satellite)] : undefined;
    const fieldCount = columns ? columns.count : LIMITS.observationTypes;
    if (satellite === NOT_A_SATELLITE || !holdsFields(bytes, start + NAME_BYTES, end, fieldCount)) {
      this.breakOff(line);
    } else if (epoch.has(satellite)) {
      // Several repeats, or one past the count, are the next epoch's lines.
      const isSlip = satellite === this.lastSatellite || (this.repeats === 0 && this.recordCount < this.statedCount);
      this.repeats++;
      if (isSlip) this.addRecord(satellite, bytes, start + NAME_BYTES, end, true);
      else this.breakOff(line);
    } else {
      this.addRecord(satellite, bytes, start + NAME_BYTES, end, line.isEnded);
      this.lastSatellite = satellite;
      if (++this.recordCount === this.statedCount) this.trackedWhenFull = epoch.count;
    }
  }

  /** The line is no part of the open epoch. Past the stated count, that means the next epoch's first line is lost. */
  private breakOff(line: Line): void {
    if (this.recordCount < this.statedCount) {
      this.discardAt(line);
      return;
    }
    this.epoch.count = this.trackedWhenFull;
    this.epoch.commit();
    this.skip(line);
  }
}
