// Runs a batch's days or a study's sets: each under a claim, and only if no earlier result serves.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { WorkerDied } from '../../src/workers/pool.js';
import { isUserError } from '../../src/workers/task.js';
import { removeIfEmpty } from '../folder/folders.js';
import { asOutputError } from '../folder/output-error.js';
import { blankFiles, type FolderLayout, ownFiles, removeFiles } from '../folder/ownership.js';
import { clearAllStages } from '../folder/staged-folder.js';
import type { Seal } from './checksums.js';
import { awaitRelease, withClaim } from './claim.js';
import type { Engine } from './engine.js';
import type { Counts } from './results.js';
import type { BatchState } from './state.js';

export interface PieceOutcome extends Seal {
  readonly status: 'ok' | 'failed';
  readonly message: string;
}

/** What the state keeps of a piece. It is written once the piece is on the disk, or has failed. */
export interface PieceRecord extends PieceOutcome {
  /** Changes with the piece's files, the options or the release. */
  readonly key: string;
  /** Of a failure: the record of the result that its folder still holds, which may serve again. */
  readonly kept?: this;
}

export interface Piece<Stored extends PieceRecord> {
  readonly label: string;
  readonly recordName: string;
  /** Its claim is held while it runs, so that two runs into one folder are never at the same piece. */
  readonly claimName: string;
  readonly folder: string;
  readonly layout: FolderLayout;
  /** Whether a finished result has the numbers that the piece would give now. */
  isCurrent(record: Stored): boolean;
  /** The record to keep, if a current result is intact and has all that is asked for. */
  serving(record: Stored): Stored | undefined;
  /** Replaces what its folder holds, all or nothing. */
  run(before: Stored | undefined): Promise<Stored>;
  failed(outcome: PieceOutcome): Stored;
}

export interface PiecesRun extends Engine {
  readonly state: BatchState;
  readonly hasOwnCode: boolean;
  /** Called before a finished piece changes, so that tables of the old pieces do not pass for current. */
  readonly removeTables: () => void;
}

const STILL_THERE = 'Its folder keeps an earlier result, which the tables leave out.';

function finishedOf<Stored extends PieceRecord>(record: Stored | undefined): Stored | undefined {
  return record?.status === 'ok' ? record : record?.kept;
}

/** Removes what a crash left: stages, and files of the last result that no longer show that they are the tool's. */
function tidy({ folder, layout }: Piece<PieceRecord>, before: PieceRecord | undefined): void {
  if (!existsSync(folder)) return;
  clearAllStages(folder, layout);
  const own = ownFiles(folder, layout);
  const recorded = Object.keys(before?.sizes ?? {}).filter((name) => Object.hasOwn(layout.marks, name));
  removeFiles(folder, [...recorded.filter((name) => !own.includes(name)), ...blankFiles(folder, layout)]);
  removeIfEmpty(join(folder, 'figures'));
  removeIfEmpty(folder);
}

function describeFailure(thrown: unknown, folder: string, hasOwnCode: boolean): string {
  const error = asOutputError(thrown, folder);
  if (isUserError(error)) return error.message;
  if (!(error instanceof WorkerDied)) return `Internal error, which is a fault of gnss-select: ${String(error)}`;
  const advice = hasOwnCode
    ? 'See whether a --method-file ends the process, or leaves an error or a promise unhandled'
    : 'Run again, with fewer --jobs if memory is short';
  return `It was not finished: ${error.message}. ${advice}.`;
}

/** Runs a piece whose claim is held. Its old result stays until the new one is whole. */
async function replace<Stored extends PieceRecord>(piece: Piece<Stored>, run: PiecesRun): Promise<Stored> {
  const { pool, state } = run;
  const before = finishedOf(state.read<Stored>(piece.recordName));
  if (before && !piece.isCurrent(before)) run.removeTables();
  try {
    tidy(piece, before);
    return await piece.run(before);
  } catch (error) {
    // A thread that was stopped could not tidy up after itself.
    if (pool.signal?.aborted) await pool.close();
    try {
      tidy(piece, undefined);
    } catch {
      // The first failure is the one to report.
    }
    pool.signal?.throwIfAborted();
    if (before) run.removeTables();
    const kept = existsSync(join(piece.folder, 'summary.json')) ? before : undefined;
    const message = describeFailure(error, piece.folder, run.hasOwnCode) + (kept ? ` ${STILL_THERE}` : '');
    return { ...piece.failed({ status: 'failed', message, sizes: {} }), kept };
  }
}

function keepIfServing<Stored extends PieceRecord>(piece: Piece<Stored>, { state, force }: PiecesRun): boolean {
  const stored = force ? undefined : state.read<Stored>(piece.recordName);
  const before = finishedOf(stored);
  const serving = before && piece.isCurrent(before) ? state.guarded(() => piece.serving(before)) : undefined;
  if (serving && serving !== stored) state.write(piece.recordName, serving);
  return serving !== undefined;
}

/** Starts the pieces in the order given. One that fails does not stop the others. */
export async function runPieces<Stored extends PieceRecord>(
  pieces: readonly Piece<Stored>[],
  given: PiecesRun,
): Promise<Counts> {
  const { state, pool, watcher } = given;
  const counts: Counts = { analysed: 0, skipped: 0, failed: 0 };
  let hasTables = true;
  const removeTables = (): void => {
    if (hasTables) given.removeTables();
    hasTables = false;
  };
  const run = { ...given, removeTables };

  watcher.started(pieces.length);
  await pool.each(pieces, async (piece) => {
    const { label } = piece;
    const claim = join(state.stateFolder, `${piece.claimName}.claim`);
    for (;;) {
      // Lets signals and heartbeats through while pieces are only checked.
      await setImmediate();
      await awaitRelease(claim, pool.signal, () => watcher.waiting(`another run at ${label}`));
      if (keepIfServing(piece, run)) {
        counts.skipped++;
        return watcher.finished({ label, status: 'skipped', message: 'unchanged' }, counts, pieces.length);
      }
      const done = await withClaim(claim, async () => {
        const record = await replace(piece, run);
        state.write(piece.recordName, record);
        counts[record.status === 'ok' ? 'analysed' : 'failed']++;
        watcher.finished({ label, status: record.status, message: record.message }, counts, pieces.length);
        return record;
      });
      if (done) return;
    }
  });
  return counts;
}
