// The limits that protection levels are held to, and the values that they rest on.

import type { ProtectionLevels } from '../../../algorithms/integrity/levels.js';
import { type GivenLimits, LIMITS_WANTED, limitsOf } from '../../../algorithms/integrity/limits.js';
import type { Source } from '../../../parsers/io/source.js';
import { PLAIN_NUMBER } from '../../../parsers/typed/numbers.js';
import { plainSpelling } from '../../../parsers/typed/value.js';
import { checkSource, want } from '../values.js';
import { namesOf, type OptionRow } from './row.js';

function checkLimits(value: GivenLimits | (string & {})): ProtectionLevels {
  const words = typeof value === 'string' ? plainSpelling(value).split(/ ?, ?/) : [];
  const numbers = words.length > 1 ? words.map((word) => (PLAIN_NUMBER.test(word) ? Number(word) : Number.NaN)) : value;
  return limitsOf(numbers) ?? want(`${LIMITS_WANTED}, such as 35,40,15,1.87`);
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
