// Comparisons over several units: a study's sets, a network's stations, or one station's days.

import type { MethodId } from '../../algorithms/method-table.js';
import { type Contrast, type Contrasts, meanOf, populationVariance, remembered } from '../results/comparisons.js';
import { studentT95 } from './student-t.js';

/** The spread of two values says next to nothing. */
export const LEAST_UNITS = 3;

function pooled(parts: readonly Contrast[]): Contrast | undefined {
  if (parts.length === 0) return undefined;
  const geometricMean = (figure: (part: Contrast) => number): number =>
    Math.exp(meanOf(parts.map((part) => Math.log(figure(part)))));
  const freedom = parts.length - 1;
  const variance = populationVariance(parts.map(({ value, againstValue }) => Math.log(value / againstValue)));
  return {
    epochs: parts.reduce((sum, { epochs }) => sum + epochs, 0),
    units: parts.length,
    value: geometricMean(({ value }) => value),
    againstValue: geometricMean(({ againstValue }) => againstValue),
    halfWidth: parts.length < LEAST_UNITS ? Number.NaN : studentT95(freedom) * Math.sqrt(variance / freedom),
    outlierFactor: geometricMean(({ outlierFactor }) => outlierFactor),
  };
}

/**
 * Each unit counts once, whatever its length: the values are geometric means, and the interval is Student's, on the
 * logarithms of the units' ratios. A unit in which two methods share no epoch is left out of their comparison.
 */
export function pooledContrasts(units: readonly Contrasts[]): Contrasts {
  const between = remembered((...pair) => pooled(units.flatMap((unit) => unit.between(...pair) ?? [])));
  return { methods: allMethods(units), between };
}

export function allMethods(units: readonly Pick<Contrasts, 'methods'>[]): MethodId[] {
  return [...new Set(units.flatMap(({ methods }) => methods))];
}
