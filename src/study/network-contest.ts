// A batch's comparisons, from its days' summaries.

import type { MethodId } from '../../algorithms/method-table.js';
import { type Contrast, type Contrasts, sharedBy } from '../results/comparisons.js';
import type { Measure, SharedEpochs } from '../results/paired.js';
import { type Contest, type DataKind, kindOf } from '../results/standing.js';
import type { Summary } from '../results/summary.js';
import { allMethods, pooledContrasts } from './pooling.js';

/** What a batch's comparisons need of a day. Plain data. */
export interface PairedDay {
  readonly kind: DataKind;
  readonly methods: readonly MethodId[];
  readonly own: readonly MethodId[];
  /** Undefined for a day that a release without comparisons stored. */
  readonly paired: readonly SharedEpochs[] | undefined;
}

/** A day's own interval is not needed, so the values for it are dropped. */
export function pairedDay(summary: Summary): PairedDay {
  const paired = summary.paired.map((shared) => ({ ...shared, values: shared.values.map(([whole]) => [whole]) }));
  const methods = summary.methods.map(({ method }) => method);
  return { kind: kindOf(summary), methods, own: summary.ownMethods, paired: paired.length > 0 ? paired : undefined };
}

export interface NetworkContest extends Contest {
  /** What counts once. It is the day only where there is one station. */
  readonly unit: 'station' | 'day';
  readonly unitCount: number;
  /** The days that are left out: those stored without the sums for comparisons, and drives among stations. */
  readonly daysWithoutSums: number;
  readonly movingDaysLeftOut: number;
}

/** A mean and an RMS are those of all the days' shared epochs. A median is the mean of the days', weighted by them. */
function overDays(
  days: readonly PairedDay[],
  method: MethodId,
  against: MethodId,
  measure: Measure,
): Contrast | undefined {
  const power = measure === 'measured_rms_m' ? 2 : 1;
  let [epochs, sum, againstSum, sumWithoutOutliers] = [0, 0, 0, 0];
  for (const { paired = [] } of days) {
    const shared = sharedBy(paired, method, against, measure);
    if (!shared) continue;
    const at = shared.methods.indexOf(method);
    const term = shared.epochs * shared.values[at][0] ** power;
    epochs += shared.epochs;
    sum += term;
    againstSum += shared.epochs * shared.values[shared.methods.indexOf(against)][0] ** power;
    sumWithoutOutliers += term / (shared.outlierFactors?.[at] ?? 1) ** power;
  }
  if (epochs === 0) return undefined;
  const [value, againstValue] = [sum, againstSum].map((total) => (total / epochs) ** (1 / power));
  const outlierFactor = (sum / sumWithoutOutliers) ** (1 / power) || 1;
  return { epochs, units: 1, value, againstValue, halfWidth: Number.NaN, outlierFactor };
}

/** One station as one unit, which has no interval. */
export function stationContrasts(days: readonly PairedDay[]): Contrasts {
  return { methods: allMethods(days), between: (...pair) => overDays(days, ...pair) };
}

/** `stations` holds each station's finished days. Drives are pooled only if there is nothing else. */
export function networkContest(stations: readonly (readonly PairedDay[])[]): NetworkContest {
  const all = stations.flat();
  const withSums = all.filter(({ paired }) => paired);
  const kind = withSums.length > 0 && withSums.every((day) => day.kind === 'moving') ? 'moving' : 'static';
  const kept = stations
    .map((days) => days.filter((day) => day.paired && (day.kind === 'moving') === (kind === 'moving')))
    .filter((days) => days.length > 0);
  const units: Contrasts[] =
    kept.length === 1 ? kept[0].map((day) => stationContrasts([day])) : kept.map(stationContrasts);
  return {
    ...pooledContrasts(units),
    kind,
    own: [...new Set(withSums.flatMap(({ own }) => own))],
    unit: kept.length === 1 ? 'day' : 'station',
    unitCount: units.length,
    daysWithoutSums: all.length - withSums.length,
    movingDaysLeftOut: withSums.length - kept.flat().length,
  };
}
