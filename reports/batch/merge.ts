import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../parsers/errors.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { FORMAT_VERSION, TOOL_VERSION } from '../../src/results/summary.js';
import { asOutputError } from '../folder/output-error.js';
import { filesToReplace, ownFiles, removeFiles } from '../folder/ownership.js';
import { clearDeadStages, StagedFolder } from '../folder/staged-folder.js';
import { byStationAndDate, isDayFolder } from '../network/days-table.js';
import { methodResultsOf, worstStations } from '../network/finding.js';
import { networkLayout } from '../network/layout.js';
import {
  isFinishedDay,
  type Network,
  type NetworkDay,
  type NetworkStanding,
  poolNetwork,
  standingOf,
  subsetsOf,
} from '../network/pooled.js';
import { datesOf, stationFacts, yardstickOf } from '../network/station-facts.js';
import { writeNetworkTables } from '../network/tables.js';
import type { Fact } from '../text/describe.js';
import { counted } from '../text/text.js';
import { isIntact, type Seal, seal } from './checksums.js';
import { inTurn } from './claim.js';
import { commandOf } from './day-command.js';
import { standingPlan } from './history.js';
import { type DayRecord, isFinished, RECORD_PREFIX, recordName } from './record.js';
import type { BatchSummary } from './results.js';
import type { BatchPlan, PlannedDay } from './schedule.js';
import { type BatchState, digest } from './state.js';
import { readDayResult, readSamples } from './stored-day.js';

export interface BatchTables extends NetworkStanding {
  readonly days: readonly NetworkDay[];
  readonly overall: readonly MethodSummary[];
  /** The worst stations, and those that stopped sending. */
  readonly worst: readonly Fact[];
  /** Finished days in the folder that the tables leave out: their options differ, or their input files changed. */
  readonly leftOut: number;
}

interface TablesRecord extends Seal {
  readonly key: string;
  readonly overall: readonly MethodSummary[];
  readonly worst: readonly Fact[];
}

/** Lets signals and the claim's heartbeat through. */
async function pause(signal: AbortSignal | undefined): Promise<void> {
  await setImmediate();
  signal?.throwIfAborted();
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
  return { ...row, status, message, ...counts, result, files: Object.keys(record.sizes) };
}

/** `key` changes with anything that the tables show. */
async function readDays(
  state: BatchState,
  plan: BatchPlan,
  isThorough: boolean,
  signal: AbortSignal | undefined,
): Promise<{ days: NetworkDay[]; key: string }> {
  const hash = createHash('sha256').update(TOOL_VERSION);
  const days = plan.unreadable.map(({ station, date, status, message }): NetworkDay => {
    hash.update(JSON.stringify([station, message]));
    return { station, date, status, message, epochs: null, missing_epochs: null };
  });
  for (const planned of plan.days.filter(isDayFolder).sort(byStationAndDate)) {
    await pause(signal);
    const record = state.read<DayRecord>(recordName(planned));
    const day = { ...(await dayOf(state, planned, record, isThorough)), command: commandOf(planned, plan) };
    hash.update(JSON.stringify([day.station, day.date, day.message, day.command, day.result && record]));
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
  const { networkPages } = await import('../network/overview.js');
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

export interface BatchMerge {
  /** Of a run that has just ended, and has checked its own days. Tables that are up to date then stay, unless forced. */
  readonly run?: { readonly plan: BatchPlan; readonly force: boolean };
  /** By default that of the latest run. */
  readonly against?: string;
  readonly signal?: AbortSignal;
}

async function merge(state: BatchState, plan: BatchPlan, { run, against, signal }: BatchMerge): Promise<BatchTables> {
  const { folder } = state;
  state.sweep();
  const leftOut = countLeftOut(state, plan);
  const { days, key: daysKey } = await readDays(state, plan, !run, signal);
  const standing = standingOf(days.filter(isFinishedDay), against ?? plan.against);
  const key = digest([daysKey, standing.against]);
  const last = state.read<TablesRecord>('tables');
  if (run?.force === false && last?.key === key && isIntact(folder, last, () => true)) {
    return { ...standing, days, overall: last.overall, worst: last.worst, leftOut };
  }
  const network = await poolNetwork(days, (day) => pause(signal).then(() => readSamples(state, day)), standing);
  const { overall, finished } = network;
  const worst = worstStations(
    stationFacts(network, datesOf(network)),
    methodResultsOf(overall, finished),
    yardstickOf(overall),
  );
  state.remove('tables');
  state.write('tables', { key, ...(await writeTables(folder, network)), overall, worst } satisfies TablesRecord);
  return { ...standing, days, overall, worst, leftOut };
}

/** Builds a batch's tables and pages from its days. */
export async function mergeBatch(state: BatchState, request: BatchMerge = {}): Promise<BatchTables> {
  const plan = request.run?.plan ?? standingPlan(state);
  if (!plan) {
    const remedy =
      'Give the --out folder of a `gnss-select batch` or `gnss-select study` run, with its hidden .batch folder';
    throw new InputError('this folder holds no batch or study', remedy, { file: state.folder });
  }
  try {
    return await inTurn(join(state.stateFolder, 'tables.claim'), request.signal, () => merge(state, plan, request));
  } catch (error) {
    throw asOutputError(error, state.folder);
  }
}

export function batchSummary({ days, overall, against, comparisons }: BatchTables): BatchSummary {
  return {
    formatVersion: FORMAT_VERSION,
    days: days.map(({ station, date, status, message, epochs, missing_epochs }) => {
      return { station, date, status, message, epochs, missing_epochs };
    }),
    overall,
    subsets: subsetsOf(days.filter(isFinishedDay)),
    against: against ?? null,
    comparisons,
  };
}

/** What a reader of the tables must know. */
export function tableWarnings({ days, leftOut }: BatchTables): string[] {
  const subsets = subsetsOf(days.filter(isFinishedDay));
  const which = `${counted(leftOut, 'finished day')} of other options or an earlier release`;
  const sizes = `subset sizes, N = ${subsets.join(', ')}`;
  return [
    leftOut > 0 ? `the tables leave out ${which}, or whose input files changed.` : '',
    subsets.length > 1
      ? `--subset auto gave the days different ${sizes}. The pooled rows mix them; subsets.csv has each N.`
      : '',
  ].filter(Boolean);
}
