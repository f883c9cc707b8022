import { existsSync, mkdirSync, rmdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

/**
 * Makes a folder and those above it, and returns the highest that it made. Node's own recursive way reports a
 * read-only disk as ENOENT.
 */
export function makeFolder(folder: string): string | undefined {
  const path = resolve(folder);
  const parent = dirname(path);
  const higher = parent === path || existsSync(parent) ? undefined : makeFolder(parent);
  try {
    mkdirSync(path);
    return higher ?? path;
  } catch (error) {
    if (existsSync(path) && statSync(path).isDirectory()) return higher;
    throw error;
  }
}

export function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
    return true;
  } catch {
    return false;
  }
}
