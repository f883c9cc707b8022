import { basename } from 'node:path';
import { withCommas } from '../../reports/text/text.js';
import type { FoundFile } from '../../src/archive/find.js';
import type { ProbedFile } from '../../src/archive/pairing.js';
import { TOOL_VERSION } from '../../src/results/summary.js';
import type { ProgressLine } from '../terminal.js';
import type { Pool } from './pool.js';
import type { BatchState } from './state.js';

interface ProbeCache {
  readonly toolVersion: string;
  readonly files: readonly ProbedFile[];
}

/** Tells what each file is. Those that an earlier run looked at, and that are unchanged, are not opened. */
export async function probeAll(
  files: readonly FoundFile[],
  state: BatchState | undefined,
  pool: Pool,
  progress: ProgressLine,
): Promise<ProbedFile[]> {
  const cache = state?.read<ProbeCache>('files');
  const known = new Map(cache?.toolVersion === TOOL_VERSION ? cache.files.map((file) => [file.path, file]) : []);
  const isKnown = ({ path, size, changedMs }: FoundFile): boolean => {
    const file = known.get(path);
    return file?.size === size && file.changedMs === changedMs && !('message' in file);
  };
  const unknown = files.filter((file) => !isKnown(file));
  let done = 0;
  await pool.each(unknown, async (file) => {
    const probe = await pool.run('probeFile', file, (cause) => ({
      kind: 'unreadable',
      message: `${basename(file.path)}: ${cause}. Run again.`,
    }));
    known.set(file.path, { ...file, ...probe });
    progress.update(`Looking at files: ${withCommas(++done)} of ${withCommas(unknown.length)}`);
  });
  return files.flatMap(({ path }) => known.get(path) ?? []);
}

export function rememberProbes(state: BatchState, files: readonly ProbedFile[]): void {
  state.write('files', { toolVersion: TOOL_VERSION, files } satisfies ProbeCache);
}
