import { join } from 'node:path';
import type { Warning } from '../../parsers/warnings.js';
import { StrictError, writeResults } from '../../reports/folder/write-run.js';
import { formatSummary, formatTiming, formatWarning, labelled } from '../../reports/text/terminal.js';
import { printable, safeFileName, toJson, withCommas } from '../../reports/text/text.js';
import type { Options } from '../../src/options/options.js';
import type { Control, Progress } from '../../src/pipeline/control.js';
import type { Job } from '../../src/pipeline/job.js';
import type { Outcome } from '../../src/pipeline/run.js';
import { interruptible } from '../exit.js';
import { type RunFlags, toOptions } from '../flags.js';
import { ProgressLine, paletteFor, print, printError } from '../terminal.js';

type Prepare = (files: readonly string[], options: Options, control: Control) => Promise<Job>;

function describeProgress({ stage, done, total }: Progress): string {
  if (stage === 'selecting') return `Selecting: epoch ${withCommas(done)} of ${withCommas(total)}`;
  return `Reading: ${done <= total ? `${Math.floor((100 * done) / total)}%` : `${Math.round(done / 1e6)} MB`}`;
}

async function printWarnings(warnings: readonly Warning[]): Promise<void> {
  if (warnings.length === 0) return;
  const palette = await paletteFor(process.stderr);
  printError(warnings.map((warning) => formatWarning(warning, palette)).join('\n'));
}

async function printOutcome({ summary, timing }: Outcome, folder: string, flags: RunFlags): Promise<void> {
  await printWarnings(summary.warnings);
  if (flags.json) process.stdout.write(toJson(summary));
  if (flags.json || flags.quiet) return;
  const palette = await paletteFor(process.stdout);
  const codes = summary.warnings.map(({ code }) => code).join(', ');
  const ending = [
    labelled('Warnings', codes || 'none', palette),
    labelled('Results', folder, palette),
    ...(flags.report ? [labelled('Report', printable(join(folder, 'report.html')), palette)] : []),
  ];
  print(
    [formatSummary(summary, palette), ...(timing ? [formatTiming(timing, palette)] : []), ending.join('\n')].join(
      '\n\n',
    ),
  );
}

/** What `analyze` and `plan` do, given the way that each prepares its job. */
export async function runSingle(prepare: Prepare, files: readonly string[], flags: RunFlags): Promise<void> {
  const options = toOptions(flags);
  const progress = new ProgressLine(!flags.quiet);
  const onProgress = progress.isShown ? (state: Progress): void => progress.update(describeProgress(state)) : undefined;
  try {
    const job = await prepare(files, options, { onProgress });
    const folder = flags.out ?? join('gnss-select-out', safeFileName(job.name));
    const outcome = await interruptible((signal) => writeResults(job, folder, { ...options, onProgress, signal }));
    progress.stop();
    await printOutcome(outcome, folder, flags);
  } catch (error) {
    progress.stop();
    if (error instanceof StrictError) await printWarnings(error.warnings);
    throw error;
  }
}
