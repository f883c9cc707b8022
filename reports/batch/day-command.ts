// The command that makes one day's page, for a reader to paste into a shell.
import { resolve } from 'node:path';
import { DAY_S, formatGpsDate } from '../../parsers/gnss/time.js';
import { filesNamedBy, type Options, type Settings } from '../../src/options/options.js';
import { flagOf, OPTION_ROWS } from '../../src/options/table.js';
import type { BatchPlan, PlannedDay } from './schedule.js';

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The flags that give these options, but for those that change no number. Undefined if one has no spelling as text. */
export function flagsOf(options: Options, settings: Settings): string[] | undefined {
  const files = filesNamedBy(settings);
  const words = OPTION_ROWS.flatMap(([name, { group }]): unknown[] => {
    const [value, flag] = [options[name], flagOf(name)];
    if (value === undefined || value === null || (group === 'Output' && name !== 'against')) return [];
    if (typeof value === 'boolean') return value === flag.startsWith('--no-') ? [] : [flag];
    return [value]
      .flat()
      .flatMap((item) => [flag, typeof item === 'string' && files.includes(item) ? resolve(item) : item]);
  });
  return words.some((word) => typeof word === 'object') ? undefined : words.map(String);
}

/** Undefined for a day in an archive of many, whose files have no names of their own. */
export function commandOf(day: PlannedDay, { flags }: BatchPlan): string | undefined {
  const files = [...day.observations, ...day.navigation];
  if (!flags || files.some(({ member }) => member !== undefined)) return undefined;
  const bounds = [
    ['--from', `${day.date}T00:00`],
    ['--to', `${formatGpsDate(day.dayS + DAY_S)}T00:00`],
  ];
  // In a file of several days, a time of day must have its date.
  const dated = flags.map((word, i) =>
    day.otherDaysS.length > 0 && /^--(from|to)$/.test(flags[i - 1]) && /^\d\d?:/.test(word)
      ? `${day.date}T${word}`
      : word,
  );
  const window = day.otherDaysS.length > 0 ? bounds.filter(([flag]) => !flags.includes(flag)).flat() : [];
  const words = [...files.map(({ path }) => path), ...dated, ...window, '--out', `${day.station}-${day.date}`];
  return `gnss-select analyze ${words.map(quoted).join(' ')}`;
}
