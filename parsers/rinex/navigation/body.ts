import type { Place } from '../../errors.js';
import { NOT_A_SATELLITE, satelliteFromText, satelliteName } from '../../gnss/satellites.js';
import { calendarSeconds } from '../../gnss/time.js';
import type { Line } from '../../io/lines.js';
import type { Warnings } from '../../warnings.js';
import type { BodyReader } from '../body.js';
import { type FileType, type HeaderLine, parseLeapSeconds } from '../header.js';
import type { Ephemeris } from './ephemeris.js';
import { NUMBER_BYTES, parseNumber } from './number.js';
import { impossibility } from './plausibility.js';
import { decodeRecord, FIELDS_PER_ROW, givesOrbit, type RawRecord } from './records.js';

export interface NavigationSink {
  ephemeris(ephemeris: Ephemeris): void;
  /** A whole record that gives no orbit in use: SBAS, time offsets, ionosphere and the like. */
  passOver(): void;
}

const MAX_ROWS = 12;
const SPACE = 32;
const RECORD_MARK = 62; // >
const SBAS_LETTER = 83;
const FIRST_LINE = /^([A-Z]?[ \d]\d) +(\d{1,4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?(?:\.\d*)?|\.\d+) *$/;
const RINEX_4_HEADING = /^> +([A-Z]{3}) +([A-Z][ \d]{0,2}) *(\S*)/;

/** Gathers navigation records by the look of their lines, so that one damaged record costs no other. */
export class NavigationBody implements BodyReader, RawRecord {
  readonly isInEvent: boolean = false;
  satellite: number = 0;
  message: string = '';
  epochSeconds: number = 0;
  rowCount: number = 0;
  readonly fields: Float64Array = new Float64Array(MAX_ROWS * FIELDS_PER_ROW);

  private readonly fileType: FileType;
  private readonly statedLeapS: number;
  private readonly warnings: Warnings;
  private readonly sink: NavigationSink;
  private state: 'between' | 'announced' | 'reading' | 'passing' = 'between';
  private indent: number = 0;
  private rowsBeforeBlank: number = 0;
  private file: string = '';
  private firstLine: number = 0;

  constructor(fileType: FileType, headerLines: readonly HeaderLine[], warnings: Warnings, sink: NavigationSink) {
    this.fileType = fileType;
    const leapLine = headerLines.find(({ label }) => label === 'LEAP SECONDS');
    this.statedLeapS = leapLine ? parseLeapSeconds(leapLine) : 0;
    this.warnings = warnings;
    this.sink = sink;
  }

  line(line: Line): void {
    const { bytes, start } = line;
    if (line.length === 0) {
      this.rowsBeforeBlank = this.rowCount;
      return;
    }
    const isContinuation = bytes[start] === SPACE && bytes[start + 1] === SPACE;
    if (bytes[start] === RECORD_MARK) this.heading(line);
    else if (!isContinuation) this.firstRow(line);
    else if (this.state === 'reading') this.addRow(line, 0);
    else if (this.state !== 'passing') this.reject('its first line is missing', line.place);
  }

  hole(line: Line): void {
    this.end();
    this.reject('NUL bytes stand in its place', line.place);
  }

  end(): void {
    if (this.state === 'announced') this.reject('it has no lines', this.placeOfRow(0));
    if (this.state === 'reading') this.closeRecord();
    this.state = 'between';
  }

  private heading(line: Line): void {
    this.end();
    const [, kind, name, message] = RINEX_4_HEADING.exec(line.text) ?? [];
    if (kind === undefined) {
      this.reject('its heading is garbled', line.place);
      return;
    }
    this.satellite = satelliteFromText(name);
    this.message = message;
    this.file = line.file;
    this.firstLine = line.number;
    if (kind === 'EPH' && this.satellite >= 0 && givesOrbit(this.satellite, message)) this.state = 'announced';
    else this.passOver();
  }

  private firstRow(line: Line): void {
    const isAnnounced = this.state === 'announced';
    if (!isAnnounced) {
      // Without its heading, a RINEX 4 record's message is unknown.
      if (this.fileType.version >= 4 && this.state === 'passing') return;
      this.end();
      this.message = '';
      if (line.bytes[line.start] === SBAS_LETTER) {
        this.passOver();
        return;
      }
    }
    this.indent = line.bytes[line.start] >= 65 ? 4 : 3;
    const epochEnd = Math.min(line.start + this.indent + NUMBER_BYTES, line.end);
    const parts = FIRST_LINE.exec(line.bytes.toString('latin1', line.start, epochEnd));
    const satellite = parts ? satelliteFromText(parts[1].padStart(3), 0, this.fileType.system) : NOT_A_SATELLITE;
    this.epochSeconds = parts ? calendarSeconds(+parts[2], +parts[3], +parts[4], +parts[5], +parts[6], +parts[7]) : 0;
    if (satellite < 0 || Number.isNaN(this.epochSeconds) || (isAnnounced && satellite !== this.satellite)) {
      this.reject('its satellite or date is garbled', line.place);
      return;
    }
    this.satellite = satellite;
    this.file = line.file;
    this.firstLine = line.number;
    this.state = 'reading';
    this.rowCount = 0;
    this.rowsBeforeBlank = 0;
    this.addRow(line, 1);
  }

  private addRow({ bytes, start, end }: Line, firstField: number): void {
    const row = this.rowCount++;
    if (row >= MAX_ROWS) return;
    for (let field = firstField; field < FIELDS_PER_ROW; field++) {
      this.fields[row * FIELDS_PER_ROW + field] = parseNumber(bytes, start + this.indent + field * NUMBER_BYTES, end);
    }
  }

  private closeRecord(): void {
    // A Kepler record's eighth line holds nothing that an orbit needs, and may be wholly blank.
    if (this.rowCount === 7 && this.rowsBeforeBlank === 7) this.rowCount++;
    const decoded = decodeRecord(this, this.statedLeapS);
    if (decoded.model === 'fault') {
      this.reject(decoded.cause, this.placeOfRow(decoded.row));
      return;
    }
    const fault = impossibility(decoded);
    if (fault === undefined) {
      this.sink.ephemeris(decoded);
      return;
    }
    const message = `A record of ${satelliteName(this.satellite)} was rejected: its orbit has ${fault}.`;
    this.warnings.add('impossible-orbit', message, this.placeOfRow(0));
  }

  private placeOfRow(row: number): Place {
    return { file: this.file, line: this.firstLine + row };
  }

  private passOver(): void {
    this.sink.passOver();
    this.state = 'passing';
  }

  private reject(cause: string, place: Place): void {
    this.warnings.add('damaged-record', `A navigation record was dropped: ${cause}.`, place);
    this.state = 'passing';
  }
}
