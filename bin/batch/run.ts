import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { InputError } from '../../parsers/errors.js';
import { asOutputError } from '../../reports/folder/output-error.js';
import { printable, toJson } from '../../reports/text/text.js';
import { findFiles } from '../../src/archive/find.js';
import type { ProbedFile } from '../../src/archive/probe.js';
import { checkOptions, OptionError, type Settings } from '../../src/options/options.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import { EXIT, interruptible } from '../exit.js';
import { type RunFlags, toOptions } from '../flags.js';
import { ProgressLine, print } from '../terminal.js';
import { type DayCounts, describeDay, runDays } from './days.js';
import { DayIndex, savePlan, standingAfter } from './history.js';
import { requireRoomForTables } from './merge.js';
import { checkNamedFiles, optionsKeyOf } from './options-key.js';
import { Pool } from './pool.js';
import { type Probing, pairingClaim, probeInto, probeTogether, recallProbes, rememberProbes } from './probing.js';
import type { Outputs } from './record.js';
import { describeCounts, mergeAndReport, printPairing, printPairingTotals } from './report.js';
import { type BatchPlan, isInShard, planBatch, type Shard } from './schedule.js';
import { BatchState } from './state.js';

export interface BatchFlags extends RunFlags {
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly keep?: Outputs['keep'];
  readonly force?: boolean;
  readonly dryRun?: boolean;
  readonly pairOnly?: boolean;
}

function shareOf(plan: BatchPlan, shard: Shard | undefined): BatchPlan {
  return {
    ...plan,
    days: plan.days.filter(({ station, dayS }) => isInShard(station, dayS, shard)),
    unreadable: plan.unreadable.filter(({ station }) => isInShard(station, 0, shard)),
  };
}

/** A damaged SP3 file or almanac matters only if some day is left without orbits. */
function warnOfPassedOver(files: readonly ProbedFile[], { days }: BatchPlan, progress: ProgressLine): void {
  const lacksOrbits = days.some(({ navigation }) => navigation.length === 0);
  for (const file of files) {
    if (file.kind === 'unopened' || (file.kind === 'bad-orbits' && lacksOrbits)) {
      progress.log(printable(`warning: passed over ${file.message}`));
    }
  }
}

/** Finds the files and pairs them. Unless it is a dry run, the folder then knows what they are, and the plan. */
async function pair(
  paths: readonly string[],
  flags: BatchFlags,
  settings: Settings,
  probing: Probing,
): Promise<BatchPlan> {
  const { out, shard, force, dryRun } = flags;
  const optionsKey = optionsKeyOf(settings);
  const found = await findFiles(paths, out);
  const state = out === undefined ? undefined : new BatchState(out);
  const written = dryRun ? undefined : state;
  if (written) {
    // This refuses a folder from a later release before anything in it is changed.
    written.read('latest');
    await checkNamedFiles(settings);
    requireRoomForTables(written);
  }
  const known = written && shard ? await probeTogether(written, found, probing) : recallProbes(state);
  if (!(written && shard)) {
    if (force) for (const { path } of found) known.delete(path);
    await probeInto(known, found, probing);
  }
  const files = found.flatMap(({ path }) => known.get(path) ?? []);
  const plan = planBatch(files, settings, optionsKey);
  warnOfPassedOver(files, plan, probing.progress);
  if (plan.days.length + plan.unreadable.length === 0) {
    throw new InputError(`No observation file was found in ${paths.join(', ')}`, 'Check the paths');
  }
  if (written) {
    written.sweep();
    if (!shard) {
      rmSync(pairingClaim(written), { force: true });
      rememberProbes(written, known, found);
    }
    savePlan(written, paths, plan);
  }
  if (dryRun || flags.pairOnly) {
    probing.progress.stop();
    const passedOver = files.filter(({ kind }) => ['other', 'unopened', 'bad-orbits'].includes(kind)).length;
    (dryRun ? printPairing : printPairingTotals)(shareOf(plan, shard), passedOver, flags);
  }
  return plan;
}

/** Undefined if only the pairing was asked for. */
async function pairAndRun(
  paths: readonly string[],
  flags: BatchFlags,
  probing: Probing,
): Promise<{ counts: DayCounts; plan: BatchPlan } | undefined> {
  const { out, shard, keep = 'all', force = false, quiet = false } = flags;
  const options = toOptions(flags, 'batch');
  const settings = checkOptions(options, 'batch');
  const own = await pair(paths, flags, settings, probing);
  if (out === undefined || flags.dryRun || flags.pairOnly) return undefined;

  const state = new BatchState(out);
  const plan = standingAfter(state, paths, own);
  const share = shareOf(own, shard);
  const earlier = shareOf({ ...plan, days: plan.days.slice(own.days.length) }, shard).days;
  for (const row of share.unreadable) probing.progress.log(describeDay(row));
  const { report, timing } = settings;
  const outputs = { keep, report, timing, utcOffset: report ? settings.utcOffset?.text : undefined };
  const run = { ...probing, state, options, settings, outputs, index: new DayIndex(plan.days), force, quiet };
  const counts = await runDays(share.days, earlier, run);
  return { counts: { ...counts, failed: counts.failed + share.unreadable.length }, plan };
}

export async function runBatch(paths: readonly string[], flags: BatchFlags): Promise<void> {
  const { out, shard, force = false } = flags;
  if (out === undefined && !flags.dryRun)
    throw new OptionError('A batch needs a folder for its results. Give it with --out DIR.');
  const ran = await interruptible(async (signal) => {
    const progress = new ProgressLine(!flags.quiet);
    const pool = new Pool(flags.jobs ?? availableParallelism(), signal);
    try {
      return await pairAndRun(paths, flags, { pool, progress });
    } catch (error) {
      throw out === undefined ? error : asOutputError(error, out);
    } finally {
      progress.stop();
      await pool.close();
    }
  });
  if (!ran || out === undefined) return;
  if (!shard) return mergeAndReport(out, flags, { ...ran, force });
  const { counts } = ran;
  if (counts.failed > 0) process.exitCode = EXIT.badInput;
  if (flags.json) process.stdout.write(toJson({ formatVersion: FORMAT_VERSION, shard, ...counts }));
  else if (!flags.quiet) {
    print(`Shard ${shard.index}/${shard.count}: ${describeCounts(counts)}.`);
    print(printable(`When all shards have ended, build the tables: gnss-select merge ${out}`));
  }
}
