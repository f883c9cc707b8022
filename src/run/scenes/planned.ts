import { InputError } from '../../../parsers/errors.js';
import { toEcefM } from '../../../parsers/gnss/coordinates.js';
import { DAY_S, formatGpsDate, startOfDay, utcToGpsSeconds } from '../../../parsers/gnss/time.js';
import { LIMITS } from '../../../parsers/limits.js';
import { parseDay } from '../../../parsers/typed/moment.js';
import { LocalFrame } from '../../base/geodesy.js';
import { rounded } from '../../base/statistics.js';
import { dayOfClockTimes, placeBounds } from '../../observations/window.js';
import { OptionError, refuse, requireRinexNames, type Settings } from '../../options/options.js';
import { DEFAULTS } from '../../options/table.js';
import { OrbitCatalogue } from '../../orbits/catalogue.js';
import type { OrbitSource } from '../../orbits/source.js';
import { type Timetable, VisibleSkies } from '../../sky/orbit-skies.js';
import { passOverSpare, requireOrbits, usableOrbits } from '../inputs/sufficient.js';
import { type Material, type Scene, skyRules } from './scene.js';
import { chooseSystems } from './systems.js';

export function requireSite({ site }: Settings): NonNullable<Settings['site']> {
  if (!site) throw new OptionError('A plan needs a place. Give it with --site LAT,LON[,H].', 'site');
  return site;
}

/** The span within the day of `--date`. A local day begins at midnight of a UTC-based time. */
function spanOnDate(settings: Settings, dateS: number): [firstS: number, endS: number] {
  const { utcOffset, from, to } = settings;
  const startS = utcOffset ? utcToGpsSeconds(dateS - utcOffset.seconds) : dateS;
  const dayS = from
    ? dayOfClockTimes(settings, startS, startS + DAY_S - 0.001, dateS)
    : dayOfClockTimes(settings, startS + 0.001, startS + DAY_S, dateS);
  const { fromS = startS, toS = startS + DAY_S } = placeBounds(settings, dayS);
  if (fromS < startS || fromS >= startS + DAY_S) {
    refuse(
      'from',
      from?.text ?? to?.text,
      `It is not on --date ${settings.date}: give a clock time, or leave out --date.`,
    );
  }
  return [fromS, toS];
}

/** The span that `--from` and `--to` leave of the orbits' own day, or of the day that they name. */
function spanNear(settings: Settings, dayS: number): [firstS: number, endS: number] {
  const { fromS, toS } = placeBounds(settings, dayS);
  const firstS = fromS ?? (toS === undefined ? dayS : Math.min(dayS, startOfDay(toS - 0.001)));
  // With only a start, the plan runs to the end of that day.
  return [firstS, toS ?? Math.max(dayS, startOfDay(firstS)) + DAY_S];
}

function timetableOf([firstS, endS]: [number, number], intervalS: number): Timetable {
  const epochCount = Math.ceil((endS - firstS) / intervalS - 1e-4);
  if (epochCount < 1) throw new OptionError('No epoch lies between --from and --to. Widen them.');
  if (epochCount > LIMITS.planEpochs) {
    const cause = `The plan would have ${epochCount} epochs, more than the limit of ${LIMITS.planEpochs}`;
    throw new OptionError(`${cause}. Raise --interval, or narrow --from and --to.`);
  }
  return { firstS, intervalS, epochCount };
}

/** Elements date a plan better than an almanac does, and less well than other orbits. Undefined if there are none. */
function ownDayOf(
  gnss: readonly OrbitSource[],
  all: OrbitCatalogue,
  elementsDayS: number | undefined,
): number | undefined {
  if (gnss.some(({ kind }) => kind !== 'almanac')) return all.busiestDayS();
  return elementsDayS ?? (gnss.length > 0 ? all.busiestDayS() : undefined);
}

/** A Walker shell has no day of its own. */
function namedDayS({ from, to }: Settings, dateS: number | undefined): number {
  if (dateS !== undefined) return dateS;
  if (from && !from.isClockTime) return startOfDay(from.seconds);
  if (to && !to.isClockTime) return startOfDay(to.seconds - 0.001);
  throw new OptionError('--walker needs a day where there is no orbit file. Give one, such as --date today.', 'date');
}

/** What orbits alone put above a place. */
export async function plannedScene(material: Material): Promise<Scene> {
  const { settings, inputs, warnings } = material;
  const { site } = requireSite(settings);
  const hasConstellations = inputs.elements.length > 0 || settings.walker !== undefined;
  if (!hasConstellations) requireRinexNames(settings);
  if (inputs.stations.length > 0) {
    const remedy = 'Give `plan` navigation files alone, or use `gnss-select analyze`';
    throw new InputError('this is an observation file', remedy, { file: inputs.stations[0].file });
  }
  const tables = inputs.skyTables.map(({ file }) => file);
  if (tables.length > 0 && inputs.orbitFiles.length === 0 && !hasConstellations) {
    throw new InputError('this is a sky table', 'Use `gnss-select analyze` for it', { file: tables[0] });
  }
  if (!hasConstellations) requireOrbits(inputs);
  passOverSpare(inputs, [...tables, ...inputs.logs.map(({ file }) => file)], 'skies, where orbits give them', warnings);

  const dateS =
    settings.date === undefined ? undefined : parseDay(settings.date, Date.now(), settings.utcOffset?.seconds);
  const dated = [settings.from, settings.to].find((bound) => bound && !bound.isClockTime);
  const nearS = dateS ?? dated?.seconds;
  const maxAgeS = (settings.maxAgeHours ?? DEFAULTS.planMaxAgeHours) * 3600;
  const others = hasConstellations ? new (await import('./constellations.js')).Constellations(material) : undefined;
  const elementsDayS = others?.busiestDayS();
  const gnss = inputs.orbitFiles.length > 0 ? usableOrbits(inputs, nearS ?? elementsDayS, warnings) : [];
  if (gnss.length === 0) others?.requireAny();
  const gnssOnly = new OrbitCatalogue(gnss, maxAgeS);
  const ownDayS = ownDayOf(gnss, gnssOnly, elementsDayS) ?? namedDayS(settings, dateS);
  const span = dateS === undefined ? spanNear(settings, ownDayS) : spanOnDate(settings, dateS);
  const timetable = timetableOf(span, settings.intervalS ?? DEFAULTS.planIntervalS);
  const { firstS, epochCount, intervalS } = timetable;
  const lastS = firstS + (epochCount - 1) * intervalS;
  const demand = { asked: settings.systems, tracked: undefined, firstS, lastS, file: inputs.orbitFiles[0] };
  const { catalogue, systems } = others
    ? await others.catalogue(gnss, { firstS, lastS, maxAgeS }, dateS ?? startOfDay(firstS))
    : { catalogue: gnssOnly, systems: chooseSystems(demand, gnssOnly, warnings) };
  const rules = skyRules(material, systems);
  const isOwnDay = dateS === undefined && firstS >= ownDayS && lastS < ownDayS + DAY_S;
  return {
    command: 'plan',
    name: `plan_${rounded(site.latitudeDeg, 9)}_${rounded(site.longitudeDeg, 9)}-${formatGpsDate(dateS ?? firstS)}`,
    station: null,
    isSimulated: false,
    site: { ...site, source: 'option' },
    skies: new VisibleSkies(catalogue, rules, timetable, new LocalFrame(toEcefM(site))),
    catalogue,
    staleUntilS: isOwnDay ? DAY_S : 0,
    positioning: undefined,
  };
}
