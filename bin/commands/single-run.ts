// What `analyze`, `plan` and `sweep` share: progress, interruption, and the frame of what they print.

import { join } from 'node:path';
import type { Warning } from '../../parsers/warnings.js';
import { earlierRecipe, replacedOptions } from '../../reports/folder/replaced-options.js';
import { writeResults } from '../../reports/folder/write-run.js';
import { runFinding } from '../../reports/text/finding.js';
import { formatSummary, formatTiming } from '../../reports/text/run-text.js';
import { formatFinding, formatWarning, labelled, type Palette } from '../../reports/text/terminal.js';
import { printable, safeFileName, toJson, withCommas, wrap } from '../../reports/text/text.js';
import type { Options } from '../../src/options/options.js';
import type { Summary } from '../../src/results/summary.js';
import type { SweepSummary } from '../../src/results/sweep-summary.js';
import type { Control, Progress, RunControl } from '../../src/run/control.js';
import type { Job } from '../../src/run/job.js';
import { StrictError } from '../../src/run/strict.js';
import { interruptible, untilAborted } from '../exit.js';
import type { RunFlags } from '../flags.js';
import { withOwnCode } from '../own-code.js';
import { ProgressLine, paletteFor, print, printError } from '../terminal.js';

export interface Written {
  readonly summary: Summary | SweepSummary;
  readonly tables: (palette: Palette) => string[];
  readonly finding: () => string | string[];
}

export interface Steps<Prepared extends Job> {
  readonly prepare: (files: readonly string[], options: Options, control: Control) => Promise<Prepared>;
  readonly write: (job: Prepared, folder: string, control: Control) => Promise<Written>;
}

export async function writeRun(job: Job, folder: string, control: Control): Promise<Written> {
  const { summary, timing } = await writeResults(job, folder, control);
  const { objective, utcOffset } = job.settings;
  const tables = (palette: Palette): string[] => [
    formatSummary(summary, palette, utcOffset?.seconds),
    ...(timing ? [formatTiming(timing, objective, palette)] : []),
  ];
  return { summary, tables, finding: () => runFinding(summary, utcOffset?.seconds) };
}

function describeProgress({ stage, done, total }: Progress): string {
  if (stage === 'selecting') return `Selecting: epoch ${withCommas(done)} of ${withCommas(total)}`;
  return `Reading: ${done <= total ? `${Math.floor((100 * done) / total)}%` : `${Math.round(done / 1e6)} MB`}`;
}

async function printWarnings(warnings: readonly Warning[]): Promise<void> {
  if (warnings.length === 0) return;
  const palette = await paletteFor(process.stderr);
  printError(warnings.map((warning) => formatWarning(warning, palette)).join('\n'));
}

async function printWritten(
  { summary, tables, finding }: Written,
  folder: string,
  hasReport: boolean,
  flags: RunFlags,
): Promise<void> {
  await printWarnings(summary.warnings);
  if (flags.json) process.stdout.write(toJson(summary));
  if (flags.json || flags.quiet) return;
  const palette = await paletteFor(process.stdout);
  const ending = [
    labelled('Warnings', summary.warnings.map(({ code }) => code).join(', ') || 'none', palette),
    labelled('Results', folder, palette),
    ...(hasReport ? [labelled('Report', join(folder, 'report.html'), palette)] : []),
  ];
  print([...tables(palette), ending.join('\n'), formatFinding(finding(), palette)].join('\n\n'));
}

export async function runSingle<Prepared extends Job>(
  { prepare, write }: Steps<Prepared>,
  files: readonly string[],
  options: Options,
  flags: RunFlags,
): Promise<void> {
  const progress = new ProgressLine(!flags.quiet);
  const onProgress = progress.isShown ? (state: Progress): void => progress.update(describeProgress(state)) : undefined;
  const run = async (guards: RunControl & { readonly signal: AbortSignal }): Promise<void> => {
    const control = { ...guards, onProgress };
    const job = await untilAborted(prepare(files, options, control), control.signal);
    const folder = flags.out ?? join('gnss-select-out', safeFileName(job.name));
    const earlier = earlierRecipe(folder);
    const written = await write(job, folder, control);
    progress.stop();
    const replaced = replacedOptions(earlier, written.summary);
    if (replaced) printError(wrap(printable(`note: ${replaced}`), '  '));
    await printWritten(written, folder, job.settings.report, flags);
  };
  try {
    await interruptible((signal) => withOwnCode(options, signal, run));
  } catch (error) {
    progress.stop();
    if (error instanceof StrictError) await printWarnings(error.warnings);
    throw error;
  }
}
