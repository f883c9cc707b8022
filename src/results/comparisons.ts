// One method against another, with a 95% interval: the rows of `comparisons.csv`.

import type { MethodId } from '../../algorithms/method-table.js';
import { rounded } from '../base/statistics.js';
import { OptionError } from '../options/error.js';
import { MEASURES, type Measure, RUNS, type SharedEpochs } from './paired.js';

/** `unclear` where the interval includes zero, or there is none. */
export type ComparisonVerdict = 'better' | 'worse' | 'unclear';

/** A row of `comparisons.csv`. The values are those on the epochs that both methods have; lower is better. */
export interface ComparisonRow {
  readonly method: MethodId;
  readonly against: MethodId;
  readonly measure: Measure;
  readonly epochs: number;
  /** Null where the two share no epoch. */
  readonly value: number | null;
  readonly against_value: number | null;
  readonly change_pct: number | null;
  /** The 95% interval of the change; null where the data are too few for one. */
  readonly low_pct: number | null;
  readonly high_pct: number | null;
  readonly verdict: ComparisonVerdict;
}

/** Two methods on their shared epochs, in one file or over several. */
export interface Contrast {
  readonly epochs: number;
  /** How many files, stations or days it rests on. */
  readonly units: number;
  readonly value: number;
  readonly againstValue: number;
  /** Of the 95% interval of the logarithm of their ratio. NaN where there is none. */
  readonly halfWidth: number;
  /** How many times as large a few fixes that decide an RMS make `value`. */
  readonly outlierFactor: number;
}

/** Any method against any other, or against itself for its own epochs. */
export interface Contrasts {
  readonly methods: readonly MethodId[];
  /** Undefined where the two share no epoch. */
  between(method: MethodId, against: MethodId, measure: Measure): Contrast | undefined;
}

/** Student's t for 95%, with one degree of freedom less than there are runs. */
const T_OF_RUNS = 2.365;

export const PERCENT_DECIMALS = 3;

export function decimalsOf(measure: Measure): number {
  return measure === 'mean_dop' ? 6 : 3;
}

export function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function populationVariance(values: readonly number[]): number {
  const mean = meanOf(values);
  return meanOf(values.map((value) => (value - mean) ** 2));
}

/** A finding asks for the same pairs many times. */
export function remembered(between: Contrasts['between']): Contrasts['between'] {
  const known = new Map<string, Contrast | undefined>();
  return (method, against, measure) => {
    const key = `${method} ${against} ${measure}`;
    if (!known.has(key)) known.set(key, between(method, against, measure));
    return known.get(key);
  };
}

/** The largest set of epochs that lists both methods. */
export function sharedBy(
  paired: readonly SharedEpochs[],
  method: MethodId,
  against: MethodId,
  measure: Measure,
): SharedEpochs | undefined {
  let found: SharedEpochs | undefined;
  for (const shared of paired) {
    const isLarger = shared.measure === measure && shared.epochs > (found?.epochs ?? 0);
    if (isLarger && shared.methods.includes(method) && shared.methods.includes(against)) found = shared;
  }
  return found;
}

/** Within one file the interval is a jackknife's over the runs, as errors stay alike from one epoch to the next. */
export function contrastsIn(paired: readonly SharedEpochs[], methods: readonly MethodId[]): Contrasts {
  const between: Contrasts['between'] = (method, against, measure) => {
    const shared = sharedBy(paired, method, against, measure);
    if (!shared) return undefined;
    const at = shared.methods.indexOf(method);
    const values = shared.values[at];
    const againstValues = shared.values[shared.methods.indexOf(against)];
    const logRatios = values.slice(1).map((value, run) => Math.log(value / againstValues[run + 1]));
    const halfWidth = T_OF_RUNS * Math.sqrt((RUNS - 1) * populationVariance(logRatios));
    const outlierFactor = shared.outlierFactors?.[at] ?? 1;
    return {
      epochs: shared.epochs,
      units: 1,
      value: values[0],
      againstValue: againstValues[0],
      halfWidth,
      outlierFactor,
    };
  };
  return { methods, between: remembered(between) };
}

export function compared(contrasts: Contrasts, method: MethodId, against: MethodId, measure: Measure): ComparisonRow {
  const contrast = contrasts.between(method, against, measure);
  const { epochs = 0, value = Number.NaN, againstValue = Number.NaN, halfWidth = Number.NaN } = contrast ?? {};
  const [change, low, high] = [0, -halfWidth, halfWidth].map((shift) =>
    rounded(100 * ((value / againstValue) * Math.exp(shift) - 1), PERCENT_DECIMALS),
  );
  const hasInterval = low !== null && high !== null;
  return {
    method,
    against,
    measure,
    epochs,
    value: rounded(value, decimalsOf(measure)),
    against_value: rounded(againstValue, decimalsOf(measure)),
    change_pct: change,
    low_pct: hasInterval ? low : null,
    high_pct: hasInterval ? high : null,
    verdict: hasInterval && high < 0 ? 'better' : hasInterval && low > 0 ? 'worse' : 'unclear',
  };
}

export function hasMeasure(contrasts: Contrasts, measure: Measure): boolean {
  return contrasts.methods.some((method) => contrasts.between(method, method, measure));
}

/** Every other method against one, by method and then measure. A measure that no method has is left out. */
export function comparisonRows(contrasts: Contrasts, against: MethodId): ComparisonRow[] {
  const measures = MEASURES.filter((measure) => hasMeasure(contrasts, measure));
  const others = contrasts.methods.includes(against) ? contrasts.methods.filter((method) => method !== against) : [];
  return others.flatMap((method) => measures.map((measure) => compared(contrasts, method, against, measure)));
}

/** The method that the others are compared with. Throws if the one that was asked for is not among them. */
export function referenceOf(methods: readonly MethodId[], asked?: string): MethodId {
  if (asked === undefined) return ['best-var', 'best-n'].find((id) => methods.includes(id)) ?? methods[0];
  const spelt = asked.toLowerCase().replace(/^best-?\d+$/, 'best-n');
  const found = methods.find((id) => id === asked) ?? methods.find((id) => id.toLowerCase() === spelt);
  if (found !== undefined) return found;
  const message = `--against cannot be "${asked}". Give one of the methods that run: ${methods.join(', ')}.`;
  throw new OptionError(message, 'against', asked);
}
