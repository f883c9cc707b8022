import type { PairRows } from './pairs.js';
import type { Station } from './station.js';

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

/** What a file's header, with its events so far, says of its frequencies. */
export interface Frequencies {
  /** Whether it lists code and phase on two frequencies of some system. */
  hasPair: boolean;
  /** GLONASS frequency numbers, by satellite. */
  readonly glonassChannels: Map<number, number>;
}

/** An epoch with what only the analysis reads of it. */
export interface ParsedEpoch extends ObservationEpoch {
  readonly frequencies: Readonly<Frequencies>;
  /** Undefined unless the sink wants them. */
  readonly pairs: PairRows | undefined;
}

export interface ObservationSink {
  /** Whether code, phase and lock are to be decoded on two frequencies. */
  readonly wantsPairs?: boolean;
  epoch(epoch: ParsedEpoch): void;
}
