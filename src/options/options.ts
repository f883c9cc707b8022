import { MAX_SATELLITES } from '../../algorithms/core/sky.js';
import { defaultMethods, isBuiltIn, METHOD_IDS, type MethodId, whyNot } from '../../algorithms/method-table.js';
import { type ClockModel, DEFAULT_MAX_NODES } from '../../algorithms/selector.js';
import { SYSTEM_NAMES, SYSTEMS, type System, satelliteFromText } from '../../parsers/gnss/satellites.js';
import { DAY_S, parseGpsTime } from '../../parsers/gnss/time.js';
import type { Site } from '../site/geodesy.js';

/** An option has a value that it cannot take. Messages name the command line's flag. */
export class OptionError extends Error {
  override readonly name: string = 'OptionError';
}

/** Options of `analyze` and `plan`. Each is the flag of the same name, which `docs/commands.md` explains. */
export interface Options {
  readonly subset?: number | 'auto';
  /** Letters or names in any case: `['G', 'R']`, `['GR']`, `['gps', 'glonass']`. */
  readonly systems?: readonly string[];
  readonly maskDeg?: number;
  readonly methods?: readonly MethodId[];
  readonly clock?: ClockModel;
  readonly site?: { readonly latitudeDeg: number; readonly longitudeDeg: number; readonly heightM?: number };
  /** GPS time, `2012-04-20T06:00` or `06:00`; included. */
  readonly from?: string;
  /** Like `from`; not included. */
  readonly to?: string;
  readonly intervalS?: number;
  readonly exclude?: readonly string[];
  readonly includeUnhealthy?: boolean;
  readonly maxAgeHours?: number;
  readonly uereM?: number;
  readonly maxNodes?: number;
}

/** GPS seconds or, for a clock time, seconds of a day yet to be chosen. */
export interface TimeBound {
  readonly text: string;
  readonly seconds: number;
  readonly isClockTime: boolean;
}

/** Options checked, with their defaults filled in. Undefined stands for a default that depends on the data. */
export interface Settings {
  readonly subset: number | 'auto';
  readonly systems: readonly System[] | undefined;
  readonly maskDeg: number;
  readonly methods: readonly MethodId[] | undefined;
  readonly clock: ClockModel;
  readonly site: Site | undefined;
  readonly from: TimeBound | undefined;
  readonly to: TimeBound | undefined;
  readonly intervalS: number | undefined;
  readonly exclude: readonly number[];
  readonly includeUnhealthy: boolean;
  readonly maxAgeHours: number;
  readonly uereM: number | undefined;
  readonly maxNodes: number;
}

export const DEFAULTS = { subset: 7, maskDeg: 5, maxAgeHours: 24, planIntervalS: 30 } as const;
export const SMALLEST_SUBSET = 4;

const SYSTEM_WORDS: ReadonlyMap<string, System> = new Map([
  ...SYSTEMS.map((system): [string, System] => [SYSTEM_NAMES[system].toUpperCase(), system]),
  ...(Object.entries({ GLO: 'R', GAL: 'E', BDS: 'C', QZS: 'J', IRNSS: 'I' }) as [string, System][]),
]);

function refuse(flag: string, value: unknown, wanted: string): never {
  throw new OptionError(`${flag} cannot be "${String(value)}". Give ${wanted}.`);
}

function inRange(flag: string, value: number, lowest: number, highest: number, unit: string): number {
  if (typeof value === 'number' && value >= lowest && value <= highest) return value;
  return refuse(flag, value, `${unit} from ${lowest} to ${highest}`);
}

function checkSubset(subset: number | 'auto'): number | 'auto' {
  if (subset === 'auto' || (Number.isInteger(subset) && subset >= SMALLEST_SUBSET && subset <= MAX_SATELLITES))
    return subset;
  return refuse('--subset', subset, `a whole number from ${SMALLEST_SUBSET} to ${MAX_SATELLITES}, or auto`);
}

function checkSystems(words: readonly string[]): System[] {
  const letters = words.flatMap((word) => SYSTEM_WORDS.get(word.toUpperCase()) ?? [...word.toUpperCase()]);
  const systems = SYSTEMS.filter((system) => letters.includes(system));
  if (systems.length > 0 && systems.length === new Set(letters).size) return systems;
  return refuse(
    '--systems',
    words,
    `some of ${SYSTEMS.map((system) => `${system} (${SYSTEM_NAMES[system]})`).join(', ')}`,
  );
}

function checkMethods(methods: readonly MethodId[]): MethodId[] {
  const unknown = methods.find((method) => !isBuiltIn(method));
  if (unknown !== undefined || methods.length === 0)
    refuse('--methods', unknown ?? '', `some of ${METHOD_IDS.join(', ')}`);
  return [...new Set(methods)];
}

function checkSite({ latitudeDeg, longitudeDeg, heightM = 0 }: NonNullable<Options['site']>): Site {
  inRange("--site's longitude", longitudeDeg, -180, 360, 'degrees');
  return {
    latitudeDeg: inRange("--site's latitude", latitudeDeg, -90, 90, 'degrees'),
    longitudeDeg: longitudeDeg > 180 ? longitudeDeg - 360 : longitudeDeg,
    heightM: inRange("--site's height", heightM, -12_000, 3_000_000, 'metres'),
  };
}

function checkTime(flag: string, text: string): TimeBound {
  const isClockTime = /^\d\d?:/.test(text);
  const seconds = parseGpsTime(isClockTime ? `1980-01-06T${text}` : text);
  if (Number.isNaN(seconds) || (isClockTime && seconds > DAY_S)) {
    refuse(flag, text, 'a GPS time such as 2012-04-20T06:00 or 06:00, with no time zone');
  }
  const isEndOfDay = isClockTime && flag === '--to' && seconds === 0;
  return { text, seconds: isEndOfDay ? DAY_S : seconds, isClockTime };
}

function checkSatellite(name: string): number {
  const [, letter = '?', digits = ''] = /^([A-Z])(\d\d?)$/.exec(name.toUpperCase()) ?? [];
  const satellite = satelliteFromText(letter + digits.padStart(2, '0'));
  return satellite >= 0 ? satellite : refuse('--exclude', name, 'satellites such as G04,R10');
}

function given<In, Out>(value: In | undefined, check: (value: In) => Out): Out | undefined {
  return value === undefined ? undefined : check(value);
}

/** The methods to run at a subset size. Throws if one that was asked for cannot. */
export function methodsToRun(asked: readonly MethodId[] | undefined, subset: number): readonly MethodId[] {
  for (const method of asked ?? []) {
    const reason = whyNot(method, subset);
    if (reason !== undefined)
      throw new OptionError(`${reason.replace(/\.$/, '')}. Use --subset 4, or leave it out of --methods.`);
  }
  return asked ?? defaultMethods(subset).flatMap(({ id, family }) => (family === 'variance' ? [] : [id]));
}

export function checkOptions(options: Options): Settings {
  const { clock = 'common', maxNodes = DEFAULT_MAX_NODES } = options;
  if (clock !== 'common' && clock !== 'per-system') refuse('--clock', clock, 'common or per-system');
  if (!Number.isSafeInteger(maxNodes) || maxNodes < 1) refuse('--max-nodes', maxNodes, 'a whole number, 1 or more');
  const settings: Settings = {
    subset: checkSubset(options.subset ?? DEFAULTS.subset),
    systems: given(options.systems, checkSystems),
    maskDeg: inRange('--mask', options.maskDeg ?? DEFAULTS.maskDeg, -30, 89.9, 'degrees'),
    methods: given(options.methods, checkMethods),
    clock,
    site: given(options.site, checkSite),
    from: given(options.from, (text) => checkTime('--from', text)),
    to: given(options.to, (text) => checkTime('--to', text)),
    intervalS: given(options.intervalS, (value) => inRange('--interval', value, 0.001, 7 * DAY_S, 'seconds')),
    exclude: [...new Set((options.exclude ?? []).map(checkSatellite))].sort((a, b) => a - b),
    includeUnhealthy: options.includeUnhealthy ?? false,
    maxAgeHours: inRange('--max-age', options.maxAgeHours ?? DEFAULTS.maxAgeHours, 0.01, 2400, 'hours'),
    uereM: given(options.uereM, (value) => inRange('--uere', value, 0.0001, 100_000, 'metres')),
    maxNodes,
  };
  const { from, to, subset, methods } = settings;
  if (from && to && from.isClockTime === to.isClockTime && to.seconds <= from.seconds) {
    refuse('--to', to.text, `a time after --from ${from.text}, with its date if it is on the next day`);
  }
  if (subset !== 'auto') methodsToRun(methods, subset);
  return settings;
}
