// Run in a process of its own, so that each stage pays for its warm-up. Prints milliseconds by stage, as JSON.
import { openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EpochTables } from '../reports/tables/epoch-tables.js';
import { prepareAnalysis } from '../src/pipeline/job.js';
import { type EpochSink, runJob } from '../src/pipeline/run.js';
import type { Sky } from '../src/sky/sky.js';

const [folder, ...files] = process.argv.slice(2);
const stagesMs: Record<string, number> = { parsing: 0, 'position check': 0, orbits: 0, writing: 0 };

function timed<Result>(stage: string, work: () => Result): Result {
  const fromMs = performance.now();
  const result = work();
  stagesMs[stage] += performance.now() - fromMs;
  return result;
}

const startMs = performance.now();
// The filter is called between the reading and the position check.
const job = await prepareAnalysis(files, { subset: 12 }, {}, (epochs) => {
  stagesMs.parsing = performance.now() - startMs;
  return epochs;
});
stagesMs['position check'] = performance.now() - startMs - stagesMs.parsing;

const tables = new EpochTables(job, (name) => {
  const descriptor = openSync(join(folder, name), 'w');
  return (bytes) => writeFileSync(descriptor, bytes);
});
const sink: EpochSink = { add: (sky, selections) => timed('writing', () => tables.add(sky, selections)) };
const skyAt = (index: number): Sky => timed('orbits', () => job.skyAt(index));
const { timing = [] } = await runJob({ ...job, skyAt }, [sink], { timing: true });
timed('writing', () => tables.flush());
for (const { method, microsecondsPerEpoch } of timing)
  stagesMs[method] = (microsecondsPerEpoch * job.epochCount) / 1000;
console.log(JSON.stringify(stagesMs));
