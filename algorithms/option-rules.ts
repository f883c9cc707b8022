// The values that a selection's options may have. The command and every function of the library go by these.

import { ArgumentError } from './argument-error.js';
import { CLOCK_MODELS, type ClockModel } from './core/geometry.js';
import { NOISE_MODELS, type NoiseModel } from './core/noise.js';
import { OBJECTIVES, type Objective } from './core/objective.js';
import { MAX_SATELLITES, MIN_SUBSET } from './core/sky.js';

export interface OptionRule<Value> {
  /** Follows "Give" or "must be". */
  readonly expected: string;
  /** The value in its standard spelling, or undefined if it cannot be used. */
  readonly read: (value: unknown) => Value | undefined;
}

interface RuledOptions {
  subset: number;
  clock: ClockModel;
  objective: Objective;
  noise: NoiseModel;
  holdPct: number;
  maxNodes: number;
}

function wordRule<Word extends string>(words: readonly Word[]): OptionRule<Word> {
  return {
    expected: `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`,
    read: (value) => words.find((word) => word === String(value).toLowerCase()),
  };
}

function numberRule(expected: string, isFit: (value: number) => boolean): OptionRule<number> {
  return {
    expected,
    // Infinity stands for no limit, and JSON cannot hold it.
    read: (value) => (typeof value === 'number' && isFit(value) ? Math.min(value, Number.MAX_SAFE_INTEGER) : undefined),
  };
}

export const OPTION_RULES: { readonly [Name in keyof RuledOptions]: OptionRule<RuledOptions[Name]> } = {
  subset: numberRule(
    `a whole number from ${MIN_SUBSET} to ${MAX_SATELLITES}`,
    (value) => Number.isInteger(value) && value >= MIN_SUBSET && value <= MAX_SATELLITES,
  ),
  clock: wordRule(CLOCK_MODELS),
  objective: wordRule(OBJECTIVES),
  noise: wordRule(NOISE_MODELS),
  holdPct: numberRule('a percentage, 0 or more', (value) => Number.isFinite(value) && value >= 0),
  maxNodes: numberRule('a whole number, 1 or more', (value) => Math.floor(value) === value && value >= 1),
};

/** An option's value in its standard spelling. Throws an ArgumentError if it cannot be used. */
export function checkOption<Name extends keyof RuledOptions>(name: Name, value: unknown): RuledOptions[Name] {
  const { read, expected } = OPTION_RULES[name];
  const standard = read(value);
  if (standard === undefined) throw new ArgumentError(name, value, expected);
  return standard;
}
