import { formatGpsTime } from '../../parsers/gnss/time.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import type { Control } from '../../src/run/control.js';
import { type FewestSink, runSweep, type SweepResult } from '../../src/run/sweep.js';
import type { SweepJob } from '../../src/run/sweep-job.js';
import { ByteWriter } from '../tables/byte-writer.js';
import type { OpenFile } from '../tables/epoch-tables.js';
import { HEADERS } from '../tables/files.js';
import { comparisonsCsv, PLACE_COLUMNS, summaryCsv } from '../tables/summary-table.js';
import { toJson } from '../text/text.js';
import { SWEEP_LAYOUT } from './ownership.js';
import { writeFolder } from './write-folder.js';

async function fill(open: OpenFile, job: SweepJob, control: Control): Promise<SweepResult> {
  const { methods, settings, epochCount } = job;
  const fewest = settings.targetDop === undefined ? undefined : new ByteWriter(open('fewest.csv'));
  const line = (text: string): void => {
    fewest?.reserve(text.length + 1);
    fewest?.text(`${text}\n`);
  };
  const addFewest: FewestSink = (gpsSeconds, { systems, mask_deg }, subsets) => {
    const start = `${formatGpsTime(gpsSeconds)},${systems},${mask_deg}`;
    line(methods.map(({ id }, i) => `${start},${id},${subsets[i] || ''}`).join('\n'));
  };
  line(HEADERS.fewest);
  const result = await runSweep(job, control, addFewest);
  const { summary, timing } = result;

  fewest?.flush();
  if (settings.report) {
    for (const [name, content] of (await import('../page/sweep.js')).sweepFiles(summary, methods, timing))
      open(name)(content);
  }
  if (timing) open('timing.json')(toJson({ formatVersion: FORMAT_VERSION, epochs: epochCount, methods: timing }));
  open('comparisons.csv')(comparisonsCsv(summary.comparisons, PLACE_COLUMNS));
  open('sweep.csv')(summaryCsv(summary.rows, [...PLACE_COLUMNS, 'short_epochs']));
  open('summary.json')(toJson(summary));
  return result;
}

/** Runs a sweep and writes its output folder. */
export function writeSweepResults(job: SweepJob, folder: string, control: Control = {}): Promise<SweepResult> {
  return writeFolder(folder, SWEEP_LAYOUT, (open) => fill(open, job, control), job.readPaths);
}
