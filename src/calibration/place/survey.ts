import { distanceM, type EcefM, toSite } from '../../base/geodesy.js';
import { median } from '../../base/statistics.js';
import type { Waypoint } from '../../base/trajectory.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';
import { fitsPosition } from '../coarse/agreement.js';
import { consensusOf } from '../coarse/consensus.js';
import { type CoarseRange, rangesOf, spaced } from '../coarse/ranges.js';
import { type CoarseFix, redundancyOf, roughFix } from '../coarse/rough-fix.js';

/** What the pseudoranges say about a run of epochs. */
export type Survey =
  | { readonly verdict: 'confirmed'; readonly positionM: EcefM }
  | {
      readonly verdict: 'found';
      /** The middle of the fixes. */
      readonly positionM: EcefM;
      /** Whether a stated position is near enough to it to be no fault of the file's. */
      readonly isNearStated: boolean;
      /** How far the receiver moves from it; 0 if too little to matter. */
      readonly reachM: number;
      readonly movesFar: boolean;
    }
  | { readonly verdict: 'unknown' };

/** A car does not get a kilometre away and back in less. */
const PROBE_SPACING_S = 90;
const FIX_SPACING_S = 300;
const FEWEST_PROBES = 24;
const RANGES_TO_CHECK = 7;
const TRACK_SPACING_S = 5;
/** As in a low orbit, or a steeply banked aircraft. */
const HARD_TURN_M_PER_S2 = 9;
/** A kilometre turns the horizon by 0.009°, and the line to a satellite by up to 0.003° more. */
const TOLERANCE_M = 400;
/** The part of a fix's sigma that the tolerance has room for. */
const USUAL_SIGMA_M = 100;
/** From here on, a stated position is wrong and not merely approximate. */
const FAULT_M = 1000;
/** How far one bad range can plausibly throw a fix that has no range to spare. */
const UNCHECKED_TOLERANCE_M = 20_000;
/** After this many failures running, only every so many epochs are tried, since a failed fix is costly. */
const PATIENCE = 8;

interface TimedFix extends CoarseFix {
  readonly epoch: StoredEpoch;
}

/** A consensus copes with more wrong ranges, but needs more checks to be believed. */
function fixOf(ranges: readonly CoarseRange[], lastM: EcefM | undefined): CoarseFix | undefined {
  const fix = roughFix(ranges, lastM);
  if (fix) return fix;
  const consensus = consensusOf(ranges, lastM ? [lastM] : []);
  return consensus && consensus.redundancy >= 4 ? consensus : undefined;
}

/** The fixes, and whether they succeed at least as often as they fail. */
function fixesAt(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue): { fixes: TimedFix[]; areUsual: boolean } {
  const fixes: TimedFix[] = [];
  let failures = 0;
  let failuresRunning = 0;
  for (const [i, epoch] of epochs.entries()) {
    const ranges = rangesOf(epoch, catalogue);
    if (redundancyOf(ranges) < 0) continue;
    const isTried = failuresRunning < PATIENCE || i % PATIENCE === 0;
    const fix = isTried ? fixOf(ranges, fixes.at(-1)?.positionM) : undefined;
    if (fix) fixes.push({ ...fix, epoch });
    else failures++;
    failuresRunning = fix ? 0 : failuresRunning + 1;
  }
  const checked = fixes.filter(({ redundancy }) => redundancy > 0);
  return { fixes: 2 * checked.length >= fixes.length ? checked : fixes, areUsual: fixes.length >= failures };
}

/** The middle of the better half of the fixes, so that hours of stale orbits do not blur it. */
function centreOf(fixes: readonly CoarseFix[]): { positionM: EcefM; sigmaM: number } {
  const sigmaM = median(fixes.map((fix) => fix.sigmaM));
  const better = fixes.filter((fix) => fix.sigmaM <= 2 * sigmaM);
  const middle = (axis: number): number => median(better.map(({ positionM }) => positionM[axis]));
  return { positionM: [middle(0), middle(1), middle(2)], sigmaM };
}

/** The middle of a long, curved path is off it, and that of an orbit is inside the Earth. */
function onPath(middleM: EcefM, fixes: readonly CoarseFix[]): EcefM {
  const { heightM } = toSite(middleM);
  if (fixes.some(({ positionM }) => toSite(positionM).heightM < heightM + USUAL_SIGMA_M)) return middleM;
  return fixes[fixes.length >> 1].positionM;
}

/** The probes that refute the position, or undefined if none can tell. */
function refuting(probes: readonly StoredEpoch[], catalogue: OrbitCatalogue, at: EcefM): StoredEpoch[] | undefined {
  const verdicts = probes.map((probe) => fitsPosition(rangesOf(probe, catalogue, RANGES_TO_CHECK), at));
  return verdicts.every((fits) => fits === undefined) ? undefined : probes.filter((_, i) => verdicts[i] === false);
}

function toleranceM(sigmaM: number): number {
  return TOLERANCE_M + 3 * Math.max(0, sigmaM - USUAL_SIGMA_M);
}

/** The fixes that show the receiver away from a position. A single one must be well checked. */
function awayFrom(
  at: EcefM,
  fixes: readonly TimedFix[],
  catalogue: OrbitCatalogue,
  limitM: typeof toleranceM,
): CoarseFix[] {
  const away = fixes.filter(
    ({ positionM, sigmaM, epoch }) =>
      distanceM(positionM, at) > limitM(sigmaM) && fitsPosition(rangesOf(epoch, catalogue), at) === false,
  );
  return away.length >= 2 || away.some(({ redundancy }) => redundancy >= 3) ? away : [];
}

/**
 * Checks the stated positions against an epoch every 90 s. A position that fits them all needs no fix to be solved,
 * which is why a static station costs next to nothing.
 */
export function survey(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue, statedM: readonly EcefM[]): Survey {
  const shortestS = (epochs[epochs.length - 1].gpsSeconds - epochs[0].gpsSeconds) / FEWEST_PROBES;
  const probes = spaced(epochs, Math.min(PROBE_SPACING_S, shortestS));
  const fitting = statedM.find((positionM) => refuting(probes, catalogue, positionM)?.length === 0);
  if (fitting) return { verdict: 'confirmed', positionM: fitting };

  const { fixes, areUsual } = fixesAt(spaced(epochs, Math.min(FIX_SPACING_S, shortestS)), catalogue);
  // Where most fail, as with wrong time tags, the few that pass do so by chance.
  if (fixes.length === 0 || !areUsual) return { verdict: 'unknown' };
  const { positionM, sigmaM } = centreOf(fixes);
  const statedWithin = (limitM: number): EcefM | undefined =>
    statedM.find((stated) => distanceM(stated, positionM) < limitM);
  if (fixes.some(({ redundancy }) => redundancy === 0) && statedWithin(UNCHECKED_TOLERANCE_M)) {
    return { verdict: 'unknown' };
  }
  const all = [...fixes, ...fixesAt(refuting(probes, catalogue, positionM) ?? [], catalogue).fixes];
  const near = statedWithin(Math.min(toleranceM(sigmaM), FAULT_M + sigmaM));
  if (near && awayFrom(near, all, catalogue, toleranceM).length === 0) return { verdict: 'confirmed', positionM: near };

  const middleM = onPath(positionM, fixes);
  const away = awayFrom(middleM, all, catalogue, toleranceM);
  return {
    verdict: 'found',
    positionM: middleM,
    isNearStated: statedWithin(FAULT_M + sigmaM) !== undefined,
    reachM: away.reduce((farthestM, fix) => Math.max(farthestM, distanceM(fix.positionM, middleM)), 0),
    movesFar: awayFrom(middleM, all, catalogue, (fixSigmaM) => FAULT_M / 2 + 3 * fixSigmaM).length > 0,
  };
}

/** A fix every few seconds, for a receiver that moves. */
export function follow(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue): Waypoint[] {
  return fixesAt(spaced(epochs, TRACK_SPACING_S), catalogue).fixes.map(({ epoch, positionM }) => ({
    gpsSeconds: epoch.gpsSeconds,
    positionM,
  }));
}

/** The epochs that lie so long from any fix that the receiver, at its speed there, may be far from the track. */
export function offTrack(epochs: readonly StoredEpoch[], waypoints: readonly Waypoint[]): StoredEpoch[] {
  const speedsMPerS = waypoints.slice(1).map(({ gpsSeconds, positionM }, i) => {
    return distanceM(positionM, waypoints[i].positionM) / Math.max(1, gpsSeconds - waypoints[i].gpsSeconds);
  });
  let nearest = 0;
  return epochs.filter(({ gpsSeconds }) => {
    const apartS = (index: number): number => Math.abs(waypoints[index].gpsSeconds - gpsSeconds);
    while (nearest + 1 < waypoints.length && apartS(nearest + 1) <= apartS(nearest)) nearest++;
    const isBetween = gpsSeconds > waypoints[0].gpsSeconds && gpsSeconds < waypoints[waypoints.length - 1].gpsSeconds;
    const driftM = apartS(nearest) * Math.max(speedsMPerS[nearest - 1] ?? 0, speedsMPerS[nearest] ?? 0);
    // Between two fixes, only a change of course or speed takes it off the line.
    return Math.min(driftM, isBetween ? (HARD_TURN_M_PER_S2 / 2) * apartS(nearest) ** 2 : driftM) > 2 * TOLERANCE_M;
  });
}
