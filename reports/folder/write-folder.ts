import type { OpenFile } from '../tables/epoch-tables.js';
import { asOutputError } from './output-error.js';
import type { FolderLayout } from './ownership.js';
import { StagedFolder } from './staged-folder.js';

/** Writes the files that `fill` opens, all or none. The files at `readPaths` are never replaced or removed. */
export async function writeFolder<Result>(
  folder: string,
  layout: FolderLayout,
  fill: (open: OpenFile) => Promise<Result>,
  readPaths: readonly string[] = [],
): Promise<Result> {
  try {
    const staged = new StagedFolder(folder, layout, readPaths);
    try {
      const result = await fill((name) => staged.open(name));
      staged.commit();
      return result;
    } finally {
      staged.close();
    }
  } catch (error) {
    throw asOutputError(error, folder);
  }
}
