import { basename } from 'node:path';
import { InputError } from '../errors.js';

/** A file's path, its name and content, or one member of a zip or tar archive. */
export type Source =
  string | { readonly name: string; readonly bytes: Uint8Array } | { readonly path: string; readonly member: string };

export function sourceName(source: Source): string {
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
