import { availableParallelism } from 'node:os';
import { InputError } from '../../parsers/errors.js';
import { asOutputError } from '../../reports/folder/output-error.js';
import { filesToReplace } from '../../reports/folder/ownership.js';
import { printable, toJson } from '../../reports/text/text.js';
import { findFiles } from '../../src/archive/find.js';
import { OptionError } from '../../src/options/options.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import { EXIT, interruptible } from '../exit.js';
import { type RunFlags, toOptions } from '../flags.js';
import { ProgressLine, print } from '../terminal.js';
import { type DayCounts, describeDay, runDays } from './days.js';
import { savePlan } from './history.js';
import { BATCH_LAYOUT } from './merge.js';
import { Pool } from './pool.js';
import { probeAll, rememberProbes } from './probing.js';
import { describeCounts, mergeAndReport, printPairing } from './report.js';
import { type BatchPlan, isInShard, planBatch, type Shard } from './schedule.js';
import { BatchState } from './state.js';

export interface BatchFlags extends RunFlags {
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly force?: boolean;
  readonly dryRun?: boolean;
}

function shareOf(plan: BatchPlan, shard: Shard | undefined): BatchPlan {
  return {
    ...plan,
    days: plan.days.filter(({ station, dayS }) => isInShard(station, dayS, shard)),
    unreadable: plan.unreadable.filter(({ station }) => isInShard(station, 0, shard)),
  };
}

/** Finds out now, and not after the last day, if a file of the user's stands where a table must go. */
function requireRoomForTables(folder: string): void {
  try {
    filesToReplace(folder, BATCH_LAYOUT, BATCH_LAYOUT.always);
  } catch (error) {
    throw asOutputError(error, folder);
  }
}

/** Undefined after a dry run. */
async function planAndRun(
  paths: readonly string[],
  flags: BatchFlags,
  pool: Pool,
  progress: ProgressLine,
): Promise<DayCounts | undefined> {
  const options = toOptions(flags, 'batch');
  const { force = false, quiet = false } = flags;
  const state = flags.out === undefined ? undefined : new BatchState(flags.out);
  const files = await probeAll(await findFiles(paths, flags.out), force ? undefined : state, pool, progress);
  for (const file of files)
    if (file.kind === 'unopened') progress.log(printable(`warning: passed over ${file.message}`));
  const plan = planBatch(files, options);
  if (plan.days.length + plan.unreadable.length === 0) {
    throw new InputError(`No observation file was found in ${paths.join(', ')}`, 'Check the paths');
  }
  const share = shareOf(plan, flags.shard);
  if (flags.dryRun || !state) {
    progress.stop();
    printPairing(share, files.filter(({ kind }) => kind === 'other' || kind === 'unopened').length, flags);
    return undefined;
  }
  // This refuses a folder from a later release before anything in it is changed.
  state.read('latest');
  requireRoomForTables(state.folder);
  state.sweep();
  rememberProbes(state, files);
  savePlan(state, paths, plan);
  for (const row of share.unreadable) progress.log(describeDay(row));
  const counts = await runDays(share.days, {
    state,
    pool,
    progress,
    options,
    force,
    quiet,
  });
  return { ...counts, failed: counts.failed + share.unreadable.length };
}

export async function runBatch(paths: readonly string[], flags: BatchFlags): Promise<void> {
  const { out, shard } = flags;
  if (out === undefined && !flags.dryRun)
    throw new OptionError('A batch needs a folder for its results. Give it with --out DIR.');
  const counts = await interruptible(async (signal) => {
    const progress = new ProgressLine(!flags.quiet);
    const pool = new Pool(flags.jobs ?? availableParallelism(), signal);
    try {
      return await planAndRun(paths, flags, pool, progress);
    } finally {
      progress.stop();
      await pool.close();
    }
  });
  if (!counts || out === undefined) return;
  if (!shard) return mergeAndReport(out, flags.force ?? false, flags, counts);
  if (counts.failed > 0) process.exitCode = EXIT.badInput;
  if (flags.json) process.stdout.write(toJson({ formatVersion: FORMAT_VERSION, shard, ...counts }));
  else if (!flags.quiet) {
    print(`Shard ${shard.index}/${shard.count}: ${describeCounts(counts)}.`);
    print(printable(`When all shards have ended, build the tables: gnss-select merge ${out}`));
  }
}
