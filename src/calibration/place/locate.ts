import { InputError } from '../../../parsers/errors.js';
import { SYSTEMS, type System } from '../../../parsers/gnss/satellites.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { distanceM, type EcefM, kilometres, LocalFrame, type Site, toEcefM, toSite } from '../../base/geodesy.js';
import { Trajectory, type Waypoint } from '../../base/trajectory.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';
import { checkOrbits } from '../orbits/orbit-check.js';
import { follow, offTrack, type Survey, survey } from './survey.js';

/** `track` is a receiver followed by its pseudoranges; the site is then the middle of its path. */
export type SiteSource = 'option' | 'header' | 'pseudoranges' | 'track';

export interface Whereabouts {
  readonly site: Site;
  readonly source: SiteSource;
  readonly track: Trajectory;
}

export interface Location extends Whereabouts {
  /** Without the records that the pseudoranges contradict. */
  readonly catalogue: OrbitCatalogue;
  /** Those that this leaves with no orbits. */
  readonly rejectedSystems: readonly System[];
  /** Whether the pseudoranges fit no position at most epochs. */
  readonly isContradicted: boolean;
}

interface Stay {
  readonly positionM: EcefM;
  readonly source: SiteSource;
  readonly file: string;
  readonly waypoints: readonly Waypoint[];
}

const SITE_MISMATCH_M = 10_000;
const OTHER_STATION_M = 100_000;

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

function stayAt(epochs: readonly StoredEpoch[], positionM: EcefM, source: SiteSource): Stay {
  const waypoints = [epochs[0], epochs[epochs.length - 1]].map(({ gpsSeconds }) => ({ gpsSeconds, positionM }));
  return { positionM, source, file: epochs[0].station.file, waypoints };
}

/** Takes the position from the pseudoranges, and says why. What is no fault of the file's is only a note. */
function stayAtFixes(
  epochs: readonly StoredEpoch[],
  catalogue: OrbitCatalogue,
  { positionM, isNearStated, reachM, movesFar }: Extract<Survey, { verdict: 'found' }>,
  warnings: Warnings,
): Stay {
  const { station, line } = epochs[0];
  const { file, positionsEcefM, isFromEvent } = station;
  if (!movesFar) {
    const fix = `the fix from the pseudoranges, ${describePosition(positionM)}, is used`;
    const whose = isFromEvent ? 'The position that an event states before this line' : "The header's position";
    const place = isFromEvent ? { file, line } : file;
    const offsM = positionsEcefM.filter((stated) => stated.some(Boolean)).map((stated) => distanceM(stated, positionM));
    const off = `is ${kilometres(Math.min(...offsM))} off; ${fix}.`;
    if (offsM.length === 0) warnings.add('position-missing', `${whose} is absent or zero; ${fix}.`, place);
    else if (!isNearStated) warnings.add('position-wrong', `${whose} ${off}`, place);
    else if (reachM === 0) warnings.note('position-refined', `The stated position ${off}`);
  }
  const waypoints = reachM > 0 ? follow(epochs, catalogue) : [];
  if (waypoints.length === 0) return stayAt(epochs, positionM, 'pseudoranges');

  const moves = `The receiver moves up to ${kilometres(reachM)} from the middle of its path, and is followed by its pseudoranges.`;
  if (movesFar) warnings.add('receiver-moving', moves, file);
  else warnings.note('receiver-moving', moves);
  const lost = movesFar ? offTrack(epochs, waypoints) : [];
  const doubt = 'At some epochs the moving receiver is long without a fix, so directions may be off by 0.01° or more.';
  warnings.add('position-unchecked', doubt, { file, line: lost[0]?.line }, lost.length);
  return { positionM, source: 'track', file, waypoints };
}

/** `catalogue` is undefined where the orbits are known to fit no position. */
function locateRun(
  epochs: readonly StoredEpoch[],
  catalogue: OrbitCatalogue | undefined,
  warnings: Warnings,
): Stay | undefined {
  const { file, positionsEcefM, isFromEvent } = epochs[0].station;
  const statedM = positionsEcefM.filter(isNearGround);
  const spreadM = Math.max(0, ...statedM.map((other) => distanceM(other, statedM[0])));
  const found = catalogue && survey(epochs, catalogue, statedM);
  if (catalogue && found?.verdict === 'found') return stayAtFixes(epochs, catalogue, found, warnings);
  if (found?.verdict === 'confirmed') {
    const message = `${isFromEvent ? 'An event' : 'The header'} states positions ${kilometres(spreadM)} apart; the one that fits the pseudoranges is used.`;
    if (spreadM > 1000) warnings.add('position-ambiguous', message, file);
    return stayAt(epochs, found.positionM, 'header');
  }
  if (statedM.length === 0 || spreadM > 1000) return undefined;
  const message = `The pseudoranges are too few, or have no orbits with clocks, or fit no position, so ${isFromEvent ? "an event's" : "the header's"} position is used unchecked.`;
  if (catalogue) warnings.add('position-unchecked', message, file);
  return stayAt(epochs, statedM[0], 'header');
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

export function fixedLocation(site: Site): Whereabouts {
  const positionM = toEcefM(site);
  return {
    site,
    source: 'option',
    track: new Trajectory([{ gpsSeconds: 0, positionM }], new LocalFrame(positionM, site)),
  };
}

function checkSite(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue, siteM: EcefM, warnings: Warnings): void {
  const found = survey(epochs, catalogue, [siteM]);
  if (found.verdict !== 'found' || distanceM(found.positionM, siteM) <= SITE_MISMATCH_M) return;
  const message = `--site is ${kilometres(distanceM(found.positionM, siteM))} from where the pseudoranges put the receiver, ${describePosition(found.positionM)}.`;
  warnings.add('site-mismatch', message, epochs[0].station.file);
}

/**
 * Checks the orbits against the pseudoranges, and finds where the receiver was: `site` if given, else the stated
 * position, else a fix. Every system serves, but only those in `systems` are warned of.
 */
export function locate(
  epochs: readonly StoredEpoch[],
  allOrbits: OrbitCatalogue,
  site: Site | undefined,
  warnings: Warnings,
  exclude: readonly number[] = [],
  systems: readonly System[] = SYSTEMS,
): Location {
  const siteM = site && toEcefM(site);
  const { contradiction, ...orbits } = checkOrbits(epochs, allOrbits, { siteM, exclude, systems }, warnings);
  const checked = { ...orbits, isContradicted: contradiction !== undefined };
  const catalogue = contradiction ? undefined : checked.catalogue.withoutSatellites(exclude);
  if (site) {
    if (catalogue) checkSite(epochs, catalogue, toEcefM(site), warnings);
    return { ...fixedLocation(site), ...checked };
  }
  const runs = byStatedPosition(epochs);
  const stays = runs.map((run) => locateRun(run, catalogue, warnings));
  const known = stays.filter((stay) => stay !== undefined);
  if (known.length === 0) {
    const { cause, remedy } = contradiction ?? {
      cause: 'pseudoranges give no fix',
      remedy: 'Give it with --site LAT,LON[,H]',
    };
    const unknown = "the receiver's position is unknown: the header has no single usable one";
    throw new InputError(`${unknown}, and the ${cause}`, remedy, { file: epochs[0].station.file });
  }
  for (const run of runs.filter((_, i) => !stays[i])) {
    const message = 'Some epochs have no position of their own; that of the epochs around them is used.';
    warnings.add('position-unchecked', message, run[0].station.file, run.length);
  }
  requireOneStation(known, warnings);
  const track = new Trajectory(known.flatMap(({ waypoints }) => waypoints));
  return { site: toSite(known[0].positionM), source: known[0].source, track, ...checked };
}
