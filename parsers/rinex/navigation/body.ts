import { describePlace, type Place } from '../../errors.js';
import { LIGHT_SPEED_M_PER_S } from '../../gnss/constants.js';
import { NOT_A_SATELLITE, type System, satelliteFromText, satelliteName, systemOf } from '../../gnss/satellites.js';
import { BEIDOU_LAG_S } from '../../gnss/time.js';
import type { Line } from '../../io/lines.js';
import type { WarningCode, Warnings } from '../../warnings.js';
import type { BodyReader } from '../body.js';
import { type FileType, type HeaderLine, parseLeapSeconds } from '../header.js';
import { impossibleDelay } from './delays.js';
import type { Ephemeris } from './ephemeris.js';
import { parseFirstLine, satelliteOf } from './first-line.js';
import {
  headerSets,
  holdsKlobuchar,
  isEmptySet,
  isPossibleSet,
  type KlobucharSet,
  type WrittenSet,
} from './ionosphere.js';
import { FIELDS_PER_ROW, type RecordLayout } from './layouts.js';
import { impossibility } from './plausibility.js';
import { damagedClockField, decodeRecord, layoutFor, type RecordHead } from './records.js';
import { RecordRows } from './rows.js';

export interface NavigationSink {
  ephemeris(ephemeris: Ephemeris): void;
  /** A whole record that gives no orbit in use: SBAS, time offsets, ionosphere and the like. */
  passOver(): void;
  ionosphere?(set: KlobucharSet): void;
}

const TAB = 9;
const SPACE = 32;
const RECORD_MARK = 62; // >
const LETTER_A = 65;
const SBAS_LETTER = 83;
const LEADING_NUMBER = /^ ?[-+]?\d?[.,]/;
const RINEX_4_HEADING = /^>\s*([A-Z]{3})\s+([A-Z][ \d]{0,2})\s*(\S*)\s*(\S*)/;
const REMEDY = "The satellite's nearest other record serves; if it has none, add another source's navigation file";

/** Any other row is indented or, where text has been trimmed, begins with a number's point or the digit before it. */
function isFirstRow({ bytes, start }: Line): boolean {
  if (bytes[start] === TAB || (bytes[start] === SPACE && bytes[start + 1] === SPACE)) return false;
  return (
    bytes[start] >= LETTER_A ||
    bytes[start + 2] === SPACE ||
    !LEADING_NUMBER.test(bytes.toString('latin1', start, start + 4))
  );
}

/** Gathers navigation records by the look of their lines, so that one damaged record costs no other. */
export class NavigationBody implements BodyReader, RecordHead {
  readonly isInEvent: boolean = false;
  satellite: number = 0;
  message: string = '';
  epochSeconds: number = 0;
  place: Place = { file: '' };

  private readonly fileType: FileType;
  private readonly statedLeapS: number;
  private readonly warnings: Warnings;
  private readonly sink: NavigationSink;
  private readonly rows: RecordRows = new RecordRows();
  private readonly headerSets: readonly WrittenSet[];
  private readonly toesS: number[] = [];
  private state: 'between' | 'announced' | 'reading' | 'ionosphere-announced' | 'ionosphere' | 'passing' = 'between';
  private ionosphereSystem: System = 'G';

  constructor(fileType: FileType, headerLines: readonly HeaderLine[], warnings: Warnings, sink: NavigationSink) {
    this.fileType = fileType;
    const leapLine = headerLines.find(({ label }) => label === 'LEAP SECONDS');
    this.statedLeapS = leapLine ? parseLeapSeconds(leapLine) : 0;
    this.warnings = warnings;
    this.sink = sink;
    this.headerSets = sink.ionosphere ? headerSets(headerLines, fileType.system) : [];
  }

  line(line: Line): void {
    const { bytes, start } = line;
    const first = bytes[start];
    if (line.length === 0) this.rows.addBlank();
    else if (first === RECORD_MARK) this.heading(line);
    else if (isFirstRow(line)) this.firstRow(line);
    else if (this.state === 'reading' || this.state === 'ionosphere') this.rows.add(line);
    else if (this.state === 'ionosphere-announced') this.firstIonosphereRow(line);
    else if (this.state !== 'passing') this.reject('its first line is missing', line.place);
  }

  hole(line: Line): void {
    this.close();
    this.reject('NUL bytes stand in its place', line.place);
  }

  end(): void {
    this.close();
    const toesS = Float64Array.from(this.toesS).sort();
    for (const set of this.headerSets) this.offer({ ...set, fileMiddleS: toesS.at(toesS.length >> 1) });
  }

  private close(): void {
    if (this.state === 'announced') this.reject('it has no lines', this.place);
    if (this.state === 'reading') this.closeRecord();
    if (this.state === 'ionosphere') this.closeIonosphere();
    this.state = 'between';
  }

  private heading(line: Line): void {
    this.close();
    const [, kind, name, message, subtype] = RINEX_4_HEADING.exec(line.text) ?? [];
    if (kind === undefined) {
      this.reject('its heading is garbled', line.place);
      return;
    }
    this.satellite = satelliteFromText(name);
    this.message = message;
    if (kind === 'EPH' && this.satellite >= 0 && layoutFor(this.satellite, message)) {
      this.place = line.place;
      this.state = 'announced';
      return;
    }
    this.passOver();
    if (kind === 'ION' && this.sink.ionosphere && holdsKlobuchar(name[0], message, subtype)) {
      this.ionosphereSystem = name[0] as System;
      this.place = line.place;
      this.state = 'ionosphere-announced';
    }
  }

  private firstRow(line: Line): void {
    const isAnnounced = this.state === 'announced';
    if (!isAnnounced) {
      // Without its heading, a RINEX 4 record's message is unknown.
      if (this.fileType.version >= 4 && this.state === 'passing') return;
      this.close();
      this.message = '';
      if (line.bytes[line.start] === SBAS_LETTER) {
        this.passOver();
        return;
      }
    }
    const first = parseFirstLine(line);
    const satellite = first ? satelliteOf(first.name, this.fileType.system) : NOT_A_SATELLITE;
    if (!first || satellite < 0 || (isAnnounced && satellite !== this.satellite)) {
      const named = first || line.bytes[line.start] < LETTER_A ? NOT_A_SATELLITE : satelliteFromText(line.text);
      this.reject('its satellite or date is garbled', line.place, named);
      return;
    }
    this.satellite = satellite;
    this.epochSeconds = first.epochSeconds;
    this.place = line.place;
    this.state = 'reading';
    this.rows.begin(line, first);
  }

  private closeRecord(): void {
    const { rows, satellite } = this;
    const { fields } = rows;
    const layout = layoutFor(satellite, this.message) as RecordLayout;
    if (!rows.fit(layout)) {
      this.drop(`it has ${rows.count} lines in place of ${layout.rowCounts.join(' or ')}`, 0);
      return;
    }
    const missing = rows.firstMissing(layout);
    if (missing >= 0) {
      this.drop(`field ${(missing % FIELDS_PER_ROW) + 1} of this line is no number`, missing);
      return;
    }
    // A GLONASS record may have a fifth line, so an added one shows only by a coordinate in place of the flags.
    if (fields[layout.at.status] % 1) {
      this.drop('it has a line too many', layout.at.status);
      return;
    }
    const health = fields[layout.at.health];
    // Such a value is neither healthy nor unhealthy, so the records around it decide.
    if (!Number.isInteger(health) || (systemOf(satellite) === 'R' && !(health >= 0 && health <= 7))) {
      this.drop(`its health is ${health}, which its system cannot broadcast`, layout.at.health);
      return;
    }
    const ephemeris = decodeRecord(this, fields, layout, this.statedLeapS);
    const fault = impossibility(ephemeris);
    if (fault !== undefined) {
      this.warn('impossible-orbit', `was rejected: its orbit has ${fault}. ${REMEDY}`, 0);
      return;
    }
    if (Number.isNaN(ephemeris.clockBiasS)) this.reportClock(damagedClockField(fields, layout));
    else this.reportDelay(layout);
    if (this.headerSets.length > 0) this.toesS.push(ephemeris.toeGpsSeconds);
    this.sink.ephemeris(ephemeris);
  }

  /** Only positions need a delay, so a damaged one fails no strict run. The clock also checks the receiver's place. */
  private reportClock(index: number): void {
    const cause = `gives directions but no ranges: field ${(index % FIELDS_PER_ROW) + 1} of`;
    if (index < FIELDS_PER_ROW) this.warn('damaged-record', `${cause} this line is no possible clock term`, index);
    else {
      const message = `A record of ${satelliteName(this.satellite)} ${cause} ${describePlace(this.placeOf(index))} is no possible group delay.`;
      this.warnings.note('damaged-delay', message);
    }
  }

  private reportDelay(layout: RecordLayout): void {
    const delay = impossibleDelay(this.rows.fields, layout);
    if (!delay) return;
    const metres = (seconds: number): string => `${(seconds * LIGHT_SPEED_M_PER_S).toFixed(1)} m`;
    const outcome =
      delay.signedS === undefined
        ? `It is not used. ${REMEDY}`
        : `Its writer has taken a negative number for unsigned, so it is read as ${metres(delay.signedS)}`;
    const cause = `has a group delay (TGD) of ${metres(delay.writtenS)}, which cannot have been broadcast: the field holds ±${metres(delay.largestS)}`;
    this.warn('impossible-delay', `${cause}. ${outcome}`, delay.index);
  }

  private firstIonosphereRow(line: Line): void {
    const first = parseFirstLine(line);
    this.state = first ? 'ionosphere' : 'passing';
    if (!first) {
      this.noteDamagedSet(line.place);
      return;
    }
    this.epochSeconds = first.epochSeconds;
    this.rows.begin(line, first);
  }

  /** Table A35: the time of sending, four alphas, four betas and, before RINEX 4.02, QZSS's region. */
  private closeIonosphere(): void {
    const { ionosphereSystem: system, place } = this;
    const [, ...values] = this.rows.fields.subarray(0, 10);
    if (system === 'J' && values[8] === 1) return;
    const gpsSeconds = this.epochSeconds + (system === 'C' ? BEIDOU_LAG_S : 0);
    this.offer({ system, alpha: values.slice(0, 4), beta: values.slice(4, 8), gpsSeconds, place });
  }

  private offer({ place, ...set }: WrittenSet): void {
    if (isEmptySet(set)) return;
    if (isPossibleSet(set)) this.sink.ionosphere?.(set);
    else this.noteDamagedSet(place);
  }

  private noteDamagedSet(place: Place): void {
    const message = `The ionosphere coefficients at ${describePlace(place)} are damaged, and are not used.`;
    this.warnings.note('damaged-ionosphere', message);
  }

  private passOver(): void {
    this.sink.passOver();
    this.state = 'passing';
  }

  private drop(cause: string, fieldIndex: number): void {
    this.warn('damaged-record', `was dropped: ${cause}. ${REMEDY}`, fieldIndex);
  }

  private placeOf(fieldIndex: number): Place {
    const { file, line = 0 } = this.place;
    return { file, line: line + Math.floor(fieldIndex / FIELDS_PER_ROW) };
  }

  private warn(code: WarningCode, predicate: string, fieldIndex: number): void {
    const place = this.placeOf(fieldIndex);
    this.warnings.addFor(this.satellite, code, `A record of ${satelliteName(this.satellite)} ${predicate}.`, place);
  }

  /** Drops a record that cannot be begun. Its satellite may not be known. */
  private reject(cause: string, place: Place, satellite: number = NOT_A_SATELLITE): void {
    this.warnings.addFor(satellite, 'damaged-record', `A navigation record was dropped: ${cause}. ${REMEDY}.`, place);
    this.state = 'passing';
  }
}
