// Code and carrier phase on two frequencies. They are decoded only for a reader that asks for them.
import type { System } from '../../gnss/satellites.js';
import { attributeOf, bandOf, NO_SIGNAL } from '../../gnss/signals.js';
import { isMeasured, type SatelliteRecord } from './record.js';

/** Bits of the loss-of-lock digit. */
export const LOST_LOCK = 1;
export const HALF_CYCLE = 2;

/**
 * The bands that may serve as each system's first and second frequency, best first. The leading pair is that of the
 * broadcast clock. E6 and GLONASS's CDMA bands are left out, as no navigation record gives their group delays.
 */
const BANDS: Readonly<Record<System, readonly [first: string, second: string]>> = {
  G: ['1', '25'],
  R: ['1', '2'],
  E: ['1', '578'],
  C: ['21', '6758'],
  J: ['1', '25'],
  I: ['5', '91'],
};

/**
 * Tracking attributes, best first. GPS's clocks refer to the P(Y) code, from which C/A differs by up to 0.7 m, and the
 * ionosphere-free combination magnifies that 2.5 times. BeiDou's I signals are those that all its satellites send.
 */
const ATTRIBUTES: Readonly<Record<System, string>> = {
  G: 'WPYDCLXSQI',
  R: 'CP',
  E: 'CQXBI',
  C: 'IQXPDZ',
  J: 'CELXSQI',
  I: 'ABCXPD',
};

/** One band's columns, each list best first. */
interface BandColumns {
  readonly codes: readonly number[];
  readonly phases: readonly number[];
}

/** For the first and the second frequency, the bands that have both a code and a phase, best first. */
export type PairColumns = readonly [first: readonly BandColumns[], second: readonly BandColumns[]];

/** `signals` has each type's signal. Undefined unless the types hold code and phase on two frequencies. */
export function choosePairColumns(
  system: System,
  types: readonly string[],
  signals: Uint8Array,
): PairColumns | undefined {
  const rankOf = (column: number): number => {
    const attribute = attributeOf(signals[column]);
    const rank = attribute === '' ? -1 : ATTRIBUTES[system].indexOf(attribute);
    return rank < 0 ? ATTRIBUTES[system].length : rank;
  };
  const ranked = (kinds: string, band: string): number[] =>
    [...types.keys()]
      .filter((column) => kinds.includes(types[column][0]) && bandOf(signals[column]) === Number(band))
      .sort((a, b) => rankOf(a) - rankOf(b) || signals[a] - signals[b]);
  const [first, second] = BANDS[system].map((bands) =>
    Array.from(bands, (band) => ({ codes: ranked('CP', band), phases: ranked('L', band) })).filter(
      ({ codes, phases }) => codes.length > 0 && phases.length > 0,
    ),
  );
  return first.length > 0 && second.length > 0 ? [first, second] : undefined;
}

/** What the columns of a system's records are. */
interface PairLayout {
  readonly signal: Uint8Array;
  readonly scale: Float64Array;
}

/** One frequency's code and phase, a row for each satellite. Where `codeSignal` is `NO_SIGNAL`, the rest is stale. */
export class FrequencyRows {
  readonly codeM: Float64Array;
  readonly phaseCycles: Float64Array;
  readonly codeSignal: Uint8Array;
  readonly phaseSignal: Uint8Array;
  /** The phase's loss-of-lock digit. */
  readonly lock: Uint8Array;

  constructor(rows: number) {
    this.codeM = new Float64Array(rows);
    this.phaseCycles = new Float64Array(rows);
    this.codeSignal = new Uint8Array(rows);
    this.phaseSignal = new Uint8Array(rows);
    this.lock = new Uint8Array(rows);
  }

  copyRow(row: number, from: FrequencyRows, fromRow: number): void {
    this.codeM[row] = from.codeM[fromRow];
    this.phaseCycles[row] = from.phaseCycles[fromRow];
    this.codeSignal[row] = from.codeSignal[fromRow];
    this.phaseSignal[row] = from.phaseSignal[fromRow];
    this.lock[row] = from.lock[fromRow];
  }

  /** Fills a row from the best band in which the record has both a code and a phase. A garbled value is a missing one. */
  read(row: number, record: SatelliteRecord, bands: readonly BandColumns[], { signal, scale }: PairLayout): void {
    for (let band = 0; band < bands.length; band++) {
      const { codes, phases } = bands[band];
      let code = -1;
      for (let rank = 0; code < 0 && rank < codes.length; rank++) {
        this.codeM[row] = record.value(codes[rank]) / scale[codes[rank]];
        if (isMeasured(this.codeM[row])) code = codes[rank];
      }
      for (let rank = 0; code >= 0 && rank < phases.length; rank++) {
        const phase = phases[rank];
        const cycles = record.value(phase) / scale[phase];
        if (!(Math.abs(cycles) > 0)) continue;
        this.phaseCycles[row] = cycles;
        this.codeSignal[row] = signal[code];
        this.phaseSignal[row] = signal[phase];
        this.lock[row] = record.lockDigit(phase);
        return;
      }
    }
    this.codeSignal[row] = NO_SIGNAL;
  }
}

/** The first and the second frequency. */
export type PairRows = readonly [first: FrequencyRows, second: FrequencyRows];

export function newPairRows(rows: number): PairRows {
  return [new FrequencyRows(rows), new FrequencyRows(rows)];
}
