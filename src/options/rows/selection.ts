// What is chosen, and by which methods.

import type { Objective } from '../../../algorithms/core/objective.js';
import { OBJECTIVES } from '../../../algorithms/core/objective.js';
import { METHOD_IDS, type MethodId } from '../../../algorithms/method-table.js';
import type { OwnMethod } from '../../../algorithms/methods/own.js';
import { type ClockModel, DEFAULT_HOLD_PCT, DEFAULT_MAX_NODES } from '../../../algorithms/selector.js';
import type { Source } from '../../../parsers/io/source.js';
import { parseDecimal } from '../../../parsers/typed/numbers.js';
import { between, checkSource, checkSubset, checkText, listOf, oneOf, parseSubset, want, wordsOf } from '../values.js';
import { asIs, DEFAULTS, type OptionRow } from './row.js';

function checkMethods(value: MethodId | OwnMethod | readonly (MethodId | OwnMethod)[]): (MethodId | OwnMethod)[] {
  const methods = listOf(value).flatMap<MethodId | OwnMethod>((item) =>
    typeof item === 'object' && item !== null ? item : wordsOf(item),
  );
  return methods.length > 0 ? [...new Set(methods)] : want(`some of ${METHOD_IDS.join(', ')}`);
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
    help: `some of ${METHOD_IDS.join(', ')} (default: all that apply, but steady)`,
    group: 'Selection',
    isList: true,
    check: checkMethods,
  },
  clock: {
    flag: '--clock <model>',
    help: 'common, or per-system for one receiver clock a constellation (default: common)',
    group: 'Selection',
    check: oneOf<ClockModel>(['common', 'per-system']),
    fallback: 'common' as ClockModel,
    store: asIs<ClockModel>,
  },
  maxNodes: {
    flag: '--max-nodes <n>',
    help: `budget of an exact search at one epoch (default: ${DEFAULT_MAX_NODES})`,
    group: 'Selection',
    parse: parseDecimal,
    check: (value: number) => (Number.isSafeInteger(value) && value >= 1 ? value : want('a whole number, 1 or more')),
    fallback: DEFAULT_MAX_NODES as number,
    store: asIs<number>,
  },
  objective: {
    flag: '--objective <dop>',
    help: `what to minimise and report: ${OBJECTIVES.join(', ')} (default: gdop)`,
    group: 'Selection',
    check: oneOf<Objective>(OBJECTIVES),
    fallback: 'gdop' as Objective,
    store: asIs<Objective>,
  },
  /** Runs `steady` with this margin. */
  holdPct: {
    flag: '--hold <percent>',
    help: `run steady, which keeps its subset while within this margin of best-n (${DEFAULT_HOLD_PCT} if steady is named)`,
    group: 'Selection',
    parse: (text: string) => parseDecimal(text.replace(/ ?%$/, '')),
    check: between(0, 1000, 'a percentage'),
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
