import type { System } from '../../parsers/gnss/satellites.js';
import type { NoiseChoice } from '../calibration/levelled-model.js';
import type { AtmosphereModel } from '../ranges/atmosphere/atmosphere.js';
import type { IonosphereSummary } from '../ranges/atmosphere/ionosphere.js';
import type { TruthSummary } from '../truth/truth.js';

/** How the positions of a run were found. */
export interface PositionSummary {
  readonly truth: TruthSummary | null;
  /** `dual` is ionosphere-free code, levelled with the carrier phase. */
  readonly ranges: 'single' | 'dual';
  readonly ionosphere: IonosphereSummary | { readonly source: 'measured'; readonly description: string };
  /** By how much each system's ranges are longer than those of the first system listed. */
  readonly clockOffsetsM: Readonly<Partial<Record<System, number>>>;
  readonly noise: NoiseChoice;
  readonly atmosphere: AtmosphereModel;
  /** Whether ranges that the others contradict were weighted down. */
  readonly robust: boolean;
}
