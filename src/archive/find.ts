import { readdirSync, type Stats, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import type { ArchiveMember } from '../../parsers/io/source.js';
import { matchPaths } from '../run/inputs/expand-paths.js';

export interface FoundFile {
  readonly path: string;
  /** With the time of change, this tells whether a file has changed. -1 if it cannot be looked at. */
  readonly size: number;
  readonly changedMs: number;
  /** For one file in a zip or tar archive, which the other fields then describe. */
  readonly member?: string;
}

/** Without whatever else is known of it. */
export function asFound({ path, size, changedMs, member }: FoundFile): FoundFile {
  return member === undefined ? { path, size, changedMs } : { path, size, changedMs, member };
}

export function sourceOf({ path, member }: FoundFile): string | ArchiveMember {
  return member === undefined ? path : { path, member };
}

/** Its path, with an archive taken as a folder. */
export function placeOf({ path, member }: FoundFile): string {
  return member === undefined ? path : `${path}${sep}${member}`;
}

function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function describeFile(path: string, stats: Stats | undefined): FoundFile {
  return { path, size: stats?.size ?? -1, changedMs: stats?.mtimeMs ?? 0 };
}

export function isUnchanged(file: FoundFile): boolean {
  const { size, changedMs } = describeFile(file.path, tryStat(file.path));
  return size >= 0 && size === file.size && changedMs === file.changedMs;
}

async function expand(pattern: string): Promise<string[]> {
  const matches = await matchPaths(pattern);
  if (matches.length > 0) return matches;
  throw new InputError('no file or folder matches this', 'Check the path', { file: pattern });
}

/** All files under the folders or globs, each once, by path. Links are followed. Hidden names, and results in `out`, are left out. */
export async function findFiles(patterns: readonly string[], out: string | undefined): Promise<FoundFile[]> {
  const files: FoundFile[] = [];
  const seen = new Set<string>();
  const isResult = (path: string): boolean =>
    out !== undefined && path.startsWith(resolve(out) + sep) && /\.(csv|json|html|svg|md|tex)$/.test(path);
  const visit = (path: string): void => {
    const stats = tryStat(path);
    const identity = stats?.ino ? `${stats.dev}:${stats.ino}:${stats.mtimeMs}` : path;
    if (seen.has(identity)) return;
    seen.add(identity);
    if (!stats || stats.isFile()) files.push(describeFile(path, stats));
    if (!stats?.isDirectory()) return;
    try {
      for (const name of readdirSync(path).sort()) {
        if (!name.startsWith('.') && !isResult(join(path, name))) visit(join(path, name));
      }
    } catch {
      files.push(describeFile(path, undefined));
    }
  };
  const roots: string[] = [];
  for (const pattern of patterns) for (const match of await expand(pattern)) roots.push(resolve(match));
  for (const root of roots.sort()) visit(root);
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}
