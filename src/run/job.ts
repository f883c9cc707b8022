import type { Method } from '../../algorithms/core/method.js';
import type { Integrity } from '../../algorithms/integrity/levels.js';
import { SYSTEMS } from '../../parsers/gnss/satellites.js';
import { Warnings } from '../../parsers/warnings.js';
import { methodsToRun, sizeInName } from '../options/methods.js';
import { checkOptions, filesNamedBy, OptionError, type Options, type Settings } from '../options/options.js';
import { listOf } from '../options/values.js';
import type { InputFile, Summary } from '../results/summary.js';
import { Horizon } from '../sky/horizon.js';
import type { Control } from './control.js';
import type { NavigationCache } from './inputs/file-content.js';
import { readInputs, type Sources } from './inputs/inputs.js';
import { noteGpsBounds } from './local-bounds.js';
import { loadOwnMethods } from './own-methods.js';
import { type ReceiverChoice, receiverChoice, splitSelections } from './receiver.js';
import { plannedScene, requireSite } from './scenes/planned.js';
import type { Material, Scene } from './scenes/scene.js';
import { tableScene } from './scenes/table.js';
import { type EpochFilter, trackedScene } from './scenes/tracked.js';
import { automaticSubset, subsetThatFits } from './subset-size.js';

/** Inputs read and every default settled: all that is left is to select, an epoch at a time. Running it changes nothing. */
export interface Job extends Scene {
  readonly settings: Settings;
  readonly files: readonly InputFile[];
  /** The files that it reads, which its results must not replace. */
  readonly readPaths: readonly string[];
  readonly navigation: Summary['navigation'];
  readonly horizon: Horizon | undefined;
  /** Undefined unless it is asked for. */
  readonly integrity: Integrity | undefined;
  /** Those of reading and preparing. */
  readonly warnings: Warnings;
  readonly epochCount: number;
  /** A sweep's largest. */
  readonly subset: number;
  readonly methods: readonly Method[];
  /** Undefined unless an NMEA log says which satellites were used. */
  readonly receiver: ReceiverChoice | undefined;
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

/** How one command's job differs from another's. */
interface Preparation {
  readonly sceneOf: (material: Material) => Scene | Promise<Scene>;
  readonly takesLog: boolean;
  /** Whether a smaller subset may be taken where the skies have too few satellites. */
  readonly maySizeYield?: boolean;
  readonly navigationCache?: NavigationCache;
}

export async function prepareJob(
  sources: Sources,
  settings: Settings,
  control: Control,
  { sceneOf, takesLog, maySizeYield, navigationCache }: Preparation,
): Promise<Job> {
  const selections = await splitSelections(settings.selections);
  const own = await loadOwnMethods({ ...settings, selections: selections.tables });
  const needsSize = methodsToRun(settings, settings.subsets, own).some(({ role }) => role !== 'floor');
  const warnings = new Warnings();
  const horizon = await loadHorizon(settings, warnings);
  const loadIntegrity =
    settings.integrity && (await (await import('./integrity.js')).readIntegrity(settings.integrity, settings.ism));
  const { onProgress, signal } = control;
  const wantsPairs = settings.position && settings.ranges !== 'single';
  const reading = { onProgress, signal, navigationCache, wantsPairs, takesLog, otherPaths: filesNamedBy(settings) };
  const inputs = await readInputs(sources, warnings, reading);
  const material = { settings, inputs, horizon, warnings };
  const scene = await sceneOf(material);
  const receiver = receiverChoice(material, scene.skies, selections.log, own);
  if (settings.truth && scene.skies.kind !== 'tracked') {
    const message = 'There are no pseudoranges, so there are no fixes to compare with the truth.';
    warnings.add('truth-unused', message, inputs.files[0]?.name ?? '--walker');
  }
  noteGpsBounds(settings, warnings);
  if (settings.systems) warnings.limitTo(SYSTEMS.filter((system) => scene.skies.systems.includes(system)));
  let { subsets } = settings;
  if (settings.subset === 'auto') subsets = [await automaticSubset(scene.skies, control)];
  else if (maySizeYield && needsSize) subsets = [await subsetThatFits(settings.subset, scene.skies, control, warnings)];
  const methods = methodsToRun(settings, subsets, receiver ? [receiver.method, ...own] : own);
  const scoresAllInView = (settings.systemSets?.length ?? 1) === 1 && methods.some(({ role }) => role === 'floor');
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
    integrity: loadIntegrity?.(scene.skies, warnings, scoresAllInView),
    warnings,
    epochCount: scene.skies.epochCount,
    subset: Math.max(...subsets),
    methods,
    receiver,
  };
}

/** Observations if there are any, else a sky table, else an NMEA log. */
export async function givenScene(material: Material, filter?: EpochFilter): Promise<Scene> {
  const { stations, skyTables, logs } = material.inputs;
  if (stations.length > 0 || skyTables.length + logs.length === 0) return trackedScene(material, filter);
  return skyTables.length > 0 ? tableScene(material) : (await import('./scenes/log.js')).logScene(material);
}

export async function prepareAnalysis(
  sources: Sources,
  options: Options,
  control: Control = {},
  { filter, navigationCache }: DayContext = {},
): Promise<Job> {
  const sceneOf = (material: Material): Scene | Promise<Scene> => givenScene(material, filter);
  return prepareJob(sources, checkOptions(options, 'analyze'), control, { sceneOf, takesLog: true, navigationCache });
}

/** Only a Walker shell needs no file. */
export function requireSources(sources: Sources, { walker }: Settings): void {
  if (walker || listOf(sources).length > 0) return;
  throw new OptionError('No file was given. Give files, or a shell such as --walker 53:1584/72/1@550.');
}

export async function preparePlan(sources: Sources, options: Options, control: Control = {}): Promise<Job> {
  const settings = checkOptions(options, 'plan');
  requireSources(sources, settings);
  requireSite(settings);
  const isSizeAsked = (options.subset ?? settings.methods?.map(sizeInName).find(Boolean)) !== undefined;
  return prepareJob(sources, settings, control, { sceneOf: plannedScene, takesLog: false, maySizeYield: !isSizeAsked });
}
