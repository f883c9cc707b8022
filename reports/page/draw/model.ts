// Figures as plain data. The command draws them for print, and a page's script draws them to fit the screen.
import type { FigureName } from '../files.js';
import type { PackedSkies } from './packed-skies.js';

export interface Look {
  readonly label: string;
  readonly colour: string;
  readonly widthPx?: number;
  readonly dashPx?: readonly number[];
  /** Picks a shape for the points. */
  readonly marker?: number;
}

interface Titled {
  readonly name: FigureName;
  readonly title: string;
  /** How to read it. */
  readonly note?: string;
  /** Whether it is printed across two columns. */
  readonly isWide?: boolean;
}

/** A row a method, with a bar in each column. */
export interface BarFigure extends Titled {
  readonly kind: 'bars';
  readonly rows: readonly Look[];
  readonly columns: readonly {
    readonly heading: string;
    readonly bars: readonly { readonly value: number | null; readonly text: string }[];
  }[];
}

/** A row a method, with a box and whiskers in each column. A box is five ascending values, or none. */
export interface BoxFigure extends Titled {
  readonly kind: 'boxes';
  readonly rows: readonly Look[];
  readonly columns: readonly { readonly heading: string; readonly boxes: readonly (readonly number[])[] }[];
}

/** A change against a reference, in percent. */
export interface Estimate {
  readonly changePct: number;
  /** Of 95%; left out where the data are too few for one. */
  readonly intervalPct?: readonly [low: number, high: number];
  /** Whether the interval excludes zero. */
  readonly isClear: boolean;
  readonly colour: string;
  readonly isReference?: boolean;
  readonly isPooled?: boolean;
  /** The changes in the sets that it pools. */
  readonly partsPct?: readonly number[];
  /** What stands beside the plot, if anything: the measure itself, the change, and its interval. */
  readonly figures?: { readonly value: string; readonly change: string; readonly interval?: string };
}

export interface ForestPanel {
  readonly heading: string;
  /** What the values are, for the top of their column. */
  readonly measure?: string;
  /** By the figure's rows. */
  readonly estimates: readonly (Estimate | null)[];
}

/** Its panels share the rows and the scale. */
export interface ForestFigure extends Titled {
  readonly kind: 'forest';
  readonly against: string;
  readonly rows: readonly { readonly label: string; readonly isBold?: boolean; readonly isShaded?: boolean }[];
  readonly panels: readonly ForestPanel[];
}

/** Axes with one label share a scale, unless their `part`s differ. */
export interface Axis {
  readonly label: string;
  readonly part?: string;
  /** `wide` is logarithmic if need be, and stops short of a few values that would flatten the rest. */
  readonly scale: 'linear' | 'whole' | 'log' | 'wide';
  readonly range?: readonly [number, number];
}

export interface Curve extends Look {
  readonly xs: readonly number[];
  readonly ys: readonly (number | null)[];
  readonly isCloud?: boolean;
  /** The indices of the points that rest on fewer epochs than the others' do. */
  readonly starred?: readonly number[];
}

export interface GridPanel {
  readonly heading: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly Curve[];
}

/** Small plots side by side. */
export interface GridFigure extends Titled {
  readonly kind: 'grid';
  readonly legend: readonly Look[];
  readonly panels: readonly GridPanel[];
  readonly leastPanelPx: number;
  /** Panels stay together on a row in groups of this many. */
  readonly groupsOf?: number;
  readonly isSquare?: boolean;
  /** Whether each curve is one point, with its name beside it. */
  readonly hasNames?: boolean;
}

export interface Trace extends Look {
  /** The name of one of the timeline's columns. */
  readonly column: string;
  /** With this column, the trace is the excess over it, in percent. */
  readonly over?: string;
}

export interface TimePanel extends Trace {
  readonly axis: string;
  readonly quantity: 'count' | 'dop' | 'percent' | 'metres' | 'ratio';
  /** A dashed line stands at this value, which the axis always reaches. */
  readonly limit?: number;
}

export interface Band {
  readonly fromS: number;
  readonly toS: number;
  readonly kind: 'best' | 'worst';
}

/** A strip for each trace, so that none hides another. */
export interface TimeFigure extends Titled {
  readonly kind: 'time';
  readonly panels: readonly TimePanel[];
  /** Drawn as an area behind every panel's line, so that the two differ in greyscale too. */
  readonly reference?: Trace;
  readonly bands?: readonly Band[];
}

export interface VisibilityFigure extends Titled {
  readonly kind: 'visibility';
  /** `passesS` holds each pass's first and last moment in turn. */
  readonly rows: readonly (Look & {
    readonly passesS: readonly number[];
    /** Spans in the same form, drawn over the passes in the looks of the legend's second and later entries. */
    readonly overlaysS?: readonly (readonly number[])[];
  })[];
  readonly legend?: readonly Look[];
}

export interface TracksFigure extends Titled {
  readonly kind: 'tracks';
  /** An index into the timeline's methods. */
  readonly method: number;
}

export type Figure = BarFigure | BoxFigure | ForestFigure | GridFigure | TimeFigure | VisibilityFigure | TracksFigure;

export type Outline = readonly (readonly [azimuthDeg: number, elevationDeg: number])[];

/** What hides a satellite. */
export interface Surroundings {
  readonly maskDeg: number;
  readonly horizon: Outline | null;
}

/** A run's epochs, thinned if there are many. */
export interface RunTimeline extends Surroundings {
  readonly timeLabel: string;
  /** Such as `GDOP`. */
  readonly dopName: string;
  /** Seconds from 1970, on the time scale shown. */
  readonly timesS: Float64Array;
  /** A value for each time; NaN is a gap. */
  readonly columns: Readonly<Record<string, Float32Array>>;
  readonly skies: PackedSkies;
  /** For each sky, its index among the times. */
  readonly skyRows: Int32Array;
  readonly groups: readonly Look[];
  /** By the numbers that the skies give them. */
  readonly satellites: readonly (readonly [name: string, group: number])[];
  /** With the skies of its worst geometry and of its largest error: -1 where it has none. */
  readonly methods: readonly (Look & { readonly worstSky: number; readonly largestErrorSky: number })[];
  /** The method whose choice a sky shows first. */
  readonly featured: number;
  /** What excesses are measured against, if it ran. */
  readonly optimum: string | undefined;
}

/** A range with less than this share of its weight is shown as weighted down. */
export const WEIGHTED_DOWN = 0.5;

export const FEWER_EPOCHS = '* Over fewer epochs than other methods have, so not to be ranked among them.';

export const dopColumn = (method: string): string => `dop ${method}`;
/** Only a method that keeps as many satellites as it likes has these: how many, and the least DOP of as many. */
export const keptColumn = (method: string): string => `kept ${method}`;
export const optimumColumn = (method: string): string => `optimum ${method}`;
export const errorColumn = (method: string): string => `error ${method}`;

export interface Viewport {
  readonly widthPx: number;
  /** Figures over time and of the sky need it. */
  readonly timeline?: RunTimeline;
  readonly spanS?: readonly [number, number];
  /** Labels that the reader has switched off. */
  readonly hidden?: ReadonlySet<string>;
}

export interface Drawing {
  readonly markup: string;
  readonly heightPx: number;
  /** What the marks mean, where the drawing does not say. */
  readonly legend?: readonly Look[];
  /** What a reader must know of this drawing's scales. */
  readonly remarks?: readonly string[];
}
