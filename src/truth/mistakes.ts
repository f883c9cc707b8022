// Names the likely cause where a truth and the fixes disagree.

import { distanceM, type EcefM, type Site, toEcefM } from '../base/geodesy.js';
import { median } from '../base/statistics.js';
import type { LinearisationPoint } from '../ranges/linearisation-point.js';

/** A truth, and an all-in-view fix of the same time. */
export interface Pair {
  readonly truth: LinearisationPoint;
  readonly fixM: EcefM;
  readonly sigmaM: number;
}

export const NO_ERRORS = 'No errors are measured.';

/** No code fix is typically this far off, so the truth is of another place. */
export const ELSEWHERE_M = 1000;
/** The median of many fixes is seldom further from the truth than so many metres plus so many of their sigmas. */
const SHIFT_M = 10;
const SHIFT_SIGMAS = 2;

const SLIPS: readonly [string, (site: Site) => Site][] = [
  [
    'latitude and longitude are swapped',
    (site) => ({ ...site, latitudeDeg: site.longitudeDeg, longitudeDeg: site.latitudeDeg }),
  ],
  ['the longitude has the wrong sign', (site) => ({ ...site, longitudeDeg: -site.longitudeDeg })],
  ['the latitude has the wrong sign', (site) => ({ ...site, latitudeDeg: -site.latitudeDeg })],
  [
    'latitude and longitude have the wrong signs',
    (site) => ({ ...site, latitudeDeg: -site.latitudeDeg, longitudeDeg: -site.longitudeDeg }),
  ],
];

export function describeLength(lengthM: number): string {
  if (lengthM < 1000) return `${lengthM.toFixed(lengthM < 10 ? 1 : 0)} m`;
  return `${(lengthM / 1000).toFixed(lengthM < 10_000 ? 1 : 0)} km`;
}

export function describeSite({ latitudeDeg, longitudeDeg, heightM }: Site): string {
  return `${latitudeDeg.toFixed(5)},${longitudeDeg.toFixed(5)},${heightM.toFixed(0)}`;
}

export function typicalMissM(pairs: readonly Pair[]): number {
  return median(pairs.map(({ truth, fixM }) => distanceM(truth.originM, fixM)));
}

export function typicalLevelMissM(pairs: readonly Pair[]): number {
  const offsets = pairs.map(({ truth, fixM }) => truth.offsetOf(fixM));
  return median(offsets.map(({ east, north }) => Math.hypot(east, north)));
}

/** The median of the fixes less the truth. */
export function shiftOf(pairs: readonly Pair[]): { horizontalM: number; upM: number } {
  const offsets = pairs.map(({ truth, fixM }) => truth.offsetOf(fixM));
  const [eastM, northM, upM] = (['east', 'north', 'up'] as const).map((axis) =>
    median(offsets.map((offset) => offset[axis])),
  );
  return { horizontalM: Math.hypot(eastM, northM), upM };
}

/** For a truth that is kilometres off: the slip that would explain it, if one does. */
export function slipOf(pairs: readonly Pair[]): string | undefined {
  if (shiftOf(pairs).horizontalM < ELSEWHERE_M / 10)
    return 'the height is wrong; it must be in metres above the ellipsoid';
  const fits = (undo: (site: Site) => Site): boolean =>
    median(pairs.map(({ truth, fixM }) => distanceM(toEcefM(undo(truth.site)), fixM))) < ELSEWHERE_M;
  return SLIPS.find(([, undo]) => fits(undo))?.[0];
}

/** For a truth that is near: a sentence on a steady shift that is more than code fixes have, if there is one. */
export function describeShift(pairs: readonly Pair[], subject: string): string | undefined {
  const { horizontalM, upM } = shiftOf(pairs);
  const limitM = SHIFT_M + SHIFT_SIGMAS * median(pairs.map(({ sigmaM }) => sigmaM));
  if (horizontalM > limitM) {
    return `The fixes centre ${describeLength(horizontalM)} to one side of ${subject}, and every error includes that. Check its digits and its datum.`;
  }
  if (Math.abs(upM) <= limitM) return undefined;
  return `The fixes centre ${describeLength(Math.abs(upM))} ${upM > 0 ? 'above' : 'below'} ${subject}, and every error includes that. Its height must be above the ellipsoid, not above sea level.`;
}
