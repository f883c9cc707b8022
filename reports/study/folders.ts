// The recipe that a study's arguments stand for.
import { statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { matchPaths } from '../../src/run/inputs/expand-paths.js';
import { BatchState } from '../batch/state.js';
import { type PlacedRecipe, readRecipe } from './recipe.js';

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A folder's own name, with as many of those above it as tell it from the others. */
function namesOf(folders: readonly string[]): string[] {
  const tail = (folder: string, depth: number): string => folder.split(sep).slice(-depth).join('/') || '/';
  return folders.map((folder, i) => {
    for (let depth = 1; depth <= folder.split(sep).length; depth++) {
      const name = tail(folder, depth);
      if (folders.every((other) => other === folder || tail(other, depth).toLowerCase() !== name.toLowerCase()))
        return name;
    }
    return `${tail(folder, 1)} ${i + 1}`;
  });
}

async function foldersOf(pattern: string): Promise<string[]> {
  const matches = await matchPaths(pattern);
  const folders = matches.filter(isFolder);
  if (folders.length > 0) return folders.map((folder) => resolve(folder));
  if (matches.length === 0) throw new InputError('no folder matches this', 'Check the path', { file: pattern });
  const remedy = 'Give a folder for each data set, as with data/*/, or one recipe alone';
  throw new InputError('this is not a folder', remedy, { file: pattern });
}

/** One file is a recipe. Otherwise each folder is a set, named after it. */
export async function recipeOf(paths: readonly string[], out: string): Promise<PlacedRecipe> {
  if (paths.length === 1 && !isFolder(paths[0])) {
    const [only] = await matchPaths(paths[0]);
    if (only === paths[0] || !/[*?[{]/.test(paths[0])) return readRecipe(only ?? paths[0]);
  }
  const all = new Set<string>();
  for (const pattern of paths) for (const folder of await foldersOf(pattern)) all.add(folder);
  // On a rerun, data/*/ may match the results too.
  if (all.size > 1 && all.has(resolve(out)) && new BatchState(out).kind() === 'study') all.delete(resolve(out));
  if (all.has(resolve(out))) {
    throw new InputError('this is the folder of a data set', 'Choose another --out', { file: out });
  }
  const folders = [...all];
  const sets = namesOf(folders).map((name, i) => ({ name, files: [folders[i]] }));
  return { recipe: { sets }, base: process.cwd() };
}
