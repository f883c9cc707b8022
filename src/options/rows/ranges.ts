// Which ranges the fixes are made from.

import { oneOf } from '../values.js';
import { asIs, type OptionRow } from './row.js';

const RANGE_CHOICES = ['single', 'dual', 'auto'] as const;

export type RangeChoice = (typeof RANGE_CHOICES)[number];

export const RANGE_OPTIONS = {
  /** `dual` is ionosphere-free code levelled with the carrier phase, and `auto` is `dual` where the file suits it. */
  ranges: {
    flag: '--ranges <kind>',
    help: 'single (one frequency), dual (ionosphere-free, with fitted noise), or auto: dual where the file suits it (default: single)',
    group: 'Position',
    only: ['analyze', 'sweep', 'batch'],
    check: oneOf<RangeChoice>(RANGE_CHOICES),
    fallback: 'single' as RangeChoice,
    store: asIs<RangeChoice>,
  },
} satisfies Record<string, OptionRow>;
