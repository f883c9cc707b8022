import { type Command, InvalidArgumentError } from 'commander';
import { METHOD_IDS, type MethodId } from '../algorithms/method-table.js';
import { type ClockModel, DEFAULT_MAX_NODES } from '../algorithms/selector.js';
import { parseUtcOffsetS } from '../reports/folder/write-run.js';
import { checkOptions, DEFAULTS, type Options } from '../src/options/options.js';
import type { DayOptions } from './batch/schedule.js';

/** The flags of `analyze`, `plan` and `batch`, as commander hands them over. */
export interface RunFlags {
  readonly subset?: number | 'auto';
  readonly systems?: string[];
  readonly mask?: number;
  readonly methods?: string[];
  readonly clock?: string;
  readonly site?: Options['site'];
  readonly from?: string;
  readonly to?: string;
  readonly interval?: number;
  readonly exclude?: string[];
  readonly includeUnhealthy?: boolean;
  readonly maxAge?: number;
  readonly uere?: number;
  readonly maxNodes?: number;
  readonly out?: string;
  readonly timing?: boolean;
  readonly report?: boolean;
  readonly utcOffset?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly strict?: boolean;
}

export function parseNumber(text: string): number {
  if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number.');
}

export function parseFolder(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give a folder.');
  return text;
}

function parseSubset(text: string): number | 'auto' {
  if (text.toLowerCase() === 'auto') return 'auto';
  if (/^-?[\d.]+$/.test(text)) return parseNumber(text);
  throw new InvalidArgumentError('Give a whole number, 4 or more, or auto.');
}

/** A flag that is given twice adds to its list. */
function parseList(text: string, before: string[] = []): string[] {
  return [...before, ...text.split(/[\s,+]+/).filter((word) => word !== '')];
}

function parseSite(text: string): Options['site'] {
  const parts = text.split(',');
  if (parts.length < 2 || parts.length > 3 || /[a-df-z°]/i.test(text)) {
    throw new InvalidArgumentError('Give LAT,LON[,H] in degrees and metres, such as -33.87,151.21,40.');
  }
  const [latitudeDeg, longitudeDeg, heightM] = parts.map(parseNumber);
  return { latitudeDeg, longitudeDeg, heightM };
}

export function addRunFlags(command: Command): Command {
  const name = command.name();
  const isPlan = name === 'plan';
  command
    .optionsGroup('Selection:')
    .option('--subset <n>', `satellites to select: 4 or more, or auto (default: ${DEFAULTS.subset})`, parseSubset)
    .option('--methods <ids>', `some of ${METHOD_IDS.join(', ')} (default: all that apply)`, parseList)
    .option('--clock <model>', 'common, or per-system for one receiver clock a constellation (default: common)')
    .option('--max-nodes <n>', `search budget of best-n at one epoch (default: ${DEFAULT_MAX_NODES})`, parseNumber)
    .optionsGroup('Sky:')
    .option('--systems <list>', 'some of G,R,E,C,J,I, or their names (default: all that have orbits)', parseList)
    .option('--mask <deg>', `elevation mask (default: ${DEFAULTS.maskDeg})`, parseNumber)
    .option(
      '--site <lat,lon[,h]>',
      `degrees and metres, WGS 84 (${isPlan ? 'required' : 'default: from the file'})`,
      parseSite,
    )
    .option('--from <time>', 'GPS time, 2012-04-20T06:00 or 06:00; included')
    .option('--to <time>', 'GPS time; not included')
    .option(
      '--interval <s>',
      `seconds between epochs (default: ${isPlan ? DEFAULTS.planIntervalS : 'every epoch'})`,
      parseNumber,
    )
    .option('--exclude <list>', 'satellites to leave out, such as G04,R10', parseList)
    .option('--include-unhealthy', 'use satellites that are marked unhealthy')
    .option('--max-age <hours>', `oldest ephemeris used (default: ${DEFAULTS.maxAgeHours})`, parseNumber)
    .optionsGroup('Output:')
    .option(
      '--out <dir>',
      `where the files go (${name === 'batch' ? 'required' : 'default: gnss-select-out/<name>'})`,
      parseFolder,
    )
    .option('--uere <metres>', 'add the RMS position error, GDOP x UERE, to the summary', parseNumber)
    .option('--timing', "measure each method's time an epoch, and write timing.json");
  if (name === 'batch') command.option('--report', 'write report.html and figures for each day');
  return command
    .option('--no-report', `skip report.html and the figures${name === 'batch' ? ' (default)' : ''}`)
    .option('--utc-offset <+hh:mm>', "show the figures' time axis in local time")
    .option('--json', 'print the summary as JSON in place of the table')
    .option('--quiet', 'print no table and no progress')
    .option('--strict', 'fail on any warning');
}

/** The library's options for the flags, checked before any file is read. */
export function toOptions(flags: RunFlags): DayOptions {
  const options: DayOptions = {
    subset: flags.subset,
    systems: flags.systems,
    maskDeg: flags.mask,
    methods: flags.methods?.map((method) => method.toLowerCase() as MethodId),
    clock: flags.clock?.toLowerCase() as ClockModel | undefined,
    site: flags.site,
    from: flags.from,
    to: flags.to,
    intervalS: flags.interval,
    exclude: flags.exclude,
    includeUnhealthy: flags.includeUnhealthy,
    maxAgeHours: flags.maxAge,
    uereM: flags.uere,
    maxNodes: flags.maxNodes,
    timing: flags.timing,
    report: flags.report ?? false,
    utcOffset: flags.utcOffset,
    strict: flags.strict,
  };
  checkOptions(options);
  if (flags.utcOffset !== undefined) parseUtcOffsetS(flags.utcOffset);
  return options;
}
