import type { IntegritySettings } from '../../algorithms/integrity/levels.js';
import type { MethodId } from '../../algorithms/method-table.js';
import manifest from '../../package.json' with { type: 'json' };
import type { Site } from '../../parsers/gnss/coordinates.js';
import type { Note, Warning } from '../../parsers/warnings.js';
import type { SiteSource } from '../calibration/place/locate.js';
import type { StoredOptions } from '../options/options.js';
import type { OrbitKind } from '../orbits/orbit.js';
import type { MethodSummary } from './columns.js';
import type { ComparisonRow } from './comparisons.js';
import type { SharedEpochs } from './paired.js';
import type { PositionSummary } from './position-summary.js';
import type { Windows } from './windows.js';

export const TOOL_VERSION: string = manifest.version;

/** Of everything stored: output folders and a batch's state. It rises when an older release would misread them. */
export const FORMAT_VERSION = 3;

export interface InputFile {
  readonly name: string;
  /** In bytes, as given (packed). */
  readonly size: number;
}

/** The options as they took effect. Null is an option that was not given. */
export interface AppliedOptions extends StoredOptions {
  readonly subset: number;
  /** Letters of systems, or of a sky table's names. */
  readonly systems: readonly string[];
  readonly methods: readonly MethodId[];
  readonly maxAgeHours: number;
  /** Null unless `steady` ran. */
  readonly holdPct: number | null;
  /** Null unless it made `date` a local day. Otherwise it changes no number. */
  readonly utcOffset: string | null;
}

/** One system's orbits of one kind, as far as they were used. */
export interface OrbitUse {
  readonly system: string;
  readonly kind: OrbitKind;
  readonly maxAgeHours: number;
  /** The typical error of a direction at that age: a model, not a measurement. */
  readonly expectedErrorDeg: number;
}

/** What a run was made from. */
export interface Provenance {
  readonly formatVersion: number;
  readonly toolVersion: string;
  readonly command: 'analyze' | 'plan';
  /** Null for a plan; a sky table's name. */
  readonly station: string | null;
  readonly inputs: readonly InputFile[];
  readonly options: AppliedOptions;
  /** Those of `options.methods` that are the user's own. */
  readonly ownMethods: readonly MethodId[];
  /** A sky table has none: its source is `none`, and its numbers are NaN, which is null in JSON. */
  readonly site: Site & { readonly source: SiteSource | 'log' | 'none' };
  readonly cn0Source: 'observed' | 'modelled' | 'table';
  readonly navigation: { readonly records: number; readonly passedOver: number };
  /** Whether an observation file says that it is simulated. */
  readonly isSimulated: boolean;
  /** Null where no positions were computed. */
  readonly position: PositionSummary | null;
  /** The limits and support values; only with integrity. */
  readonly integrity?: IntegritySettings;
  /** The outline of what hides the sky, from azimuth 0 to 360; -90 is open sky. */
  readonly horizon: readonly (readonly [azimuthDeg: number, elevationDeg: number])[] | null;
}

/** The content of `summary.json`, which `docs/outputs.md` explains. */
export interface Summary extends Provenance {
  readonly span: {
    readonly first: string;
    readonly last: string;
    readonly epochs: number;
    /** The usual time between epochs; null for a single one. */
    readonly intervalS: number | null;
    /** The epochs that gaps between the first and the last would hold. */
    readonly missingEpochs: number;
  };
  readonly usable: { readonly min: number; readonly max: number; readonly mean: number };
  readonly methods: readonly MethodSummary[];
  /** Null without `best-n`. `subsets` is what plain enumeration would have to try. */
  readonly search: { readonly nodes: number; readonly subsets: number; readonly unprovenEpochs: number } | null;
  readonly warnings: readonly Warning[];
  readonly notes: readonly Note[];
  readonly orbits: readonly OrbitUse[];
  /** Of a plan. */
  readonly windows: Windows | null;
  /** The rows of `comparisons.csv`. */
  readonly comparisons: readonly ComparisonRow[];
  /** What the comparison of any two methods follows from. Both lists are empty in a summary of an earlier release. */
  readonly paired: readonly SharedEpochs[];
}

type WithOptional<Whole, Key extends keyof Whole> = Omit<Whole, Key> & Partial<Pick<Whole, Key>>;

/** The content of `summary.json`, of this release or the last. A run always gives what format 3 added. */
export interface SummaryOfAnyRelease
  extends WithOptional<Omit<Summary, 'options' | 'position'>, 'ownMethods' | 'comparisons' | 'paired'> {
  readonly options: WithOptional<AppliedOptions, 'atmosphere' | 'integrity' | 'ism' | 'ranges' | 'robust' | 'walker'>;
  readonly position: WithOptional<PositionSummary, 'atmosphere' | 'ranges' | 'robust'> | null;
}
