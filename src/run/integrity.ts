// From the options to ARAIM. Loaded only when integrity is asked for.

import { Geometry } from '../../algorithms/core/geometry.js';
import { Subset } from '../../algorithms/core/subset.js';
import { Araim } from '../../algorithms/integrity/araim.js';
import { MAX_FAULT_MODES } from '../../algorithms/integrity/fault-modes.js';
import { type Integrity, noLevels, type ProtectionLevels } from '../../algorithms/integrity/levels.js';
import { rowFor, SUPPORT_RANGES, supportOf, systemKey } from '../../algorithms/integrity/support.js';
import { InputError } from '../../parsers/errors.js';
import { SYSTEMS } from '../../parsers/gnss/satellites.js';
import { type Source, sourceName } from '../../parsers/io/source.js';
import { type IsmRow, readIsm } from '../../parsers/tables/ism.js';
import type { Warnings } from '../../parsers/warnings.js';
import { firstFew } from '../base/lists.js';
import type { SkySource } from '../sky/source.js';

/** Sets ARAIM up for a run's skies. `scoresAll` says that a method will keep every satellite of them. */
export type IntegrityLoader = (skies: SkySource, warnings: Warnings, scoresAll?: boolean) => Integrity;

/** Over a day this looks at a sky every five minutes, in which the count changes by little. */
const SKIES_SAMPLED = 288;

function tooManyModes(satelliteCount: number, ism: Source | undefined): InputError {
  const need = `more than the limit of ${MAX_FAULT_MODES} fault modes for ${satelliteCount} satellites`;
  const fewer = 'score fewer satellites: lower --subset, or leave all-in-view out of --methods';
  if (ism === undefined) {
    return new InputError(`The default chances of faults need ${need}`, `Raise --mask, or ${fewer}`);
  }
  const place = { file: sourceName(ism) };
  return new InputError(`its chances of faults need ${need}`, `Lower p_satellite and p_system, or ${fewer}`, place);
}

/** The fullest sky needs the most fault modes. Scoring it now spares a long run that would be refused near its end. */
function scoreFullest(integrity: Integrity, skies: SkySource): void {
  const count = Math.min(SKIES_SAMPLED, skies.epochCount);
  const epochs = Array.from({ length: count }, (_, at) => Math.floor((at * skies.epochCount) / count));
  const counts = epochs.map((epoch) => skies.skyAt(epoch).usable.count);
  if (counts.length === 0) return;
  const [geometry, all] = [new Geometry('common'), new Subset()];
  geometry.load(skies.skyAt(epochs[counts.indexOf(Math.max(...counts))]).usable);
  all.fill(geometry.count);
  integrity.scorer(geometry)(all, noLevels());
}

/** A system without a row keeps the defaults. Beside a row for an unknown system, that is taken for a misspelling. */
function checkCovered(rows: readonly IsmRow[], systems: readonly string[], warnings: Warnings): void {
  const unlisted = firstFew(systems.filter((system) => !rowFor(rows, system)).map((system) => system || 'unnamed'));
  if (unlisted === '') return;
  const known = [...SYSTEMS, ...systems.map(systemKey)];
  const stranger = rows.find(({ system }) => !known.includes(system));
  if (stranger) {
    const cause = `${stranger.system} is no system of this run, and there is no row for ${unlisted}`;
    throw new InputError(cause, 'Correct the name, or give each system a row', stranger.place);
  }
  warnings.note('ism-defaults', `The --ism file has no row for ${unlisted}, so the default values stand in.`);
}

/** Reads the support values, so that a fault in them shows before any other file is read. */
export async function readIntegrity(limits: ProtectionLevels, ism: Source | undefined): Promise<IntegrityLoader> {
  const rows = ism === undefined ? [] : await readIsm(ism, SUPPORT_RANGES, systemKey);
  const given = rows.map(({ place: _, ...support }) => support);
  return (skies, warnings, scoresAll) => {
    const support = skies.systems.map((system) => supportOf(given, system));
    const araim = new Araim({ limits, support }, (satelliteCount) => tooManyModes(satelliteCount, ism));
    if (ism === undefined) return araim;
    checkCovered(rows, skies.systems, warnings);
    if (scoresAll) scoreFullest(araim, skies);
    return araim;
  };
}
