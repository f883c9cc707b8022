import type { EcefM, Site } from '../gnss/coordinates.js';

export interface Marker {
  /** As the file writes it, in capitals: `ESBC` or `ESBC00DNK`. SINEX may give a station several times. */
  readonly station: string;
  /** At `referenceS`, where there is one. */
  readonly positionM: EcefM;
  /** SINEX only: the position's epoch in GPS seconds, its drift, and the span of the data that this solution fits. */
  readonly referenceS?: number;
  readonly velocityMPerYear?: EcefM;
  readonly fromS?: number;
  readonly toS?: number;
  readonly line: number;
}

export interface TrackPoint {
  readonly gpsSeconds: number;
  readonly site: Site;
}

export interface MarkerFile {
  readonly kind: 'markers';
  readonly file: string;
  readonly format: 'SINEX' | 'CSV';
  readonly markers: readonly Marker[];
  /** The same rows as a track, where their names may be mere labels of its points. */
  readonly asTrack?: TrackFile;
}

export interface TrackFile {
  readonly kind: 'track';
  readonly file: string;
  readonly format: 'CSV' | 'RTKLIB' | 'NMEA';
  /** At least one point, in order of time, and no time twice. */
  readonly track: readonly TrackPoint[];
  /**
   * True for NMEA with no date in it. Each `gpsSeconds` then counts UTC seconds from the midnight before the first
   * point, and goes on past 86400; `datedTrack` gives the real times.
   */
  readonly isUndated: boolean;
  /** True if the times are seconds of the week alone; `datedTrack` gives the real ones. */
  readonly lacksWeek?: boolean;
  /** True for the layout of Google's decimeter challenge of 2021, whose published heights are too large. */
  readonly isDecimeter2021?: boolean;
  /** The rows that are blank, zero or damaged, with the first one's line and fault. */
  readonly skipped?: { readonly count: number; readonly line: number; readonly cause: string };
  /** What was left out or assumed, for the truth's description: `only its 120 RTK-fixed epochs of 300`. */
  readonly remark?: string;
}

export type TruthFile = MarkerFile | TrackFile;
