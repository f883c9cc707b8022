// What a sweep shows, in two or three sentences.
import type { MethodId } from '../../../algorithms/method-table.js';
import type { ColumnName } from '../../../src/results/columns.js';
import { type SweepSummary, sizeFor } from '../../../src/results/sweep-summary.js';
import { hasRole, ranked } from '../parts/comparison.js';
import { listed } from '../parts/finding.js';
import { fixed } from '../parts/table.js';
import { drawnAt, measureOf, rowAt, type SweptSky } from './skies.js';

/** More would make a sentence a table. */
const MOST_NAMED = 3;

/** The method whose place is best on average over every sky and size. The optimum leads in geometry. */
export function leaderBy(
  column: ColumnName,
  skies: readonly SweptSky[],
  { options }: SweepSummary,
): MethodId | undefined {
  const optimum = options.methods.find((method) => hasRole('optimum')({ method }));
  if (optimum && column === 'mean') return optimum;
  const rankings = skies.flatMap(({ rows }) =>
    options.subsets.map((subset) =>
      ranked(
        rows.filter((row) => row.subset === subset),
        column,
      ),
    ),
  );
  const placesOf = (method: MethodId): number =>
    rankings.reduce((sum, ranking) => {
      const value = ranking.find((row) => row.method === method)?.[column] ?? Number.POSITIVE_INFINITY;
      return sum + ranking.filter((row) => (row[column] ?? 0) < value).length;
    }, 0);
  const candidates = new Set(rankings.flat().map(({ method }) => method));
  return options.methods.filter((method) => candidates.has(method)).sort((a, b) => placesOf(a) - placesOf(b))[0];
}

function eachSky(skies: readonly SweptSky[], say: (sky: SweptSky) => string): string {
  const named = skies.length > MOST_NAMED ? [skies[0], skies[skies.length - 1]] : skies;
  return listed(named.map((sky) => (skies.length > 1 ? `${say(sky)} with ${sky.label}` : say(sky))));
}

export function sweepFinding(summary: SweepSummary, skies: readonly SweptSky[]): string {
  const { options, isSimulated } = summary;
  const { subsets, objective, targetDop } = options;
  const dop = objective.toUpperCase();
  const [fewest, most] = [subsets[0], subsets[subsets.length - 1]];
  const geometer = leaderBy('mean', skies, summary) ?? options.methods[0];
  const measure = measureOf(summary);
  const finder = measure && leaderBy(measure.column, skies, summary);
  const course = (method: MethodId, column: ColumnName, unit: string): string =>
    eachSky(skies, (sky) => {
      const [first, last] = [fewest, most].map((subset) => fixed(rowAt(sky, method, subset)?.[column], 2));
      const partial = [...new Set([fewest, most])].filter((subset) => drawnAt(sky, method, subset, column) === null);
      const caveat = partial.length > 0 ? ` (not over all epochs at N = ${partial.join(' and ')})` : '';
      return (fewest === most ? `${last}${unit}` : `from ${first} to ${last}${unit}`) + caveat;
    });
  const [sizes, verb] =
    fewest === most ? [`at ${most} satellites`, 'is'] : [`as N grows from ${fewest} to ${most}`, 'goes'];
  const opening = isSimulated ? `On this simulated data, ${sizes}` : sizes[0].toUpperCase() + sizes.slice(1);
  const rivals = options.methods.filter((method) => !hasRole('floor')({ method })).length;
  const sentences = [`${opening}, the mean ${dop} of ${geometer} ${verb} ${course(geometer, 'mean', '')}.`];
  if (measure && finder) {
    const subject = rivals > 1 ? `${finder} ranks first in accuracy overall: its` : 'Its';
    sentences.push(`${subject} ${measure.words} ${verb} ${course(finder, measure.column, ' m')}.`);
  }
  if (targetDop !== null && !hasRole('floor')({ method: geometer })) {
    const needed = eachSky(skies, (sky) => {
      const row = sky.fewest.find(({ method }) => method === geometer);
      const size = row && sizeFor(row, 0.95, summary);
      return size === undefined ? `more than ${most}` : `${size} satellites`;
    });
    sentences.push(`For a ${dop} of at most ${targetDop} at 95% of the epochs, ${geometer} needs ${needed}.`);
  }
  const floor = options.methods.find((method) => hasRole('floor')({ method }));
  if (sentences.length < 3 && floor && floor !== geometer) {
    const enough = eachSky(skies, (sky) => {
      const meanOf = (method: MethodId, subset: number): number => rowAt(sky, method, subset)?.mean ?? Number.NaN;
      const size = subsets.find((subset) => meanOf(geometer, subset) <= 1.1 * meanOf(floor, subset));
      return size === undefined ? 'at no swept size' : `at ${size} satellites`;
    });
    sentences.push(`${geometer} comes within 10% of the ${dop} of all in view ${enough}.`);
  }
  return sentences.join(' ');
}
