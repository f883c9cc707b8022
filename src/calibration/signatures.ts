// Two faults touch every range at once, each in its own pattern: times that are off, and a missing atmosphere.
// A regression of the sample fixes' residuals on the pattern gives the fault's size.

import { SATELLITE_ID_COUNT } from '../../parsers/gnss/satellites.js';
import type { Slots } from '../ranges/ranges.js';
import type { Solver } from '../ranges/solver.js';

/** An all-in-view fix's ranges, with what the fix leaves of each pattern. */
export interface Signatures {
  readonly satellites: Uint16Array;
  readonly weight: Float64Array;
  readonly postfitM: Float64Array;
  readonly rangeRateMPerS: Float64Array;
  readonly atmosphereM: Float64Array;
}

interface Signed {
  readonly epoch: { readonly gpsSeconds: number };
  readonly signatures: Signatures;
}

export interface TimeTagError {
  /** By how much the tags are later than the measurements. */
  readonly lateS: number;
  /** Undefined if it lasts the whole run. */
  readonly span: readonly [firstS: number, lastS: number] | undefined;
}

/** Receivers that step their clock by a millisecond may leave the tags that far out, which costs under a metre. */
const HARMLESS_S = 0.0025;
/** In sigmas of a normal distribution. Many parts of a run are tried, so one of them must stand out more than the whole need. */
const CERTAIN = 4;
const CERTAIN_OF_PART = 5.5;
const FEWEST_SATELLITES = 6;
const FEWEST_FIXES_OF_PART = 4;

const rates: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
const delays: Float64Array = new Float64Array(SATELLITE_ID_COUNT);

/** Of the solver's latest fix, whose ranges are `kept`. */
export function signaturesOf(solver: Solver, kept: Slots, satelliteOf: (slot: number) => number): Signatures {
  const { ranges, design } = solver;
  const { count, slots } = kept;
  const satellites = new Uint16Array(count);
  const columns = new Float64Array(4 * count);
  const [weight, postfitM, rangeRateMPerS, atmosphereM] = [0, 1, 2, 3].map((i) =>
    columns.subarray(i * count, (i + 1) * count),
  );
  for (let k = 0; k < count; k++) {
    const slot = slots[k];
    satellites[k] = satelliteOf(slot);
    weight[k] = ranges.weight[slot];
    postfitM[k] = solver.postfitM(slot);
    rates[slot] = ranges.rateFrom(slot, design.point.originM);
    delays[slot] = design.delayM[slot];
  }
  solver.keepUnabsorbed(rates, kept);
  solver.keepUnabsorbed(delays, kept);
  for (let k = 0; k < count; k++) {
    rangeRateMPerS[k] = rates[slots[k]];
    atmosphereM[k] = delays[slots[k]];
  }
  return { satellites, weight, postfitM, rangeRateMPerS, atmosphereM };
}

/** The slope, and how certain it is, in sigmas. A satellite's errors stay alike for long, so each satellite counts as one sample. */
function regress(
  fixes: readonly Signed[],
  name: 'rangeRateMPerS' | 'atmosphereM',
): { slope: number; certainty: number } {
  const xy = new Float64Array(SATELLITE_ID_COUNT);
  const xx = new Float64Array(SATELLITE_ID_COUNT);
  for (const { signatures } of fixes) {
    const { satellites, weight, postfitM, [name]: x } = signatures;
    for (let k = 0; k < satellites.length; k++) {
      xy[satellites[k]] += weight[k] * x[k] * postfitM[k];
      xx[satellites[k]] += weight[k] * x[k] * x[k];
    }
  }
  let [sumXy, sumXx, count, squares] = [0, 0, 0, 0];
  for (let id = 0; id < SATELLITE_ID_COUNT; id++) {
    sumXy += xy[id];
    sumXx += xx[id];
    if (xx[id] > 0) count++;
  }
  const slope = sumXy / sumXx;
  // Leaving each satellite out in turn: one faulty satellite that sets the slope then makes it uncertain too.
  for (let id = 0; id < SATELLITE_ID_COUNT; id++) {
    if (xx[id] > 0) squares += ((sumXy - xy[id]) / (sumXx - xx[id]) - slope) ** 2;
  }
  // A position and a clock have taken four of the satellites' degrees of freedom.
  const freedom = count - 4;
  if (count < FEWEST_SATELLITES) return { slope, certainty: 0 };
  // Student's t as a normal deviate, nearly: with few satellites, chance alone makes a large t.
  const t2 = (slope * slope * freedom) / (squares * count);
  return { slope, certainty: Math.sqrt((freedom - 0.5) * Math.log1p(t2 / freedom)) || 0 };
}

/** Whether the ranges clearly show next to none of the modelled atmosphere. */
export function lacksAtmosphere(fixes: readonly Signed[]): boolean {
  const { slope, certainty } = regress(fixes, 'atmosphereM');
  return Math.abs(1 + slope) < 0.2 && certainty > CERTAIN;
}

/** The error of the time tags, over the whole run or over the part of it where one shows most clearly. */
export function findTimeTagError(fixes: readonly Signed[]): TimeTagError | undefined {
  const judge = (part: readonly Signed[]): { lateS: number; certainty: number } => {
    const { slope, certainty } = regress(part, 'rangeRateMPerS');
    return { lateS: -slope, certainty: Math.abs(slope) > HARMLESS_S ? certainty : 0 };
  };
  const whole = judge(fixes);
  let best = { lateS: whole.lateS, certainty: whole.certainty > CERTAIN ? whole.certainty : 0 };
  for (let length = fixes.length >> 1; length >= FEWEST_FIXES_OF_PART; length >>= 1) {
    for (let start = 0; start + length <= fixes.length; start += length) {
      const part = judge(fixes.slice(start, start + length));
      if (part.certainty > Math.max(CERTAIN_OF_PART, best.certainty)) best = part;
    }
  }
  if (best.certainty === 0) return undefined;
  // The span is the stretch whose fixes, taken together, the shift helps most.
  let [gain, start, most, first, last] = [0, 0, 0, 0, fixes.length - 1];
  fixes.forEach(({ signatures: { weight, postfitM, rangeRateMPerS } }, i) => {
    if (gain <= 0) [gain, start] = [0, i];
    gain += weight.reduce(
      (sum, w, k) => sum + w * (postfitM[k] ** 2 - (postfitM[k] + best.lateS * rangeRateMPerS[k]) ** 2),
      0,
    );
    if (gain > most) [most, first, last] = [gain, start, i];
  });
  if (last - first + 1 > 0.9 * fixes.length) return { lateS: whole.lateS, span: undefined };
  const { lateS } = judge(fixes.slice(first, last + 1));
  return { lateS, span: [fixes[first].epoch.gpsSeconds, fixes[last].epoch.gpsSeconds] };
}
