import type { Site } from '../gnss/coordinates.js';
import type { Warnings } from '../warnings.js';

/** For each satellite: its label, azimuth, elevation and C/N0. NaN is a missing value. */
export type ViewRows = Float32Array;
export const VIEW_WIDTH = 4;

export interface LogEpoch {
  /** Since 1980-01-06; in a log without a date, since the midnight before it. */
  readonly utcS: number;
  /** The tracked satellites in tie order, each with its id in place of a label. Undefined if GSV is too long ago. */
  readonly tracked: ViewRows | undefined;
  /** Ids. Undefined where GSA is absent or cannot be trusted. */
  readonly used: readonly number[] | undefined;
  /** The receiver's own, or NaN. */
  readonly pdop: number;
}

export interface ReceiverLog {
  readonly file: string;
  /** The fixes that come with GSA or GSV, in time order. */
  readonly epochs: readonly LogEpoch[];
  readonly hasDate: boolean;
  readonly hasViews: boolean;
  /** Whether it is of NMEA 4.10 or later, which can name every system. */
  readonly hasSystemIds: boolean;
  readonly isSimulated: boolean;
  readonly site: Site | undefined;
  /** They count only in a run that uses the log. */
  readonly warnings: Warnings;
}
