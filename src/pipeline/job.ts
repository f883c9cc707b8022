import type { MethodId } from '../../algorithms/method-table.js';
import { InputError } from '../../parsers/errors.js';
import { SYSTEMS, type System, systemIndexOf } from '../../parsers/gnss/satellites.js';
import { DAY_S, formatGpsDate, startOfDay } from '../../parsers/gnss/time.js';
import type { Source } from '../../parsers/io/source.js';
import { LIMITS } from '../../parsers/limits.js';
import { Warnings } from '../../parsers/warnings.js';
import { inSequence } from '../observations/sequence.js';
import { fileStem, stationName } from '../observations/station.js';
import type { StoredEpoch } from '../observations/table.js';
import { applyWindow, placeBounds } from '../observations/window.js';
import {
  checkOptions,
  DEFAULTS,
  methodsToRun,
  OptionError,
  type Options,
  type Settings,
  SMALLEST_SUBSET,
} from '../options/options.js';
import { OrbitCatalogue } from '../orbits/catalogue.js';
import { orbitSources } from '../orbits/sources.js';
import { fixedLocation, locate, type Whereabouts } from '../site/locate.js';
import { type Sky, SkyBuilder } from '../sky/sky.js';
import { type Control, forEachEpoch } from './control.js';
import { describeDamage, type Inputs, readInputs, requireOrbits } from './inputs.js';
import { chooseSystems } from './systems.js';

/** Where skies come from, which is all that `analyze` and `plan` differ in. */
interface Skies {
  readonly command: 'analyze' | 'plan';
  /** A name for the results, from the files or place and the date. It may hold any character. */
  readonly name: string;
  readonly station: string | null;
  readonly settings: Settings;
  readonly inputs: Inputs;
  readonly warnings: Warnings;
  readonly catalogue: OrbitCatalogue;
  readonly location: Whereabouts;
  readonly systems: readonly System[];
  readonly epochCount: number;
  skyAt(index: number): Sky;
}

/** Inputs read and every default settled: all that is left is to select, an epoch at a time. */
export interface Job extends Skies {
  readonly subset: number;
  readonly methods: readonly MethodId[];
}

async function settle(skies: Skies, { signal }: Control): Promise<Job> {
  let { subset } = skies.settings;
  if (subset === 'auto') {
    let fewest = Number.POSITIVE_INFINITY;
    await forEachEpoch(skies.epochCount, { signal }, (index) => {
      fewest = Math.min(fewest, skies.skyAt(index).usable.count);
    });
    subset = Math.max(SMALLEST_SUBSET, fewest - 1);
  }
  return { ...skies, subset, methods: methodsToRun(skies.settings.methods, subset) };
}

function trackedSystems(epochs: readonly StoredEpoch[]): System[] {
  let bits = 0;
  for (const { block, start, end } of epochs) {
    for (let row = start; row < end; row++) bits |= 1 << systemIndexOf(block.satellites[row]);
  }
  return SYSTEMS.filter((_, index) => bits & (1 << index));
}

function requireEpochs({ stations, table }: Inputs, warnings: Warnings): void {
  if (stations.length === 0) {
    throw new InputError(
      'No observation file was given',
      'Add one (.YYo, .YYd, _MO.rnx), or use `gnss-select plan --site LAT,LON` to work from orbits alone',
    );
  }
  if (table.epochs.length > 0) return;
  const damage = describeDamage(warnings, ['damaged-epoch', 'skipped-lines', 'truncated']);
  throw new InputError(`the observation file holds no whole epoch${damage}`, 'Download or export it again', {
    file: stations[0].file,
  });
}

/** Picks, from all the epochs of the files, those that a job is about. It must leave at least one. */
export type EpochFilter = (epochs: StoredEpoch[], warnings: Warnings) => StoredEpoch[];

export async function prepareAnalysis(
  sources: readonly Source[],
  options: Options,
  control: Control = {},
  filter: EpochFilter = (epochs) => epochs,
): Promise<Job> {
  const settings = checkOptions(options);
  const warnings = new Warnings();
  const inputs = await readInputs(sources, warnings, control);
  requireEpochs(inputs, warnings);
  requireOrbits(inputs, warnings);
  const observed = filter(inSequence(inputs.table, warnings), warnings);
  const epochs = applyWindow(observed, settings);
  const [{ station, gpsSeconds: firstS }, { gpsSeconds: lastS }] = [epochs[0], epochs[epochs.length - 1]];

  const catalogue = new OrbitCatalogue(
    orbitSources({ ...inputs, precise: [], almanacs: [] }, undefined, warnings),
    settings.maxAgeHours * 3600,
  );
  const demand = { asked: settings.systems, tracked: trackedSystems(epochs), firstS, lastS, file: station.file };
  const systems = chooseSystems(demand, catalogue, warnings);
  // All epochs and systems serve the position, so that a part of a day gives the same rows as the whole.
  const location = locate(observed, catalogue, settings.site, warnings, settings.exclude, settings.systems);
  const builder = new SkyBuilder(location.catalogue, systems, settings);
  const skies: Skies = {
    command: 'analyze',
    name: `${fileStem(station.file)}-${formatGpsDate((firstS + lastS) / 2)}`,
    station: stationName(inputs.stations.find(({ marker }) => marker !== '') ?? station),
    settings,
    inputs,
    warnings,
    catalogue,
    location,
    systems,
    epochCount: epochs.length,
    skyAt: (index) => builder.tracked(epochs[index], location.track.frameAt(epochs[index].gpsSeconds)),
  };
  return settle(skies, control);
}

export async function preparePlan(sources: readonly Source[], options: Options, control: Control = {}): Promise<Job> {
  const settings = checkOptions({ ...options, intervalS: options.intervalS ?? DEFAULTS.planIntervalS });
  const { site, intervalS = DEFAULTS.planIntervalS } = settings;
  if (!site) throw new OptionError('A plan needs a place. Give it with --site LAT,LON[,H].');
  const warnings = new Warnings();
  const inputs = await readInputs(sources, warnings, control);
  if (inputs.stations.length > 0) {
    const remedy = 'Give `plan` navigation files alone, or use `gnss-select analyze`';
    throw new InputError('this is an observation file', remedy, { file: inputs.stations[0].file });
  }
  requireOrbits(inputs, warnings);
  const catalogue = new OrbitCatalogue(
    orbitSources({ ...inputs, precise: [], almanacs: [] }, undefined, warnings),
    settings.maxAgeHours * 3600,
  );

  const dayS = catalogue.busiestDayS();
  const { fromS, toS } = placeBounds(settings, dayS);
  const firstS = fromS ?? (toS === undefined ? dayS : Math.min(dayS, startOfDay(toS - 0.001)));
  const endS = toS ?? Math.max(dayS, startOfDay(firstS)) + DAY_S;
  const epochCount = Math.ceil((endS - firstS) / intervalS - 1e-4);
  if (epochCount < 1) throw new OptionError('No epoch lies between --from and --to. Widen them.');
  if (epochCount > LIMITS.planEpochs) {
    throw new OptionError(
      `The plan would have ${epochCount} epochs, more than the limit of ${LIMITS.planEpochs}. Raise --interval, or narrow --from and --to.`,
    );
  }

  const lastS = firstS + (epochCount - 1) * intervalS;
  const demand = { asked: settings.systems, tracked: undefined, firstS, lastS, file: inputs.navigationFiles[0] };
  const systems = chooseSystems(demand, catalogue, warnings);
  const location = fixedLocation(site);
  const builder = new SkyBuilder(catalogue, systems, settings);
  const skies: Skies = {
    command: 'plan',
    name: `plan_${site.latitudeDeg}_${site.longitudeDeg}-${formatGpsDate(firstS)}`,
    station: null,
    settings,
    inputs,
    warnings,
    catalogue,
    location,
    systems,
    epochCount,
    skyAt: (index) => builder.visible(firstS + index * intervalS, location.track.frameAt(0)),
  };
  return settle(skies, control);
}
