// What every run of many pieces has: a batch of station days, or a study of data sets.
import { availableParallelism } from 'node:os';
import type { Settings } from '../../src/options/options.js';
import { Pool } from '../../src/workers/pool.js';
import { asOutputError } from '../folder/output-error.js';
import type { Counts, Shard } from './results.js';

export interface PieceLine {
  /** A station and its date, or a set's name. */
  readonly label: string;
  readonly status: 'ok' | 'failed' | 'missing' | 'skipped';
  readonly message: string;
}

/** Whoever shows how a run is going. Its texts may quote users' files. */
export interface Watcher {
  looked(done: number, total: number): void;
  waiting(forWhat: string): void;
  started(total: number): void;
  finished(line: PieceLine, counts: Counts, total: number): void;
  /** Of an input that can be no piece. */
  refused(line: PieceLine): void;
  warn(message: string): void;
}

export interface EngineRequest {
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly force?: boolean;
  readonly signal?: AbortSignal;
  /** With one job, works in the caller's thread. The command never does, as it must be able to stop a hung method. */
  readonly mayShareThread?: boolean;
}

export interface Engine {
  readonly pool: Pool;
  readonly watcher: Watcher;
  /** Redoes the pieces that are unchanged. */
  readonly force: boolean;
}

/** A function cannot cross to a worker, and nothing tells whether what it closes over has changed. */
export function hasMethodObjects({ methods }: Pick<Settings, 'methods'>): boolean {
  return methods?.some((method) => typeof method !== 'string') ?? false;
}

/** Runs work on an engine that is closed afterwards. A failure of the disk is put in the user's words. */
export async function withEngine<Result>(
  folder: string | undefined,
  { jobs = availableParallelism(), force = false, signal, mayShareThread }: EngineRequest,
  watcher: Watcher,
  hasFunctions: boolean,
  work: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  const pool = new Pool(jobs, { signal, isInThread: hasFunctions || (mayShareThread && jobs === 1) });
  try {
    return await work({ pool, watcher, force: force || hasFunctions });
  } catch (error) {
    throw folder === undefined ? error : asOutputError(error, folder);
  } finally {
    await pool.close();
  }
}
