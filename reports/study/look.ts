// What a study must know of an input before its sets run.
import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { InputError } from '../../parsers/errors.js';
import { readFailure } from '../../parsers/io/source.js';
import type { Task } from '../../src/workers/task.js';

export interface Question {
  readonly path: string;
  /** Whether it is among a set's files, and not named by an option. */
  readonly isData: boolean;
}

export interface FileFacts {
  readonly sha256: string;
  readonly size: number;
  readonly isReferenceTrack: boolean;
}

async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(piece);
  return hash.digest('hex');
}

async function look({ path, isData }: Question): Promise<FileFacts> {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) {
      throw new InputError('this is not a plain file, so a recipe cannot repeat it', 'Name a file', { file: path });
    }
    const { isReferenceTrack } = await import('../../parsers/truth/read.js');
    return {
      sha256: await sha256Of(path),
      size: stats.size,
      isReferenceTrack: isData && (await isReferenceTrack(path)),
    };
  } catch (error) {
    throw error instanceof InputError ? error : readFailure(error, path);
  }
}

export const LOOK_TASK: Task<Question, FileFacts> = { name: 'look', run: look };
