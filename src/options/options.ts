import type { MethodId } from '../../algorithms/method-table.js';
import { SYSTEMS } from '../../parsers/gnss/satellites.js';
import { knownSatellite } from '../../parsers/tables/satellite-names.js';
import { TypedValueError } from '../../parsers/typed/value.js';
import { filesOfCommand } from './command-line.js';
import { OptionError } from './error.js';
import { methodsToRun, sizeInName } from './methods.js';
import { type CommandName, DEFAULTS, flagOf, OPTION_ROWS, type OPTIONS, type OptionName } from './table.js';
import { checkSubset, checkSubsets, type GivenPlace, KNOWN_SYSTEMS } from './values.js';

export { OptionError };

type OptionTable = typeof OPTIONS;

/** Options of a run. Each is the twin of a flag, which `docs/commands.md` explains. */
export type Options = { readonly [Name in keyof OptionTable]?: Parameters<OptionTable[Name]['check']>[0] };

/** Options in the one spelling each that a program can read back, as `options.site?.latitudeDeg`. */
export interface PlainOptions extends Options {
  readonly systems?: readonly string[];
  readonly methods?: readonly MethodId[];
  readonly site?: Exclude<GivenPlace, string>;
  readonly exclude?: readonly string[];
}

type Checked = {
  readonly [Name in keyof OptionTable]: OptionTable[Name] extends { fallback: infer Fallback }
    ? Fallback
    : ReturnType<OptionTable[Name]['check']> | undefined;
};

/** Options checked, with their defaults filled in. Undefined stands for a default that depends on the data. */
export type Settings = Omit<Checked, 'subset' | 'subsets'> & {
  readonly subset: number | 'auto';
  /** A sweep's sizes; in another run, the one size unless it is `auto`. */
  readonly subsets: readonly number[];
};

/** The settings that the summary holds as they were given. */
export type StoredOptions = {
  readonly [Name in keyof OptionTable as OptionTable[Name] extends { store: unknown }
    ? Name
    : never]: OptionTable[Name] extends {
    store: (setting: never) => infer Stored;
  }
    ? Stored
    : never;
};

function shown(value: unknown): string {
  if (Array.isArray(value)) return value.map(shown).join(',');
  if (typeof value !== 'object' || value === null) return String(value);
  return Object.values(value)
    .filter((part) => typeof part !== 'object' && part !== undefined)
    .join(',');
}

export function refuse(name: OptionName, value: unknown, advice: string): never {
  throw new OptionError(`${flagOf(name)} cannot be "${shown(value)}". ${advice}`, name, value);
}

/** Reads an option's value, and names the option if that fails. */
export function reading<Result>(name: OptionName, value: unknown, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof TypedValueError) refuse(name, value, error.message);
    throw error;
  }
}

function withSizes(checked: Checked, command: CommandName): Settings {
  const named = checked.methods?.find((method) => sizeInName(method) !== undefined);
  const size = named === undefined ? undefined : reading('methods', named, () => checkSubset(sizeInName(named) ?? 0));
  const given = checked.subset ?? size;
  const subset = given ?? DEFAULTS.subset;
  const single = subset === 'auto' ? [] : [subset];
  const subsets = checked.subsets ?? (command === 'sweep' && !given ? checkSubsets(DEFAULTS.sweepSubsets) : single);
  if (command === 'sweep' && subsets.length === 0) refuse('subset', subset, 'Give the sizes to sweep, such as 4-12.');
  const odd = checked.methods?.find((method) => ![undefined, `${subsets}`].includes(sizeInName(method)?.toString()));
  if (odd) refuse('methods', odd, `It does not go with --subset ${shown(checked.subsets ?? subset)}: give best-n.`);
  return { ...checked, subset, subsets };
}

/** Only a sky table can have other systems and satellites than RINEX has. */
export function requireRinexNames({ systems, systemSets, exclude }: Settings): void {
  for (const set of [...(systemSets ?? []), systems ?? []]) {
    if (set.every((group) => (SYSTEMS as readonly string[]).includes(group))) continue;
    refuse(set === systems ? 'systems' : 'systemSets', set, `Give some of ${KNOWN_SYSTEMS}.`);
  }
  const stranger = exclude.find((name) => knownSatellite(name) < 0);
  if (stranger) refuse('exclude', stranger, 'Give satellites such as G04,R10.');
}

function checkTogether(settings: Settings, command: CommandName): void {
  const { from, to, truth, position, methods, methodFiles, methodCommands, selections } = settings;
  const isComparable = from?.isClockTime === to?.isClockTime && from?.utcOffsetS === to?.utcOffsetS;
  if (from && to && isComparable && to.seconds <= from.seconds) {
    refuse('to', to.text, `Give a time after --from ${from.text}, with its date if it is on the next day.`);
  }
  if (truth && !position)
    throw new OptionError('--truth has no use with --no-position. Leave one of them out.', 'truth');
  if (settings.robust && !position)
    throw new OptionError('--robust needs the fixes that --no-position leaves out. Leave one of them out.', 'robust');
  if (settings.ism !== undefined && !settings.integrity)
    throw new OptionError('--ism has no use without --integrity. Add --integrity lpv-200, or leave it out.', 'ism');
  if (command === 'batch') requireRinexNames(settings);
  // The ids of the user's own methods are known only once these are loaded.
  const hasOwn =
    methodFiles.length + methodCommands.length + selections.length > 0 ||
    methods?.some((method) => typeof method !== 'string');
  if (!hasOwn) methodsToRun(settings, settings.subsets, []);
}

/** Throws an OptionError, before any file is read. Null counts as not given; other keys than options are left alone. */
export function checkOptions(options: Options, command: CommandName = 'analyze'): Settings {
  const entries = OPTION_ROWS.map(([name, { check, fallback, only }]) => {
    const value = options[name];
    if (value === undefined || value === null) return [name, fallback];
    if (only && !only.includes(command)) {
      throw new OptionError(`${flagOf(name)} is for ${only.join(' and ')}, not ${command}. Leave it out.`, name, value);
    }
    return [name, reading(name, value, () => check(value as never))];
  });
  const checked: Checked = Object.fromEntries(entries);
  const bringsNoise = checked.ranges !== 'single' && (options.noise ?? undefined) === undefined;
  const settings = withSizes(bringsNoise ? { ...checked, noise: 'fitted' } : checked, command);
  checkTogether(settings, command);
  return settings;
}

/** An option that stores undefined has no entry. */
export function storedOptions(settings: Settings): StoredOptions {
  const entries = OPTION_ROWS.map(([name, { store }]) => [name, store?.(settings[name] as never)]);
  return Object.fromEntries(entries.filter(([, stored]) => stored !== undefined)) as StoredOptions;
}

/** The settings that can change a number, as plain data for a digest. The content of the files they name is not in it. */
export function settingsKey(settings: Settings): unknown {
  return OPTION_ROWS.filter(([name, { group }]) => group !== 'Output' && name !== 'methodTimeoutS').map(([name]) => [
    name,
    settings[name] ?? null,
  ]);
}

/** The paths of the files that options name: truths, horizon, support values, methods' modules and programs, and selections. */
export function filesNamedBy({ truth, horizon, ism, methodFiles, methodCommands, selections }: Settings): string[] {
  const truths = truth?.map((given) => ('source' in given ? given.source : undefined)) ?? [];
  const sources = [...truths, horizon, ism, ...methodFiles, ...methodCommands.flatMap(filesOfCommand), ...selections];
  return sources.filter((source) => typeof source === 'string');
}
