// The table of options as command-line flags.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { BUILT_IN_METHODS } from '../algorithms/method-table.js';
import { receiverMethod } from '../algorithms/methods/receiver.js';
import { parseDecimal } from '../parsers/typed/numbers.js';
import { printable, wrap } from '../reports/text/text.js';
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

const USUAL_HEADING = 'Most runs need only these:';
const USUAL: readonly string[] = ['--subset', '--methods', '--method-command', '--systems', '--truth', '--ranges'];
const USUAL_IN_PLAN: readonly string[] = ['--site', '--date', '--subset', '--systems', '--mask'];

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

function describeMethods(): string {
  const methods = [...BUILT_IN_METHODS, receiverMethod(() => undefined)];
  const width = Math.max(...methods.map(({ id }) => id.length)) + 2;
  const lines = methods.map(({ id, description, isOptional }) =>
    wrap(`  ${`${id}${isOptional ? '*' : ''}`.padEnd(width)}${description}`, ' '.repeat(width + 2)),
  );
  return ['', 'Methods (* only when named):', ...lines].join('\n');
}

export function addRunFlags(command: Command): Command {
  const name = command.name() as CommandName;
  const rows = rowsOf(name);
  const isUsual = ([option]: (typeof rows)[number]): boolean =>
    (name === 'plan' ? USUAL_IN_PLAN : USUAL).includes(flagOf(option));
  const where = name === 'batch' || name === 'study' ? 'required' : 'default: gnss-select-out/<name>';
  command.optionsGroup(USUAL_HEADING);
  for (const row of rows.filter(isUsual)) command.addOption(toFlag(row, name));
  command.option('-o, --out <dir>', `where the files go (${where})`, parseFolder);
  for (const group of OPTION_GROUPS) {
    command.optionsGroup(`${group}:`);
    if (group === 'Output' && name === 'batch')
      command.option('--report', 'write report.html and figures for each day');
    for (const row of rows) if (row[1].group === group && !isUsual(row)) command.addOption(toFlag(row, name));
  }
  return command
    .option('--json', 'print the summary as JSON in place of the table')
    .option('--quiet', 'print no table and no progress')
    .addHelpText('after', describeMethods);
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
