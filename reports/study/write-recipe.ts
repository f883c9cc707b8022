// The recipe.json in a study's folder, which says in full what was run.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import type { Options } from '../../src/options/options.js';
import { OPTIONS } from '../../src/options/table.js';
import { FORMAT_VERSION, TOOL_VERSION } from '../../src/results/summary.js';
import { filesBehind } from '../batch/options-key.js';
import { holds } from '../batch/state.js';
import { type FolderLayout, filesToReplace, RECIPE_MARK } from '../folder/ownership.js';
import { writeFolder } from '../folder/write-folder.js';
import { toJson } from '../text/text.js';
import type { StudyPlan } from './plan.js';
import type { Recipe } from './recipe.js';
import { inOrder, withPaths } from './set-options.js';

const NAME = 'recipe.json';
const LAYOUT: FolderLayout = { marks: { [NAME]: RECIPE_MARK }, always: [NAME] };

/** The way from a folder to a file. It goes by the names that the user gave, unless a link makes `..` lead elsewhere. */
function pathFrom(folder: string, path: string): string {
  const real = realpathSync(folder);
  const byNames = relative(resolve(folder), path);
  const reached = resolve(real, byNames);
  const leadsThere = existsSync(reached) && realpathSync(reached) === realpathSync(path);
  return (leadsThere ? byNames : relative(real, path)).replaceAll(sep, '/') || '.';
}

/** For a folder that exists. */
export function recipeText({ common, sets, inputs }: StudyPlan, folder: string): string {
  const from = (path: string): string => pathFrom(folder, path);
  const written = (options: Options): Options => {
    const methods =
      options.methods && OPTIONS.methods.check(options.methods).map((method) => Object(method).id ?? method);
    const subsets =
      Array.isArray(options.subsets) && options.subsets.length === 1 ? options.subsets[0] : options.subsets;
    return withPaths({ ...options, methods, subsets }, from);
  };
  const read = new Set(sets.flatMap(({ files, settings }) => [...files, ...filesBehind(settings)]));
  const recipe: Recipe = {
    formatVersion: FORMAT_VERSION,
    toolVersion: TOOL_VERSION,
    options: written(common),
    sets: sets.map(({ name, files, group, own }) => {
      const { truth, ...options } = written(own);
      return {
        name,
        files: files.map(from).sort(),
        truth,
        group,
        options: Object.keys(options).length > 0 ? options : undefined,
      };
    }),
    sha256: Object.fromEntries([...read].map((path) => [from(path), inputs.get(path)?.sha256 ?? '']).sort()),
  };
  return toJson(recipe);
}

/** Calls `beforeChange` unless the folder has this very recipe. The recipe that is being run is never replaced. */
export async function writeRecipe(
  folder: string,
  text: string,
  readPaths: readonly string[],
  beforeChange: () => void,
): Promise<void> {
  if (holds(join(folder, NAME), Buffer.from(text))) return;
  filesToReplace(folder, LAYOUT, [NAME], readPaths);
  beforeChange();
  await writeFolder(folder, LAYOUT, async (open) => open(NAME)(text), readPaths);
}

/** Has the folder's recipe name the reference of its tables. One that is gone or unreadable repeats nothing anyway. */
export async function setRecipeReference(folder: string, against: string | undefined): Promise<void> {
  let recipe: Recipe;
  try {
    recipe = Object(JSON.parse(readFileSync(join(folder, NAME), 'utf8')));
  } catch {
    return;
  }
  if (recipe.toolVersion === undefined || recipe.options?.against === against) return;
  const text = toJson({ ...recipe, options: inOrder({ ...recipe.options, against }) });
  await writeFolder(folder, LAYOUT, async (open) => open(NAME)(text));
}
