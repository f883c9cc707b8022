import { METHOD_IDS as BUILT_IN_IDS, type MethodId } from './method-table.js';

export { ArgumentError, ArgumentTypeError } from './argument-error.js';
export type { Dops } from './core/dops.js';
export type { ClockModel } from './core/geometry.js';
export { OBJECTIVES, type Objective } from './core/objective.js';
export type { GivenSupport } from './integrity/given.js';
export type { ProtectionLevels, SystemSupport } from './integrity/levels.js';
export type { GivenLimits } from './integrity/limits.js';
export { type DopOptions, dop } from './library/dop.js';
export type { SatelliteInView, SkyRow } from './library/given-sky.js';
export { type LevelOptions, protectionLevels } from './library/protection-levels.js';
export {
  createSelector,
  type SatelliteSelector,
  SearchLimitError,
  type SelectedSatellites,
  type SelectOptions,
  selectSatellites,
} from './library/select-satellites.js';
export { MethodError } from './method-error.js';
export type { OwnMethod, SelectContext, UsableSatellite } from './methods/own.js';
export type { MethodId };

/** Every built-in method that needs nothing but a sky, in the order of the outputs. */
export const METHOD_IDS: readonly MethodId[] = BUILT_IN_IDS;
