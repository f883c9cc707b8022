// What a study must know of an input before its sets run.
import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { InputError } from '../../parsers/errors.js';
import { readFailure } from '../../parsers/io/source.js';
import type { Task } from '../../src/workers/task.js';
import { HEADERS } from '../tables/files.js';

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

async function readThrough(path: string): Promise<{ sha256: string; head: string }> {
  const hash = createHash('sha256');
  let head = '';
  for await (const piece of createReadStream(path, { highWaterMark: 1 << 20 })) {
    head ||= piece.toString('latin1', 0, HEADERS.positions.length);
    hash.update(piece);
  }
  return { sha256: hash.digest('hex'), head };
}

async function look({ path, isData }: Question): Promise<FileFacts> {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) {
      throw new InputError('this is not a plain file, so a recipe cannot repeat it', 'Name a file', { file: path });
    }
    const { isReferenceTrack } = await import('../../parsers/truth/read.js');
    const { sha256, head } = await readThrough(path);
    // An earlier run's positions.csv has the form of a track, and holds the very fixes that are to be judged.
    const mayBeTrack = isData && head !== HEADERS.positions;
    return { sha256, size: stats.size, isReferenceTrack: mayBeTrack && (await isReferenceTrack(path)) };
  } catch (error) {
    throw error instanceof InputError ? error : readFailure(error, path);
  }
}

export const LOOK_TASK: Task<Question, FileFacts> = { name: 'look', run: look };
