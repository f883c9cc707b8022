// An arc is a span over which a satellite's two phases keep their ambiguities. Receivers flag only some of the slips
// that end one. The others show as steps, which are judged against the noise around them: a calm ionosphere or a
// clean code lets a single cycle be found, and a rough one does not cut a sound arc to pieces.

import { median, quantile } from '../../base/statistics.js';

/** One satellite's rows that have two frequencies, in time order. The fields are those of `Combinations`. */
export class Pass {
  count: number = 0;
  readonly timeS: Float64Array;
  readonly geometryFreeM: Float64Array;
  readonly wideLaneM: Float64Array;
  /** Not 0 where an arc begins. */
  readonly isFirst: Uint8Array;
  /** 1 where the code is not to be trusted. */
  readonly isOutlier: Uint8Array;

  constructor(capacity: number) {
    this.timeS = new Float64Array(capacity);
    this.geometryFreeM = new Float64Array(capacity);
    this.wideLaneM = new Float64Array(capacity);
    this.isFirst = new Uint8Array(capacity);
    this.isOutlier = new Uint8Array(capacity);
  }

  /** `visit` may cut the arc that it is given. */
  forEachArc(visit: (from: number, to: number) => void): void {
    for (let from = 0, to = 1; from < this.count; from = to++) {
      while (to < this.count && this.isFirst[to] === 0) to++;
      visit(from, to);
    }
  }
}

/** How many epochs on each side show what is usual there. */
const NEIGHBOURS = 10;
/** A cycle on both of GPS's carriers moves the geometry-free phase by 54 mm, and half a cycle on both by 27 mm. */
const LEAST_PHASE_STEP_M = 0.02;
/** A restless ionosphere has long tails, but seldom reaches this many times the median change of its rate. */
const PHASE_STEP_MEDIANS = 8;
/** The most that noise and the ionosphere move the geometry-free phase. The rate is 6 TECU a minute. */
const PHASE_NOISE_M = 0.05;
const FASTEST_IONOSPHERE_M_PER_S = 0.01;
/** Multipath under an open sky stays well below this. */
const CODE_STEP_M = 10;
/** Over half a wide-lane cycle, which is 0.75 to 1.02 m. */
const LEAST_WIDE_LANE_STEP_M = 0.5;
/** Multipath drifts. A steady drift parts the means of two neighbouring windows by √12 of their standard deviation. */
const WIDE_LANE_STEP_SIGMAS = 4;
/** In epochs. */
const LONGEST_OUTLIER = 3;
/** In `isFirst`: only the code shows the step. */
const BY_CODE = 2;

function cutAtPhaseSteps({ timeS, geometryFreeM, isFirst }: Pass, from: number, to: number): void {
  const rateAt = (i: number): number => (geometryFreeM[i] - geometryFreeM[i - 1]) / (timeS[i] - timeS[i - 1]);
  for (let i = from + 1; i < to; i++) {
    const spanS = timeS[i] - timeS[i - 1];
    const rate = rateAt(i);
    if (Math.abs(rate) * spanS > PHASE_NOISE_M + FASTEST_IONOSPHERE_M_PER_S * spanS) {
      isFirst[i] = 1;
      continue;
    }
    // A slip is at odds with the rates on both sides of it, where a turn of the ionosphere is with one.
    const before = i - 1 > from ? rate - rateAt(i - 1) : Number.NaN;
    const after = i + 1 < to ? rate - rateAt(i + 1) : Number.NaN;
    if (Math.abs(before) * spanS < LEAST_PHASE_STEP_M || Math.abs(after) * spanS < LEAST_PHASE_STEP_M) continue;
    const near = [i - 2, i - 1, i + 1, i + 2].filter((k) => k > from && k < to).map(rateAt);
    const changes: number[] = [];
    for (let k = Math.max(from + 2, i - NEIGHBOURS); k <= Math.min(to - 1, i + NEIGHBOURS); k++) {
      if (k !== i && k !== i + 1) changes.push(Math.abs(rateAt(k) - rateAt(k - 1)));
    }
    // With no neighbours to show the noise, only a step beyond the greatest is known for a slip.
    if (changes.length === 0) continue;
    const excess = Math.abs(
      rate -
        quantile(
          near.sort((a, b) => a - b),
          0.5,
        ),
    );
    if (excess * spanS > LEAST_PHASE_STEP_M && excess > PHASE_STEP_MEDIANS * median(changes)) isFirst[i] = 1;
  }
}

/** A code that leaves and soon comes back is an outlier. One that stays away ends the arc. */
function cutAtCodeSteps({ wideLaneM, isFirst, isOutlier }: Pass, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    if (Math.abs(wideLaneM[i] - wideLaneM[i - 1]) <= CODE_STEP_M) continue;
    const isBack = (k: number): boolean => k < to && Math.abs(wideLaneM[k] - wideLaneM[i - 1]) <= CODE_STEP_M;
    let back = i + 1;
    while (back < i + LONGEST_OUTLIER && !isBack(back)) back++;
    if (!isBack(back)) isFirst[i] = BY_CODE;
    else {
      isOutlier.fill(1, i, back);
      wideLaneM.fill(wideLaneM[i - 1], i, back);
    }
  }
}

/** Finds the slips that leave the geometry-free phase as it was, such as 9 cycles of L1 with 7 of L2. */
function cutAtWideLaneSteps({ wideLaneM, isFirst }: Pass, from: number, to: number): void {
  const sums = new Float64Array(to - from + 1);
  const squares = new Float64Array(to - from + 1);
  const count = to - from;
  for (let i = 0; i < count; i++) {
    const valueM = wideLaneM[from + i] - wideLaneM[from];
    sums[i + 1] = sums[i] + valueM;
    squares[i + 1] = squares[i] + valueM * valueM;
  }
  // Of the places in a row that pass the test, the slip is at the one that leaves the least scatter.
  let best = -1;
  let bestScatter = Number.POSITIVE_INFINITY;
  for (let i = 1; i <= count; i++) {
    const low = Math.max(0, i - NEIGHBOURS);
    const high = Math.min(count, i + NEIGHBOURS);
    const beforeM = (sums[i] - sums[low]) / (i - low);
    const afterM = (sums[high] - sums[i]) / (high - i);
    const stepM = Math.abs(afterM - beforeM);
    const scatter = squares[high] - squares[low] - (i - low) * beforeM * beforeM - (high - i) * afterM * afterM;
    const variance = scatter / (high - low - 2);
    const isStep =
      high - low > NEIGHBOURS && stepM > LEAST_WIDE_LANE_STEP_M && stepM ** 2 > WIDE_LANE_STEP_SIGMAS ** 2 * variance;
    if (isStep && variance < bestScatter) {
      best = i;
      bestScatter = variance;
    } else if (!isStep && best >= 0) {
      isFirst[from + best] = BY_CODE;
      best = -1;
      bestScatter = Number.POSITIVE_INFINITY;
    }
  }
}

/** Adds to `isFirst` the slips that no flag shows, and fills `isOutlier`. */
export function findSlips(pass: Pass): void {
  pass.isOutlier.fill(0, 0, pass.count);
  for (const cut of [cutAtPhaseSteps, cutAtCodeSteps, cutAtWideLaneSteps]) {
    pass.forEachArc((from, to) => cut(pass, from, to));
  }
  // At an arc's end, an outlier cannot be told from a slip.
  const { isFirst, isOutlier, count } = pass;
  pass.forEachArc((from, to) => {
    const isCutByCode = isFirst[from] === BY_CODE || (to < count && isFirst[to] === BY_CODE);
    if (isCutByCode && to - from <= LONGEST_OUTLIER) isOutlier.fill(1, from, to);
  });
}
