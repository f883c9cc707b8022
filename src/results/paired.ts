// Sets methods side by side on the epochs that they share. All comparisons, against any method, follow from the result.

import { quantileRank } from '../base/statistics.js';

export const MEASURES = ['mean_dop', 'measured_rms_m', 'horizontal_median_m'] as const;

export type Measure = (typeof MEASURES)[number];

/** A file's shared epochs are cut into this many runs, in time order, and each is left out in turn. */
export const RUNS = 8;

/**
 * One measure of some methods, on a set of epochs at which all of them have a result. Of the sets that list two
 * methods, the largest holds just the epochs that those two share.
 */
export interface SharedEpochs {
  readonly measure: Measure;
  readonly epochs: number;
  readonly methods: readonly string[];
  /** By method: the measure on all these epochs; then, if the runs are long enough for an interval, without each. */
  readonly values: readonly (readonly number[])[];
  /** By method, of an RMS: how many times as large a few fixes make it, if they decide it; otherwise 1. */
  readonly outlierFactors?: readonly number[];
}

/** One method's results by epoch. NaN is an epoch without one. The errors are empty without positions. */
export interface EpochSeries {
  readonly method: string;
  readonly dops: Float64Array;
  readonly horizontalM: Float64Array;
  readonly upM: Float32Array;
}

type SeriesKey = 'dops' | 'horizontalM';

/** Whether leaving out runs of these epochs, given by their indices, tells how far the DOPs or the errors can be trusted. */
export type IntervalRule = (key: SeriesKey, members: readonly EpochSeries[], epochs: Int32Array) => boolean;

/** Stored values are rounded, and comparisons are made from those, so a stored result gives the same ones again. */
const STORED_DIGITS = 9;

/** A few fixes decide an RMS if this share of them holds over half of the squares. Of normal errors it holds 8%. */
const FEW = 0.01;
/** Among fewer fixes, one may well hold half of the squares by chance. */
const LEAST_FOR_OUTLIERS = 20;

export function runStart(run: number, count: number): number {
  return Math.ceil((run * count) / RUNS);
}

function meanWithoutEachRun(values: Float64Array, hasRuns: boolean): number[] {
  const count = values.length;
  const sums = Array.from({ length: RUNS }, (_, run) => {
    let sum = 0;
    for (let i = runStart(run, count), end = runStart(run + 1, count); i < end; i++) sum += values[i];
    return sum;
  });
  // Summed anew, as taking a run with a huge value from the total would leave only rounding.
  const without = (left: number): number => sums.reduce((total, sum, run) => (run === left ? total : total + sum), 0);
  const rest = (run: number): number => count - runStart(run + 1, count) + runStart(run, count);
  return [without(-1) / count, ...(hasRuns ? sums.map((_, run) => without(run) / rest(run)) : [])];
}

/** Of the sorted values without those of `left`, which are among them and sorted too. */
function medianWithout(sorted: Float64Array, left: Float64Array): number {
  const at = (rank: number): number => {
    let passed = 0;
    while (passed < left.length && left[passed] <= sorted[rank + passed]) passed++;
    return sorted[rank + passed];
  };
  const { index, share } = quantileRank(sorted.length - left.length, 0.5);
  return share > 0 ? at(index) + share * (at(index + 1) - at(index)) : at(index);
}

function medianWithoutEachRun(values: Float64Array, hasRuns: boolean): number[] {
  const sorted = values.slice().sort();
  const runs = Array.from({ length: hasRuns ? RUNS : 0 }, (_, run) =>
    values.subarray(runStart(run, values.length), runStart(run + 1, values.length)).sort(),
  );
  return [values.subarray(0, 0), ...runs].map((left) => medianWithout(sorted, left));
}

function outlierFactor(squares: Float64Array, mean: number): number {
  const count = squares.length;
  if (count < LEAST_FOR_OUTLIERS) return 1;
  const few = Math.ceil(FEW * count);
  // Most series pass without a sort: no few values can exceed a level by more than all of them do.
  const level = (mean * count) / (4 * few);
  let above = 0;
  for (let i = 0; i < count; i++) if (squares[i] > level) above += squares[i] - level;
  if (above + few * level <= (mean * count) / 2) return 1;
  squares.sort();
  let rest = 0;
  for (let i = 0; i < count - few; i++) rest += squares[i];
  return rest > 0 && rest < (mean * count) / 2 ? Math.sqrt((mean * (count - few)) / rest) : 1;
}

function stored(value: number): number {
  return Number(value.toPrecision(STORED_DIGITS));
}

/** A copy of the values at some epochs. */
function gathered(source: Float64Array | Float32Array, epochs: Int32Array): Float64Array {
  if (epochs.length === source.length) return new Float64Array(source);
  const values = new Float64Array(epochs.length);
  for (let i = 0; i < epochs.length; i++) values[i] = source[epochs[i]];
  return values;
}

function squaredErrors({ horizontalM, upM }: EpochSeries, epochs: Int32Array): Float64Array {
  const [squares, upsM] = [gathered(horizontalM, epochs), gathered(upM, epochs)];
  for (let i = 0; i < squares.length; i++) squares[i] = squares[i] * squares[i] + upsM[i] * upsM[i];
  return squares;
}

function measured(
  measure: Measure,
  members: readonly EpochSeries[],
  epochs: Int32Array,
  hasRuns: boolean,
): SharedEpochs {
  const outlierFactors: number[] = [];
  const values = members.map((series) => {
    if (measure === 'mean_dop') return meanWithoutEachRun(gathered(series.dops, epochs), hasRuns);
    if (measure === 'horizontal_median_m') return medianWithoutEachRun(gathered(series.horizontalM, epochs), hasRuns);
    const squares = squaredErrors(series, epochs);
    const means = meanWithoutEachRun(squares, hasRuns);
    outlierFactors.push(stored(outlierFactor(squares, means[0])));
    return means.map(Math.sqrt);
  });
  return {
    measure,
    epochs: epochs.length,
    methods: members.map(({ method }) => method),
    values: values.map((list) => list.map(stored)),
    ...(outlierFactors.some((factor) => factor > 1) && { outlierFactors }),
  };
}

function epochsOfBoth(one: Float64Array, other: Float64Array): Int32Array {
  const epochs = new Int32Array(one.length);
  let count = 0;
  for (let i = 0; i < one.length; i++) if (!Number.isNaN(one[i] + other[i])) epochs[count++] = i;
  return epochs.subarray(0, count);
}

function isSame(one: Int32Array, other: Int32Array): boolean {
  return one.length === other.length && Buffer.compare(bytesOf(one), bytesOf(other)) === 0;
}

function bytesOf({ buffer, byteOffset, byteLength }: Int32Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

interface Cohort {
  readonly epochs: Int32Array;
  readonly members: Set<EpochSeries>;
}

function join(cohorts: Cohort[], epochs: Int32Array, members: Iterable<EpochSeries>): void {
  if (epochs.length === 0) return;
  const known = cohorts.find((cohort) => isSame(cohort.epochs, epochs));
  if (!known) cohorts.push({ epochs, members: new Set(members) });
  else for (const member of members) known.members.add(member);
}

/** Methods mostly have the same epochs, so the work and what is stored grow with the methods, not with their pairs. */
function cohortsOf(all: readonly EpochSeries[], key: SeriesKey): Cohort[] {
  const alike: Cohort[] = [];
  let every: Int32Array | undefined;
  for (const series of all) {
    const isWhole = !series[key].includes(Number.NaN);
    const epochs = (isWhole && every) || epochsOfBoth(series[key], series[key]);
    if (isWhole) every = epochs;
    join(alike, epochs, [series]);
  }
  const cohorts: Cohort[] = [];
  for (const [i, { epochs, members }] of alike.entries()) {
    join(cohorts, epochs, members);
    for (const other of alike.slice(0, i)) {
      const [[one], [another]] = [members, other.members];
      join(cohorts, epochsOfBoth(one[key], another[key]), [...members, ...other.members]);
    }
  }
  return cohorts;
}

export function pairUp(all: readonly EpochSeries[], allowsInterval: IntervalRule): SharedEpochs[] {
  const by = (key: SeriesKey, measures: readonly Measure[]): SharedEpochs[] =>
    cohortsOf(all, key).flatMap(({ epochs, members }) => {
      const inOrder = all.filter((series) => members.has(series));
      const hasRuns = allowsInterval(key, inOrder, epochs);
      return measures.map((measure) => measured(measure, inOrder, epochs, hasRuns));
    });
  return [...by('dops', ['mean_dop']), ...by('horizontalM', ['measured_rms_m', 'horizontal_median_m'])];
}
