// Every option of a run, a row each: its name in the library, flag, help, check, default and place in the summary.

import { NOISE_MODELS, type NoiseModel } from '../../algorithms/core/noise.js';
import type { Objective } from '../../algorithms/core/objective.js';
import { OBJECTIVES } from '../../algorithms/core/objective.js';
import { METHOD_IDS, type MethodId } from '../../algorithms/method-table.js';
import type { OwnMethod } from '../../algorithms/methods/own.js';
import { type ClockModel, DEFAULT_HOLD_PCT, DEFAULT_MAX_NODES } from '../../algorithms/selector.js';
import { DAY_S } from '../../parsers/gnss/time.js';
import { type Source, sourceName } from '../../parsers/io/source.js';
import { parseDay } from '../../parsers/typed/moment.js';
import { parseDecimal, parseDegrees, parseDurationS } from '../../parsers/typed/numbers.js';
import { WARNING_CODES, type WarningCode } from '../../parsers/warnings.js';
import type { TimeBound } from '../observations/window.js';
import {
  between,
  type CheckedPlace,
  checkBlocks,
  checkEnd,
  checkPlace,
  checkSatellites,
  checkSource,
  checkStart,
  checkSubset,
  checkSubsets,
  checkSwitch,
  checkSystems,
  checkText,
  checkTruth,
  type GivenTruth,
  listOf,
  oneOf,
  parseSubset,
  parseUtcOffsetS,
  someOf,
  want,
  wordsOf,
} from './values.js';

export type CommandName = 'analyze' | 'plan' | 'sweep' | 'batch';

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

export const DEFAULTS = {
  subset: 7,
  sweepSubsets: '4-12',
  maskDeg: 5,
  maxAgeHours: 24,
  planMaxAgeHours: 720,
  planIntervalS: 30,
} as const;

const asIs = <Value>(value: Value): Value => value;
const orNull = (value: number | undefined): number | null => value ?? null;
const textOf = (bound: TimeBound | undefined): string | null => bound?.text ?? null;
const namesOf = (sources: readonly Source[]): string[] => sources.map(sourceName);
const checkMask = between(-30, 89.9, 'degrees');

function checkMethods(value: MethodId | OwnMethod | readonly (MethodId | OwnMethod)[]): (MethodId | OwnMethod)[] {
  const methods = listOf(value).flatMap<MethodId | OwnMethod>((item) =>
    typeof item === 'object' && item !== null ? item : wordsOf(item),
  );
  return methods.length > 0 ? [...new Set(methods)] : want(`some of ${METHOD_IDS.join(', ')}`);
}

function checkCodes(value: WarningCode | readonly WarningCode[]): WarningCode[] {
  const known = (word: string): WarningCode =>
    WARNING_CODES.find((code) => code === word.toLowerCase()) ?? want(`some of ${WARNING_CODES.join(', ')}`);
  return [...new Set(wordsOf(value).map(known))].sort();
}

export const OPTIONS = {
  /** How many satellites to select. `'auto'` is one less than the fewest usable at any epoch. */
  subset: {
    flag: '--subset <n>',
    help: `satellites to select: 4 or more, or auto (default: ${DEFAULTS.subset})`,
    group: 'Selection',
    parse: parseSubset,
    check: checkSubset,
  },
  /** Letters or names in any case: `['G', 'R']`, `'GR'`, `['gps', 'glonass']`. */
  systems: {
    flag: '--systems <list>',
    help: 'some of G,R,E,C,J,I, or their names (default: all that have orbits)',
    group: 'Sky',
    isList: true,
    check: checkSystems,
  },
  maskDeg: {
    flag: '--mask <deg>',
    help: `elevation mask (default: ${DEFAULTS.maskDeg})`,
    group: 'Sky',
    parse: parseDegrees,
    check: checkMask,
    fallback: DEFAULTS.maskDeg as number,
    store: asIs<number>,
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
  site: {
    flag: '--site <lat,lon[,h]>',
    help: (command: CommandName) =>
      `degrees and metres, WGS 84, or X,Y,Z (${command === 'plan' ? 'required' : 'default: from the file'})`,
    group: 'Sky',
    check: checkPlace,
    store: (place: CheckedPlace | undefined) => place?.site ?? null,
  },
  /** GPS time, `2012-04-20T06:00` or `06:00`, unless it ends in `Z` or an offset; included. */
  from: {
    flag: '--from <time>',
    help: 'GPS time, 2012-04-20T06:00 or 06:00, or UTC with Z or an offset; included',
    group: 'Sky',
    check: checkStart,
    store: textOf,
  },
  /** Like `from`; not included. */
  to: { flag: '--to <time>', help: 'like --from; not included', group: 'Sky', check: checkEnd, store: textOf },
  intervalS: {
    flag: '--interval <time>',
    help: (command: CommandName) =>
      `between epochs: 30, 30s or 5min (default: ${command === 'plan' ? DEFAULTS.planIntervalS : 'every epoch'})`,
    group: 'Sky',
    parse: (text: string) => parseDurationS(text),
    check: between(0.001, 7 * DAY_S, 'seconds'),
    store: orNull,
  },
  exclude: {
    flag: '--exclude <list>',
    help: 'satellites to leave out, such as G04,R10',
    group: 'Sky',
    isList: true,
    check: checkSatellites,
    fallback: [] as readonly string[],
    store: asIs<readonly string[]>,
  },
  includeUnhealthy: {
    flag: '--include-unhealthy',
    help: 'use satellites that are marked unhealthy',
    group: 'Sky',
    check: checkSwitch,
    fallback: false as boolean,
    store: asIs<boolean>,
  },
  maxAgeHours: {
    flag: '--max-age <hours>',
    help: (command: CommandName) =>
      `farthest orbit used, before or after (default: ${command === 'plan' ? '30d' : `${DEFAULTS.maxAgeHours}, and 30d for a plan or an almanac`})`,
    group: 'Sky',
    parse: (text: string) => (/[a-df-z:]/i.test(text) ? parseDurationS(text) / 3600 : parseDecimal(text)),
    check: between(0.01, 240_000, 'hours'),
  },
  uereM: {
    flag: '--uere <metres>',
    help: "add the paper's estimate of the error, GDOP x UERE, to the summary",
    group: 'Position',
    parse: parseDecimal,
    check: between(0.0001, 100_000, 'metres'),
    store: orNull,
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
  /** The day of a plan: `2024-01-10`, `2024-010`, `today` or `tomorrow`. With `utcOffset` it is the local day. */
  date: {
    flag: '--date <day>',
    help: "2024-01-10, 2024-010, today or tomorrow; local with --utc-offset (default: the orbits' day)",
    group: 'Sky',
    only: ['plan', 'sweep'],
    check: (text: string) => {
      parseDay(checkText(text), Date.now());
      return text;
    },
    store: (text: string | undefined) => text ?? null,
  },
  /** What hides the sky, each such as `'150-210:40'`. */
  blocks: {
    flag: '--block <from-to:deg>',
    help: 'hide the sky under an elevation between two azimuths, as 150-210:40; repeatable',
    group: 'Sky',
    isList: true,
    check: checkBlocks,
    fallback: [] as ReturnType<typeof checkBlocks>,
    store: asIs<ReturnType<typeof checkBlocks>>,
  },
  /** A skyline: RTKLIB's mask file, or CSV of azimuth and elevation. */
  horizon: {
    flag: '--horizon <file>',
    help: "a skyline: CSV of azimuth and elevation, or RTKLIB's mask file",
    group: 'Sky',
    check: checkSource,
    store: (source: Source | undefined) => (source === undefined ? null : namesOf([source])[0]),
  },
  /** The marker's true position, or a file of markers or of a track. */
  truth: {
    flag: '--truth <place|file>',
    help: 'LAT,LON,H or X,Y,Z, or a SINEX, CSV, .pos or NMEA file (default: the header, if the fixes bear it out)',
    group: 'Position',
    only: ['analyze', 'sweep', 'batch'],
    check: checkTruth,
    store: (truth: GivenTruth | undefined) =>
      (truth && ('site' in truth ? truth.site : namesOf([truth.source])[0])) ?? null,
  },
  noise: {
    flag: '--noise <model>',
    help: `variance of a range, for fixes and the -var methods: ${NOISE_MODELS.join(', ')} (default: standard)`,
    group: 'Position',
    check: oneOf<NoiseModel>(NOISE_MODELS),
    fallback: 'standard' as NoiseModel,
    store: asIs<NoiseModel>,
  },
  /** False leaves out the fixes and their errors. */
  position: {
    flag: '--no-position',
    help: 'geometry only',
    group: 'Position',
    check: checkSwitch,
    fallback: true as boolean,
    store: asIs<boolean>,
  },
  /** A sweep's sizes: `[4, 6, 8]` or `'4-12'`. */
  subsets: {
    flag: '--subset <sizes>',
    help: `a range or list, such as 4-12 or 4,6,8 (default: ${DEFAULTS.sweepSubsets})`,
    group: 'Selection',
    only: ['sweep'],
    isList: true,
    check: checkSubsets,
  },
  /** A sweep's sets of systems: `['G', 'GR']`. */
  systemSets: {
    flag: '--systems <list>',
    help: 'a set of systems, such as G,R; repeat it to compare sets (default: all that have orbits)',
    group: 'Sky',
    only: ['sweep'],
    isList: true,
    check: (sets: readonly (string | readonly string[])[]) => someOf(sets).map(checkSystems),
  },
  masksDeg: {
    flag: '--mask <deg>',
    help: `an elevation mask; repeat it to compare masks (default: ${DEFAULTS.maskDeg})`,
    group: 'Sky',
    only: ['sweep'],
    isList: true,
    parse: (text: string) => (/^\d+,\d+$/.test(text) ? want('one mask to each --mask') : parseDegrees(text)),
    check: (masksDeg: readonly number[]) => [...new Set(someOf(masksDeg).map(checkMask))],
  },
  /** Has a sweep find the fewest satellites that meet this DOP. */
  targetDop: {
    flag: '--target <dop>',
    help: 'find the fewest satellites that meet this DOP, and write fewest.csv',
    group: 'Selection',
    only: ['sweep'],
    parse: parseDecimal,
    check: between(0.01, 1000, 'a DOP'),
  },
  /** Measures each method on its own, which gives up the work that methods otherwise share. */
  timing: {
    flag: '--timing',
    help: "measure each method's time an epoch, and write timing.json",
    group: 'Output',
    check: checkSwitch,
    fallback: false as boolean,
  },
  /** Whether to write `report.html`, the figures and the tables for print. True unless set, but in a batch. */
  report: {
    flag: '--no-report',
    help: (command: CommandName) => `skip report.html and the figures${command === 'batch' ? ' (default)' : ''}`,
    group: 'Output',
    check: checkSwitch,
    fallback: true as boolean,
  },
  /** `+05:30`: shows the figures' time axis in local time. */
  utcOffset: {
    flag: '--utc-offset <+hh:mm>',
    help: 'show times in figures as local time; --from and --to need their own offset',
    group: 'Output',
    check: (text: string) => ({ text, seconds: parseUtcOffsetS(text) }),
  },
  /** Makes any warning fail the run, with nothing written. */
  strict: {
    flag: '--strict',
    help: 'fail on any warning',
    group: 'Output',
    check: checkSwitch,
    fallback: false as boolean,
  },
  /** Warnings that do not fail `strict`. */
  allow: {
    flag: '--allow <codes>',
    help: 'warnings that do not fail --strict',
    group: 'Output',
    isList: true,
    check: checkCodes,
    fallback: [] as readonly WarningCode[],
  },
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
