import { InputError } from '../../parsers/errors.js';
import { checkOptions, OptionError, type Options } from '../options/options.js';
import { groupsNamed } from '../options/values.js';
import type { Control } from './control.js';
import type { Sources } from './inputs/inputs.js';
import { givenScene, type Job, prepareJob, requireSources } from './job.js';
import { plannedScene } from './scenes/planned.js';
import type { Material, Scene } from './scenes/scene.js';

/** A job whose skies hold all the swept systems above the lowest mask. */
export interface SweepJob extends Job {
  readonly systemSets: readonly (readonly string[])[];
  readonly masksDeg: readonly number[];
}

function anyScene(material: Material): Scene | Promise<Scene> {
  const { inputs, settings } = material;
  const hasOrbits = inputs.orbitFiles.length + inputs.elements.length > 0;
  const isOfLog = inputs.logs.length > 0 && !settings.site;
  const isPlan = inputs.stations.length + inputs.skyTables.length === 0 && hasOrbits && !isOfLog;
  if (isPlan || settings.walker) return plannedScene(material);
  if (settings.date === undefined) return givenScene(material);
  throw new OptionError('--date is for a sweep from orbits alone. Use --from and --to.', 'date', settings.date);
}

export async function prepareSweep(sources: Sources, options: Options, control: Control = {}): Promise<SweepJob> {
  const settings = checkOptions(options, 'sweep');
  requireSources(sources, settings);
  const { systemSets, masksDeg = [settings.maskDeg] } = settings;
  const systems = systemSets ? [...new Set(systemSets.flat())] : settings.systems;
  const job = await prepareJob(sources, { ...settings, systems, maskDeg: Math.min(...masksDeg) }, control, {
    sceneOf: anyScene,
    takesLog: true,
  });
  const present = job.skies.systems;
  const sets = (systemSets ?? [present]).map((set) => {
    const { found } = groupsNamed(set, present);
    if (found.length > 0) return found;
    throw new InputError(
      `There is no usable satellite of ${set.join(', ')}`,
      `Choose --systems from ${present.join(',')}`,
    );
  });
  const distinct = [...new Map(sets.map((set) => [set.join(), set])).values()];
  return { ...job, name: `${job.name}-sweep`, systemSets: distinct, masksDeg };
}
