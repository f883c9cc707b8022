// Tells what each file is, and remembers it, so that a file is opened for this once however many runs and shards there are.
import { basename, join } from 'node:path';
import { type FoundFile, isUnchanged } from '../../src/archive/find.js';
import { type ProbedFile, probeFiles } from '../../src/archive/probe.js';
import { groupBy } from '../../src/base/group-by.js';
import { TOOL_VERSION } from '../../src/results/summary.js';
import { WorkerDied } from '../../src/workers/pool.js';
import type { Task } from '../../src/workers/task.js';
import { makeFolder } from '../folder/folders.js';
import { awaitRelease, withClaim } from './claim.js';
import type { Engine } from './engine.js';
import type { BatchState } from './state.js';

/** By path: the file, or an archive's members. */
type Known = Map<string, readonly ProbedFile[]>;

interface Page {
  readonly toolVersion: string;
  readonly files: readonly ProbedFile[];
  readonly isLast: boolean;
}

export const PROBE_TASK: Task<readonly FoundFile[], ProbedFile[][]> = { name: 'probe', run: probeFiles };

/** A network's year would not fit one string. */
const PATHS_A_PAGE = 5000;
const FILES_A_TASK = 8;

function pageName(page: number): string {
  return page === 0 ? 'files' : `files.${page}`;
}

export function recallProbes(state: BatchState | undefined): Known {
  const known: Known = new Map();
  for (let number = 0; ; number++) {
    const page = state?.read<Page>(pageName(number));
    if (page?.toolVersion !== TOOL_VERSION) return known;
    for (const [path, files] of groupBy(page.files, ({ path }) => [path])) known.set(path, files);
    if (page.isLast) return known;
  }
}

/** What is known of files outside this run stays while they are unchanged. */
export function rememberProbes(state: BatchState, known: Known, files: readonly FoundFile[]): void {
  const current = new Set(files.map(({ path }) => path));
  const kept = [...known].filter(([path, [file]]) => current.has(path) || isUnchanged(file));
  kept.sort(([a], [b]) => (a < b ? -1 : 1));
  for (let start = 0; start < kept.length; start += PATHS_A_PAGE) {
    const page: Page = {
      toolVersion: TOOL_VERSION,
      files: kept.slice(start, start + PATHS_A_PAGE).flatMap(([, probed]) => probed),
      isLast: start + PATHS_A_PAGE >= kept.length,
    };
    state.write(pageName(start / PATHS_A_PAGE), page);
  }
}

function unknownOf(files: readonly FoundFile[], known: Known): FoundFile[] {
  return files.filter(({ path, size, changedMs }) => {
    const isCurrent = (file: ProbedFile): boolean =>
      file.size === size && file.changedMs === changedMs && !('mayPass' in file && file.mayPass);
    return !known.get(path)?.every(isCurrent);
  });
}

/** Adds the files to `known`. Those that are there already, and unchanged, are not opened. */
export async function probeInto(known: Known, files: readonly FoundFile[], { pool, watcher }: Engine): Promise<void> {
  const unknown = unknownOf(files, known);
  let done = 0;
  const probe = async (group: readonly FoundFile[]): Promise<void> => {
    const probed = await pool.run(PROBE_TASK, group).catch((error: unknown): ProbedFile[][] => {
      if (!(error instanceof WorkerDied)) throw error;
      const message = `${basename(group[0].path)}: ${error.message}. Run again.`;
      return group.length > 1 ? [] : [[{ ...group[0], kind: 'unreadable', message, mayPass: true }]];
    });
    for (const [i, file] of group.entries()) {
      // If their worker died, each is tried alone, so that only the one at fault fails.
      if (probed.length === 0) await probe([file]);
      else {
        known.set(file.path, probed[i]);
        watcher.looked(++done, unknown.length);
      }
    }
  };
  const size = Math.min(FILES_A_TASK, Math.ceil(unknown.length / pool.jobs / FILES_A_TASK));
  const groups = groupBy([...unknown.keys()], (i) => [Math.floor(i / size)]);
  await pool.each([...groups.values()], (group) => probe(group.map((i) => unknown[i])));
}

export function pairingClaim(state: BatchState): string {
  return join(state.stateFolder, 'pairing.claim');
}

/** Of shards that start together, one looks at the files, and the others read what it found. */
export async function probeTogether(state: BatchState, files: readonly FoundFile[], engine: Engine): Promise<Known> {
  const { pool, watcher } = engine;
  const claim = pairingClaim(state);
  for (;;) {
    await awaitRelease(claim, pool.signal, () => watcher.waiting('the shard that looks at the files'));
    const known = recallProbes(state);
    if (unknownOf(files, known).length === 0) return known;
    makeFolder(state.stateFolder);
    const completed = await withClaim(claim, async () => {
      const latest = recallProbes(state);
      await probeInto(latest, files, engine);
      rememberProbes(state, latest, files);
      return latest;
    });
    if (completed) return completed;
  }
}
