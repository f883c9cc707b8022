import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../parsers/errors.js';
import { asOutputError } from '../../reports/folder/output-error.js';
import { filesToReplace, ownFiles, removeFiles } from '../../reports/folder/ownership.js';
import { clearDeadStages, StagedFolder } from '../../reports/folder/staged-folder.js';
import { byStationAndDate, isDayFolder } from '../../reports/network/days-table.js';
import { networkLayout } from '../../reports/network/layout.js';
import { type Network, type NetworkDay, poolNetwork } from '../../reports/network/pooled.js';
import { writeNetworkTables } from '../../reports/network/tables.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { TOOL_VERSION } from '../../src/results/summary.js';
import { isIntact, type Seal, seal } from './checksums.js';
import { awaitRelease, withClaim } from './claim.js';
import { standingPlan } from './history.js';
import { type DayRecord, isFinished, RECORD_PREFIX, recordName } from './record.js';
import type { BatchPlan, PlannedDay } from './schedule.js';
import type { BatchState } from './state.js';
import { readDayResult, readSamples } from './stored-day.js';

export interface BatchTables {
  readonly days: readonly NetworkDay[];
  readonly overall: readonly MethodSummary[];
  /** Finished days in the folder that the tables leave out: their options differ, or their input files changed. */
  readonly leftOut: number;
}

interface TablesRecord extends Seal {
  readonly key: string;
  readonly overall: readonly MethodSummary[];
}

async function dayOf(
  state: BatchState,
  day: PlannedDay,
  record: DayRecord | undefined,
  isThorough: boolean,
): Promise<NetworkDay> {
  const row = { station: day.station, date: day.date, epochs: null, missing_epochs: null };
  if (record?.key !== day.key) {
    const message = record ? 'not run yet with these files, options and release' : 'not run yet';
    return { ...row, status: 'missing', message };
  }
  const { status, message } = record;
  if (status !== 'ok') return { ...row, status, message };
  if (!isFinished(state, record, isThorough ? 'all' : 'pooled')) {
    return { ...row, status: 'missing', message: 'its files were removed or changed' };
  }
  const result = await readDayResult(state, day);
  const counts = { epochs: result.epochs, missing_epochs: result.missingEpochs };
  return { ...row, status, message, ...counts, result, hasReport: 'report.html' in record.sizes };
}

/** `key` changes with anything that the tables show. */
async function readDays(
  state: BatchState,
  plan: BatchPlan,
  isThorough: boolean,
): Promise<{ days: NetworkDay[]; key: string }> {
  const hash = createHash('sha256').update(TOOL_VERSION);
  const days = plan.unreadable.map(({ station, date, status, message }): NetworkDay => {
    hash.update(JSON.stringify([station, message]));
    return { station, date, status, message, epochs: null, missing_epochs: null };
  });
  for (const planned of plan.days.filter(isDayFolder).sort(byStationAndDate)) {
    // Lets the claim's heartbeat through.
    await setImmediate();
    const record = state.read<DayRecord>(recordName(planned));
    const day = await dayOf(state, planned, record, isThorough);
    hash.update(JSON.stringify([day.station, day.date, day.message, day.result && record]));
    days.push(day);
  }
  return { days: days.sort(byStationAndDate), key: hash.digest('hex') };
}

function countLeftOut(state: BatchState, plan: BatchPlan): number {
  const planned = new Set(plan.days.map(recordName));
  const others = state.names().filter((name) => name.startsWith(RECORD_PREFIX) && !planned.has(name));
  return others.filter((name) => isFinished(state, state.read(name), 'pooled')).length;
}

/** For when a finished day is about to change, so that tables of the old days do not pass for current. */
export function removeTables({ folder, guarded }: BatchState): void {
  guarded(() => removeFiles(folder, ownFiles(folder, networkLayout(folder))));
}

/** Finds out now, and not after the last day, if a file of the user's stands where a table must go. */
export function requireRoomForTables({ folder, guarded }: BatchState): void {
  guarded(() => {
    const layout = networkLayout(folder);
    clearDeadStages(folder, layout);
    filesToReplace(folder, layout, layout.always);
  });
}

async function writeTables(folder: string, network: Network): Promise<Seal> {
  const { networkPages } = await import('../../reports/network/overview.js');
  const stations = network.stations.map(({ station }) => station);
  const layout = networkLayout(folder, stations);
  const staged = new StagedFolder(folder, layout);
  try {
    await writeNetworkTables(network, (name) => staged.open(name));
    for (const [name, html] of networkPages(network)) staged.write(name, html);
    staged.commit();
  } finally {
    staged.close();
  }
  return seal(folder, ownFiles(folder, layout));
}

interface FinishedRun {
  readonly plan: BatchPlan;
  readonly force: boolean;
}

async function merge(state: BatchState, plan: BatchPlan, run: FinishedRun | undefined): Promise<BatchTables> {
  const { folder } = state;
  state.sweep();
  const leftOut = countLeftOut(state, plan);
  const { days, key } = await readDays(state, plan, !run);
  const last = state.read<TablesRecord>('tables');
  if (run?.force === false && last?.key === key && isIntact(folder, last, () => true)) {
    return { days, overall: last.overall, leftOut };
  }
  const network = await poolNetwork(days, (day) => setImmediate().then(() => readSamples(state, day)));
  const { overall } = network;
  state.remove('tables');
  state.write('tables', { key, ...(await writeTables(folder, network)), overall } satisfies TablesRecord);
  return { days, overall, leftOut };
}

/**
 * Builds a batch's tables and pages from its days. After a run, which has checked its own days and knows the plan,
 * tables that are up to date stay unless it was forced.
 */
export async function mergeBatch(state: BatchState, run?: FinishedRun): Promise<BatchTables> {
  const plan = run?.plan ?? standingPlan(state);
  if (!plan) {
    const remedy = 'Give the --out folder of a `gnss-select batch` run, with its hidden .batch folder';
    throw new InputError('this folder holds no batch', remedy, { file: state.folder });
  }
  const claim = join(state.stateFolder, 'tables.claim');
  try {
    for (;;) {
      await awaitRelease(claim);
      const tables = await withClaim(claim, () => merge(state, plan, run));
      if (tables) return tables;
    }
  } catch (error) {
    throw asOutputError(error, state.folder);
  }
}
