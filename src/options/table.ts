// Every option of a run, a row each: its name in the library, flag, help, check, default and place in the summary.

import { INTEGRITY_OPTIONS } from './rows/integrity.js';
import { OUTPUT_OPTIONS } from './rows/output.js';
import { POSITION_OPTIONS } from './rows/position.js';
import { RANGE_OPTIONS } from './rows/ranges.js';
import type { OptionRow } from './rows/row.js';
import { SELECTION_OPTIONS } from './rows/selection.js';
import { SKY_OPTIONS } from './rows/sky.js';
import { SWEEP_OPTIONS } from './rows/sweep.js';
import { THREAD_OPTIONS } from './rows/threads.js';

export { type CommandName, DEFAULTS, OPTION_GROUPS, type OptionRow } from './rows/row.js';

export const OPTIONS = {
  ...SELECTION_OPTIONS,
  ...INTEGRITY_OPTIONS,
  ...SKY_OPTIONS,
  ...POSITION_OPTIONS,
  ...RANGE_OPTIONS,
  ...SWEEP_OPTIONS,
  ...THREAD_OPTIONS,
  ...OUTPUT_OPTIONS,
} satisfies Record<string, OptionRow>;

export type OptionName = keyof typeof OPTIONS;

export const OPTION_ROWS: readonly (readonly [OptionName, OptionRow])[] = Object.entries(OPTIONS) as [
  OptionName,
  OptionRow,
][];

/** `--mask`, of `--mask <deg>`. */
export function flagOf(name: OptionName): string {
  return OPTIONS[name].flag.split(' ')[0];
}
