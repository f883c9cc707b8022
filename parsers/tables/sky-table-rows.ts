import type { KnownNote } from '../warnings.js';

export const LISTED_STATUSES = ['usable', 'below-mask', 'unhealthy', 'no-ephemeris', 'excluded'] as const;

/** A sky table as its file has it, in the file's order. */
export interface SkyTable {
  readonly file: string;
  readonly names: readonly string[];
  /** A column each. NaN is a missing value. */
  readonly rows: {
    readonly line: number[];
    readonly gpsSeconds: number[];
    /** Indices into `names`. */
    readonly name: number[];
    readonly azimuthDeg: number[];
    readonly elevationDeg: number[];
    readonly cn0DbHz: number[];
    readonly sigmaM: number[];
    /** Indices into `LISTED_STATUSES`. */
    readonly status: number[];
    readonly signal: number[];
    /** The residual from the all-in-view fix, where the table has such a column. */
    readonly postfitM?: number[];
  };
  readonly isCn0Modelled: boolean;
  readonly lacksSeconds: boolean;
  /** Which reading was taken, where the file has two. */
  readonly notes?: readonly KnownNote[];
}
