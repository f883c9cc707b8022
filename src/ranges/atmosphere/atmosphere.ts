import type { Ionosphere, IonosphereSummary } from './ionosphere.js';

export const ATMOSPHERE_MODELS = ['standard', 'none'] as const;

export type AtmosphereModel = (typeof ATMOSPHERE_MODELS)[number];

/** The air that the signals crossed. Undefined stands for a vacuum. */
export interface Atmosphere {
  readonly ionosphere: Ionosphere;
  /** What the troposphere adds at the zenith beyond the standard atmosphere's delay, if that has been fitted. */
  readonly zenithDelayM?: number;
}

export function describeIonosphere(atmosphere: Atmosphere | undefined): IonosphereSummary {
  return atmosphere?.ionosphere.summary ?? { source: 'none', description: 'none, and no troposphere either' };
}
