import { mergeBatch } from '../../reports/batch/merge.js';
import { type BatchRequest, runBatch } from '../../reports/batch/run.js';
import { BatchState } from '../../reports/batch/state.js';
import { mergeStudy } from '../../reports/study/merge.js';
import { type RunFlags, toOptions } from '../flags.js';
import { printBatch, printPairing } from './print.js';
import { printStudy } from './study.js';
import { printShard, watched } from './watch.js';

export interface BatchFlags extends RunFlags, BatchRequest {}

export async function batchCommand(paths: readonly string[], flags: BatchFlags): Promise<void> {
  const options = toOptions(flags, 'batch');
  const { pairing, counts, tables } = await watched('days', flags, (watcher, signal) =>
    runBatch(paths, options, { ...flags, signal }, watcher),
  );
  if (!counts) printPairing(pairing, flags.dryRun === true, flags);
  else if (flags.shard) printShard(flags.shard, counts, flags);
  else if (tables && flags.out) await printBatch(tables, flags.out, flags, counts);
}

export interface MergeFlags extends RunFlags {
  readonly against?: string;
}

export async function mergeCommand(folder: string, flags: MergeFlags): Promise<void> {
  const state = new BatchState(folder);
  if (state.kind() === 'study') await printStudy(await mergeStudy(state, flags), folder, flags);
  else await printBatch(await mergeBatch(state, flags), folder, flags);
}
