import { ForeignFileError, InputError, type Place } from '../errors.js';
import type { EcefM } from '../gnss/coordinates.js';
import { PASSED_OVER, satelliteFromText, satelliteName } from '../gnss/satellites.js';
import { calendarSeconds, TIME_SCALES, toGpsSeconds } from '../gnss/time.js';
import type { Line, LineConsumer } from '../io/lines.js';
import { LIMITS } from '../limits.js';
import type { Warnings } from '../warnings.js';
import type { PreciseFile, PreciseSample } from './precise.js';

/** A file before it may lack its last line end, so that the two share a line. */
const FIRST_LINE = /^(?:EOF *)?(?:\xef\xbb\xbf)?(#[a-d ][PV ]\d{4} .*)/i;
const EPOCH_LINE = /^\* +(\d{4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d*\.\d+)$/;
/** The rest of the header, comments, velocities and correlations. */
const UNUSED_LINE = /^(##|\+|%|\/\*|V|E[PV]|$)/;
const NUMBER = /^ *[-+]?\d*\.\d+$/;
const FULL_NUMBER = /^[-+]?\d*\.\d{6,}$/;
const FIELD_WIDTH = 14;
const TAI_LEAD_S = 19;
const NO_CLOCK_US = 999_999;
/** From below the two eccentric Galileo orbits to above QZSS's. */
const [LOWEST_RADIUS_M, HIGHEST_RADIUS_M] = [2e7, 5e7];
const AGAIN = 'Download the file again';

/** NaN unless the field is whole. */
function fieldOf(text: string, index: number): number {
  const field = text.slice(4 + index * FIELD_WIDTH, 4 + (index + 1) * FIELD_WIDTH);
  return field.length === FIELD_WIDTH && NUMBER.test(field) ? Number(field) : Number.NaN;
}

/** x, y and z in kilometres and the clock in microseconds: by their columns or, if all four are whole, by spacing. */
function valuesOf(text: string): number[] {
  const values = [fieldOf(text, 0), fieldOf(text, 1), fieldOf(text, 2), fieldOf(text, 3)];
  if (!values.some(Number.isNaN)) return values;
  const words = text.slice(4).trim().split(/\s+/, 4);
  return words.length === 4 && words.every((word) => FULL_NUMBER.test(word)) ? words.map(Number) : values;
}

/** Reads SP3, versions a to d. The text may be several files end to end. */
export class Sp3Reader implements LineConsumer {
  private readonly warnings: Warnings;
  private readonly onFile: (file: PreciseFile) => void;
  private place: Place = { file: '' };
  private samples: PreciseSample[] = [];
  private rowCount: number = 0;
  private otherRowCount: number = 0;
  private hasSample: boolean = false;
  private firstDamage: string = '';
  private timeSystem: string | undefined = undefined;
  /** How many more epochs the header promises. */
  private dueEpochs: number = 0;
  /** How many fewer rows this epoch has so far than the one before. */
  private dueRows: number = 0;
  private epochRows: number = 0;
  private epochS: number = Number.NaN;
  private readonly seen: Set<number> = new Set();

  constructor(warnings: Warnings, onFile: (file: PreciseFile) => void) {
    this.warnings = warnings;
    this.onFile = onFile;
  }

  line(line: Line): void {
    const { text } = line;
    this.place = line.place;
    if (text[0] === 'P') this.row(text, line.number);
    else if (text[0] === '*') this.epoch(text);
    else if (text.startsWith('%c')) this.timeSystem ??= text.slice(9, 12).trim().toUpperCase();
    else if (text === 'EOF') this.close(true);
    else if (!UNUSED_LINE.test(text)) this.begin(text);
    if (text.startsWith('%c')) this.toGpsSeconds(0);
  }

  end(): void {
    this.close(false);
    if (this.hasSample) return;
    const { file } = this.place;
    if (this.otherRowCount > 0 && this.firstDamage === '') {
      const cause = 'this SP3 file holds only low-orbit or SBAS satellites, which are not used';
      throw new ForeignFileError(cause, 'Give the orbits of the GNSS satellites', { file }, 'product');
    }
    throw new ForeignFileError(`the SP3 file holds no usable orbit${this.firstDamage}`, AGAIN, { file }, 'product');
  }

  private begin(text: string): void {
    const first = FIRST_LINE.exec(text)?.[1];
    if (first === undefined) {
      // It may have been an epoch line, so the rows after it have no known time.
      this.epochS = Number.NaN;
      this.damaged('The line is not one of SP3, so the rest of its epoch is left out');
      return;
    }
    this.close(text.startsWith('EOF'));
    this.timeSystem = undefined;
    this.dueEpochs = Number(first.slice(32, 39)) || 0;
  }

  private close(hasEndMark: boolean): void {
    const { samples, place } = this;
    if (!hasEndMark && samples.length > 0 && (this.dueEpochs > 0 || this.dueRows > 0)) {
      this.warnings.add('truncated', `The SP3 file is cut off before the end that its header states. ${AGAIN}.`, place);
    }
    if (samples.length > 0) this.onFile({ file: place.file, samples });
    this.samples = [];
    this.epochRows = 0;
    this.epochS = Number.NaN;
  }

  /** Versions a and b have a placeholder for the time system, and are in GPS time. */
  private toGpsSeconds(seconds: number): number {
    const { timeSystem = '' } = this;
    if (timeSystem === '' || timeSystem === 'CCC') return seconds;
    if (timeSystem === 'TAI') return seconds - TAI_LEAD_S;
    const scale = TIME_SCALES.find((known) => known === timeSystem.replace('BDS', 'BDT'));
    if (scale) return toGpsSeconds(seconds, scale);
    const remedy = `Give an SP3 file in one of ${TIME_SCALES.join(', ')} or TAI`;
    throw new InputError(`the time system "${timeSystem}" is unknown`, remedy, this.place);
  }

  private epoch(text: string): void {
    const [year, month, day, hour, minute, second] = EPOCH_LINE.exec(text)?.slice(1).map(Number) ?? [];
    this.epochS = this.toGpsSeconds(calendarSeconds(year, month, day, hour, minute, second));
    this.dueEpochs--;
    this.dueRows = this.epochRows;
    this.epochRows = 0;
    this.seen.clear();
    if (Number.isNaN(this.epochS)) this.damaged('The epoch line holds no valid time, so its rows are left out');
  }

  private row(text: string, line: number): void {
    if (++this.rowCount > LIMITS.navigationRecords) {
      const cause = `the SP3 file has more than the limit of ${LIMITS.navigationRecords} positions`;
      throw new InputError(cause, 'Give fewer days at once', this.place);
    }
    this.epochRows++;
    this.dueRows--;
    const satellite = text[1] === 'L' ? PASSED_OVER : satelliteFromText(text, 1, 'G');
    if (satellite === PASSED_OVER) this.otherRowCount++;
    else if (satellite < 0) this.damaged('The row names no known satellite, and is left out');
    else if (Number.isNaN(this.epochS)) this.damaged('The row follows no valid epoch line, and is left out');
    else if (this.seen.has(satellite)) {
      this.damaged(`${satelliteName(satellite)} comes twice in one epoch; the second row is left out`);
    } else this.sample(satellite, text, line);
  }

  private sample(satellite: number, text: string, line: number): void {
    const [xKm, yKm, zKm, clockUs] = valuesOf(text);
    const positionM: EcefM = [xKm * 1000, yKm * 1000, zKm * 1000];
    const radiusM = Math.sqrt(xKm * xKm + yKm * yKm + zKm * zKm) * 1000;
    this.seen.add(satellite);
    // The format's marks for a position that is not known.
    if (radiusM === 0 || Math.abs(xKm) >= NO_CLOCK_US) return;
    if (!(radiusM > LOWEST_RADIUS_M && radiusM < HIGHEST_RADIUS_M)) {
      const fault = Number.isNaN(radiusM) ? 'is cut off or no number' : 'is on no navigation orbit';
      this.damaged(`The position of ${satelliteName(satellite)} ${fault}, and is left out`);
      return;
    }
    if (Number.isNaN(clockUs) && text.slice(46, 60).trim() !== '') {
      this.damaged(`The clock of ${satelliteName(satellite)} is cut off or no number, and is left out`);
    }
    this.hasSample = true;
    this.samples.push({
      satellite,
      gpsSeconds: this.epochS,
      positionM,
      // Some writers put zero for a clock that they lack.
      clockS: clockUs !== 0 && Math.abs(clockUs) < NO_CLOCK_US ? clockUs * 1e-6 : Number.NaN,
      hasManoeuvred: text[78] === 'M',
      hasClockJumped: text[74] === 'E',
      isPredicted: text[79] === 'P',
      line,
    });
  }

  private damaged(message: string): void {
    this.firstDamage ||= ` (line ${this.place.line}: ${message})`;
    this.warnings.add('damaged-record', `${message}.`, this.place);
  }
}
