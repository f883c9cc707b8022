import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { readFailure } from '../../parsers/io/source.js';
import { methodsToRun } from '../../src/options/methods.js';
import { filesNamedBy, type Settings, settingsKey } from '../../src/options/options.js';
import { TOOL_VERSION } from '../../src/results/summary.js';
import { loadOwnMethods } from '../../src/run/own-methods.js';
import { type Pool, WorkerDied } from '../../src/workers/pool.js';
import type { Task } from '../../src/workers/task.js';
import { overwritesInput, ownFiles, RESULT_LAYOUT } from '../folder/ownership.js';
import { digest } from './state.js';

function contentOf(path: string): string {
  try {
    return `${basename(path)} ${createHash('sha256').update(readFileSync(path)).digest('hex')}`;
  } catch (error) {
    throw readFailure(error, path);
  }
}

/** Changes with the release, and with any option that can change a number. A file counts by its name and content. */
export function optionsKeyOf(settings: Settings): string {
  const contents = new Map<unknown, string>(filesNamedBy(settings).map((path) => [path, contentOf(path)]));
  return digest([
    TOOL_VERSION,
    JSON.stringify(settingsKey(settings), (_, value) =>
      typeof value === 'function' ? String(value) : (contents.get(value) ?? value),
    ),
  ]);
}

async function readNamedFiles(settings: Settings): Promise<void> {
  const { horizon, truth, subsets } = settings;
  methodsToRun(settings, subsets, await loadOwnMethods(settings));
  if (horizon !== undefined) await (await import('../../parsers/tables/horizon.js')).readHorizon(horizon);
  if (truth && 'source' in truth) await (await import('../../parsers/truth/read.js')).readTruth(truth.source);
}

export const CHECK_TASK: Task<Settings, void> = { name: 'check', run: readNamedFiles };

/** Refuses a table of one of the results under `out`, which the run may replace while other pieces still read it. */
export function requireOutside(paths: readonly string[], out: string): void {
  if (!existsSync(out)) return;
  const inside = realpathSync(out) + sep;
  for (const path of paths.filter(existsSync).map((given) => realpathSync(given))) {
    const isNested = dirname(path).startsWith(inside);
    if (isNested && ownFiles(dirname(path), RESULT_LAYOUT).includes(basename(path))) throw overwritesInput(path);
  }
}

/** Reads the files that options name, since a fault in one would fail every day. A module may hang, so a worker loads it. */
export async function checkNamedFiles(settings: Settings, out: string, pool: Pool): Promise<void> {
  requireOutside(filesNamedBy(settings), out);
  if (settings.methodFiles.length === 0) return readNamedFiles(settings);
  await pool.run(CHECK_TASK, settings).catch((error: unknown) => {
    if (!(error instanceof WorkerDied)) throw error;
    const remedy = 'It must not call process.exit, or leave an error or a promise unhandled';
    throw new InputError(`the module was not loaded: ${error.message}`, remedy, {
      file: settings.methodFiles.join(', '),
    });
  });
}
