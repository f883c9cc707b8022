// RINEX leaves the unit of S values to the receiver. A file keeps to one, so its first values settle it for all.
import { SATELLITE_ID_COUNT } from '../../gnss/satellites.js';
import type { Warnings } from '../../warnings.js';
import { COARSE, type EpochRows, OUT_OF_RANGE, RESCALED, UNREADABLE } from './rows.js';
import type { ParsedEpoch } from './tracked.js';

/** Receivers report up to about 60 dB-Hz. More is a unit of the maker's own, or damage. */
export const HIGHEST_CN0_DBHZ = 70;

/** `digits`: the 1 to 9 scale. `unused`: the maker's own, beside signal-strength digits. `amplitude`: without them. */
type Scale = 'dB-Hz' | 'digits' | 'unused' | 'amplitude';

const VALUES_TO_SEE = 200;
const EPOCHS_TO_HOLD = 100;
/** What the strongest signal under an open sky has, roughly. */
const STRONGEST_DBHZ = 50;
const RARE_DBHZ = 60;
/** No receiver finds its satellites if the strongest is this faint. */
const FAINT_DBHZ = 20;
const WEAK_DBHZ = 32;
/** It stands for 48 dB-Hz or more. */
const STRONG_DIGIT = 8;
const FEWEST_WEAK_VALUES = 20;

const MESSAGES = {
  coarse: 'With no S value in dB-Hz, C/N0 comes from the 1 to 9 signal strength, which is coarse: steps of 6 dB-Hz.',
  outOfRange: `S values off the file's scale (0 to ${HIGHEST_CN0_DBHZ} for dB-Hz) are no C/N0 and were not used.`,
  unreadable: 'A value that is garbled, cut short or of no certain column was taken as missing.',
  unused: 'so C/N0 comes from the 1 to 9 signal strength, in steps of 6 dB-Hz',
  amplitude: `so C/N0 is modelled: they are taken as amplitudes, with the strongest at ${STRONGEST_DBHZ} dB-Hz`,
} as const;

export function digitToDbHz(digit: number): number {
  return 6 * digit + 3;
}

/** `digits` are the signal-strength digits that stand beside the values. */
function judgeScale(values: readonly number[], digits: readonly number[]): Scale {
  // No receiver tracks a whole sky below 10 dB-Hz.
  if (values.length >= 4 && values.every((value) => value < 10)) return 'digits';
  // One high value, however often it comes, is a writer's mark for "none".
  const isTooHigh =
    new Set(values.filter((value) => value > HIGHEST_CN0_DBHZ)).size >= 3 &&
    values.filter((value) => value > RARE_DBHZ).length >= 0.1 * values.length;
  // Indoors a whole sky may be weak, but then its digits are low too.
  const strongest = Math.max(...values);
  const isTooLow =
    values.length >= FEWEST_WEAK_VALUES &&
    (strongest < FAINT_DBHZ || (strongest < WEAK_DBHZ && Math.max(...digits) >= STRONG_DIGIT));
  if (!isTooHigh && !isTooLow) return 'dB-Hz';
  return digits.length >= 0.9 * values.length ? 'unused' : 'amplitude';
}

/** Holds a file's first epochs until their S values show their scale, then passes every epoch on with C/N0 on it. */
export class StrengthScaler {
  /** Once true, `strength` and `digit` are not looked at. */
  isDbHz: boolean = false;
  private readonly warnings: Warnings;
  private readonly deliver: (epoch: ParsedEpoch) => void;
  private readonly held: EpochRows[] = [];
  private readonly values: number[] = [];
  private readonly digits: number[] = [];
  /** A file without S values has this warning for every record, so all but a satellite's first are added at the end. */
  private readonly coarseCounts: Uint32Array = new Uint32Array(SATELLITE_ID_COUNT);
  private scale: Scale | undefined = undefined;
  private strongest: number = 0;
  private scaleMessage: string = '';

  constructor(warnings: Warnings, deliver: (epoch: ParsedEpoch) => void) {
    this.warnings = warnings;
    this.deliver = deliver;
  }

  add(rows: EpochRows): void {
    if (this.scale) {
      this.pass(rows);
      return;
    }
    for (let i = 0; i < rows.count; i++) {
      if (rows.strength[i] === 0) continue;
      this.values.push(rows.strength[i]);
      if (rows.digit[i] > 0) this.digits.push(rows.digit[i]);
    }
    if (this.held.push(rows.copy()) === EPOCHS_TO_HOLD || this.values.length >= VALUES_TO_SEE) this.settle();
  }

  end(): void {
    if (!this.scale) this.settle();
    for (const [satellite, count] of this.coarseCounts.entries()) {
      if (count > 1) this.warnings.addFor(satellite, 'cn0-coarse', MESSAGES.coarse, '', count - 1);
    }
  }

  private settle(): void {
    this.scale = judgeScale(this.values, this.digits);
    this.isDbHz = this.scale === 'dB-Hz';
    this.strongest = Math.max(...this.values);
    const outcome = this.scale === 'unused' ? MESSAGES.unused : MESSAGES.amplitude;
    this.scaleMessage = `The S values reach ${this.strongest} and are not in dB-Hz, ${outcome}.`;
    for (const rows of this.held.splice(0)) this.pass(rows);
  }

  private pass(rows: EpochRows): void {
    let notes = 0;
    for (let i = 0; i < rows.count; i++) {
      if (!this.isDbHz && rows.strength[i] > 0) this.rescale(rows, i);
      notes |= rows.notes[i];
      rows.isCn0Coarse[i] = rows.notes[i] & (COARSE | RESCALED) ? 1 : 0;
    }
    if (notes !== 0) this.warn(rows);
    this.deliver(rows);
  }

  private rescale({ strength, digit, cn0DbHz, notes }: EpochRows, i: number): void {
    notes[i] &= UNREADABLE;
    if (this.scale === 'digits') {
      cn0DbHz[i] = strength[i] < 10 ? digitToDbHz(strength[i]) : Number.NaN;
      notes[i] |= strength[i] < 10 ? COARSE : OUT_OF_RANGE;
      return;
    }
    notes[i] |= RESCALED;
    if (this.scale === 'unused') cn0DbHz[i] = digit[i] > 0 ? digitToDbHz(digit[i]) : Number.NaN;
    else {
      const modelledDbHz = STRONGEST_DBHZ + 20 * Math.log10(strength[i] / this.strongest);
      cn0DbHz[i] = Math.min(HIGHEST_CN0_DBHZ, Math.max(1, modelledDbHz));
    }
  }

  private warn({ station, line, count, satellites, notes }: EpochRows): void {
    const { warnings } = this;
    const place = { file: station.file, line };
    for (let i = 0; i < count; i++) {
      if (notes[i] & COARSE && this.coarseCounts[satellites[i]]++ === 0) {
        warnings.addFor(satellites[i], 'cn0-coarse', MESSAGES.coarse, place);
      }
      if (notes[i] & RESCALED) warnings.addFor(satellites[i], 'cn0-scale', this.scaleMessage, place);
      if (notes[i] & OUT_OF_RANGE) warnings.addFor(satellites[i], 'cn0-out-of-range', MESSAGES.outOfRange, place);
      if (notes[i] & UNREADABLE) warnings.addFor(satellites[i], 'unreadable-value', MESSAGES.unreadable, place);
    }
  }
}
