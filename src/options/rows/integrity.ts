// The limits that protection levels are held to, and the values that they rest on.

import { LPV_200, type ProtectionLevels } from '../../../algorithms/integrity/levels.js';
import type { Source } from '../../../parsers/io/source.js';
import { PLAIN_NUMBER } from '../../../parsers/typed/numbers.js';
import { checkSource, want } from '../values.js';
import { namesOf, type OptionRow } from './row.js';

const LIMIT_NAMES = ['vplM', 'hplM', 'emtM', 'accuracyM'] as const;

function numbersIn(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return value.split(',').map((word) => PLAIN_NUMBER.test(word.trim()) && Number(word));
  const isLimits = typeof value === 'object' && Object.keys(value ?? {}).length === LIMIT_NAMES.length;
  return isLimits ? LIMIT_NAMES.map((name) => (value as ProtectionLevels)[name]) : [];
}

function checkLimits(value: 'lpv-200' | (string & {}) | readonly number[] | ProtectionLevels): ProtectionLevels {
  if (typeof value === 'string' && /^lpv[-_ ]?200$/i.test(value)) return LPV_200;
  const numbers = numbersIn(value);
  if (numbers.length !== 4 || !numbers.every((limit) => typeof limit === 'number' && limit >= 0.001 && limit <= 1e6)) {
    want('lpv-200, or the limits of VPL, HPL, EMT and vertical accuracy in metres above 0, such as 35,40,15,1.87');
  }
  const [vplM, hplM, emtM, accuracyM] = numbers as number[];
  return { vplM, hplM, emtM, accuracyM };
}

// Neither is stored unless it is given, so a run without integrity shows no trace of it.
export const INTEGRITY_OPTIONS = {
  /** `'lpv-200'`, or the four limits. Gives every subset its ARAIM protection levels, and runs `best-araim`. */
  integrity: {
    flag: '--integrity <limits>',
    help: 'ARAIM protection levels, for study only: lpv-200, or limits VPL,HPL,EMT,ACCURACY in metres',
    group: 'Selection',
    check: checkLimits,
    store: (limits: ProtectionLevels | undefined) => limits,
  },
  /** A table of integrity support values, in place of the assumed ones. */
  ism: {
    flag: '--ism <file>',
    help: 'integrity support values: CSV with system,sigma_ura_m,sigma_ure_m,bias_m,p_satellite,p_system',
    group: 'Selection',
    check: checkSource,
    store: (source: Source | undefined) => source && namesOf([source])[0],
  },
} satisfies Record<string, OptionRow>;
