import { SATELLITE_ID_COUNT, systemIndexOf } from '../../gnss/satellites.js';
import type { Line } from '../../io/lines.js';
import { CUT_OFF, ObservationBody } from './body.js';
import { FIELD_BYTES, PlainRecord } from './fields.js';
import { LOST_VALUE, realign } from './realign.js';

const WHOLE_END = /[.,]\d{3}[ \d]{0,2}$/;

/** What plain RINEX 2 and 3 share. */
export abstract class PlainBody extends ObservationBody {
  protected readonly record: PlainRecord = new PlainRecord();
  protected readonly lastFieldCount: Uint16Array = new Uint16Array(SATELLITE_ID_COUNT);
  private realignedLines: number = 0;
  private lineInDoubt: number = -1;

  /**
   * Trailing blanks are optional, so a record that stops between two fields, with no line end, may be whole or cut.
   * It is taken as whole if it is as long as that satellite's last one, or, failing one, if it reaches its C/N0.
   */
  protected addRecord(satellite: number, bytes: Buffer, start: number, end: number, isEnded: boolean): void {
    if (satellite >= 0) {
      const fieldCount = Math.ceil((end - start) / FIELD_BYTES);
      if (!isEnded && fieldCount < (this.lastFieldCount[satellite] || this.neededFieldCount(satellite))) {
        this.epoch.discard(CUT_OFF, this.lineNumber);
      }
      this.lastFieldCount[satellite] = fieldCount;
    }
    if (!this.epoch.isOpen) return;
    this.record.set(bytes, start, end);
    this.addSetRecord(satellite);
  }

  protected addSetRecord(satellite: number): void {
    const { epoch, record } = this;
    const own = satellite < 0 || epoch.has(satellite) ? undefined : this.header.columns[systemIndexOf(satellite)];
    const isOrdinary = own && epoch.addOrdinary(satellite, record, own);
    if (!isOrdinary) epoch.add(satellite, record);
  }

  /**
   * The fields of a line that failed `holdsFields`, in their columns; `digits` is as for `realign`.
   * Undefined, with the epoch dropped, if the data stops inside it.
   */
  protected realigned(satellite: number, line: Line, text: string, digits: readonly number[]): string[] | undefined {
    if (!line.isEnded && !(this.realignedLines > 0 && WHOLE_END.test(text))) {
      this.epoch.discard(CUT_OFF, line.number);
      return undefined;
    }
    const fields = realign(text, digits);
    const isWhole = !fields.some((field) => field.startsWith(LOST_VALUE));
    if (this.realignedLines === 0 || !(isWhole || WHOLE_END.test(text))) this.lineInDoubt = line.number;
    this.realignedLines++;
    const message = isWhole
      ? "Values are off RINEX's columns or lack trailing zeros, and were read by their decimal points."
      : 'A line is garbled; of its values, those that are whole and of a certain column were read.';
    this.warnings.addFor(satellite, isWhole ? 'irregular-format' : 'unreadable-value', message, line.place);
    return fields;
  }

  /** A last line that is odd as no other was is cut off, even if an editor has since given it a line end. */
  protected discardIfCut(lastLine: number): void {
    if (this.lineInDoubt === lastLine) this.epoch.discard(CUT_OFF, lastLine);
  }

  private neededFieldCount(satellite: number): number {
    return (this.header.columns[systemIndexOf(satellite)]?.cn0[0] ?? 0) + 1;
  }
}
