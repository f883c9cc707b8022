import { mkdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { asOutputError } from '../../reports/folder/output-error.js';
import { RESULT_LAYOUT } from '../../reports/folder/ownership.js';
import { writeResults } from '../../reports/folder/write-run.js';
import { onlyDay } from '../../src/archive/days.js';
import { OptionError } from '../../src/options/options.js';
import { prepareAnalysis } from '../../src/pipeline/job.js';
import { type DayOutcome, dayFolder } from './record.js';
import type { DayOptions, PlannedDay } from './schedule.js';

export interface DayTask {
  readonly day: PlannedDay;
  readonly folder: string;
  readonly options: DayOptions;
}

function overlapNote({ hasOverlap, observations }: PlannedDay): string[] {
  const names = observations.map(({ path }) => basename(path)).join(', ');
  return hasOverlap ? [`more than one set of observations, merged with each epoch once: ${names}`] : [];
}

/** Analyses one station day. A failure is returned as data, since an error's own fields do not cross threads. */
export async function runDay({ day, folder, options }: DayTask): Promise<DayOutcome> {
  const out = dayFolder(folder, day);
  try {
    const paths = [...day.observations, ...day.navigation].map(({ path }) => path);
    const job = await prepareAnalysis(paths, options, {}, { filter: onlyDay(day.dayS, day.otherDaysS) });
    // Made here so that a failed day does not remove it under another worker.
    mkdirSync(dirname(out), { recursive: true });
    const { summary } = await writeResults(job, out);
    const warnings = summary.warnings.map(({ code, count }) => `${code} x${count}`);
    const notes = [...overlapNote(day), ...(warnings.length > 0 ? [`warnings: ${warnings.join(', ')}`] : [])];
    const names = Object.keys(RESULT_LAYOUT.marks);
    const sizes = names.flatMap((name) => {
      const stats = statSync(join(out, name), { throwIfNoEntry: false });
      return stats ? [[name, stats.size]] : [];
    });
    return { status: 'ok', message: notes.join('; '), sizes: Object.fromEntries(sizes) };
  } catch (thrown) {
    const error = asOutputError(thrown, out);
    const isExpected = error instanceof InputError || error instanceof OptionError;
    const message = isExpected ? error.message : `Internal error, which is a fault of gnss-select: ${String(error)}`;
    return { status: 'failed', message, sizes: {} };
  }
}
