// A study from its folders or recipe to its report, with nothing printed.

import { methodsToRun, namesReceiver } from '../../src/options/methods.js';
import { checkOptions, OptionError, type Options, reading } from '../../src/options/options.js';
import { OPTION_ROWS } from '../../src/options/table.js';
import { referenceOf } from '../../src/results/comparisons.js';
import { loadOwnMethods } from '../../src/run/own-methods.js';
import { type EngineRequest, hasMethodObjects, type Watcher, withEngine } from '../batch/engine.js';
import { checkNamedFiles, requireOutside, unseenCode } from '../batch/options-key.js';
import { runPieces } from '../batch/pieces.js';
import type { Counts, Shard } from '../batch/results.js';
import { BatchState } from '../batch/state.js';
import { makeFolder } from '../folder/folders.js';
import { filesToReplace, STUDY_LAYOUT } from '../folder/ownership.js';
import { clearDeadStages } from '../folder/staged-folder.js';
import { recipeOf } from './folders.js';
import { mergeStudy, removeStudyTables, type StoredStudy, type StudyTables } from './merge.js';
import { type PlannedSet, planStudy, refuseCode, type StudyPlan } from './plan.js';
import { inOrder } from './set-options.js';
import { pieceOfSet } from './sets.js';
import { recipeText, writeRecipe } from './write-recipe.js';

export interface StudyRequest extends EngineRequest {
  readonly out?: string;
  /** Lets a recipe's method files and commands run. */
  readonly runCode?: boolean;
}

export interface StudyOutcome {
  readonly counts: Counts;
  /** A shard builds none. */
  readonly tables?: StudyTables;
}

/** A guess at how long a set takes. A plan's small files say nothing of that, and it may be the longest of all. */
function sizeOf({ files, settings }: PlannedSet, inputs: StudyPlan['inputs']): number {
  const { site, subsets, systemSets, masksDeg } = settings;
  if (site) return Number.MAX_SAFE_INTEGER;
  const bytes = files.reduce((sum, path) => sum + (inputs.get(path)?.size ?? 0), 0);
  return bytes * subsets.length * (systemSets?.length ?? 1) * (masksDeg?.length ?? 1);
}

/** The largest first, so that no long set is left to run alone at the end. They go round the shards in that order. */
function shareOf({ sets, inputs }: StudyPlan, shard: Shard | undefined): PlannedSet[] {
  const ordered = sets.toSorted((a, b) => sizeOf(b, inputs) - sizeOf(a, inputs));
  return ordered.filter((_, place) => !shard || place % shard.count === shard.index - 1);
}

/** Finds a wrong `--against` before the sets run. Methods from files are known only afterwards. */
async function requireReference({ common: { against }, sets }: StudyPlan): Promise<void> {
  if (
    against === undefined ||
    sets.some(({ settings }) => settings.methodFiles.length + settings.selections.length > 0)
  )
    return;
  const ids = new Set<string>();
  for (const { settings } of sets) {
    for (const { id } of methodsToRun(settings, settings.subsets, await loadOwnMethods(settings))) ids.add(id);
  }
  if (!namesReceiver({ methods: [against] })) referenceOf([...ids], against);
}

function storedStudy({ common, sets }: StudyPlan): StoredStudy {
  return {
    sets: sets.map(({ name, group, key, settings: { timing, report } }) => ({ name, group, key, timing, report })),
    against: common.against,
    report: common.report ?? true,
  };
}

/** `options` are the caller's own, and only those that were given. */
export async function runStudy(
  paths: readonly string[],
  options: Options,
  request: StudyRequest,
  watcher: Watcher,
): Promise<StudyOutcome> {
  const { out, shard, signal } = request;
  if (out === undefined) throw new OptionError('A study needs a folder for its results. Give it with --out DIR.');
  const given = inOrder({ ...options, jobs: undefined });
  const placed = await recipeOf(paths, out);
  if (placed.file === undefined) checkOptions(given, 'sweep');
  // Beside a recipe, they need only make sense together with its own.
  else
    for (const [name, { check }] of OPTION_ROWS)
      if (name in given) reading(name, given[name], () => check(given[name] as never));
  if (!request.runCode) refuseCode(placed);
  const hasFunctions = hasMethodObjects({ methods: given.methods && [given.methods].flat() });
  return withEngine(out, request, watcher, hasFunctions, async (engine) => {
    const state = new BatchState(out);
    state.requireKind('study');
    const plan = await planStudy(placed, given, engine);
    const readPaths = [...plan.inputs.keys(), ...(placed.file === undefined ? [] : [placed.file])];
    const { horizon, methodFiles, selections } = plan.common;
    await checkNamedFiles(checkOptions({ horizon, methodFiles, selections }, 'sweep'), out, engine.pool);
    await requireReference(plan);
    requireOutside(readPaths, out);
    clearDeadStages(out, STUDY_LAYOUT);
    filesToReplace(
      out,
      STUDY_LAYOUT,
      [...STUDY_LAYOUT.always, ...(plan.common.report === false ? [] : ['report.html'])],
      readPaths,
    );

    const unseen = unseenCode(plan.sets.flatMap(({ settings }) => settings.methodCommands));
    if (unseen) {
      watcher.warn(
        `${unseen}. The recipe has no hash of it, and its sets are never skipped as unchanged, unless the command names that file by its path.`,
      );
    }
    const study = storedStudy(plan);
    const removeTables = (): void => removeStudyTables(state, readPaths);
    makeFolder(out);
    await writeRecipe(out, recipeText(plan, out), readPaths, () => {
      removeTables();
      state.remove('study');
    });
    state.sweep();
    state.write('study', study);
    const pieces = shareOf(plan, shard).map((set) => pieceOfSet(set, state, engine));
    const hasOwnCode = plan.sets.some(({ settings }) => settings.methodFiles.length > 0);
    const counts = await runPieces(pieces, { ...engine, state, hasOwnCode, removeTables });
    if (shard) return { counts };
    // The threads end while the tables are built.
    engine.pool.close();
    return { counts, tables: await mergeStudy(state, { signal, readPaths }, study) };
  });
}
