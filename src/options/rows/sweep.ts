import { parseDecimal, parseDegrees } from '../../../parsers/typed/numbers.js';
import { between, checkSubsets, checkSystems, someOf, want } from '../values.js';
import { DEFAULTS, type OptionRow } from './row.js';
import { checkMask } from './sky.js';

export const SWEEP_OPTIONS = {
  /** A sweep's sizes: `[4, 6, 8]` or `'4-12'`. */
  subsets: {
    flag: '--subset <sizes>',
    help: `a range or list, such as 4-12 or 4,6,8 (default: ${DEFAULTS.sweepSubsets})`,
    group: 'Selection',
    only: ['sweep'],
    isList: true,
    check: checkSubsets,
  },
  /** A sweep's sets of systems: `['G', 'GR']`. */
  systemSets: {
    flag: '--systems <list>',
    help: 'a set of systems, such as G,R; repeat it to compare sets (default: all that have orbits)',
    group: 'Sky',
    only: ['sweep'],
    isList: true,
    check: (sets: readonly (string | readonly string[])[]) => someOf(sets).map(checkSystems),
  },
  masksDeg: {
    flag: '--mask <deg>',
    help: `an elevation mask; repeat it to compare masks (default: ${DEFAULTS.maskDeg})`,
    group: 'Sky',
    only: ['sweep'],
    isList: true,
    parse: (text: string) => (/^\d+,\d+$/.test(text) ? want('one mask to each --mask') : parseDegrees(text)),
    check: (masksDeg: readonly number[]) => [...new Set(someOf(masksDeg).map(checkMask))],
  },
  /** Has a sweep find the fewest satellites that meet this DOP. */
  targetDop: {
    flag: '--target <dop>',
    help: 'find the fewest satellites that meet this DOP, and write fewest.csv',
    group: 'Selection',
    only: ['sweep'],
    parse: parseDecimal,
    check: between(0.01, 1000, 'a DOP'),
  },
} satisfies Record<string, OptionRow>;
