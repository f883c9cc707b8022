import { SATELLITE_ID_COUNT, systemIndexOf } from '../../gnss/satellites.js';
import type { Line } from '../../io/lines.js';
import { CUT_OFF, ObservationBody } from './body.js';
import { FIELD_BYTES, PlainRecord } from './fields.js';

/** What plain RINEX 2 and 3 share. */
export abstract class PlainBody extends ObservationBody {
  private readonly record: PlainRecord = new PlainRecord();
  private readonly lastFieldCount: Uint16Array = new Uint16Array(SATELLITE_ID_COUNT);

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
    if (this.epoch.isOpen) this.epoch.add(satellite, this.record.set(bytes, start, end));
  }

  protected discardAt(line: Line): void {
    this.epoch.discard(line.isEnded ? 'this line is garbled' : CUT_OFF, line.number);
  }

  protected warnOfCount(stated: number, found: number): void {
    const message = `An epoch announces ${stated} satellites and has ${found}; those that it has are used.`;
    this.warnings.add('satellite-count', message, this.epoch.place);
  }

  private neededFieldCount(satellite: number): number {
    return (this.header.columns[systemIndexOf(satellite)]?.cn0[0] ?? 0) + 1;
  }
}
