// What the page and the print figures both draw from.
import type { FigureName } from './files.js';

export interface Series {
  /** The legend's text, and the name of its column. */
  readonly label: string;
  readonly colour: string;
  readonly widthPx: number;
  readonly dashPx?: readonly number[];
}

export interface TimeChart {
  readonly name: FigureName;
  readonly title: string;
  readonly quantity: 'Usable satellites' | 'GDOP';
  readonly series: readonly Series[];
  readonly isLog?: boolean;
}

export interface ExcessChart {
  readonly title: string;
  readonly thresholdsPct: readonly number[];
  /** For each threshold, the share of epochs whose excess is at most that. */
  readonly series: readonly (Series & { readonly sharesPct: readonly number[] })[];
}

export const EXCESS_X_LABEL = 'GDOP excess over Best-N (%)';
export const EXCESS_Y_LABEL = 'Epochs within that excess (%)';

/** A sky is kept as rows of five 16-bit integers, one row a satellite. */
export const SKY_ROW = { satellite: 0, azimuth: 1, elevation: 2, cn0: 3, methods: 4, length: 5 } as const;
/** Angles and C/N0 are kept in these parts of a degree or dB-Hz. */
export const SKY_SCALE = 50;
export const SKY_MISSING = -32_768;
/** The satellite's field holds its id, plus its status times this. */
export const SKY_STATUS_UNIT = 1024;

/** What the page's script is given. Long arrays are base64 of their bytes. */
export interface PageData {
  readonly timeLabel: string;
  /** 64-bit floats: seconds from 1970, on the time scale shown. */
  readonly times: string;
  /** 32-bit floats by series label. NaN is a gap. */
  readonly columns: Readonly<Record<string, string>>;
  readonly charts: readonly TimeChart[];
  readonly excess: ExcessChart | null;
  readonly sky: {
    readonly maskDeg: number;
    readonly statuses: readonly string[];
    readonly methods: readonly { readonly label: string; readonly colour: string; readonly worstSky: number }[];
    readonly firstMethod: number;
    /** 64-bit floats, like `times`. */
    readonly times: string;
    /** 32-bit floats: for each method, its GDOP at each sky. */
    readonly gdops: string;
    /** 32-bit integers: where each sky ends in `rows`. */
    readonly ends: string;
    /** 16-bit integers; see `SKY_ROW`. */
    readonly rows: string;
  };
}
