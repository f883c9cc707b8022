import { DAY_S } from '../../../parsers/gnss/time.js';
import type { Source } from '../../../parsers/io/source.js';
import { parseDay } from '../../../parsers/typed/moment.js';
import { parseDecimal, parseDegrees, parseDurationS } from '../../../parsers/typed/numbers.js';
import { formatWalker, type WalkerShell } from '../../../parsers/typed/walker.js';
import {
  between,
  type CheckedPlace,
  checkBlocks,
  checkEnd,
  checkPlace,
  checkSatellites,
  checkShells,
  checkSource,
  checkStart,
  checkSwitch,
  checkSystems,
  checkText,
} from '../values.js';
import { asIs, type CommandName, DEFAULTS, namesOf, type OptionRow, orNull, textOf } from './row.js';

export const checkMask = between(-30, 89.9, 'degrees');

export const SKY_OPTIONS = {
  /** Letters or names in any case: `['G', 'R']`, `'GR'`, `['gps', 'glonass']`. */
  systems: {
    flag: '--systems <list>',
    help: 'some of G,R,E,C,J,I, their names, or such as STARLINK (default: all that have orbits)',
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
    help: 'satellites to leave out, such as G04,R10 or STARLINK#44714',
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
  /** Simulated constellations, each such as `'53:1584/72/1@550'` or, with a name, `'POLAR=88:648/18/1@1200'`. */
  walker: {
    flag: '--walker <i:t/p/f@km>',
    help: 'a simulated Walker shell: inclination:total/planes/phasing@height, as 53:1584/72/1@550; repeatable',
    group: 'Sky',
    only: ['plan', 'sweep'],
    isList: true,
    check: checkShells,
    store: (shells: readonly WalkerShell[] | undefined) => shells?.map(formatWalker) ?? null,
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
} satisfies Record<string, OptionRow>;
