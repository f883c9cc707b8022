import { FORMAT_VERSION } from '../../src/results/summary.js';
import type { Control } from '../../src/run/control.js';
import type { Job } from '../../src/run/job.js';
import { type EpochSink, type RunResult, runJob } from '../../src/run/run.js';
import { EpochTables, type OpenFile } from '../tables/epoch-tables.js';
import { comparisonsCsv, summaryCsv } from '../tables/summary-table.js';
import { toJson } from '../text/text.js';
import { RESULT_LAYOUT } from './ownership.js';
import { writeFolder } from './write-folder.js';

export interface Writing extends Control {
  /** `summary` leaves out the tables with rows for each epoch. */
  readonly keep?: 'all' | 'summary';
  readonly sinks?: readonly EpochSink[];
  /** More files, which are written with the others, before the summary. */
  readonly extraFiles?: (result: RunResult) => Iterable<[name: string, content: Buffer | string]>;
}

async function fill(open: OpenFile, job: Job, writing: Writing): Promise<RunResult> {
  const { settings } = job;
  const tables = writing.keep === 'summary' ? undefined : new EpochTables(job, open);
  const report = settings.report
    ? new (await import('../page/report.js')).Report(job, settings.utcOffset?.seconds)
    : undefined;
  const sinks = [tables, report, ...(writing.sinks ?? [])].filter((sink) => sink !== undefined);
  const result = await runJob(job, sinks, writing);
  const { summary, timing } = result;

  tables?.flush();
  for (const [name, content] of report?.files(summary, tables !== undefined) ?? []) open(name)(content);
  for (const [name, content] of writing.extraFiles?.(result) ?? []) open(name)(content);
  if (timing) open('timing.json')(toJson({ formatVersion: FORMAT_VERSION, epochs: job.epochCount, methods: timing }));
  open('comparisons.csv')(comparisonsCsv(summary.comparisons));
  open('summary.csv')(summaryCsv(summary.methods));
  open('summary.json')(toJson(summary));
  return result;
}

/** Runs a job and writes its output folder. */
export function writeResults(job: Job, folder: string, writing: Writing = {}): Promise<RunResult> {
  return writeFolder(folder, RESULT_LAYOUT, (open) => fill(open, job, writing), job.readPaths);
}
