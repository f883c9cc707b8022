// What the terminal and the overview both say of a batch.

import { groupBy } from '../../src/base/group-by.js';
import { firstFew } from '../../src/base/lists.js';
import type { MethodSummary } from '../../src/results/columns.js';
import type { MethodResults } from '../page/parts/comparison.js';
import type { Fact } from '../text/describe.js';
import { fixed } from '../text/figures.js';
import { type NetworkFacts, networkFinding } from '../text/finding.js';
import { integrityFacts } from '../text/integrity.js';
import { counted } from '../text/text.js';
import { type FinishedDay, type NetworkStanding, subsetsOf } from './pooled.js';
import { type StationFacts, shownCompleteness } from './station-facts.js';

export function methodResultsOf(
  rows: readonly MethodSummary[],
  days: readonly FinishedDay[],
): MethodResults & NetworkFacts {
  const subsets = subsetsOf(days);
  return {
    rows,
    objective: days[0]?.result.objective ?? 'gdop',
    subset: subsets.length === 1 ? subsets[0] : undefined,
    isUnproven: days.some(({ result }) => result.isUnproven),
    isSimulated: days.length > 0 && days.every(({ result }) => result.isSimulated),
  };
}

export function batchFinding(
  standing: NetworkStanding,
  overall: readonly MethodSummary[],
  days: readonly FinishedDay[],
): string {
  const facts = { ...methodResultsOf(overall, days), integrity: days[0]?.result.integrity };
  return networkFinding(standing.contest, facts, standing.against);
}

/** `--ranges auto` may give the days different kinds, which the pooled rows then mix. */
function rangesOf(days: readonly FinishedDay[]): Fact[] {
  const kinds = [...groupBy(days, ({ result }) => (result.ranges ? [result.ranges] : []))];
  return kinds.map(([words, own], i) => [
    i === 0 ? 'Ranges' : '',
    kinds.length > 1 ? `on ${counted(own.length, 'day')}: ${words}` : words,
  ]);
}

/** Which ranges were used and, with `--integrity`, the limits and the support values of all the days' systems. */
export function assumptionsOf(days: readonly FinishedDay[]): Fact[] {
  const { integrity, ism } = days[0]?.result ?? {};
  const support = new Map(
    days.flatMap(({ result }) => result.integrity?.support.map((row) => [row.system, row] as const) ?? []),
  );
  return [
    ...rangesOf(days),
    ...integrityFacts({ integrity: integrity && { ...integrity, support: [...support.values()] }, options: { ism } }),
  ];
}

/** The worst station by each measure, and those that stopped sending. Nothing is said of a station on its own. */
export function worstStations(
  stations: readonly StationFacts[],
  { objective }: MethodResults,
  yardstick: string,
): Fact[] {
  const worst = (
    badness: (station: StationFacts) => number | undefined,
    say: (station: StationFacts) => string,
  ): string[] => {
    const known = stations.filter((station) => badness(station) !== undefined);
    const [first] = known.sort((a, b) => (badness(b) ?? 0) - (badness(a) ?? 0));
    return known.length > 1 && badness(first) !== badness(known[known.length - 1])
      ? [`${first.name} ${say(first)}`]
      : [];
  };
  const parts = [
    ...worst(
      ({ errorM }) => errorM,
      ({ errorM }) => `has the largest 3-D RMS error (${fixed(errorM ?? 0, 2)} m with ${yardstick})`,
    ),
    ...worst(
      ({ meanDop }) => meanDop,
      ({ meanDop }) => `has the weakest geometry (mean ${objective.toUpperCase()} ${fixed(meanDop ?? 0, 2)})`,
    ),
    ...worst(
      ({ completePct }) => -completePct,
      ({ completePct }) => `is the least complete (${shownCompleteness(completePct)}%)`,
    ),
  ];
  const stopped = stations.flatMap(({ name, days, hasStopped }) =>
    hasStopped ? `${name} after ${days.at(-1)?.date}` : [],
  );
  const facts: Fact[] = [
    ['Worst', parts.join('; ')],
    ['Stopped', stopped.length > 0 ? `no files from ${firstFew(stopped)}` : ''],
  ];
  return facts.filter(([, value]) => value !== '');
}
