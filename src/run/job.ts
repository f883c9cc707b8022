import type { Method } from '../../algorithms/core/method.js';
import { SYSTEMS } from '../../parsers/gnss/satellites.js';
import { Warnings } from '../../parsers/warnings.js';
import { methodsToRun } from '../options/methods.js';
import { checkOptions, filesNamedBy, type Options, type Settings } from '../options/options.js';
import { SMALLEST_SUBSET } from '../options/values.js';
import type { InputFile, Summary } from '../results/summary.js';
import { Horizon } from '../sky/horizon.js';
import type { SkySource } from '../sky/source.js';
import { type Control, forEachEpoch } from './control.js';
import type { NavigationCache } from './inputs/file-content.js';
import { readInputs, type Sources } from './inputs/inputs.js';
import { noteGpsBounds } from './local-bounds.js';
import { loadOwnMethods } from './own-methods.js';
import { plannedScene, requireSite } from './scenes/planned.js';
import type { Material, Scene } from './scenes/scene.js';
import { tableScene } from './scenes/table.js';
import { type EpochFilter, trackedScene } from './scenes/tracked.js';

/** Inputs read and every default settled: all that is left is to select, an epoch at a time. Running it changes nothing. */
export interface Job extends Scene {
  readonly settings: Settings;
  readonly files: readonly InputFile[];
  /** The files that it reads, which its results must not replace. */
  readonly readPaths: readonly string[];
  readonly navigation: Summary['navigation'];
  readonly horizon: Horizon | undefined;
  /** Those of reading and preparing. */
  readonly warnings: Warnings;
  readonly epochCount: number;
  /** A sweep's largest. */
  readonly subset: number;
  readonly methods: readonly Method[];
}

/** What a batch adds to a day's analysis. */
export interface DayContext {
  readonly filter?: EpochFilter;
  readonly navigationCache?: NavigationCache;
}

async function loadHorizon({ blocks, horizon }: Settings, warnings: Warnings): Promise<Horizon | undefined> {
  if (horizon === undefined) return blocks.length > 0 ? new Horizon(blocks) : undefined;
  const profile = await (await import('../../parsers/tables/horizon.js')).readHorizon(horizon);
  for (const { code, message } of profile.notes) warnings.note(code, message);
  return new Horizon(blocks, profile);
}

async function automaticSubset(skies: SkySource, { signal }: Control): Promise<number> {
  let fewest = Number.POSITIVE_INFINITY;
  await forEachEpoch(skies.epochCount, { signal }, (index) => {
    fewest = Math.min(fewest, skies.skyAt(index).usable.count);
  });
  return Math.max(SMALLEST_SUBSET, fewest - 1);
}

export async function prepareJob(
  sources: Sources,
  settings: Settings,
  control: Control,
  sceneOf: (material: Material) => Scene | Promise<Scene>,
  navigationCache?: NavigationCache,
): Promise<Job> {
  const own = await loadOwnMethods(settings);
  methodsToRun(settings, settings.subsets, own);
  const warnings = new Warnings();
  const horizon = await loadHorizon(settings, warnings);
  const { onProgress, signal } = control;
  const reading = { onProgress, signal, navigationCache, otherPaths: filesNamedBy(settings) };
  const inputs = await readInputs(sources, warnings, reading);
  const scene = await sceneOf({ settings, inputs, horizon, warnings });
  if (settings.truth && scene.skies.kind !== 'tracked') {
    const message = 'There are no pseudoranges, so there are no fixes to compare with the truth.';
    warnings.add('truth-unused', message, inputs.files[0].name);
  }
  noteGpsBounds(settings, warnings);
  if (settings.systems) warnings.limitTo(SYSTEMS.filter((system) => scene.skies.systems.includes(system)));
  const subsets = settings.subset === 'auto' ? [await automaticSubset(scene.skies, control)] : settings.subsets;
  return {
    ...scene,
    settings,
    files: inputs.files,
    readPaths: [
      ...inputs.paths.filter(({ isSky }) => !isSky || scene.catalogue === undefined).map(({ path }) => path),
      ...filesNamedBy(settings),
    ],
    navigation: { records: inputs.ephemerides.length, passedOver: inputs.passedOverRecords },
    horizon,
    warnings,
    epochCount: scene.skies.epochCount,
    subset: Math.max(...subsets),
    methods: methodsToRun(settings, subsets, own),
  };
}

/** Observations if there are any, else a sky table. */
export function givenScene(material: Material, filter?: EpochFilter): Scene | Promise<Scene> {
  const { stations, skyTables } = material.inputs;
  return stations.length === 0 && skyTables.length > 0 ? tableScene(material) : trackedScene(material, filter);
}

export async function prepareAnalysis(
  sources: Sources,
  options: Options,
  control: Control = {},
  { filter, navigationCache }: DayContext = {},
): Promise<Job> {
  const sceneOf = (material: Material): Scene | Promise<Scene> => givenScene(material, filter);
  return prepareJob(sources, checkOptions(options, 'analyze'), control, sceneOf, navigationCache);
}

export async function preparePlan(sources: Sources, options: Options, control: Control = {}): Promise<Job> {
  const settings = checkOptions(options, 'plan');
  requireSite(settings);
  return prepareJob(sources, settings, control, plannedScene);
}
