// Run in a process of its own, so that each stage pays for its warm-up. Prints milliseconds by stage, as JSON.
import { openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EpochTables } from '../reports/tables/epoch-tables.js';
import { prepareAnalysis } from '../src/run/job.js';
import { runJob } from '../src/run/run.js';
import type { EpochFilter } from '../src/run/scenes/tracked.js';

const [folder, ...files] = process.argv.slice(2);
const stagesMs: Record<string, number> = { parsing: 0, checks: 0, skies: 0, positions: 0, writing: 0 };

/** Charges the time of one of an object's methods to a stage. */
function charge<Owner extends object>(stage: string, owner: Owner, name: keyof Owner): void {
  const work = (owner[name] as (...parameters: unknown[]) => unknown).bind(owner);
  const timed = (...parameters: unknown[]): unknown => {
    const fromMs = performance.now();
    const result = work(...parameters);
    stagesMs[stage] += performance.now() - fromMs;
    return result;
  };
  Object.assign(owner, { [name]: timed });
}

const startMs = performance.now();
// The filter is called between the reading and the checks of orbits and position.
const filter: EpochFilter = (epochs) => {
  stagesMs.parsing = performance.now() - startMs;
  return epochs;
};
const job = await prepareAnalysis(files, { subset: 12, timing: true }, {}, { filter });
stagesMs.checks = performance.now() - startMs - stagesMs.parsing;

const tables = new EpochTables(job, (name) => {
  const descriptor = openSync(join(folder, name), 'w');
  return (bytes) => writeFileSync(descriptor, bytes);
});
charge('skies', job.skies, 'skyAt');
for (const name of ['load', 'solve'] as const) if (job.positioning) charge('positions', job.positioning, name);
for (const name of ['add', 'flush'] as const) charge('writing', tables, name);
const { timing = [] } = await runJob(job, [tables]);
tables.flush();
for (const { method, microsecondsPerEpoch } of timing)
  stagesMs[method] = ((microsecondsPerEpoch ?? 0) * job.epochCount) / 1000;
console.log(JSON.stringify(stagesMs));
