import { LIMITS } from '../../limits.js';
import { newPairRows, type PairRows } from './pairs.js';
import type { Station } from './station.js';
import type { Frequencies, ParsedEpoch } from './tracked.js';

// What befell a satellite's values, kept until the epoch is known to be whole.
export const COARSE = 1;
export const OUT_OF_RANGE = 2;
export const UNREADABLE = 4;
export const RESCALED = 8;

/** An epoch's satellites, with what is needed to settle their C/N0. */
export class EpochRows implements ParsedEpoch {
  gpsSeconds: number = 0;
  line: number = 0;
  station: Station;
  count: number = 0;
  readonly satellites: Uint16Array = new Uint16Array(LIMITS.satellitesPerEpoch + 1);
  readonly cn0DbHz: Float64Array = new Float64Array(LIMITS.satellitesPerEpoch + 1);
  readonly isCn0Coarse: Uint8Array = new Uint8Array(LIMITS.satellitesPerEpoch + 1);
  readonly pseudorangeM: Float64Array = new Float64Array(LIMITS.satellitesPerEpoch + 1);
  readonly signal: Uint8Array = new Uint8Array(LIMITS.satellitesPerEpoch + 1);
  readonly notes: Uint8Array = new Uint8Array(LIMITS.satellitesPerEpoch + 1);
  /** The S value as written and the signal-strength digit, 0 if absent. Not kept once a file is known to be in dB-Hz. */
  readonly strength: Float64Array = new Float64Array(LIMITS.satellitesPerEpoch + 1);
  readonly digit: Uint8Array = new Uint8Array(LIMITS.satellitesPerEpoch + 1);
  readonly frequencies: Frequencies;
  readonly pairs: PairRows | undefined;

  constructor(station: Station, frequencies: Frequencies, hasPairs: boolean) {
    this.station = station;
    this.frequencies = frequencies;
    this.pairs = hasPairs ? newPairRows(LIMITS.satellitesPerEpoch + 1) : undefined;
  }

  copy(): EpochRows {
    const { gpsSeconds, line, count, pairs } = this;
    const copy = Object.assign(new EpochRows(this.station, this.frequencies, pairs !== undefined), {
      gpsSeconds,
      line,
      count,
    });
    for (const key of ['satellites', 'cn0DbHz', 'pseudorangeM', 'signal', 'notes', 'strength', 'digit'] as const) {
      copy[key].set(this[key]);
    }
    for (const [i, frequency] of pairs?.entries() ?? []) {
      for (let row = 0; row < count; row++) copy.pairs?.[i].copyRow(row, frequency, row);
    }
    return copy;
  }
}
