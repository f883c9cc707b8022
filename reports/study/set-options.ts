// A set's options: the recipe's, its own, and those that the caller gave, with their paths.

import { formatGpsDate } from '../../parsers/gnss/time.js';
import { parseDay } from '../../parsers/typed/moment.js';
import { OptionError, type Options } from '../../src/options/options.js';
import { flagOf, OPTION_ROWS, OPTIONS, type OptionName } from '../../src/options/table.js';
import { checkTruth, listOf, parseUtcOffsetS } from '../../src/options/values.js';

type Loose = Partial<Record<OptionName, unknown>>;

const PATH_OPTIONS: readonly OptionName[] = ['truth', 'horizon', 'ism', 'methodFiles', 'selections'];
/** These run as code. */
export const CODE_OPTIONS: readonly OptionName[] = ['methodFiles', 'methodCommands'];
/** A later list of these adds to an earlier one. Any other option replaces the earlier. */
const GATHERED: readonly OptionName[] = ['truth', 'selections', ...CODE_OPTIONS];

/** The options that are given, in the table's order, so that one study has one recipe. */
export function inOrder(options: Loose): Options {
  const given = OPTION_ROWS.filter(([name]) => options[name] !== undefined && options[name] !== null);
  return Object.fromEntries(given.map(([name]) => [name, options[name]]));
}

/** Without what `later` replaces. `subset` and `subsets` are one option, as they are one flag. */
export function without(earlier: Options, later: Options): Options {
  const flags = (Object.keys(inOrder(later)) as OptionName[]).filter((name) => !GATHERED.includes(name)).map(flagOf);
  return Object.fromEntries(Object.entries(earlier).filter(([name]) => !flags.includes(flagOf(name as OptionName))));
}

export function layered(...layers: readonly Options[]): Options {
  return layers.reduce((earlier, later) => {
    const all: Loose = { ...without(earlier, later), ...inOrder(later) };
    for (const name of GATHERED) {
      const items = [earlier[name] ?? [], later[name] ?? []].flat();
      // Of truths the last counts, so an item keeps its last place. A command replaces an earlier one of its id.
      const texts = items.map((item) => JSON.stringify(Object(item).id ?? item));
      all[name] = items.length > 0 ? items.filter((_, i) => texts.lastIndexOf(texts[i]) === i) : undefined;
    }
    return inOrder(all);
  }, {});
}

/** The options with each path in them changed. A command's path is the folder that it runs in. */
export function withPaths(options: Options, change: (path: string, name: OptionName) => string): Options {
  const changed: Loose = { ...options };
  for (const name of PATH_OPTIONS) {
    const value: unknown = options[name];
    if (value === undefined || value === null) continue;
    const items = listOf(value).map((item) => {
      if (name === 'truth' && 'site' in checkTruth(item as string)) return item;
      if (typeof item === 'string') return change(item, name);
      throw new OptionError(`${flagOf(name)} must be a path in a study, so that its recipe can name it.`, name);
    });
    changed[name] = Array.isArray(value) ? items : items[0];
  }
  if (options.methodCommands) {
    const commands = OPTIONS.methodCommands.check(options.methodCommands);
    changed.methodCommands = commands.map((method) => ({
      ...method,
      cwd: change(method.cwd ?? '.', 'methodCommands'),
    }));
  }
  return inOrder(changed);
}

/** `today` would be another day when the recipe is run again. */
export function fixedDate({ date, utcOffset }: Options): Options {
  if (date === undefined || /\d/.test(date)) return {};
  return { date: formatGpsDate(parseDay(date, Date.now(), utcOffset ? parseUtcOffsetS(utcOffset) : 0)) };
}
