import { basename, dirname } from 'node:path';
import { type Neighbours, onlyDay, takers, withoutNeighbours } from '../../src/archive/days.js';
import { placeOf, sourceOf } from '../../src/archive/find.js';
import type { Options } from '../../src/options/options.js';
import type { Summary } from '../../src/results/summary.js';
import { NavigationCache } from '../../src/run/inputs/file-content.js';
import { prepareAnalysis } from '../../src/run/job.js';
import type { EpochFilter } from '../../src/run/scenes/tracked.js';
import type { Task, TaskContext } from '../../src/workers/task.js';
import { makeFolder } from '../folder/folders.js';
import { ownFiles, RESULT_LAYOUT } from '../folder/ownership.js';
import { writeResults } from '../folder/write-run.js';
import { packSamples } from '../network/samples.js';
import { seal } from './checksums.js';
import { type DayOutcome, dayFolder, type Outputs, samplesName } from './record.js';
import { ONE_JOB } from './request.js';
import type { PlannedDay } from './schedule.js';
import { BatchState } from './state.js';

/** Plain data, as it crosses to a worker. */
export interface DayTask {
  readonly day: PlannedDay;
  readonly neighbours: Neighbours;
  readonly folder: string;
  readonly options: Options;
  readonly outputs: Outputs;
}

function navigationCacheOf({ kept }: TaskContext): NavigationCache {
  if (!kept.has('navigation')) kept.set('navigation', new NavigationCache());
  return kept.get('navigation') as NavigationCache;
}

/** What a table's cell says of the warnings of a day or a set. */
export function describeWarnings(warnings: Summary['warnings']): string {
  return warnings.length === 0 ? '' : `warnings: ${warnings.map(({ code, count }) => `${code} x${count}`).join(', ')}`;
}

function remarks({ hasOverlap, observations }: PlannedDay, { warnings }: Summary): string {
  const names = observations.map((file) => basename(placeOf(file))).join(', ');
  const overlap = hasOverlap ? `more than one set of observations, merged with each epoch once: ${names}` : '';
  return [overlap, describeWarnings(warnings)].filter(Boolean).join('; ');
}

async function analyse(
  { day, neighbours, folder, options, outputs }: DayTask,
  context: TaskContext,
): Promise<DayOutcome> {
  const { signal } = context;
  const [state, out] = [new BatchState(folder), dayFolder(folder, day)];
  const { keep, ...written } = outputs;
  let edgesS: number[] = [];
  const filter: EpochFilter = (all, warnings) => {
    const epochs = onlyDay(day.dayS, day.otherDaysS)(all, warnings);
    edgesS = [epochs[0].gpsSeconds, epochs[epochs.length - 1].gpsSeconds];
    return withoutNeighbours(day.dayS, neighbours)(epochs, warnings);
  };
  const sources = [...day.observations, ...day.navigation].map(sourceOf);
  const job = await prepareAnalysis(
    sources,
    { ...options, ...written, ...ONE_JOB },
    { signal },
    { filter, navigationCache: navigationCacheOf(context) },
  );
  // Made here so that a failed day does not remove it under another worker.
  makeFolder(dirname(out));
  const { summary, samples } = await writeResults(job, out, { keep, signal });
  state.writeFile(samplesName(day), packSamples(samples));
  return {
    status: 'ok',
    message: remarks(day, summary),
    ...seal(out, ownFiles(out, RESULT_LAYOUT)),
    details: {
      outputs,
      warningCodes: summary.warnings.map(({ code }) => code),
      samples: seal(state.stateFolder, [samplesName(day)]),
      edgesS,
      takers: takers(day.dayS, edgesS, neighbours),
    },
  };
}

export const DAY_TASK: Task<DayTask, DayOutcome> = { name: 'day', run: analyse };
