import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { readFailure } from '../../parsers/io/source.js';
import { filesOfCommand, isCodeFound } from '../../src/options/command-line.js';
import { methodsToRun } from '../../src/options/methods.js';
import { filesNamedBy, type Settings, settingsKey } from '../../src/options/options.js';
import { referenceOf } from '../../src/results/comparisons.js';
import { TOOL_VERSION } from '../../src/results/summary.js';
import { loadOwnMethods } from '../../src/run/own-methods.js';
import { loadTruths } from '../../src/truth/load.js';
import { type Pool, WorkerDied } from '../../src/workers/pool.js';
import type { Task } from '../../src/workers/task.js';
import { overwritesInput, ownFiles, RESULT_LAYOUT } from '../folder/ownership.js';
import { digest } from './state.js';

function sha256Of(path: string): string {
  try {
    return createHash('sha256').update(readFileSync(path)).digest('hex');
  } catch (error) {
    throw readFailure(error, path);
  }
}

/** The files that options name, with the scripts and executables in commands. */
export function filesBehind(settings: Settings): string[] {
  return [...new Set([...filesNamedBy(settings), ...settings.methodCommands.flatMap(filesOfCommand)])];
}

/** Says which commands' code was not found. No earlier result of theirs can be trusted. */
export function unseenCode(commands: Settings['methodCommands']): string | undefined {
  const ids = new Set(commands.filter((method) => !isCodeFound(method)).map(({ id }) => id));
  if (ids.size === 0) return undefined;
  return `no script or program of yours was found in the command of ${[...ids].join(', ')}, so a change to it would not show`;
}

/** Changes with the release, and with any option that can change a number. A file counts by its name and content. */
export function optionsKeyOf(settings: Settings, hashOf: (path: string) => string | undefined = sha256Of): string {
  const contents = new Map<unknown, string>(
    filesBehind(settings).map((path) => [path, `${basename(path)} ${hashOf(path)}`]),
  );
  const methodCommands = settings.methodCommands.map((method) => ({
    id: method.id,
    command: method.command,
    files: filesOfCommand(method),
  }));
  const key = settingsKey({ ...settings, methodCommands, methodTimeoutS: 0 });
  const plain = (_: string, value: unknown): unknown =>
    typeof value === 'function' ? String(value) : (contents.get(value) ?? value);
  return digest([TOOL_VERSION, JSON.stringify(key, plain)]);
}

async function readNamedFiles(settings: Settings): Promise<void> {
  const { horizon, truth, subsets, integrity, ism, against } = settings;
  const methods = methodsToRun(settings, subsets, await loadOwnMethods(settings));
  referenceOf(
    methods.map(({ id }) => id),
    against,
  );
  if (horizon !== undefined) await (await import('../../parsers/tables/horizon.js')).readHorizon(horizon);
  if (integrity) await (await import('../../src/run/integrity.js')).readIntegrity(integrity, ism);
  await loadTruths(truth ?? []);
}

export const CHECK_TASK: Task<Settings, void> = { name: 'check', run: readNamedFiles };

/** A day's or a set's folder, from the output folder. */
const PIECE_FOLDER = /^(sets[\\/][\w-]+|[\w-]+[\\/]\d{4}-\d\d-\d\d)$/;

/** Refuses a table of a day or a set under `out`, which the run may replace while other pieces still read it. */
export function requireOutside(paths: readonly string[], out: string): void {
  if (!existsSync(out)) return;
  const top = realpathSync(out);
  for (const path of paths.filter((given) => statSync(given, { throwIfNoEntry: false })?.isFile())) {
    const real = realpathSync(path);
    const isInPiece = PIECE_FOLDER.test(relative(top, dirname(real)));
    if (isInPiece && ownFiles(dirname(real), RESULT_LAYOUT).includes(basename(real))) throw overwritesInput(real);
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
