import { existsSync, readdirSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../../../parsers/errors.js';
import { readFailure } from '../../../parsers/io/source.js';

export interface ExpandedPath {
  readonly path: string;
  /** True if only its folder was named, so that it may be anything. */
  readonly isFromFolder: boolean;
}

/** In a path, parentheses and their kin are far more often part of a name, `data (1)`, than of a pattern. */
const LITERAL = /[()!@+|]/g;

/**
 * The files and folders that a path or glob stands for, in order. Backslashes may part its folders on any system.
 * Brackets and braces are a pattern's only where the name does not exist as it is written.
 */
export async function matchPaths(pattern: string): Promise<string[]> {
  const slashed = pattern.replaceAll('\\', '/');
  const literal = [pattern, slashed].find((path) => existsSync(path));
  if (literal !== undefined) return [literal];
  if (!/[*?[{]/.test(slashed)) return [];
  const { glob } = await import('tinyglobby');
  // The glob starts in the deepest folder that exists as written, whatever characters its name has.
  const parts = slashed.split('/');
  let depth = parts.length - 1;
  const folderAt = (count: number): string => (count === 0 ? '.' : `${parts.slice(0, count).join('/')}/`);
  while (depth > 0 && !existsSync(folderAt(depth))) depth--;
  if (depth === 0 && isAbsolute(slashed)) return [];
  const rest = parts.slice(depth).join('/');
  const options = { cwd: folderAt(depth), onlyFiles: false, expandDirectories: false };
  for (const spelling of [rest.replace(LITERAL, '\\$&'), rest.replace(/[()!@+|[\]{}]/g, '\\$&'), rest]) {
    const matches = await glob(spelling, options);
    if (matches.length > 0) return matches.map((match) => join(folderAt(depth), match)).sort();
  }
  return [];
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function filesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
    return names
      .sort()
      .map((name) => join(folder, name))
      .filter((path) => statOf(path)?.isFile());
  } catch (error) {
    throw readFailure(error, folder);
  }
}

/**
 * The files that paths, folders and globs stand for. A folder gives the files directly in it, hidden ones aside.
 * A plain path that does not exist is kept, for its reader to report.
 */
export async function expandPaths(patterns: readonly string[]): Promise<ExpandedPath[]> {
  const named = new Set(patterns.map((pattern) => resolve(pattern)));
  const found: ExpandedPath[] = [];
  for (const pattern of patterns) {
    const matches = await matchPaths(pattern);
    if (matches.length === 0 && /[*?]/.test(pattern)) {
      throw new InputError('no file matches this pattern', 'Check the path', { file: pattern });
    }
    if (matches.length === 0 || (matches[0] === pattern && !statOf(pattern)?.isDirectory())) {
      found.push({ path: pattern, isFromFolder: false });
      continue;
    }
    const files = matches.flatMap((match): ExpandedPath[] =>
      statOf(match)?.isDirectory()
        ? filesIn(match).map((path) => ({ path, isFromFolder: true }))
        : [{ path: match, isFromFolder: false }],
    );
    if (files.length === 0) {
      const remedy = 'Name the folder that holds the files, or use `gnss-select batch` for a tree of folders';
      throw new InputError('the folder has no files directly in it', remedy, { file: pattern });
    }
    // A file that is reached twice is read once.
    for (const file of files) {
      if (named.has(resolve(file.path))) continue;
      named.add(resolve(file.path));
      found.push(file);
    }
  }
  return found;
}
