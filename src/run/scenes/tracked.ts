import { InputError } from '../../../parsers/errors.js';
import { SYSTEM_NAMES, SYSTEMS, type System, systemIndexOf } from '../../../parsers/gnss/satellites.js';
import { formatGpsDate } from '../../../parsers/gnss/time.js';
import { knownSatellite } from '../../../parsers/tables/satellite-names.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { locate } from '../../calibration/place/locate.js';
import { inSequence } from '../../observations/sequence.js';
import { fileStem, stationName } from '../../observations/station.js';
import type { StoredEpoch } from '../../observations/table.js';
import { applyWindow } from '../../observations/window.js';
import { requireRinexNames } from '../../options/options.js';
import { DEFAULTS } from '../../options/table.js';
import { OrbitCatalogue } from '../../orbits/catalogue.js';
import { TrackedSkies } from '../../sky/tracked-skies.js';
import { loadTruths } from '../../truth/load.js';
import { chooseRanges } from '../choose-ranges.js';
import { passOverSpare, requireEpochs, requireOrbits, usableOrbits } from '../inputs/sufficient.js';
import { preparePositioning } from '../prepare-positions.js';
import { type Material, type Scene, skyRules } from './scene.js';
import { chooseSystems } from './systems.js';

/** Picks, from all the epochs of the files, those that a job is about. It must leave at least one. */
export type EpochFilter = (epochs: StoredEpoch[], warnings: Warnings) => StoredEpoch[];

function trackedSystems(epochs: readonly StoredEpoch[]): System[] {
  let bits = 0;
  for (const { block, start, end } of epochs) {
    for (let row = start; row < end; row++) bits |= 1 << systemIndexOf(block.satellites[row]);
  }
  return SYSTEMS.filter((_, index) => bits & (1 << index));
}

/** What a receiver tracked. */
export async function trackedScene(material: Material, filter: EpochFilter = (epochs) => epochs): Promise<Scene> {
  const { settings, inputs, warnings } = material;
  requireRinexNames(settings);
  requireEpochs(inputs, warnings);
  requireOrbits(inputs);
  const tables = inputs.skyTables.map(({ file }) => file);
  passOverSpare(inputs, tables, 'a sky table, where there are observations', warnings);
  const truths = await loadTruths(settings.truth ?? []);
  const observed = filter(inSequence(inputs.table, warnings), warnings);
  const epochs = applyWindow(observed, settings);
  const [{ station, gpsSeconds: firstS }, { gpsSeconds: lastS }] = [epochs[0], epochs[epochs.length - 1]];

  const maxAgeS = (settings.maxAgeHours ?? DEFAULTS.maxAgeHours) * 3600;
  // An almanac's own time lies days after its issue.
  const almanacMaxAgeS = (settings.maxAgeHours ?? DEFAULTS.planMaxAgeHours) * 3600;
  const given = new OrbitCatalogue(usableOrbits(inputs, firstS, warnings), maxAgeS, almanacMaxAgeS);
  const demand = { asked: settings.systems, tracked: trackedSystems(epochs), firstS, lastS, file: station.file };
  const chosen = chooseSystems(demand, given, warnings);
  const exclude = settings.exclude.map(knownSatellite);
  // All epochs and systems serve the position, so that a part of a day gives the same rows as the whole.
  const location = locate(observed, given, settings.site?.site, warnings, exclude, chosen);
  const { catalogue } = location;
  const left = chosen.filter((system) => !location.rejectedSystems.includes(system));
  if (left.length === 0) {
    const cause = `The pseudoranges contradict all the orbits of ${chosen.map((system) => SYSTEM_NAMES[system]).join(', ')}, though the other satellites agree on a position`;
    throw new InputError(cause, 'Give a navigation file from another source, or change --systems');
  }
  const name = stationName(inputs.stations.find(({ marker }) => marker !== '') ?? station);
  const siteWithHeight = settings.site?.hasHeight ? settings.site.site : undefined;
  const ranged = chooseRanges(observed, location, inputs, settings, warnings);
  const analysed = ranged === observed ? epochs : applyWindow(ranged, settings);
  const request = {
    observed: ranged,
    epochs: analysed,
    location,
    catalogue,
    ionosphere: inputs.ionosphere,
    station: name,
  };
  const positions = settings.position
    ? preparePositioning({ ...request, systems: left, truths, siteWithHeight }, settings, warnings)
    : undefined;
  return {
    command: 'analyze',
    name: `${fileStem(station.file)}-${formatGpsDate((firstS + lastS) / 2)}`,
    station: name,
    isSimulated: inputs.stations.some(({ isSimulated }) => isSimulated),
    site: { ...location.site, source: location.source },
    skies: new TrackedSkies(catalogue, skyRules(material, left), analysed, location.track, positions?.rangeNoise),
    catalogue,
    staleUntilS: Number.POSITIVE_INFINITY,
    positioning: positions?.positioning,
  };
}
