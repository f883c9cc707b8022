// What a row of the table of options holds.

import { type Source, sourceName } from '../../../parsers/io/source.js';
import type { TimeBound } from '../../observations/window.js';

export type CommandName = 'analyze' | 'plan' | 'sweep' | 'batch' | 'study';

export const OPTION_GROUPS = ['Selection', 'Sky', 'Position', 'Output'] as const;

export interface OptionRow {
  /** As commander takes it. Of two rows with one flag, a command that has both gives the flag to the later. */
  readonly flag: string;
  readonly help: string | ((command: CommandName) => string);
  readonly group: (typeof OPTION_GROUPS)[number];
  /** The commands that it has a meaning for, if not all. */
  readonly only?: readonly CommandName[];
  /** From the flag's text to the library's value, where the two differ. */
  readonly parse?: (text: string) => unknown;
  /** A flag that is given again adds to a list. */
  readonly isList?: true;
  /** From the library's value to the setting. Throws a TypedValueError. */
  readonly check: (value: never) => unknown;
  /** The setting if the option is not given. Without one, that is undefined, and the data may decide. */
  readonly fallback?: unknown;
  /** Its entry in the summary's `options`. Only options that can change a number have one. */
  readonly store?: (setting: never) => unknown;
}

/** A study is a sweep of each of its sets, and so takes all of a sweep's options. */
export function isFor({ only }: OptionRow, command: CommandName): boolean {
  return !only || only.includes(command) || (command === 'study' && only.includes('sweep'));
}

export const DEFAULTS = {
  subset: 7,
  sweepSubsets: '4-12',
  maskDeg: 5,
  maxAgeHours: 24,
  planMaxAgeHours: 720,
  planIntervalS: 30,
} as const;

export const asIs = <Value>(value: Value): Value => value;
export const orNull = (value: number | undefined): number | null => value ?? null;
export const textOf = (bound: TimeBound | undefined): string | null => bound?.text ?? null;
export const namesOf = (sources: readonly Source[]): string[] => sources.map(sourceName);
