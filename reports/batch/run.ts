// A batch from its paths to its tables, with nothing printed.
import { rmSync } from 'node:fs';
import { InputError } from '../../parsers/errors.js';
import { findFiles } from '../../src/archive/find.js';
import type { ProbedFile } from '../../src/archive/probe.js';
import { checkOptions, OptionError, type Options, type Settings } from '../../src/options/options.js';
import { flagsOf } from './day-command.js';
import { runDays } from './days.js';
import { type Engine, type EngineRequest, hasMethodObjects, type Watcher, withEngine } from './engine.js';
import { DayIndex, savePlan, standingAfter } from './history.js';
import { type BatchTables, mergeBatch, requireRoomForTables } from './merge.js';
import { checkNamedFiles, optionsKeyOf, unseenCode } from './options-key.js';
import { pairingClaim, probeInto, probeTogether, recallProbes, rememberProbes } from './probing.js';
import type { Outputs } from './record.js';
import type { Counts, Shard } from './results.js';
import { type BatchPlan, isInShard, planBatch } from './schedule.js';
import { BatchState } from './state.js';

export interface BatchRequest extends EngineRequest {
  readonly out?: string;
  readonly keep?: Outputs['keep'];
  readonly dryRun?: boolean;
  readonly pairOnly?: boolean;
}

export interface Pairing {
  readonly plan: BatchPlan;
  /** The files that are neither observations nor orbits. */
  readonly passedOver: number;
}

export interface BatchOutcome {
  /** Of this run's share. */
  readonly pairing: Pairing;
  /** Undefined if only the pairing was asked for. */
  readonly counts?: Counts;
  /** A shard builds none. */
  readonly tables?: BatchTables;
}

function shareOf(plan: BatchPlan, shard: Shard | undefined): BatchPlan {
  return {
    ...plan,
    days: plan.days.filter(({ station, dayS }) => isInShard(station, dayS, shard)),
    unreadable: plan.unreadable.filter(({ station }) => isInShard(station, 0, shard)),
  };
}

/** A damaged SP3 file or almanac matters only if some day is left without orbits. */
function warnOfPassedOver(files: readonly ProbedFile[], { days }: BatchPlan, watcher: Watcher): void {
  const lacksOrbits = days.some(({ navigation }) => navigation.length === 0);
  for (const file of files) {
    if (file.kind === 'unopened' || (file.kind === 'bad-orbits' && lacksOrbits)) {
      watcher.warn(`passed over ${file.message}`);
    }
  }
}

/** Finds the files and pairs them. Unless it is a dry run, the folder then knows what they are, and the plan. */
async function pair(
  paths: readonly string[],
  options: Options,
  settings: Settings,
  { out, shard, force, dryRun }: BatchRequest,
  engine: Engine,
): Promise<Pairing> {
  const optionsKey = optionsKeyOf(settings);
  const found = await findFiles(paths, out);
  const state = out === undefined ? undefined : new BatchState(out);
  const written = dryRun ? undefined : state;
  if (written) {
    written.requireKind('batch');
    await checkNamedFiles(settings, written.folder, engine.pool);
    requireRoomForTables(written);
  }
  const known = written && shard ? await probeTogether(written, found, engine) : recallProbes(state);
  if (!(written && shard)) {
    if (force) for (const { path } of found) known.delete(path);
    await probeInto(known, found, engine);
  }
  const files = found.flatMap(({ path }) => known.get(path) ?? []);
  const plan = { ...planBatch(files, settings, optionsKey), flags: flagsOf(options, settings) };
  warnOfPassedOver(files, plan, engine.watcher);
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
  return { plan, passedOver: files.filter(({ kind }) => ['other', 'unopened', 'bad-orbits'].includes(kind)).length };
}

export function runBatch(
  paths: readonly string[],
  options: Options,
  request: BatchRequest,
  watcher: Watcher,
): Promise<BatchOutcome> {
  const { out, shard, keep = 'all', dryRun, pairOnly } = request;
  if (out === undefined && !dryRun) {
    throw new OptionError('A batch needs a folder for its results. Give it with --out DIR.');
  }
  const settings = checkOptions(options, 'batch');
  return withEngine(out, request, watcher, hasMethodObjects(settings), async (engine) => {
    const { plan: own, passedOver } = await pair(paths, options, settings, request, engine);
    const share = shareOf(own, shard);
    const pairing = { plan: share, passedOver };
    if (out === undefined || dryRun || pairOnly) return { pairing };

    const state = new BatchState(out);
    const plan = standingAfter(state, paths, own);
    const earlier = shareOf({ ...plan, days: plan.days.slice(own.days.length) }, shard).days;
    for (const row of share.unreadable) watcher.refused({ ...row, label: row.station });
    const { report, timing } = settings;
    const outputs = { keep, report, timing, utcOffset: report ? settings.utcOffset?.text : undefined };
    const index = new DayIndex(plan.days);
    const unseen = unseenCode(settings.methodCommands);
    if (unseen)
      watcher.warn(`${unseen}. No day is skipped as unchanged, unless the command names that file by its path.`);
    const force = engine.force || unseen !== undefined;
    const counts = await runDays(share.days, earlier, { ...engine, force, state, options, settings, outputs, index });
    counts.failed += share.unreadable.length;
    if (shard) return { pairing, counts };
    // The threads end while the tables are built.
    engine.pool.close();
    return {
      pairing,
      counts,
      tables: await mergeBatch(state, { run: { plan, force }, signal: request.signal }),
    };
  });
}
