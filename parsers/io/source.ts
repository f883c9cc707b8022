import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../errors.js';

/** A file's path, or its name and content. */
export type Source = string | { readonly name: string; readonly bytes: Uint8Array };

/** One file in a zip or tar archive. */
export interface ArchiveMember {
  readonly path: string;
  readonly member: string;
}

export function sourceName(source: Source | ArchiveMember): string {
  if (typeof source === 'string') return basename(source);
  return 'path' in source ? `${basename(source.path)}/${source.member}` : source.name;
}

const READ_FAILURES: Readonly<Record<string, readonly [string, string]>> = {
  ENOENT: ['no such file', 'Check the path'],
  ENOTDIR: ['no such file', 'Check the path'],
  EACCES: ['permission to read it is denied', 'Check its permissions'],
  EISDIR: ['this is a folder', 'Name the files in it, or use `gnss-select batch` for a folder'],
};

export function readFailure(error: unknown, path: string): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const [cause, remedy] = READ_FAILURES[code] ?? [`it cannot be read (${message})`, 'Check the file and its disk'];
  return new InputError(cause, remedy, { file: path });
}

/** How many bytes reading the source takes: for a member, its whole archive's. 0 for a pipe. */
export function sourceSize(source: Source | ArchiveMember): number {
  if (typeof source !== 'string' && 'bytes' in source) return source.bytes.length;
  const path = typeof source === 'string' ? source : source.path;
  try {
    return statSync(path).size;
  } catch (error) {
    throw readFailure(error, path);
  }
}
