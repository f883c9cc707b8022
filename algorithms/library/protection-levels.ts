import { checkKeys } from '../argument-error.js';
import { Geometry } from '../core/geometry.js';
import { Araim } from '../integrity/araim.js';
import { checkSupport, type IntegrityOptions } from '../integrity/given.js';
import { LPV_200, noLevels, type ProtectionLevels } from '../integrity/levels.js';
import { type Chosen, chosenAndOptions, subsetOf } from './dop.js';
import { GivenSky, type SkyRow } from './given-sky.js';

export type LevelOptions = Pick<IntegrityOptions, 'ism'>;

/**
 * The ARAIM protection levels of a sky's usable satellites, or of the chosen ones among them. Their names tell their
 * systems. No elevation mask is applied. The support values are assumptions: this is for study, not for certification.
 *
 * @returns null when they have no protection level.
 */
export function protectionLevels(satellites: readonly SkyRow[], options?: LevelOptions): ProtectionLevels | null;
export function protectionLevels(
  satellites: readonly SkyRow[],
  chosen: Chosen,
  options?: LevelOptions,
): ProtectionLevels | null;
export function protectionLevels(
  satellites: readonly SkyRow[],
  second?: Chosen | LevelOptions,
  third?: LevelOptions,
): ProtectionLevels | null {
  const [chosen, options = {}] = chosenAndOptions(second, third);
  checkKeys(options, ['ism']);
  const araim = new Araim({ limits: LPV_200, support: checkSupport(options.ism) });
  const given = new GivenSky('common', 'equal');
  given.load(satellites);
  if (!given.isNamed && given.sky.count > 0) given.refuseUnnamed('protection levels need');
  const geometry = new Geometry('common');
  geometry.load(given.sky);
  const levels = noLevels();
  araim.scorer(geometry)(subsetOf(given, chosen ?? given.positions), levels);
  return Number.isNaN(levels.vplM) ? null : Object.freeze(levels);
}
