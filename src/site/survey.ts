import type { StoredEpoch } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import { median } from '../results/statistics.js';
import { distanceM, type EcefM } from './geodesy.js';
import { fitsPosition, rangesOf } from './ranges.js';
import { type Fix, redundancyOf, roughFix } from './rough-fix.js';
import type { Waypoint } from './track.js';

/** What the pseudoranges say about a run of epochs. */
export type Survey =
  | { readonly verdict: 'confirmed'; readonly positionM: EcefM }
  | { readonly verdict: 'elsewhere'; readonly positionM: EcefM }
  | { readonly verdict: 'moving'; readonly positionM: EcefM; readonly reachM: number }
  | { readonly verdict: 'unknown' };

const PROBE_SPACING_S = 300;
const FEWEST_PROBES = 24;
const RANGES_TO_CHECK = 9;
const TRACK_SPACING_S = 5;
/** A kilometre turns every direction by 0.01°. */
const TOLERANCE_M = 1000;
/** How far one bad range can plausibly throw a fix that has no range to spare. */
const UNCHECKED_TOLERANCE_M = 20_000;
/** After this many failures running, only every so many epochs are tried, since a failed fix is costly. */
const PATIENCE = 8;

function spaced(epochs: readonly StoredEpoch[], spacingS: number): StoredEpoch[] {
  let dueS = Number.NEGATIVE_INFINITY;
  return epochs.filter(({ gpsSeconds }, i) => {
    if (gpsSeconds < dueS && i < epochs.length - 1) return false;
    dueS = gpsSeconds + spacingS - 0.01;
    return true;
  });
}

interface TimedFix extends Fix {
  readonly epoch: StoredEpoch;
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
    const fix = isTried ? roughFix(ranges, fixes.at(-1)?.positionM) : undefined;
    if (fix) fixes.push({ ...fix, epoch });
    else failures++;
    failuresRunning = fix ? 0 : failuresRunning + 1;
  }
  const checked = fixes.filter(({ redundancy }) => redundancy > 0);
  return { fixes: 2 * checked.length >= fixes.length ? checked : fixes, areUsual: fixes.length >= failures };
}

/** The middle of the better half of the fixes, so that hours of stale orbits do not blur it. */
function centreOf(fixes: readonly Fix[]): { positionM: EcefM; sigmaM: number } {
  const sigmaM = median(fixes.map((fix) => fix.sigmaM));
  const better = fixes.filter((fix) => fix.sigmaM <= 2 * sigmaM);
  const middle = (axis: number): number => median(better.map(({ positionM }) => positionM[axis]));
  return { positionM: [middle(0), middle(1), middle(2)], sigmaM };
}

/** Whether some probe confirms the position and none refutes it. */
function fitsThroughout(probes: readonly StoredEpoch[], catalogue: OrbitCatalogue, positionM: EcefM): boolean {
  let isConfirmed = false;
  for (const probe of probes) {
    const fits = fitsPosition(rangesOf(probe, catalogue, RANGES_TO_CHECK), positionM);
    if (fits === false) return false;
    isConfirmed ||= fits === true;
  }
  return isConfirmed;
}

/**
 * Checks the stated positions against an epoch every five minutes. A position that fits them all needs no fix to be
 * solved, which is why a static station costs next to nothing.
 */
export function survey(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue, statedM: readonly EcefM[]): Survey {
  const spanS = epochs[epochs.length - 1].gpsSeconds - epochs[0].gpsSeconds;
  const probes = spaced(epochs, Math.min(PROBE_SPACING_S, spanS / FEWEST_PROBES));
  const fitting = statedM.find((positionM) => fitsThroughout(probes, catalogue, positionM));
  if (fitting) return { verdict: 'confirmed', positionM: fitting };

  const { fixes, areUsual } = fixesAt(probes, catalogue);
  // Where most fail, as with wrong time tags, the few that pass do so by chance.
  if (fixes.length === 0 || !areUsual) return { verdict: 'unknown' };
  const { positionM, sigmaM } = centreOf(fixes);
  const isUnchecked = fixes.some(({ redundancy }) => redundancy === 0);
  if (isUnchecked && statedM.some((stated) => distanceM(stated, positionM) < UNCHECKED_TOLERANCE_M))
    return { verdict: 'unknown' };
  const away = fixes.filter(
    (fix) =>
      distanceM(fix.positionM, positionM) > TOLERANCE_M / 2 + 3 * fix.sigmaM &&
      fitsPosition(rangesOf(fix.epoch, catalogue), positionM) === false,
  );
  if (away.length >= 2 || away.some(({ redundancy }) => redundancy >= 3)) {
    const reachM = away.reduce((farthestM, fix) => Math.max(farthestM, distanceM(fix.positionM, positionM)), 0);
    return { verdict: 'moving', positionM, reachM };
  }
  const near = statedM.find((stated) => distanceM(stated, positionM) < TOLERANCE_M + sigmaM);
  return near ? { verdict: 'confirmed', positionM: near } : { verdict: 'elsewhere', positionM };
}

/** A fix every few seconds, for a receiver that moves. */
export function follow(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue): Waypoint[] {
  return fixesAt(spaced(epochs, TRACK_SPACING_S), catalogue).fixes.map(({ epoch, positionM }) => ({
    gpsSeconds: epoch.gpsSeconds,
    positionM,
  }));
}
