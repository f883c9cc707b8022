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
