import type { EcefM } from '../gnss/coordinates.js';

/** One row of an SP3 file. */
export interface PreciseSample {
  readonly satellite: number;
  readonly gpsSeconds: number;
  /** Of the satellite's centre of mass. */
  readonly positionM: EcefM;
  /** Without the relativistic term; NaN if the file has none. */
  readonly clockS: number;
  /** Since the epoch before. */
  readonly hasManoeuvred: boolean;
  /** Since the epoch before. */
  readonly hasClockJumped: boolean;
  readonly isPredicted: boolean;
  readonly line: number;
}

export interface PreciseFile {
  readonly file: string;
  /** In the file's order; never empty. */
  readonly samples: readonly PreciseSample[];
}
