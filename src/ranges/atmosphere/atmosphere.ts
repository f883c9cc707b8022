import type { Ionosphere, IonosphereSummary } from './ionosphere.js';

export const ATMOSPHERE_MODELS = ['standard', 'none'] as const;

export type AtmosphereModel = (typeof ATMOSPHERE_MODELS)[number];

/** The air that the signals crossed. Its troposphere is the standard one. Undefined stands for a vacuum. */
export interface Atmosphere {
  readonly ionosphere: Ionosphere;
}

export function describeIonosphere(atmosphere: Atmosphere | undefined): IonosphereSummary {
  return atmosphere?.ionosphere.summary ?? { source: 'none', description: 'none, and no troposphere either' };
}
