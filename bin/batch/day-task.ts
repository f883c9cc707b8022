import { basename, dirname } from 'node:path';
import { MethodError } from '../../algorithms/method-error.js';
import { InputError } from '../../parsers/errors.js';
import { makeFolder } from '../../reports/folder/folders.js';
import { asOutputError } from '../../reports/folder/output-error.js';
import { ownFiles, RESULT_LAYOUT } from '../../reports/folder/ownership.js';
import { writeResults } from '../../reports/folder/write-run.js';
import { packSamples } from '../../reports/network/samples.js';
import { type Neighbours, onlyDay, takers, withoutNeighbours } from '../../src/archive/days.js';
import { placeOf, sourceOf } from '../../src/archive/find.js';
import { OptionError, type Options } from '../../src/options/options.js';
import type { Summary } from '../../src/results/summary.js';
import { NavigationCache } from '../../src/run/inputs/file-content.js';
import { prepareAnalysis } from '../../src/run/job.js';
import type { EpochFilter } from '../../src/run/scenes/tracked.js';
import { seal } from './checksums.js';
import { type DayOutcome, dayFolder, failure, type Outputs, samplesName } from './record.js';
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

/** One to a thread. */
const navigationCache: NavigationCache = new NavigationCache();

function remarks({ hasOverlap, observations }: PlannedDay, { warnings }: Summary): string {
  const names = observations.map((file) => basename(placeOf(file))).join(', ');
  const counts = warnings.map(({ code, count }) => `${code} x${count}`).join(', ');
  return [
    ...(hasOverlap ? [`more than one set of observations, merged with each epoch once: ${names}`] : []),
    ...(counts === '' ? [] : [`warnings: ${counts}`]),
  ].join('; ');
}

async function analyse({ day, neighbours, folder, options, outputs }: DayTask): Promise<DayOutcome> {
  const [state, out] = [new BatchState(folder), dayFolder(folder, day)];
  const { keep, ...written } = outputs;
  let edgesS: number[] = [];
  const filter: EpochFilter = (all, warnings) => {
    const epochs = onlyDay(day.dayS, day.otherDaysS)(all, warnings);
    edgesS = [epochs[0].gpsSeconds, epochs[epochs.length - 1].gpsSeconds];
    return withoutNeighbours(day.dayS, neighbours)(epochs, warnings);
  };
  const sources = [...day.observations, ...day.navigation].map(sourceOf);
  const job = await prepareAnalysis(sources, { ...options, ...written }, {}, { filter, navigationCache });
  // Made here so that a failed day does not remove it under another worker.
  makeFolder(dirname(out));
  const { summary, samples } = await writeResults(job, out, { keep });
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

/** Analyses one station day. A failure is returned as data, since an error's own fields do not cross threads. */
export async function runDay(task: DayTask): Promise<DayOutcome> {
  try {
    return await analyse(task);
  } catch (thrown) {
    const error = asOutputError(thrown, dayFolder(task.folder, task.day));
    const isExpected = error instanceof InputError || error instanceof OptionError || error instanceof MethodError;
    const message = isExpected ? error.message : `Internal error, which is a fault of gnss-select: ${String(error)}`;
    return failure(message);
  }
}
