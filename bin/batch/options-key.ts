import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { readFailure } from '../../parsers/io/source.js';
import { methodsToRun } from '../../src/options/methods.js';
import { filesNamedBy, type Settings, settingsKey } from '../../src/options/options.js';
import { TOOL_VERSION } from '../../src/results/summary.js';
import { loadOwnMethods } from '../../src/run/own-methods.js';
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
  return digest([TOOL_VERSION, JSON.stringify(settingsKey(settings), (_, value) => contents.get(value) ?? value)]);
}

/** Reads the files that options name. A fault in one would fail every day, and so cost every earlier result. */
export async function checkNamedFiles(settings: Settings): Promise<void> {
  const { horizon, truth, subsets } = settings;
  methodsToRun(settings, subsets, await loadOwnMethods(settings));
  if (horizon !== undefined) await (await import('../../parsers/tables/horizon.js')).readHorizon(horizon);
  if (truth && 'source' in truth) await (await import('../../parsers/truth/read.js')).readTruth(truth.source);
}
