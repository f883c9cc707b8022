// A study's results by group and sky, and the quantities that its figures and tables show against N.
import type { MethodId } from '../../../algorithms/method-table.js';
import { meanOf } from '../../../src/results/comparisons.js';
import type { SizedContest } from '../../../src/results/contests.js';
import type { Measure } from '../../../src/results/paired.js';
import { isAllInView } from '../../../src/results/standing.js';
import { leadingContests, type PooledSky, type StudyResult, type StudySet } from '../../../src/study/result.js';
import type { Axis } from '../draw/model.js';
import type { SeriesOf } from '../parts/availability.js';
import type { SizeSeries } from '../parts/by-size.js';
import { type ContestTerms, headingOf, type ShownContest } from '../parts/contrasts.js';
import { RUN_TIME, rowAt, type SkyResults, sweptSkies, timingSeries } from '../sweep/skies.js';

export interface StrandSet {
  readonly set: StudySet;
  readonly sky: SkyResults;
}

/** One group's sets under one choice of systems and mask. */
export interface Strand {
  /** The group, with the sky if the group has several. */
  readonly label: string;
  readonly group: string;
  readonly measure: Measure;
  readonly sets: readonly StrandSet[];
  /** Pooled, or a lone set's own. */
  readonly bySize: readonly SizedContest[];
  /** At the size that the finding speaks of. */
  readonly focus: SizedContest;
}

/** Sets may have different systems. Of a set's skies that went into a pooled one, that at the same place is taken. */
function skyIn(skies: readonly SkyResults[], { systems, mask_deg }: PooledSky, place: number): SkyResults | undefined {
  const fits = ({ contests: [first] }: SkyResults): boolean =>
    systems.split('/').includes(first.systems) && (mask_deg === null || mask_deg === first.mask_deg);
  return skies[place] && fits(skies[place]) ? skies[place] : skies.find(fits);
}

export function strandsOf({ groups, sets, focusSubset }: StudyResult): Strand[] {
  return groups.flatMap(({ name, measure }) => {
    const members = sets.filter(({ group }) => group === name);
    const skiesBySet = members.map(({ summary, timing }) => sweptSkies(summary, timing));
    return leadingContests(members).map((bySize, place, all) => {
      const [{ systems, mask_deg: maskDeg }] = bySize;
      const skyName = all.length > 1 ? `, ${systems}${maskDeg === null ? '' : ` above ${maskDeg}°`}` : '';
      const focus = bySize.find(({ subset }) => subset === focusSubset) ?? bySize[0];
      const own = members.flatMap((set, i) => {
        const sky = skyIn(skiesBySet[i], bySize[0], place);
        return sky ? { set, sky } : [];
      });
      return { label: name + skyName, group: name, measure, sets: own, bySize, focus };
    });
  });
}

/** `static, 6 sets`. */
export function countedLabel({ label, sets }: Strand): string {
  return `${label}, ${sets.length > 1 ? `${sets.length} sets` : sets[0].set.name}`;
}

/** A set's own contest at a strand's focus, if it ran at that size. */
export function contestAtFocus({ focus }: Strand, { sky }: StrandSet): SizedContest | undefined {
  return sky.contests.find(({ subset }) => subset === focus.subset);
}

export function shownContest(strand: Strand): ShownContest {
  const { focus, measure, sets } = strand;
  const parts = sets.length > 1 ? sets.flatMap((set) => contestAtFocus(strand, set) ?? []) : undefined;
  return { contest: focus, measure, label: `${countedLabel(strand)}, N = ${focus.subset}`, parts };
}

/** Groups differ too much to share a scale: a city's errors are a hundred times a station's. */
function seriesOf(strand: Strand, axis: Axis, at: SizeSeries['at']): SizeSeries {
  return {
    label: countedLabel(strand),
    axis: { ...axis, part: axis.range ? undefined : strand.group },
    subsets: strand.bySize.map(({ subset }) => subset),
    at,
  };
}

/**
 * The reference's own value times a method's ratio to it on their shared epochs. Where a method loses no epoch that is
 * its own value; where it does, it gains nothing by skipping the hard ones. So it is flagged only for lacking a set.
 */
export function levelSeries(strand: Strand, { against, objective }: ContestTerms): SizeSeries {
  const { bySize, measure } = strand;
  const mostSets = Math.max(...bySize.map((contest) => contest.between(against, against, measure)?.units ?? 0));
  return seriesOf(strand, { label: headingOf(measure, objective), scale: 'wide' }, (method, size) => {
    const contest = bySize.find(({ subset }) => subset === size);
    const [pair, whole] = [method, against].map((id) => contest?.between(id, against, measure));
    return pair && whole && { value: (whole.value * pair.value) / pair.againstValue, share: pair.units / mostSets };
  });
}

/** The mean over the sets that have a value, each counting once. */
function meanSeries(
  strand: Strand,
  axis: Axis,
  valueIn: (set: StrandSet, method: MethodId, subset: number) => number | null | undefined,
): SizeSeries {
  const able = strand.sets.filter((set) =>
    set.sky.rows.some(({ method, subset }) => typeof valueIn(set, method, subset) === 'number'),
  );
  return seriesOf(strand, axis, (method, subset) => {
    const values = able.flatMap((set) => valueIn(set, method, subset) ?? []);
    return values.length > 0 ? { value: meanOf(values), share: values.length / able.length } : undefined;
  });
}

/** Sets differ in length, so their handovers are taken by the hour of the epochs at which the method has a subset. */
export function handoverSeries(strand: Strand): SizeSeries {
  return meanSeries(strand, { label: 'Handovers an hour', scale: 'wide' }, ({ set, sky }, method, subset) => {
    const row = rowAt(sky, method, subset);
    const hours = (((row?.epochs ?? 0) - 1) * (set.summary.span.intervalS ?? 0)) / 3600;
    return typeof row?.handovers === 'number' && hours > 0 && !isAllInView(method) ? row.handovers / hours : null;
  });
}

export function runTimeSeries(strand: Strand): SizeSeries {
  return meanSeries(strand, RUN_TIME, ({ sky }, method, subset) => timingSeries(sky).at(method, subset)?.value);
}

export const MEANS_NOTE = 'Means over the sets. ';

export function columnMeans(strand: Strand): SeriesOf {
  return (column, axis) => meanSeries(strand, axis, ({ sky }, method, subset) => rowAt(sky, method, subset)?.[column]);
}
