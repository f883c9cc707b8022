// From the options to ARAIM. Loaded only when integrity is asked for.

import { Araim } from '../../algorithms/integrity/araim.js';
import type { Integrity, ProtectionLevels } from '../../algorithms/integrity/levels.js';
import { SUPPORT_RANGES, supportOf } from '../../algorithms/integrity/support.js';
import type { Source } from '../../parsers/io/source.js';
import { readIsm } from '../../parsers/tables/ism.js';
import type { Warnings } from '../../parsers/warnings.js';
import type { SkySource } from '../sky/source.js';

interface IntegrityOptions {
  readonly integrity?: ProtectionLevels | undefined;
  readonly ism?: Source | undefined;
  readonly subsets: readonly number[];
}

/** Sets ARAIM up for a run's skies and methods. */
export type IntegrityLoader = (skies: SkySource, hasAllInView: boolean, warnings: Warnings) => Integrity;

/** Reads the support values, so that a fault in them shows before any other file is read. */
export async function readIntegrity(limits: ProtectionLevels, { ism }: IntegrityOptions): Promise<IntegrityLoader> {
  const rows = ism === undefined ? [] : await readIsm(ism, SUPPORT_RANGES);
  const given = rows.map(({ place: _, ...support }) => support);
  return (skies) => new Araim({ limits, support: skies.systems.map((system) => supportOf(given, system)) });
}
