// From a recipe and the caller's options to the sets that will run: every path found, checked and hashed.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { readFailure } from '../../parsers/io/source.js';
import { firstFew } from '../../src/base/lists.js';
import { checkOptions, OptionError, type Options, type Settings } from '../../src/options/options.js';
import type { OptionName } from '../../src/options/table.js';
import { TOOL_VERSION } from '../../src/results/summary.js';
import { matchPaths } from '../../src/run/inputs/expand-paths.js';
import type { Engine, Watcher } from '../batch/engine.js';
import { filesBehind, optionsKeyOf } from '../batch/options-key.js';
import { digest } from '../batch/state.js';
import { isFolder } from './folders.js';
import { type FileFacts, LOOK_TASK } from './look.js';
import { optionError, type PlacedRecipe, type RecipeSet, recipeError } from './recipe.js';
import { CODE_OPTIONS, fixedDate, layered, without, withPaths } from './set-options.js';

/** All its paths are absolute. */
export interface PlannedSet {
  readonly name: string;
  readonly group: string | undefined;
  readonly files: readonly string[];
  /** What it adds to the common options, with all its truths. */
  readonly own: Options;
  /** Those of its sweep. */
  readonly options: Options;
  readonly settings: Settings;
  /** Changes with the content of its files, the options or the release, and not with any path. */
  readonly key: string;
}

export interface StudyPlan {
  readonly common: Options;
  readonly sets: readonly PlannedSet[];
  /** By path. */
  readonly inputs: ReadonlyMap<string, FileFacts>;
}

type FoundSet = Omit<PlannedSet, 'key'>;

/** Each object of options in a recipe, with its key. */
function optionsIn({ recipe }: PlacedRecipe): [key: string, options: Options][] {
  const ofSets = recipe.sets.map(({ options = {} }, i): [string, Options] => [`sets[${i}].options`, options]);
  return [['options', recipe.options ?? {}], ...ofSets];
}

export function refuseCode(placed: PlacedRecipe): void {
  for (const [key, options] of optionsIn(placed)) {
    const name = CODE_OPTIONS.find((option) => [options[option] ?? []].flat().length > 0);
    if (name === undefined) continue;
    const cause = `the recipe would run code, ${JSON.stringify(options[name])}`;
    throw recipeError(placed.file, `${key}.${name}`, cause, 'Read that code, and if you trust it, add --run-code');
  }
}

/** With absolute paths. In a recipe, a path that leads nowhere is a fault of its key. */
function located(options: Options, keyOf: (name: OptionName) => string, { base, file }: PlacedRecipe): Options {
  return withPaths(options, (path, name) => {
    const found = [path, path.replaceAll('\\', '/')].map((spelling) => resolve(base, spelling)).find(existsSync);
    if (found !== undefined) return found;
    throw recipeError(file, keyOf(name), `there is no file "${path}"`, "Paths start from the recipe's folder");
  });
}

function filesIn(folder: string): string[] {
  try {
    const paths = readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .map((name) => join(folder, name));
    return paths.filter((path) => existsSync(path) && statSync(path).isFile());
  } catch (error) {
    throw readFailure(error, folder);
  }
}

async function filesOf({ files }: RecipeSet, key: string, { base, file }: PlacedRecipe): Promise<string[]> {
  const found = new Set<string>();
  for (const [i, pattern] of files.entries()) {
    const matches = await matchPaths(resolve(base, pattern));
    if (matches.length === 0) {
      throw recipeError(
        file,
        `${key}.files[${i}]`,
        `no file matches "${pattern}"`,
        "Paths start from the recipe's folder",
      );
    }
    for (const match of matches)
      for (const path of isFolder(match) ? filesIn(match) : [match]) found.add(resolve(path));
  }
  if (file !== undefined) found.delete(join(base, basename(file)));
  return [...found].sort();
}

/** A fault of an option that the recipe gave is put down to its key. */
function settingsOf(options: Options, index: number, placed: PlacedRecipe, given: Options): Settings {
  try {
    return checkOptions(options, 'sweep');
  } catch (error) {
    if (!(error instanceof OptionError) || placed.file === undefined) throw error;
    const name = error.option as OptionName;
    if (given[name] !== undefined) throw error;
    const all = optionsIn(placed);
    const [key] = [all[index + 1], all[0]].find(([, layer]) => layer[name] !== undefined) ?? [];
    throw optionError(placed.file, key ? `${key}.${name}` : `sets[${index}]`, error);
  }
}

/** The options that say what a column means, each with its value in words. */
const DEFINING: readonly (readonly [OptionName, (settings: Settings) => string])[] = [
  ['objective', ({ objective }) => objective],
  ['integrity', ({ integrity: it }) => (it ? [it.vplM, it.hplM, it.emtM, it.accuracyM].join() : 'not given')],
  ['ism', ({ ism }) => String(ism ?? 'not given')],
];

function requireAlike(settings: Settings, first: Settings, key: string, { file }: PlacedRecipe): void {
  for (const [name, inWords] of DEFINING) {
    if (inWords(settings) === inWords(first)) continue;
    const cause = `it is ${inWords(settings)} here and ${inWords(first)} in sets[0], which cannot share a table`;
    throw recipeError(file, `${key}.options.${name}`, cause, `Give one ${name}, under "options", or run two studies`);
  }
}

/** The caller's options come last, so they override both the recipe's and a set's. */
async function findSets(placed: PlacedRecipe, given: Options): Promise<{ common: Options; sets: FoundSet[] }> {
  const { recipe } = placed;
  const flags = withPaths(given, (path) => resolve(path));
  const shared = located(recipe.options ?? {}, (name) => `options.${name}`, placed);
  const { truth: _truth, ...common } = layered(shared, flags);
  const sets: FoundSet[] = [];
  for (const [i, set] of recipe.sets.entries()) {
    const key = `sets[${i}]`;
    const ofSet = located(set.options ?? {}, (name) => `${key}.options.${name}`, placed);
    const truth = located({ truth: set.truth }, () => `${key}.truth`, placed);
    const listed = layered({ truth: shared.truth }, without(ofSet, flags), truth, { truth: flags.truth });
    // A recipe's truths have no use once the caller has turned the fixes off.
    const own = flags.position === false ? layered({ ...listed, truth: flags.truth }) : listed;
    const options = layered(common, own);
    const settings = settingsOf(options, i, placed, given);
    requireAlike(settings, sets[0]?.settings ?? settings, key, placed);
    const files = await filesOf(set, key, placed);
    sets.push({ name: set.name, group: set.group, files, own, options, settings });
  }
  return { common, sets };
}

async function lookAt(sets: readonly FoundSet[], { pool, watcher }: Engine): Promise<Map<string, FileFacts>> {
  const data = new Set(sets.flatMap(({ files }) => files));
  const paths = [...new Set([...data, ...sets.flatMap(({ settings }) => filesBehind(settings))])].sort();
  const facts = new Map<string, FileFacts>();
  await pool.each(paths, async (path) => {
    facts.set(path, await pool.run(LOOK_TASK, { path, isData: data.has(path) }));
    watcher.looked(facts.size, paths.length);
  });
  return facts;
}

function requireUnchanged({ recipe, base, file }: PlacedRecipe, inputs: StudyPlan['inputs'], watcher: Watcher): void {
  const pins = Object.entries(recipe.sha256 ?? {}).map(([path, sha256]) => ({ path, sha256, at: resolve(base, path) }));
  const changed = pins
    .filter(({ at, sha256 }) => (inputs.get(at)?.sha256 ?? sha256) !== sha256)
    .map(({ path }) => path);
  if (changed.length > 0) {
    const cause = `${firstFew(changed)} ${changed.length > 1 ? 'have' : 'has'} changed since the recipe was written`;
    throw recipeError(file, 'sha256', cause, 'Restore the file, or delete its line to run with it as it is');
  }
  const unused = pins.filter(({ at }) => !inputs.has(at)).map(({ path }) => path);
  if (unused.length > 0) watcher.warn(`the recipe has a hash of ${firstFew(unused)}, which no set reads.`);
  if ((recipe.toolVersion ?? TOOL_VERSION) !== TOOL_VERSION) {
    watcher.warn(`the recipe is from release ${recipe.toolVersion}, and this is ${TOOL_VERSION}. Results may differ.`);
  }
}

/** A reference track among a set's files is its truth of last resort, and so comes first in the list. */
function settled(set: FoundSet, common: Options, inputs: StudyPlan['inputs']): PlannedSet {
  const tracks = set.files.filter((path) => inputs.get(path)?.isReferenceTrack);
  const own = layered({ truth: set.settings.position ? tracks : undefined }, set.own, fixedDate(set.options));
  const options = layered(common, own);
  const settings = checkOptions(options, 'sweep');
  const files = set.files.filter((path) => !tracks.includes(path));
  const contents = files.map((path) => `${basename(path)} ${inputs.get(path)?.sha256}`).sort();
  return {
    ...set,
    files,
    own,
    options,
    settings,
    key: digest([optionsKeyOf(settings, (path) => inputs.get(path)?.sha256), contents]),
  };
}

export async function planStudy(placed: PlacedRecipe, given: Options, engine: Engine): Promise<StudyPlan> {
  const { common, sets } = await findSets(placed, given);
  const inputs = await lookAt(sets, engine);
  requireUnchanged(placed, inputs, engine.watcher);
  return { common, sets: sets.map((set) => settled(set, common, inputs)), inputs };
}
