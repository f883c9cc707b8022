import type { NoiseModel } from '../../algorithms/core/noise.js';
import type { Site } from '../../parsers/gnss/coordinates.js';
import type { System } from '../../parsers/gnss/satellites.js';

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

export interface IonosphereSummary {
  /** `typical` where the files hold no coefficients. */
  readonly source: 'broadcast' | 'typical';
  /** A phrase that names the model and its coefficients. */
  readonly description: string;
}

/** How the positions of a run were found. */
export interface PositionSummary {
  readonly truth: TruthSummary | null;
  readonly ionosphere: IonosphereSummary;
  /** By how much each system's ranges are longer than those of the first system listed. */
  readonly clockOffsetsM: Readonly<Partial<Record<System, number>>>;
  readonly noise: NoiseModel;
}
