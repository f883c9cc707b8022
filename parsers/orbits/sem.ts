import type { Place } from '../errors.js';
import type { Line, LineConsumer } from '../io/lines.js';
import type { Warnings } from '../warnings.js';
import { type AlmanacFile, AlmanacRecords, almanacNumber } from './almanac.js';

interface SemRow {
  readonly words: readonly string[];
  readonly place: Place;
}

/** Number; vehicle; accuracy; three lines of elements and clock terms; health; configuration. */
const WORDS_BY_ROW: readonly number[] = [1, 1, 1, 3, 3, 3, 1, 1];
const FULL_NUMBER = /[ED][-+]?\d{2,}$/i;
const WEEK_AND_TIME = /^\s*(\d{1,4})\s+(\d{1,6})$/;
/** Angles are in semicircles, and the inclination counts from this. */
const BASE_INCLINATION = 0.3;

/** Reads a SEM almanac (ICD-GPS-240, from memory): a count, a week and time, then eight lines of bare numbers a satellite. */
export class SemReader implements LineConsumer {
  private readonly warnings: Warnings;
  private readonly records: AlmanacRecords;
  private readonly onFile: (file: AlmanacFile) => void;
  private rows: SemRow[] = [];
  /** The line before, held back since only the next one shows whether it begins a header. */
  private held: SemRow | undefined = undefined;
  private place: Place = { file: '' };
  private week: number = Number.NaN;
  private toaSecondOfWeek: number = Number.NaN;
  private dueRecords: number = 0;
  private lastPrn: number = 0;

  constructor(warnings: Warnings, onFile: (file: AlmanacFile) => void) {
    this.warnings = warnings;
    this.records = new AlmanacRecords(warnings);
    this.onFile = onFile;
  }

  line(line: Line): void {
    const { held } = this;
    const text = line.text.replace(/^\xef\xbb\xbf/, '').trim();
    const weekAndTime = held && WEEK_AND_TIME.exec(text);
    this.place = line.place;
    this.held = undefined;
    if (weekAndTime) {
      this.closeAlmanac();
      this.dueRecords = Number(held.words[0]);
      this.lastPrn = 0;
      [this.week, this.toaSecondOfWeek] = weekAndTime.slice(1).map(Number);
      return;
    }
    if (held) this.rows.push(held);
    if (this.rows.length === WORDS_BY_ROW.length || text === '') this.closeRecord();
    if (text !== '') this.held = { words: text.split(/\s+/), place: line.place };
  }

  end(): void {
    if (this.held) this.rows.push(this.held);
    this.closeAlmanac();
    this.onFile(this.records.close(this.place.file));
  }

  private closeAlmanac(): void {
    this.closeRecord();
    if (!(this.dueRecords > 0)) return;
    const message = `The SEM almanac lacks ${this.dueRecords} of the records that its first line counts.`;
    this.warnings.add('truncated', message, this.place);
  }

  private closeRecord(): void {
    const { rows, week, toaSecondOfWeek } = this;
    if (rows.length === 0) return;
    this.rows = [];
    this.dueRecords--;
    const { place } = rows[0];
    if (!WORDS_BY_ROW.every((count, i) => rows[i]?.words.length === count)) {
      this.records.leaveOut('it does not have the eight lines of SEM, with three numbers on the middle three', place);
      return;
    }
    const [prn, health] = [rows[0], rows[6]].map(({ words }) => almanacNumber(words[0]));
    if (prn <= this.lastPrn) {
      const message = `In the SEM almanac PRN ${prn} follows PRN ${this.lastPrn}, and both are used. Check the two numbers.`;
      this.warnings.add('irregular-format', message, place);
    }
    this.lastPrn = prn;
    const words = rows
      .slice(3, 6)
      .flatMap((row) => row.words)
      .slice(0, 7);
    const [eccentricity, inclination, omegaDot, sqrtASqrtM, omega0, omega, m0] = words.map((word) =>
      FULL_NUMBER.test(word) ? almanacNumber(word) : Number.NaN,
    );
    const elements = {
      week,
      toaSecondOfWeek,
      eccentricity,
      i0Rad: (BASE_INCLINATION + inclination) * Math.PI,
      omegaDotRadPerS: omegaDot * Math.PI,
      sqrtASqrtM,
      omega0Rad: omega0 * Math.PI,
      omegaRad: omega * Math.PI,
      m0Rad: m0 * Math.PI,
    };
    this.records.add(prn, health, elements, words, place);
  }
}
