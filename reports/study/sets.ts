// A study's sets, as pieces for the engine. Each is a sweep, with a folder of its own.
import { dirname, join } from 'node:path';
import type { Options } from '../../src/options/options.js';
import { referenceOf } from '../../src/results/comparisons.js';
import { prepareSweep, type SweepJob } from '../../src/run/sweep-job.js';
import type { Task, TaskContext } from '../../src/workers/task.js';
import { isIntact, seal } from '../batch/checksums.js';
import { describeWarnings } from '../batch/day-task.js';
import type { Engine } from '../batch/engine.js';
import { unseenCode } from '../batch/options-key.js';
import type { Piece, PieceOutcome, PieceRecord } from '../batch/pieces.js';
import { ONE_JOB } from '../batch/request.js';
import { passesStrict } from '../batch/resume.js';
import { folderName } from '../batch/schedule.js';
import type { BatchState } from '../batch/state.js';
import { makeFolder } from '../folder/folders.js';
import { ownFiles, SWEEP_LAYOUT } from '../folder/ownership.js';
import { writeSweepResults } from '../folder/write-sweep.js';
import type { PlannedSet } from './plan.js';

interface SetOutcome extends PieceOutcome {
  readonly warningCodes: readonly string[];
}

export interface SetRecord extends SetOutcome, PieceRecord {}

interface SetTask {
  readonly files: readonly string[];
  readonly options: Options;
  readonly folder: string;
}

export const SET_PREFIX = 'set.';

/** From the study's folder. Whatever a recipe calls a set, this is one name inside `sets/`. */
export function setPath(name: string): string {
  return `sets/${folderName(name)}`;
}

export function setRecordName(name: string): string {
  return SET_PREFIX + folderName(name);
}

/** The study's reference may be a method that only other sets have. This set's own table then takes the usual one. */
function withOwnReference(job: SweepJob): SweepJob {
  try {
    referenceOf(
      job.methods.map(({ id }) => id),
      job.settings.against,
    );
    return job;
  } catch {
    return { ...job, settings: { ...job.settings, against: undefined } };
  }
}

async function sweepSet({ files, options, folder }: SetTask, { signal }: TaskContext): Promise<SetOutcome> {
  const job = withOwnReference(await prepareSweep(files, { ...options, ...ONE_JOB }, { signal }));
  // Made here so that a failed set does not remove it under another worker.
  makeFolder(dirname(folder));
  const { warnings } = (await writeSweepResults(job, folder, { signal })).summary;
  return {
    status: 'ok',
    message: describeWarnings(warnings),
    ...seal(folder, ownFiles(folder, SWEEP_LAYOUT)),
    warningCodes: warnings.map(({ code }) => code),
  };
}

export const SET_TASK: Task<SetTask, SetOutcome> = { name: 'set', run: sweepSet };

export function pieceOfSet(set: PlannedSet, state: BatchState, { pool }: Engine): Piece<SetRecord> {
  const { name, files, options, settings, key } = set;
  const folder = join(state.folder, setPath(name));
  // Timing gives up work that methods share, but changes no number.
  const hasOutputs = ({ sizes }: SetRecord): boolean =>
    (!settings.report || 'report.html' in sizes) && (!settings.timing || 'timing.json' in sizes);
  return {
    label: name,
    recordName: setRecordName(name),
    claimName: setRecordName(name),
    folder,
    layout: SWEEP_LAYOUT,
    isCurrent: (record) => record.key === key,
    serving: (record) =>
      !unseenCode(settings.methodCommands) &&
      hasOutputs(record) &&
      passesStrict(record.warningCodes, settings) &&
      isIntact(folder, record, () => true)
        ? record
        : undefined,
    run: async () => ({ ...(await pool.run(SET_TASK, { files, options, folder })), key }),
    failed: (outcome) => ({ ...outcome, warningCodes: [], key }),
  };
}
