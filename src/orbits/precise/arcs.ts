// From the rows of SP3 files to arcs: runs of one satellite's samples that a polynomial may pass through.

import { describePlace } from '../../../parsers/errors.js';
import { EARTH_GM_M3_PER_S2 } from '../../../parsers/gnss/constants.js';
import { listSatellites, satelliteName } from '../../../parsers/gnss/satellites.js';
import type { PreciseFile, PreciseSample } from '../../../parsers/orbits/precise.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { toInertialM } from './inertial.js';

export interface Knot {
  readonly gpsSeconds: number;
  readonly inertialM: readonly number[];
  readonly sample: PreciseSample;
  readonly file: string;
}

/** Two rows missing from a file at 15 minutes. */
const LONGEST_GAP_S = 2700;
const FEWEST_KNOTS = 7;
/** Well above what the Earth's flattening does in a step, which is 0.05 m/s in 15 minutes. */
const SMOOTH_M_PER_S = 0.2;
/** Above the manoeuvres that keep a satellite in its slot. */
const DAMAGE_M_PER_S = 3;

export const originOf = ({ file, sample }: Knot): string => describePlace({ file, line: sample.line });

const spanS = (part: readonly Knot[]): number => part[part.length - 1].gpsSeconds - part[0].gpsSeconds;
const byTime = (a: Knot, b: Knot): number => a.gpsSeconds - b.gpsSeconds;

/** By satellite: its samples in each file, with the measured and the predicted apart. */
function partsOf(files: readonly PreciseFile[]): Map<number, Knot[][]> {
  const parts = new Map<number, Knot[][]>();
  for (const { file, samples } of files) {
    const own = new Map<number, Knot[]>();
    for (const sample of samples) {
      const { satellite, gpsSeconds } = sample;
      const key = 2 * satellite + Number(sample.isPredicted);
      let part = own.get(key);
      if (!part) {
        part = [];
        own.set(key, part);
        parts.set(satellite, [...(parts.get(satellite) ?? []), part]);
      }
      part.push({ gpsSeconds, inertialM: toInertialM(gpsSeconds, sample.positionM), sample, file });
    }
  }
  return parts;
}

/**
 * Where files overlap, one stands for the whole overlap, since two agencies' clocks do not mix: the measured before the
 * predicted, then the one with more samples, then the later.
 */
function merged(parts: Knot[][]): Knot[] {
  for (const part of parts) part.sort(byTime);
  parts.sort(
    (a, b) =>
      Number(a[0].sample.isPredicted) - Number(b[0].sample.isPredicted) || b.length - a.length || byTime(b[0], a[0]),
  );
  const lacksClock = ({ sample }: Knot): number => Number(Number.isNaN(sample.clockS));
  const isCovered = ({ gpsSeconds }: Knot, part: readonly Knot[]): boolean =>
    gpsSeconds > part[0].gpsSeconds && gpsSeconds < part[0].gpsSeconds + spanS(part);
  return parts
    .flatMap((part, rank) => {
      const better = parts.slice(0, rank);
      return part.filter((knot) => !better.some((other) => isCovered(knot, other)));
    })
    .sort((a, b) => byTime(a, b) || lacksClock(a) - lacksClock(b))
    .filter((knot, i, all) => i === 0 || knot.gpsSeconds !== all[i - 1].gpsSeconds);
}

/** The square of the angular speed of a circular orbit through the point. */
function pullPerS2({ inertialM: [x, y, z] }: Knot): number {
  const r2 = x * x + y * y + z * z;
  return EARTH_GM_M3_PER_S2 / (r2 * Math.sqrt(r2));
}

/** The change of velocity at `b` that gravity does not explain, by Numerov's rule, less what uneven steps leave open. */
function kickMPerS(a: Knot, b: Knot, c: Knot): number {
  const h1 = b.gpsSeconds - a.gpsSeconds;
  const h2 = c.gpsSeconds - b.gpsSeconds;
  if (Math.max(h1, h2) > LONGEST_GAP_S) return 0;
  const weightA = (h1 * h1 + h1 * h2 - h2 * h2) / (12 * h1);
  const weightC = (h2 * h2 + h1 * h2 - h1 * h1) / (12 * h2);
  const ofA = 1 / h1 + weightA * pullPerS2(a);
  const ofB = -1 / h1 - 1 / h2 + ((h1 + h2) / 2 - weightA - weightC) * pullPerS2(b);
  const ofC = 1 / h2 + weightC * pullPerS2(c);
  let squares = 0;
  for (let axis = 0; axis < 3; axis++) {
    squares += (ofA * a.inertialM[axis] + ofB * b.inertialM[axis] + ofC * c.inertialM[axis]) ** 2;
  }
  return Math.sqrt(squares) - 200 * (pullPerS2(b) * Math.max(h1, h2) ** 2) ** 2;
}

/** Cuts at gaps and at manoeuvres. Samples at which the path is not smooth are left out, and cut it too. */
function cutIntoArcs(knots: readonly Knot[], warnings: Warnings): Knot[][] {
  const arcs: Knot[][] = [[]];
  for (const [i, knot] of knots.entries()) {
    const before = knots[i - 1];
    const after = knots[i + 1];
    const { hasManoeuvred, satellite } = knot.sample;
    const kick = before && after && !hasManoeuvred && !after.sample.hasManoeuvred ? kickMPerS(before, knot, after) : 0;
    if (kick > SMOOTH_M_PER_S || hasManoeuvred || knot.gpsSeconds - before?.gpsSeconds > LONGEST_GAP_S) arcs.push([]);
    if (kick <= SMOOTH_M_PER_S) arcs[arcs.length - 1].push(knot);
    if (kick > DAMAGE_M_PER_S) {
      const message = `SP3 positions of ${satelliteName(satellite)} are left out: they and their neighbours lie on no one orbit.`;
      warnings.add('impossible-orbit', message, originOf(knot));
    }
  }
  return arcs.filter((arc) => arc.length >= FEWEST_KNOTS);
}

/** Each satellite's arcs, in time order. A satellite with none is absent. */
export function arcsOf(files: readonly PreciseFile[], warnings: Warnings): Map<number, Knot[][]> {
  const arcs = new Map<number, Knot[][]>();
  const sparse: Knot[] = [];
  for (const [satellite, parts] of [...partsOf(files)].sort(([a], [b]) => a - b)) {
    const own = cutIntoArcs(merged(parts), warnings);
    if (own.length > 0) arcs.set(satellite, own);
    else sparse.push(parts[0][0]);
  }
  if (sparse.length > 0) {
    const message = `The SP3 orbits of ${listSatellites(sparse.map(({ sample }) => sample.satellite))} are left out: an orbit needs ${FEWEST_KNOTS} positions in a row, at most ${LONGEST_GAP_S / 60} minutes apart.`;
    warnings.add('damaged-record', message, originOf(sparse[0]), sparse.length);
  }
  return arcs;
}
