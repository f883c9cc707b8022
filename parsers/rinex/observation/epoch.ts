import { InputError, type Place } from '../../errors.js';
import { PASSED_OVER, SATELLITE_ID_COUNT, systemIndexOf } from '../../gnss/satellites.js';
import { NO_SIGNAL } from '../../gnss/signals.js';
import { LIMITS } from '../../limits.js';
import type { Warnings } from '../../warnings.js';
import type { Columns } from './columns.js';
import type { ObservationHeader } from './header.js';
import { LOST_LOCK, type PairRows } from './pairs.js';
import { isMeasured, type SatelliteRecord } from './record.js';
import { COARSE, EpochRows, OUT_OF_RANGE, UNREADABLE } from './rows.js';
import { digitToDbHz, HIGHEST_CN0_DBHZ, StrengthScaler } from './strength.js';
import type { ObservationEpoch, ObservationSink } from './tracked.js';

export type { ObservationEpoch };

/** Two ranges of one signal that are further apart were not measured at one time. */
const SAME_RANGE_M = 10;
/** Ranges fall below this only by the receiver's clock, which makes them negative if it is 0.07 s behind. */
const SHORTEST_RANGE_M = 15_000_000;
const NO_RANK = 0xffff;
const NO_BANDS = [] as const;

export function tooManySatellites(place: Place): InputError {
  const cause = `the epoch has more than the limit of ${LIMITS.satellitesPerEpoch} satellites`;
  return new InputError(cause, 'Correct or remove this epoch', place);
}

/** Turns satellite records into epochs. Plain and Hatanaka files share it, and so its rules. */
export class EpochBuilder {
  readonly rows: EpochRows;
  isOpen: boolean = false;

  private readonly header: ObservationHeader;
  private readonly warnings: Warnings;
  private readonly scaler: StrengthScaler;
  private readonly lastListed: Uint32Array = new Uint32Array(SATELLITE_ID_COUNT);
  /** For each row, how far down its system's order of preference the value was found. */
  private readonly rangeRank: Uint16Array = new Uint16Array(LIMITS.satellitesPerEpoch + 1);
  private readonly cn0Rank: Uint16Array = new Uint16Array(LIMITS.satellitesPerEpoch + 1);
  /** Satellites of the open epoch that have no row for the record: unknown or repeated ones, and unreadable ones. */
  private readonly skipped: number[] = [];
  private readonly unreadable: number[] = [];
  private serial: number = 0;
  private hasNegativeRange: boolean = false;
  /** What the epoch's own flag adds to each phase's loss-of-lock digit. */
  private epochLock: number = 0;

  constructor(header: ObservationHeader, warnings: Warnings, sink: ObservationSink) {
    this.header = header;
    this.warnings = warnings;
    this.scaler = new StrengthScaler(warnings, (epoch) => sink.epoch(epoch));
    this.rows = new EpochRows(header.station, header.frequencies, sink.wantsPairs ?? false);
  }

  get place(): Place {
    return { file: this.rows.station.file, line: this.rows.line };
  }

  open(fileSeconds: number, line: number, followsPowerFailure: boolean): void {
    const { rows } = this;
    rows.gpsSeconds = this.header.toGpsSeconds(fileSeconds);
    rows.line = line;
    rows.station = this.header.station;
    rows.count = 0;
    this.epochLock = followsPowerFailure ? LOST_LOCK : 0;
    if (this.skipped.length + this.unreadable.length > 0) this.skipped.length = this.unreadable.length = 0;
    this.serial++;
    this.isOpen = true;
  }

  has(satellite: number): boolean {
    return satellite >= 0 && this.lastListed[satellite] === this.serial;
  }

  add(satellite: number, record: SatelliteRecord): void {
    if (satellite === PASSED_OVER) return;
    const columns = satellite < 0 ? undefined : this.header.columns[systemIndexOf(satellite)];
    if (!columns) this.skipped.push(satellite);
    else if (this.lastListed[satellite] === this.serial) this.addAgain(satellite, record);
    else {
      this.lastListed[satellite] = this.serial;
      if (this.readRow(satellite, record, columns)) this.keepRow();
    }
  }

  /** What `add` does for a new satellite whose main columns hold good values. False, with nothing done, for any other. */
  addOrdinary(satellite: number, record: SatelliteRecord, columns: Columns): boolean {
    const { rows } = this;
    const row = rows.count;
    if (!(columns.hasMain && this.scaler.isDbHz) || row === LIMITS.satellitesPerEpoch) return false;
    const rangeM = record.value(columns.mainRange);
    const cn0DbHz = record.value(columns.mainCn0);
    if (!(rangeM > 0 && isMeasured(rangeM) && cn0DbHz > 0 && cn0DbHz <= HIGHEST_CN0_DBHZ)) return false;
    this.lastListed[satellite] = this.serial;
    rows.satellites[row] = satellite;
    rows.pseudorangeM[row] = rangeM;
    rows.signal[row] = columns.signal[columns.mainRange];
    rows.cn0DbHz[row] = cn0DbHz;
    rows.notes[row] = this.rangeRank[row] = this.cn0Rank[row] = 0;
    if (rows.pairs) this.readPair(rows.pairs, row, record, columns);
    rows.count = row + 1;
    return true;
  }

  /**
   * Takes from a satellite's second record what is better than its first has, as some writers give each band a line.
   * False, with nothing taken, if the two cannot be of one epoch.
   */
  addAgain(satellite: number, record: SatelliteRecord): boolean {
    const { rows, rangeRank, cn0Rank } = this;
    const columns = this.header.columns[systemIndexOf(satellite)];
    this.skipped.push(satellite);
    if (!columns || !this.readRow(satellite, record, columns)) return true;
    const [first, next] = [rows.satellites.indexOf(satellite), rows.count];
    if (first === next) {
      this.keepRow();
      return true;
    }
    const apartM = Math.abs(rows.pseudorangeM[first] - rows.pseudorangeM[next]);
    if (rangeRank[first] === rangeRank[next] && !(apartM <= SAME_RANGE_M)) return false;
    const take = (...fields: readonly (Float64Array | Uint16Array | Uint8Array)[]): void => {
      for (const field of fields) field[first] = field[next];
    };
    if (rangeRank[next] < rangeRank[first]) take(rangeRank, rows.pseudorangeM, rows.signal);
    if (cn0Rank[next] < cn0Rank[first]) take(cn0Rank, rows.cn0DbHz, rows.strength, rows.digit, rows.notes);
    for (const frequency of rows.pairs ?? []) {
      if (frequency.codeSignal[first] === NO_SIGNAL) frequency.copyRow(first, frequency, next);
    }
    return true;
  }

  /** Forgets all but the first rows, as the lines after them have proved to be another epoch's. */
  keepOnly(rows: number): void {
    this.rows.count = rows;
    this.skipped.length = 0;
  }

  /** Hands over the open epoch, if there is one. */
  commit(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    if (this.skipped.length + this.unreadable.length > 0) this.warnOfRecords();
    if (this.hasNegativeRange) this.settleNegativeRanges();
    this.scaler.add(this.rows);
  }

  /** Drops the open epoch, if there is one, and says why. */
  discard(cause: string, line: number): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    const message = `The epoch that begins on line ${this.rows.line} was dropped: ${cause}.`;
    this.warnings.add('damaged-epoch', message, { file: this.rows.station.file, line });
  }

  /** Hands over the epochs that are held back. */
  end(): void {
    this.scaler.end();
  }

  /** Fills the row after the last. False if the satellite is not tracked. */
  private readRow(satellite: number, record: SatelliteRecord, columns: Columns): boolean {
    const { rows } = this;
    const row = rows.count;
    rows.satellites[row] = satellite;
    rows.notes[row] = 0;
    if (!this.readPseudorange(row, record, columns) && !this.hasValue(satellite, record, columns)) return false;
    this.readCn0(row, record, columns);
    if (rows.pairs) this.readPair(rows.pairs, row, record, columns);
    if (!this.scaler.isDbHz) {
      rows.strength[row] = strengthValue(record, columns);
      rows.digit[row] = strengthDigit(record, columns);
    }
    return true;
  }

  private readPair(pairs: PairRows, row: number, record: SatelliteRecord, columns: Columns): void {
    for (let i = 0; i < pairs.length; i++) {
      pairs[i].read(row, record, columns.pair?.[i] ?? NO_BANDS, columns);
      pairs[i].lock[row] |= this.epochLock;
    }
  }

  private keepRow(): void {
    if (this.rows.count++ === LIMITS.satellitesPerEpoch) throw tooManySatellites(this.place);
  }

  private readPseudorange(row: number, record: SatelliteRecord, { pseudorange, signal, scale }: Columns): boolean {
    const { rows } = this;
    this.clearRange(row);
    for (let rank = 0; rank < pseudorange.length; rank++) {
      const column = pseudorange[rank];
      const rangeM = record.value(column) / scale[column];
      if (isMeasured(rangeM) && (rangeM > 0 || this.rangeRank[row] === NO_RANK)) {
        rows.pseudorangeM[row] = rangeM;
        rows.signal[row] = signal[column];
        this.rangeRank[row] = rank;
        if (rangeM > 0) return true;
        this.hasNegativeRange = true;
      }
      if (Number.isNaN(rangeM)) rows.notes[row] |= UNREADABLE;
    }
    return this.rangeRank[row] !== NO_RANK;
  }

  private clearRange(row: number): void {
    this.rows.pseudorangeM[row] = Number.NaN;
    this.rows.signal[row] = NO_SIGNAL;
    this.rangeRank[row] = NO_RANK;
  }

  /** Negative ranges are real only where the epoch's others show that the receiver's clock is far behind. */
  private settleNegativeRanges(): void {
    const rangesM = this.rows.pseudorangeM.subarray(0, this.rows.count);
    const shortCount = rangesM.filter((rangeM) => rangeM < SHORTEST_RANGE_M).length;
    this.hasNegativeRange = false;
    if (shortCount > 3 * rangesM.filter((rangeM) => rangeM >= SHORTEST_RANGE_M).length) return;
    for (const [row, rangeM] of rangesM.entries()) if (rangeM < 0) this.clearRange(row);
  }

  private readCn0(row: number, record: SatelliteRecord, columns: Columns): void {
    const { cn0DbHz, notes } = this.rows;
    const { cn0, scale } = columns;
    for (let rank = 0; rank < cn0.length; rank++) {
      const value = record.value(cn0[rank]) / scale[cn0[rank]];
      if (value > 0 && value <= HIGHEST_CN0_DBHZ) {
        cn0DbHz[row] = value;
        this.cn0Rank[row] = rank;
        return;
      }
      if (value !== 0) notes[row] |= Number.isNaN(value) ? UNREADABLE : OUT_OF_RANGE;
    }
    const digit = strengthDigit(record, columns);
    cn0DbHz[row] = digit > 0 ? digitToDbHz(digit) : Number.NaN;
    this.cn0Rank[row] = digit > 0 ? cn0.length : NO_RANK;
    if (digit > 0) notes[row] |= COARSE;
  }

  private hasValue(satellite: number, record: SatelliteRecord, { measured }: Columns): boolean {
    if (measured.some((column) => Math.abs(record.value(column)) > 0)) return true;
    if (measured.some((column) => Number.isNaN(record.value(column)))) this.unreadable.push(satellite);
    return false;
  }

  private warnOfRecords(): void {
    const { warnings, place } = this;
    for (const satellite of this.skipped) {
      const message = this.has(satellite)
        ? 'A satellite is listed again in one epoch, and counts once.'
        : 'A satellite was skipped: its name is unknown or garbled, or its system has no observation types.';
      warnings.addFor(satellite, 'skipped-satellite', message, place);
    }
    for (const satellite of this.unreadable) {
      const message = 'A satellite was left out of an epoch: none of its values can be read.';
      warnings.addFor(satellite, 'unreadable-value', message, place);
    }
  }
}

function strengthValue(record: SatelliteRecord, { cn0, scale }: Columns): number {
  for (let i = 0; i < cn0.length; i++) if (record.value(cn0[i]) > 0) return record.value(cn0[i]) / scale[cn0[i]];
  return 0;
}

function strengthDigit(record: SatelliteRecord, { strength }: Columns): number {
  for (let i = 0; i < strength.length; i++) {
    const digit = record.strengthDigit(strength[i]);
    if (digit > 0 && record.value(strength[i]) !== 0) return digit;
  }
  return 0;
}
