// What a run with integrity deals in. The rest of this folder is loaded only when integrity is asked for.

import type { Geometry } from '../core/geometry.js';
import type { Subset } from '../core/subset.js';

/** What ARAIM gives a subset, or the limits that it is held to. */
export interface ProtectionLevels {
  /** The vertical protection level. */
  readonly vplM: number;
  /** The horizontal protection level. */
  readonly hplM: number;
  /** The effective monitor threshold. */
  readonly emtM: number;
  /** The standard deviation of the vertical error without a fault. */
  readonly accuracyM: number;
}

/** Levels that are overwritten at each epoch. All four are NaN where a subset has none. */
export type LevelsDraft = { -readonly [Name in keyof ProtectionLevels]: number };

export function noLevels(): LevelsDraft {
  return { vplM: Number.NaN, hplM: Number.NaN, emtM: Number.NaN, accuracyM: Number.NaN };
}

/** An approach with vertical guidance down to 200 feet. */
export const LPV_200: ProtectionLevels = Object.freeze({ vplM: 35, hplM: 40, emtM: 15, accuracyM: 1.87 });

/** Whether all four limits hold. They do not where there is no level. */
export function isAvailable({ vplM, hplM, emtM, accuracyM }: ProtectionLevels, limits: ProtectionLevels): boolean {
  return vplM <= limits.vplM && hplM <= limits.hplM && emtM <= limits.emtM && accuracyM <= limits.accuracyM;
}

/** The greatest of the four ratios of level to limit, which `best-araim` minimises. NaN where there is no level. */
export function worstRatio({ vplM, hplM, emtM, accuracyM }: ProtectionLevels, limits: ProtectionLevels): number {
  return Math.max(vplM / limits.vplM, hplM / limits.hplM, emtM / limits.emtM, accuracyM / limits.accuracyM);
}

/** What an integrity support message says of one system. */
export interface SystemSupport {
  /** The letters that its satellites' names begin with, such as 'G'. */
  readonly system: string;
  /** The standard deviation of the orbit and clock error: a bound for integrity, and a typical value for accuracy. */
  readonly sigmaUraM: number;
  readonly sigmaUreM: number;
  /** The greatest bias of a range without a fault. */
  readonly biasM: number;
  /** The chance that one satellite is at fault, and that the whole system is. */
  readonly pSatellite: number;
  readonly pSystem: number;
}

/** Plain data. A system that `support` does not list has the default values. */
export interface IntegritySettings {
  readonly limits: ProtectionLevels;
  readonly support: readonly SystemSupport[];
}

/** Puts the levels of a subset of the present sky in `levels`. An empty subset has none. */
export type ScoreLevels = (subset: Subset, levels: LevelsDraft) => void;

/** ARAIM under one set of settings. One object serves any number of runs. */
export interface Integrity {
  readonly settings: IntegritySettings;
  scorer(geometry: Geometry): ScoreLevels;
}
