import { InputError, type Place } from '../../errors.js';
import { PASSED_OVER, SATELLITE_ID_COUNT, systemIndexOf } from '../../gnss/satellites.js';
import { NO_SIGNAL } from '../../gnss/signals.js';
import { LIMITS } from '../../limits.js';
import type { Warnings } from '../../warnings.js';
import type { Columns } from './columns.js';
import type { ObservationHeader, Station } from './header.js';

/** The tracked satellites of one epoch, in the file's order. The arrays are reused: copy what you keep. */
export interface ObservationEpoch {
  readonly gpsSeconds: number;
  /** The line that the epoch begins on. */
  readonly line: number;
  readonly station: Station;
  readonly count: number;
  readonly satellites: Uint16Array;
  /** NaN where missing. */
  readonly cn0DbHz: Float64Array;
  /** 1 where C/N0 is only estimated, as from the 1 to 9 signal strength. */
  readonly isCn0Coarse: Uint8Array;
  /** NaN where missing. */
  readonly pseudorangeM: Float64Array;
  /** The pseudorange's signal, which `signalName` spells out. */
  readonly signal: Uint8Array;
}

/** One satellite's values at one epoch, however the file writes them. */
export interface SatelliteRecord {
  /** The value as written, 0 if blank (RINEX means the same by both), or NaN if it is no number. */
  value(column: number): number;
  /** The signal-strength digit, 0 if blank. */
  strengthDigit(column: number): number;
}

/** Receivers report up to about 60 dB-Hz. More is a unit of the maker's own, or damage. */
const HIGHEST_CN0_DBHZ = 70;

// What befell a satellite's values, kept until the epoch is known to be whole.
const COARSE = 1;
const OUT_OF_RANGE = 2;
const UNREADABLE = 4;

function digitToDbHz(digit: number): number {
  return 6 * digit + 3;
}

export function tooManySatellites(place: Place): InputError {
  const cause = `the epoch has more than the limit of ${LIMITS.satellitesPerEpoch} satellites`;
  return new InputError(cause, 'The file is damaged; download or export it again', place);
}

/** Turns satellite records into epochs. Plain and Hatanaka files share it, and so its rules. */
export class EpochBuilder implements ObservationEpoch {
  gpsSeconds: number = 0;
  line: number = 0;
  station: Station;
  count: number = 0;
  readonly satellites: Uint16Array = new Uint16Array(LIMITS.satellitesPerEpoch);
  readonly cn0DbHz: Float64Array = new Float64Array(LIMITS.satellitesPerEpoch);
  readonly pseudorangeM: Float64Array = new Float64Array(LIMITS.satellitesPerEpoch);
  readonly isCn0Coarse: Uint8Array = new Uint8Array(LIMITS.satellitesPerEpoch);
  readonly signal: Uint8Array = new Uint8Array(LIMITS.satellitesPerEpoch);
  isOpen: boolean = false;

  private readonly header: ObservationHeader;
  private readonly warnings: Warnings;
  private readonly deliver: (epoch: ObservationEpoch) => void;
  private readonly notes: Uint8Array = new Uint8Array(LIMITS.satellitesPerEpoch);
  private readonly lastListed: Uint32Array = new Uint32Array(SATELLITE_ID_COUNT);
  private readonly lastRangeM: Float64Array = new Float64Array(SATELLITE_ID_COUNT).fill(Number.NaN);
  private serial: number = 0;
  private note: number = 0;
  private skipped: number = 0;

  constructor(header: ObservationHeader, warnings: Warnings, deliver: (epoch: ObservationEpoch) => void) {
    this.header = header;
    this.warnings = warnings;
    this.deliver = deliver;
    this.station = header.station;
  }

  get place(): Place {
    return { file: this.station.file, line: this.line };
  }

  open(fileSeconds: number, line: number): void {
    this.gpsSeconds = this.header.toGpsSeconds(fileSeconds);
    this.line = line;
    this.station = this.header.station;
    this.count = 0;
    this.skipped = 0;
    this.serial++;
    this.isOpen = true;
  }

  has(satellite: number): boolean {
    return satellite >= 0 && this.lastListed[satellite] === this.serial;
  }

  add(satellite: number, record: SatelliteRecord): void {
    if (satellite === PASSED_OVER) return;
    const columns = satellite < 0 ? undefined : this.header.columns[systemIndexOf(satellite)];
    if (!columns || this.has(satellite)) {
      this.skipped++;
      return;
    }
    this.lastListed[satellite] = this.serial;
    this.note = 0;
    const rangeM = this.readPseudorangeM(record, columns);
    if (Number.isNaN(rangeM) && !hasValue(record, columns)) return;
    if (this.count === LIMITS.satellitesPerEpoch) throw tooManySatellites(this.place);
    this.satellites[this.count] = satellite;
    this.pseudorangeM[this.count] = rangeM;
    this.cn0DbHz[this.count] = this.readCn0DbHz(record, columns);
    this.notes[this.count++] = this.note;
  }

  /** Whether the range added last is far nearer to the one that `other` had before than to its own satellite's. */
  endsWithRangeOf(other: number): boolean {
    const last = this.count - 1;
    const jumpM = (satellite: number): number => Math.abs(this.pseudorangeM[last] - this.lastRangeM[satellite]);
    return 4 * jumpM(other) < jumpM(this.satellites[last]);
  }

  /** Hands over the open epoch, if there is one. */
  commit(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.convertDigitScale();
    let notes = 0;
    for (let i = 0; i < this.count; i++) {
      notes |= this.notes[i];
      this.isCn0Coarse[i] = this.notes[i] & COARSE;
      this.lastRangeM[this.satellites[i]] = this.pseudorangeM[i];
    }
    if (notes !== 0 || this.skipped > 0) this.warnOfValues();
    this.deliver(this);
  }

  /** Drops the open epoch, if there is one, and says why. */
  discard(cause: string, line: number): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    const message = `The epoch that begins on line ${this.line} was dropped: ${cause}.`;
    this.warnings.add('damaged-epoch', message, { file: this.station.file, line });
  }

  private readPseudorangeM(record: SatelliteRecord, { pseudorange, signal, scale }: Columns): number {
    for (let i = 0; i < pseudorange.length; i++) {
      const value = record.value(pseudorange[i]);
      this.signal[this.count] = signal[pseudorange[i]];
      if (value > 0) return value / scale[pseudorange[i]];
      if (Number.isNaN(value)) this.note |= UNREADABLE;
    }
    this.signal[this.count] = NO_SIGNAL;
    return Number.NaN;
  }

  private readCn0DbHz(record: SatelliteRecord, { cn0, strength, scale }: Columns): number {
    for (let i = 0; i < cn0.length; i++) {
      const value = record.value(cn0[i]) / scale[cn0[i]];
      if (value > 0 && value <= HIGHEST_CN0_DBHZ) return value;
      if (value !== 0) this.note |= Number.isNaN(value) ? UNREADABLE : OUT_OF_RANGE;
    }
    for (let i = 0; i < strength.length; i++) {
      const digit = record.strengthDigit(strength[i]);
      if (digit === 0 || record.value(strength[i]) === 0) continue;
      this.note |= COARSE;
      return digitToDbHz(digit);
    }
    return Number.NaN;
  }

  /** Some writers put the 1 to 9 scale into the S columns. No receiver tracks a whole sky below 10 dB-Hz. */
  private convertDigitScale(): void {
    const { cn0DbHz, count } = this;
    let low = 0;
    for (let i = 0; i < count; i++) {
      if (cn0DbHz[i] >= 10 && (this.notes[i] & COARSE) === 0) return;
      if (cn0DbHz[i] < 10) low++;
    }
    for (let i = 0; i < count && low >= 4; i++) {
      if (Number.isNaN(cn0DbHz[i]) || this.notes[i] & COARSE) continue;
      cn0DbHz[i] = digitToDbHz(cn0DbHz[i]);
      this.notes[i] |= COARSE;
    }
  }

  private warnOfValues(): void {
    const { warnings, place } = this;
    const noted = (note: number): number => {
      let count = 0;
      for (let i = 0; i < this.count; i++) if (this.notes[i] & note) count++;
      return count;
    };
    warnings.add(
      'cn0-coarse',
      'With no S value in dB-Hz, C/N0 comes from the 1 to 9 signal strength, which is coarse: steps of 6 dB-Hz.',
      place,
      noted(COARSE),
    );
    warnings.add(
      'cn0-out-of-range',
      `S values outside 0 to ${HIGHEST_CN0_DBHZ} dB-Hz are no C/N0 and were not used.`,
      place,
      noted(OUT_OF_RANGE),
    );
    warnings.add('unreadable-value', 'A value that is no number was taken as missing.', place, noted(UNREADABLE));
    warnings.add(
      'skipped-satellite',
      'A satellite was skipped: it is listed twice, is unknown, or its system has no observation types.',
      place,
      this.skipped,
    );
  }
}

function hasValue(record: SatelliteRecord, columns: Columns): boolean {
  for (let column = 0; column < columns.count; column++) if (Math.abs(record.value(column)) > 0) return true;
  return false;
}
