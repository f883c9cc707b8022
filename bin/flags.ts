// The table of options as command-line flags.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseDecimal } from '../parsers/typed/numbers.js';
import { printable } from '../reports/text/text.js';
import { checkOptions, type Options, reading } from '../src/options/options.js';
import { isFor } from '../src/options/rows/row.js';
import {
  type CommandName,
  flagOf,
  OPTION_GROUPS,
  OPTION_ROWS,
  type OptionName,
  type OptionRow,
} from '../src/options/table.js';
import { printError } from './terminal.js';

/** The flags of a run, as commander hands them over. Those of the table of options are read by `toOptions`. */
export interface RunFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

export function parseNumber(text: string): number {
  try {
    return parseDecimal(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

export function parseFolder(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give a folder.');
  return text;
}

function rowsOf(command: CommandName): (readonly [OptionName, OptionRow])[] {
  const rows = OPTION_ROWS.filter(([, row]) => isFor(row, command));
  return [...new Map(rows.map((row) => [flagOf(row[0]), row])).values()];
}

/** Scripts add a flag to override an earlier one, so the last stands. A person may have meant both. */
function noteRepeat(name: OptionName, text: string): void {
  const several = name === 'maskDeg' ? ' `gnss-select sweep` compares several.' : '';
  printError(
    printable(`note: ${flagOf(name)} is given more than once, so ${text} replaces the one before it.${several}`),
  );
}

function toFlag([name, { flag, help, parse, isList }]: readonly [OptionName, OptionRow], command: CommandName): Option {
  const option = new Option(flag, typeof help === 'string' ? help : help(command === 'study' ? 'sweep' : command));
  if (!option.required) return option;
  return option.argParser((text: string, before: unknown) => {
    if (!isList && before !== undefined) noteRepeat(name, text);
    const value = parse ? reading(name, text, () => parse(text)) : text;
    return isList ? [before ?? [], [value]].flat() : value;
  });
}

export function addRunFlags(command: Command): Command {
  const name = command.name() as CommandName;
  for (const group of OPTION_GROUPS) {
    command.optionsGroup(`${group}:`);
    if (group === 'Output') {
      const where = name === 'batch' || name === 'study' ? 'required' : 'default: gnss-select-out/<name>';
      command.option('-o, --out <dir>', `where the files go (${where})`, parseFolder);
      if (name === 'batch') command.option('--report', 'write report.html and figures for each day');
    }
    for (const row of rowsOf(name)) if (row[1].group === group) command.addOption(toFlag(row, name));
  }
  return command
    .option('--json', 'print the summary as JSON in place of the table')
    .option('--quiet', 'print no table and no progress');
}

/** The library's options for the flags. They are plain data. */
export function givenOptions(flags: RunFlags, command: CommandName): Options {
  const given: Record<string, unknown> = { report: false, ...flags };
  return Object.fromEntries(rowsOf(command).map(([name, { flag }]) => [name, given[new Option(flag).attributeName()]]));
}

/** Those options, checked before any file is read. */
export function toOptions(flags: RunFlags, command: CommandName): Options {
  const options = givenOptions(flags, command);
  checkOptions(options, command);
  return options;
}
