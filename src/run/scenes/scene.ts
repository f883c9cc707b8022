import { NOISE_MODELS } from '../../../algorithms/core/noise.js';
import type { Warnings } from '../../../parsers/warnings.js';
import type { Settings } from '../../options/options.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';
import type { Summary } from '../../results/summary.js';
import type { SkyRules } from '../../sky/filler.js';
import type { Horizon } from '../../sky/horizon.js';
import type { SkySource } from '../../sky/source.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Positioning } from '../positioning.js';

/** What a scene is made from: the options, and the files as they were read. */
export interface Material {
  readonly settings: Settings;
  readonly inputs: Inputs;
  readonly horizon: Horizon | undefined;
  readonly warnings: Warnings;
}

/** The skies of a run, with where they come from. It knows nothing of methods. */
export interface Scene {
  readonly command: 'analyze' | 'plan';
  /** A name for the results, from the files or place and the date. It may hold any character. */
  readonly name: string;
  readonly station: string | null;
  readonly isSimulated: boolean;
  readonly site: Summary['site'];
  readonly skies: SkySource;
  /** Undefined for a sky table and an NMEA log. */
  readonly catalogue: OrbitCatalogue | undefined;
  /** Orbits that are older than usual, but no older than this, are a fault of the input. Older ones were asked for. */
  readonly staleUntilS: number;
  /** Undefined where there are no pseudoranges, or they are not wanted. */
  readonly positioning: Positioning | undefined;
}

export const NOWHERE: Scene['site'] = {
  latitudeDeg: Number.NaN,
  longitudeDeg: Number.NaN,
  heightM: Number.NaN,
  source: 'none',
};

export function skyRules(
  { settings, horizon }: Omit<Material, 'inputs' | 'warnings'>,
  systems: readonly string[],
): SkyRules {
  const { maskDeg, exclude, includeUnhealthy, noise } = settings;
  // Fitted noise comes with the ranges that it is fitted to.
  const model = NOISE_MODELS.find((known) => known === noise) ?? 'standard';
  return { systems, maskDeg, horizon, exclude, includeUnhealthy, noise: model };
}
