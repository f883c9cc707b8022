import type { InputError } from '../../parsers/errors.js';
import type { TruthFile } from '../../parsers/truth/truth-file.js';
import type { Site } from '../base/geodesy.js';
import type { SampleFix, SampleSolver } from '../calibration/sample-fixes.js';
import type { StaticTest } from '../calibration/static-test.js';
import type { StoredEpoch } from '../observations/table.js';
import type { LinearisationPoint } from '../ranges/linearisation-point.js';

/** What a `--truth` gave: a marker's coordinates, or a file. One that cannot be read matters only if its turn comes. */
export type TruthInput =
  | { readonly kind: 'place'; readonly site: Site }
  | { readonly kind: 'unreadable'; readonly error: InputError }
  | TruthFile;

/** What the errors are measured against. */
export interface TruthSummary {
  /** `option` is coordinates given to `--truth`, and `file` a file given to it. */
  readonly source: 'option' | 'file' | 'site' | 'header';
  readonly kind: 'static' | 'track';
  /** A phrase that completes "Errors are measured against ...". It may hold a file's name. */
  readonly description: string;
  /** Where the antenna stood; null for a track. */
  readonly antenna: Site | null;
  /** How many of the analysed epochs have a truth. */
  readonly epochs: number;
}

/** Where the antenna truly was. */
export interface Truth {
  readonly summary: TruthSummary;
  at(epoch: StoredEpoch): LinearisationPoint | undefined;
}

/** The epochs, and what the user and the files say about the truth. */
export interface Claims {
  readonly observed: readonly StoredEpoch[];
  readonly epochs: readonly StoredEpoch[];
  readonly station: string | null;
  /** In the order given. */
  readonly truths: readonly TruthInput[];
  readonly siteWithHeight: Site | undefined;
}

/** What the pseudoranges say. */
export interface ReceiverFixes {
  readonly sampleSolver: SampleSolver;
  readonly sampleFixes: readonly SampleFix[];
  readonly staticTest: StaticTest | undefined;
}
