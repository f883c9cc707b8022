import { InputError } from '../../parsers/errors.js';
import type { Warning } from '../../parsers/warnings.js';
import { OptionError } from '../../src/options/options.js';
import type { Job } from '../../src/pipeline/job.js';
import { type Outcome, type RunControl, runJob } from '../../src/pipeline/run.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import { EpochTables } from '../tables/epoch-tables.js';
import { summaryCsv } from '../tables/summary-table.js';
import { toJson } from '../text/text.js';
import { asOutputError } from './output-error.js';
import { RESULT_LAYOUT } from './ownership.js';
import { StagedFolder } from './staged-folder.js';

export interface OutputOptions extends RunControl {
  /** Whether to write `report.html` and `figures/`. True unless set. */
  readonly report?: boolean;
  /** `+05:30`: shows the figures' time axis in local time. */
  readonly utcOffset?: string;
  /** Makes any warning fail the run, with nothing written. */
  readonly strict?: boolean;
}

export class StrictError extends InputError {
  readonly warnings: readonly Warning[];

  constructor(warnings: readonly Warning[]) {
    const codes = warnings.map(({ code }) => code).join(', ');
    super(`--strict makes warnings fail the run: ${codes}`, 'Mend the input, or run without --strict');
    this.warnings = warnings;
  }
}

export function parseUtcOffsetS(text: string): number {
  const [, sign, hours, minutes = '0'] = /^([+-]?)(\d\d?)(?::?([0-5]\d))?$/.exec(text) ?? [];
  const offsetS = Number(hours) * 3600 + Number(minutes) * 60;
  if (offsetS <= 14 * 3600) return sign === '-' ? -offsetS : offsetS;
  throw new OptionError(`--utc-offset cannot be "${text}". Give hours and minutes from UTC, such as +05:30 or -03:00.`);
}

async function fill(staged: StagedFolder, job: Job, options: OutputOptions): Promise<Outcome> {
  const utcOffsetS = options.utcOffset === undefined ? undefined : parseUtcOffsetS(options.utcOffset);
  const tables = new EpochTables(job, (name) => staged.open(name));
  const report = options.report === false ? undefined : new (await import('../page/report.js')).Report(job, utcOffsetS);
  const outcome = await runJob(job, report ? [tables, report] : [tables], options);
  const { summary, timing } = outcome;
  if (options.strict && summary.warnings.length > 0) throw new StrictError(summary.warnings);

  tables.flush();
  for (const [name, content] of report?.files(summary) ?? []) staged.open(name)(content);
  if (timing)
    staged.open('timing.json')(toJson({ formatVersion: FORMAT_VERSION, epochs: job.epochCount, methods: timing }));
  staged.open('summary.csv')(summaryCsv(summary.methods));
  staged.open('summary.json')(toJson(summary));
  return outcome;
}

/** Runs a job and writes its output folder, whole or not at all. */
export async function writeResults(job: Job, folder: string, options: OutputOptions): Promise<Outcome> {
  try {
    const staged = new StagedFolder(folder, RESULT_LAYOUT);
    try {
      const outcome = await fill(staged, job, options);
      staged.commit();
      return outcome;
    } finally {
      staged.close();
    }
  } catch (error) {
    throw asOutputError(error, folder);
  }
}
