// From the options to ARAIM. Loaded only when integrity is asked for.

import { Araim } from '../../algorithms/integrity/araim.js';
import { MAX_FAULT_MODES } from '../../algorithms/integrity/fault-modes.js';
import type { Integrity, ProtectionLevels, SystemSupport } from '../../algorithms/integrity/levels.js';
import { rowFor, SUPPORT_RANGES, supportOf, systemKey } from '../../algorithms/integrity/support.js';
import { InputError } from '../../parsers/errors.js';
import { type Source, sourceName } from '../../parsers/io/source.js';
import { readIsm } from '../../parsers/tables/ism.js';
import type { Warnings } from '../../parsers/warnings.js';
import { firstFew } from '../base/lists.js';
import type { SkySource } from '../sky/source.js';

/** Sets ARAIM up for a run's skies. */
export type IntegrityLoader = (skies: SkySource, warnings: Warnings) => Integrity;

function tooManyModes(satelliteCount: number, ism: Source | undefined): InputError {
  const need = `more than the limit of ${MAX_FAULT_MODES} fault modes for ${satelliteCount} satellites`;
  const fewer = 'score fewer satellites: lower --subset, or leave all-in-view out of --methods';
  if (ism === undefined)
    return new InputError(`The default chances of faults need ${need}`, `Raise --mask, or ${fewer}`);
  return new InputError(`its chances of faults need ${need}`, `Lower p_satellite and p_system, or ${fewer}`, {
    file: sourceName(ism),
  });
}

/** A misspelt name would otherwise leave its system at the defaults without a word. */
function noteDefaults(given: readonly SystemSupport[], systems: readonly string[], warnings: Warnings): void {
  const unlisted = systems.filter((system) => !rowFor(given, system)).map((system) => system || 'unnamed');
  if (unlisted.length === 0) return;
  const unused = given.map(({ system }) => system).filter((system) => !systems.map(systemKey).includes(system));
  const others = unused.length > 0 ? ` Its rows for ${firstFew(unused)} name no system of this run.` : '';
  warnings.note(
    'ism-defaults',
    `The --ism file has no row for ${firstFew(unlisted)}, so the default values stand in.${others}`,
  );
}

/** Reads the support values, so that a fault in them shows before any other file is read. */
export async function readIntegrity(limits: ProtectionLevels, ism: Source | undefined): Promise<IntegrityLoader> {
  const given = ism === undefined ? [] : await readIsm(ism, SUPPORT_RANGES, systemKey);
  return ({ systems }, warnings) => {
    if (ism !== undefined) noteDefaults(given, systems, warnings);
    const support = systems.map((system) => supportOf(given, system));
    return new Araim({ limits, support }, (satelliteCount) => tooManyModes(satelliteCount, ism));
  };
}
