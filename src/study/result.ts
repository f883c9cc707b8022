// A study's result: its sets' sweeps side by side, and pooled by group.

import type { MethodId } from '../../algorithms/method-table.js';
import { groupBy } from '../base/group-by.js';
import { type ComparisonRow, comparisonRows, meanOf, referenceOf } from '../results/comparisons.js';
import { focusSize, type SizedContest, type SweptContest, sweptContests } from '../results/contests.js';
import type { Measure } from '../results/paired.js';
import { type DataKind, kindOf, leadingMeasure } from '../results/standing.js';
import type { SweepRow, SweepSummary } from '../results/sweep-summary.js';
import type { SweepTiming } from '../results/timing.js';
import { allMethods, pooledContrasts } from './pooling.js';

export interface FinishedSet {
  readonly name: string;
  /** By default `static`, `moving` or `planned`, as its data are. */
  readonly group?: string;
  readonly summary: SweepSummary;
  readonly timing?: readonly SweepTiming[];
}

export interface FailedSet {
  readonly name: string;
  readonly group?: string;
  readonly reason: string;
}

export type StudySet = FinishedSet & { readonly group: string };

/** The systems and mask of pooled rows. Where the sets differ, their systems are listed as `G/GR`, and the mask is null. */
export interface PooledSky {
  readonly systems: string;
  readonly mask_deg: number | null;
}

export interface StudyGroup {
  readonly name: string;
  readonly kind: DataKind;
  /** Their names. */
  readonly sets: readonly string[];
  /** What its finding speaks of. */
  readonly measure: Measure;
  /** The finding gives its figures for the first. */
  readonly skies: readonly PooledSky[];
}

/** A row of `study.csv`. */
export type StudyRow = { readonly set: string; readonly group: string } & SweepRow;

/** A row of a study's `comparisons.csv`. A group's pooled row has an empty `set`, and geometric means as its values. */
export type StudyComparison = PooledSky &
  ComparisonRow & {
    readonly set: string;
    readonly group: string;
    readonly subset: number;
    /** How many sets it rests on. The file does not have this column. */
    readonly sets: number;
  };

export interface StudyResult {
  readonly sets: readonly StudySet[];
  readonly failed: readonly FailedSet[];
  readonly groups: readonly StudyGroup[];
  readonly methods: readonly MethodId[];
  /** Null if no set has a result. */
  readonly against: MethodId | null;
  /** Those of any set, ascending. */
  readonly subsets: readonly number[];
  /** The size that the finding gives its figures for; null if no set has a result. */
  readonly focusSubset: number | null;
  readonly rows: readonly StudyRow[];
  /** The sets' own, then the groups' pooled ones. */
  readonly comparisons: readonly StudyComparison[];
}

/** Stations and drives are never pooled, so a named group that has both is split. */
function grouped(sets: readonly FinishedSet[]): StudySet[] {
  const nameOf = ({ group, summary }: FinishedSet): string => group ?? kindOf(summary);
  return sets.map((set) => {
    const kind = kindOf(set.summary);
    const isMixed = sets.some((other) => nameOf(other) === nameOf(set) && kindOf(other.summary) !== kind);
    return { ...set, group: isMixed ? `${nameOf(set)} (${kind})` : nameOf(set) };
  });
}

/**
 * The sets' skies that answer the same question. A sky is named for the systems that its set has, so where the names
 * differ among sets with equally many skies, their order matches them.
 */
function matchedSkies(bySet: readonly SweptContest[][][]): SweptContest[][][] {
  const nameOf = ([{ systems, mask_deg }]: SweptContest[]): string => `${systems} ${mask_deg}`;
  const byName = [...groupBy(bySet.flat(), (sky) => [nameOf(sky)]).values()];
  const count = bySet[0].length;
  if (byName.length === count || bySet.some((skies) => skies.length !== count)) return byName;
  return bySet[0].map((_, at) => bySet.map((skies) => skies[at]));
}

/** `rows` are those of all its sets. */
export type PooledContest = SizedContest & PooledSky & { readonly rows: readonly SweepRow[] };

/** The mean of the sets' shares of epochs within the integrity limits. Null without integrity. */
export function availabilityOf({ rows }: PooledContest, method: MethodId): number | null {
  const sharesPct = rows.flatMap((row) => (row.method === method ? (row.available_pct ?? []) : []));
  return sharesPct.length > 0 ? meanOf(sharesPct) : null;
}

export function setsOf({ sets }: StudyResult, group: string): StudySet[] {
  return sets.filter((set) => set.group === group);
}

/** For each of a group's skies, a contest for each size. */
export function groupContests(sets: readonly StudySet[]): PooledContest[][] {
  return matchedSkies(sets.map(({ summary }) => sweptContests(summary))).map((skies) => {
    const all = skies.flat();
    const masksDeg = new Set(all.map(({ mask_deg }) => mask_deg));
    const common = {
      systems: [...new Set(all.map(({ systems }) => systems))].sort().join('/'),
      mask_deg: masksDeg.size === 1 ? all[0].mask_deg : null,
      kind: all[0].kind,
      own: [...new Set(all.flatMap(({ own }) => own))],
    };
    const bySize = [...groupBy(all, ({ subset }) => [subset])].sort(([a], [b]) => a - b);
    return bySize.map(([subset, units]) => ({
      ...common,
      subset,
      ...pooledContrasts(units),
      rows: units.flatMap(({ rows }) => rows),
    }));
  });
}

/** What a group's finding rests on. One set alone has no pooled interval, but may have its own. */
export function leadingContests(sets: readonly StudySet[]): PooledContest[][] {
  return sets.length === 1 ? sweptContests(sets[0].summary) : groupContests(sets);
}

function rowsOf(set: string, group: string, contest: PooledContest, against: MethodId): StudyComparison[] {
  const { systems, mask_deg, subset } = contest;
  return comparisonRows(contest, against).map((row) => {
    const sets = contest.between(row.method, against, row.measure)?.units ?? 0;
    return { set, group, systems, mask_deg, subset, ...row, sets };
  });
}

/** Throws an OptionError if no set ran the method that is asked for as `against`. */
export function studyResult(
  finished: readonly FinishedSet[],
  failed: readonly FailedSet[] = [],
  asked?: string,
): StudyResult {
  const sets = grouped(finished);
  const methods = allMethods(sets.map(({ summary }) => summary.options));
  const subsets = [...new Set(sets.flatMap(({ summary }) => summary.options.subsets))].sort((a, b) => a - b);
  const rows = sets.flatMap(({ name, group, summary }) => summary.rows.map((row) => ({ set: name, group, ...row })));
  const common = { sets, failed, methods, subsets, rows };
  if (sets.length === 0) return { ...common, groups: [], against: null, focusSubset: null, comparisons: [] };
  const against = referenceOf(methods, asked);
  const comparisons = sets.flatMap(({ name, group, summary }) =>
    sweptContests(summary).flatMap((bySize) => bySize.flatMap((contest) => rowsOf(name, group, contest, against))),
  );
  const groups = [...groupBy(sets, ({ group }) => [group])].map(([name, members]): StudyGroup => {
    const skies = groupContests(members);
    for (const contest of skies.flat()) comparisons.push(...rowsOf('', name, contest, against));
    return {
      name,
      kind: kindOf(members[0].summary),
      sets: members.map((set) => set.name),
      measure: leadingMeasure(leadingContests(members).flat()),
      skies: skies.map(([{ systems, mask_deg }]) => ({ systems, mask_deg })),
    };
  });
  return { ...common, groups, against, focusSubset: focusSize(subsets), comparisons };
}
