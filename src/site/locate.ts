import { InputError } from '../../parsers/errors.js';
import type { Warnings } from '../../parsers/warnings.js';
import type { StoredEpoch } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import { distanceM, type EcefM, LocalFrame, type Site, toEcefM, toSite } from './geodesy.js';
import { follow, survey } from './survey.js';
import { Track, type Waypoint } from './track.js';

/** `track` is a receiver followed by its pseudoranges; the site is then the middle of its path. */
export type SiteSource = 'option' | 'header' | 'pseudoranges' | 'track';

export interface Location {
  readonly site: Site;
  readonly source: SiteSource;
  readonly track: Track;
}

interface Stay {
  readonly positionM: EcefM;
  readonly source: SiteSource;
  readonly file: string;
  readonly waypoints: readonly Waypoint[];
}

const SITE_MISMATCH_M = 10_000;
const OTHER_STATION_M = 100_000;

function kilometres(lengthM: number): string {
  return `${(lengthM / 1000).toFixed(lengthM < 10_000 ? 1 : 0)} km`;
}

function describePosition(positionM: EcefM): string {
  const { latitudeDeg, longitudeDeg, heightM } = toSite(positionM);
  return `${latitudeDeg.toFixed(4)},${longitudeDeg.toFixed(4)},${heightM.toFixed(0)}`;
}

function isNearGround(positionM: EcefM): boolean {
  return Math.abs(toSite(positionM).heightM) < 100_000;
}

/** Cuts the epochs wherever the stated position changes. */
function byStatedPosition(epochs: readonly StoredEpoch[]): StoredEpoch[][] {
  const runs: StoredEpoch[][] = [[]];
  let { station } = epochs[0];
  for (const epoch of epochs) {
    if (epoch.station !== station && `${epoch.station.positionsEcefM}` !== `${station.positionsEcefM}`) runs.push([]);
    station = epoch.station;
    runs[runs.length - 1].push(epoch);
  }
  return runs;
}

function locateRun(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue, warnings: Warnings): Stay | undefined {
  const { file, positionsEcefM } = epochs[0].station;
  const statedM = positionsEcefM.filter(isNearGround);
  const stayAt = (positionM: EcefM, source: SiteSource): Stay => ({
    positionM,
    source,
    file,
    waypoints: [epochs[0], epochs[epochs.length - 1]].map(({ gpsSeconds }) => ({ gpsSeconds, positionM })),
  });
  const spreadM = Math.max(0, ...statedM.map((other) => distanceM(other, statedM[0])));
  const found = survey(epochs, catalogue, statedM);

  if (found.verdict === 'moving') {
    const message = `The receiver moves up to ${kilometres(found.reachM)} from the middle of its path, and is followed by its pseudoranges.`;
    warnings.add('receiver-moving', message, file);
    const waypoints = follow(epochs, catalogue);
    return waypoints.length > 0
      ? { ...found, source: 'track', file, waypoints }
      : stayAt(found.positionM, 'pseudoranges');
  }
  if (found.verdict === 'elsewhere') {
    const fix = `the fix from the pseudoranges, ${describePosition(found.positionM)}, is used`;
    const wrongM = positionsEcefM.find((stated) => stated.some((coordinate) => coordinate !== 0));
    if (wrongM) {
      const off = kilometres(distanceM(wrongM, found.positionM));
      warnings.add('position-wrong', `The header's position is ${off} off; ${fix}.`, file);
    } else warnings.add('position-missing', `The header's position is absent or zero; ${fix}.`, file);
    return stayAt(found.positionM, 'pseudoranges');
  }
  if (found.verdict === 'confirmed') {
    const message = `The header states positions ${kilometres(spreadM)} apart; the one that fits the pseudoranges is used.`;
    if (spreadM > 1000) warnings.add('position-ambiguous', message, file);
    return stayAt(found.positionM, 'header');
  }
  if (statedM.length === 0 || spreadM > 1000) return undefined;
  warnings.add(
    'position-unchecked',
    "The pseudoranges are too few, or fit no position at these times, so the header's position is used unchecked.",
    file,
  );
  return stayAt(statedM[0], 'header');
}

/** Marker names can be blank or generic, so places must tell whether the files are one station's. */
function requireOneStation(stays: readonly Stay[], warnings: Warnings): void {
  const [first, ...rest] = stays.filter(({ source }) => source !== 'track');
  for (const { file, positionM } of rest.filter((stay) => stay.file !== first.file)) {
    const apartM = distanceM(positionM, first.positionM);
    const cause = `its receiver stands ${kilometres(apartM)} from that of ${first.file}`;
    if (apartM > OTHER_STATION_M) {
      const remedy = 'Analyse one station at a time, or give each its own MARKER NAME and use `gnss-select batch`';
      throw new InputError(`${cause}, so these are two stations`, remedy, { file });
    }
    if (apartM > 1000)
      warnings.add('position-changes', `Each file is analysed at its own place, though ${cause}.`, file);
  }
}

export function fixedLocation(site: Site): Location {
  const positionM = toEcefM(site);
  return { site, source: 'option', track: new Track([{ gpsSeconds: 0, positionM }], new LocalFrame(positionM, site)) };
}

/** Where the receiver was: `site` if given, else the header's position, else a fix from the pseudoranges. */
export function locate(
  epochs: readonly StoredEpoch[],
  catalogue: OrbitCatalogue,
  site: Site | undefined,
  warnings: Warnings,
): Location {
  if (site) {
    const found = survey(epochs, catalogue, [toEcefM(site)]);
    const offM = found.verdict === 'unknown' ? 0 : distanceM(found.positionM, toEcefM(site));
    if (found.verdict !== 'unknown' && offM > SITE_MISMATCH_M) {
      const message = `--site is ${kilometres(offM)} from where the pseudoranges put the receiver, ${describePosition(found.positionM)}.`;
      warnings.add('site-mismatch', message, epochs[0].station.file);
    }
    return fixedLocation(site);
  }
  const runs = byStatedPosition(epochs);
  const stays = runs.map((run) => locateRun(run, catalogue, warnings));
  const known = stays.filter((stay) => stay !== undefined);
  if (known.length === 0) {
    throw new InputError(
      "the receiver's position is unknown: the header has no single usable one, and the pseudoranges give no fix",
      'Give it with --site LAT,LON[,H]',
      { file: epochs[0].station.file },
    );
  }
  for (const run of runs.filter((_, i) => !stays[i])) {
    const message = 'Some epochs have no position of their own; that of the epochs around them is used.';
    warnings.add('position-unchecked', message, run[0].station.file, run.length);
  }
  requireOneStation(known, warnings);
  const track = new Track(known.flatMap(({ waypoints }) => waypoints));
  return { site: toSite(known[0].positionM), source: known[0].source, track };
}
