import { InputError } from '../../parsers/errors.js';

const REMEDIES: Readonly<Record<string, readonly [string, string]>> = {
  ENOSPC: ['the disk is full', 'Free some space and run again'],
  EDQUOT: ['the disk quota is used up', 'Free some space and run again'],
  EFBIG: ['a file would pass the size limit', 'Raise the limit and run again'],
  EACCES: ['permission is denied', 'Choose another --out'],
  EPERM: ['permission is denied', 'Choose another --out'],
  EROFS: ['the file system is read-only', 'Choose another --out'],
  ENOENT: ['no folder can be made there, or it was removed during the run', 'Choose another --out, or run again'],
  EEXIST: ['a file stands where a folder is needed', 'Choose another --out'],
  ENOTDIR: ['a file stands where a folder is needed', 'Choose another --out'],
};

/** Turns a failure of the file system into an error for the user. Any other error is returned as it is. */
export function asOutputError(error: unknown, path: string): unknown {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) return error;
  const [cause, remedy] = REMEDIES[code] ?? [`the system reports ${code}`, 'Check the folder, or choose another --out'];
  return new InputError(`the results cannot be written: ${cause}`, remedy, { file: path });
}
