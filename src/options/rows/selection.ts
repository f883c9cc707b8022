// What is chosen, and by which methods.

import { OBJECTIVES, type Objective } from '../../../algorithms/core/objective.js';
import { BUILT_IN_METHODS, METHOD_IDS, type MethodId } from '../../../algorithms/method-table.js';
import type { OwnMethod } from '../../../algorithms/methods/own.js';
import { DEFAULT_HOLD_PCT } from '../../../algorithms/methods/steady.js';
import { OPTION_RULES, type OptionRule } from '../../../algorithms/option-rules.js';
import { type ClockModel, DEFAULT_MAX_NODES } from '../../../algorithms/selector.js';
import type { Source } from '../../../parsers/io/source.js';
import { parseDecimal, parseDurationS } from '../../../parsers/typed/numbers.js';
import { between, checkSource, checkSubset, checkText, listOf, parseSubset, want, wordsOf } from '../values.js';
import { asIs, DEFAULTS, type OptionRow } from './row.js';

/** The check that `selectSatellites` makes too. */
export function byRule<Value>({ read, expected }: OptionRule<Value>): (value: Value) => Value {
  return (value) => read(value) ?? want(expected);
}

function checkMethods(value: MethodId | OwnMethod | readonly (MethodId | OwnMethod)[]): (MethodId | OwnMethod)[] {
  const methods = listOf(value).flatMap<MethodId | OwnMethod>((item) =>
    typeof item === 'object' && item !== null ? item : wordsOf(item),
  );
  return methods.length > 0 ? [...new Set(methods)] : want(`some of ${METHOD_IDS.join(', ')}`);
}

/** A program that chooses satellites. The system's shell runs `command`, in `cwd` if that is given. */
export interface MethodCommand {
  readonly id: string;
  readonly command: string;
  readonly cwd?: string;
}

const DEFAULT_METHOD_TIMEOUT_S = 30;

function checkCommand(value: string | MethodCommand): MethodCommand {
  const [, typedId, typedCommand] = typeof value === 'string' ? (/^\s*([^\s=]+)\s*=(.*)$/s.exec(value) ?? []) : [];
  const { id = typedId, command = typedCommand, cwd }: Partial<MethodCommand> = Object(value);
  if (typeof id !== 'string' || typeof command !== 'string' || command.trim() === '' || command.includes('\0')) {
    want("an id and a command, in quotes, as in 'mine=python3 mine.py'");
  }
  return { id, command: command.trim(), ...(cwd === undefined ? {} : { cwd: checkText(cwd) }) };
}

export const SELECTION_OPTIONS = {
  /** How many satellites to select. `'auto'` is one less than the fewest usable at any epoch. */
  subset: {
    flag: '--subset <n>',
    help: `satellites to select: 4 or more, or auto (default: ${DEFAULTS.subset})`,
    group: 'Selection',
    parse: parseSubset,
    check: checkSubset,
  },
  /** Ids, and methods of your own. */
  methods: {
    flag: '--methods <ids>',
    help: `some of ${BUILT_IN_METHODS.map(({ id }) => id).join(', ')}, receiver; best-var@15min chooses anew every 15 minutes (default: all that apply, but steady and the baselines)`,
    group: 'Selection',
    isList: true,
    check: checkMethods,
  },
  clock: {
    flag: '--clock <model>',
    help: 'common, or per-system for one receiver clock a constellation (default: common)',
    group: 'Selection',
    check: byRule(OPTION_RULES.clock),
    fallback: 'common' as ClockModel,
    store: asIs<ClockModel>,
  },
  maxNodes: {
    flag: '--max-nodes <n>',
    help: `budget of an exact search at one epoch (default: ${DEFAULT_MAX_NODES})`,
    group: 'Selection',
    parse: parseDecimal,
    check: byRule(OPTION_RULES.maxNodes),
    fallback: DEFAULT_MAX_NODES as number,
    store: asIs<number>,
  },
  objective: {
    flag: '--objective <dop>',
    help: `what to minimise and report: ${OBJECTIVES.join(', ')} (default: gdop)`,
    group: 'Selection',
    check: byRule(OPTION_RULES.objective),
    fallback: 'gdop' as Objective,
    store: asIs<Objective>,
  },
  /** Runs `steady` with this margin. */
  holdPct: {
    flag: '--hold <percent>',
    help: `run steady, which keeps its subset while within this margin of best-n (${DEFAULT_HOLD_PCT} if steady is named)`,
    group: 'Selection',
    parse: (text: string) => parseDecimal(text.replace(/ ?%$/, '')),
    check: byRule(OPTION_RULES.holdPct),
  },
  /** Paths of ES modules whose default export is a method. They are run as code. */
  methodFiles: {
    flag: '--method-file <file>',
    help: 'run your own method, an ES module; repeatable',
    group: 'Selection',
    isList: true,
    check: (value: string | readonly string[]) => [...new Set(listOf(value).map(checkText))],
    fallback: [] as readonly string[],
  },
  /** `'ID=COMMAND'`: programs that read a line of JSON an epoch, and answer each with a list of names. They are run. */
  methodCommands: {
    flag: '--method-command <id=command>',
    help: "run your own method, a program in any language, as in 'mine=python3 mine.py'; repeatable",
    group: 'Selection',
    isList: true,
    check: (value: string | MethodCommand | readonly (string | MethodCommand)[]) => listOf(value).map(checkCommand),
    fallback: [] as readonly MethodCommand[],
  },
  /** How long a program may take over one answer. Its first, which includes its start, may take twice as long. */
  methodTimeoutS: {
    flag: '--method-timeout <time>',
    help: `how long a program may take over an answer, and twice that over its first (default: ${DEFAULT_METHOD_TIMEOUT_S}s)`,
    group: 'Selection',
    parse: (text: string) => parseDurationS(text),
    check: between(0.001, 1e6, 'a time in seconds'),
    fallback: DEFAULT_METHOD_TIMEOUT_S as number,
  },
  /** Tables of subsets that were chosen elsewhere. */
  selections: {
    flag: '--selections <file>',
    help: 'score subsets chosen elsewhere: CSV with time,method,satellites; repeatable',
    group: 'Selection',
    isList: true,
    check: (value: Source | readonly Source[]) => [...new Set(listOf(value).map(checkSource))],
    fallback: [] as readonly Source[],
  },
} satisfies Record<string, OptionRow>;
