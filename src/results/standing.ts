// Which method leads, and which cannot be told from it.

import { type MethodId, methodOf } from '../../algorithms/method-table.js';
import { type Contrasts, compared, hasMeasure } from './comparisons.js';
import type { Measure } from './paired.js';
import type { Provenance } from './summary.js';

/** Errors of one kind are not pooled with another's. `planned` has no observations. */
export type DataKind = 'static' | 'moving' | 'planned';

export function kindOf({ station, site, position }: Pick<Provenance, 'station' | 'site' | 'position'>): DataKind {
  if (station === null) return 'planned';
  return site.source === 'track' || position?.truth?.kind === 'track' ? 'moving' : 'static';
}

export function isAllInView(method: MethodId): boolean {
  return methodOf(method.split('@')[0])?.role === 'floor';
}

/** What a finding is drawn from: one file at one subset size, or many pooled. */
export interface Contest extends Contrasts {
  readonly kind: DataKind;
  /** The user's own methods. */
  readonly own: readonly MethodId[];
}

/** Those that choose N satellites. All in view does not, and a receiver takes as many as it likes. */
export function contenders({ methods, own }: Contest): MethodId[] {
  const isLogged = (method: MethodId): boolean =>
    method.split('@')[0] === 'receiver' && !own.includes(method) && !own.includes('receiver');
  return methods.filter((method) => !isAllInView(method) && !isLogged(method));
}

export interface Standing {
  readonly measure: Measure;
  /** The contenders that have the measure, best first, by their results on the epochs that each two share. */
  readonly ranking: readonly MethodId[];
  /** The first of the ranking, and those that are not shown worse than it. One alone is a winner. */
  readonly leaders: readonly MethodId[];
  readonly hasIntervals: boolean;
  /** Those with too few results for an interval, where others have enough. They are not in the ranking. */
  readonly unranked: readonly MethodId[];
}

export function standingBy(
  contest: Contest,
  measure: Measure,
  among: readonly MethodId[] = contenders(contest),
): Standing {
  const present = among.filter((method) => contest.between(method, method, measure));
  const judged = present.filter((method) => Number.isFinite(contest.between(method, method, measure)?.halfWidth));
  const entrants = judged.length > 0 ? judged : present;
  const scores = entrants.map((method) => {
    const logRatios = entrants.map((other) => {
      const contrast = contest.between(method, other, measure);
      return contrast ? Math.log(contrast.value / contrast.againstValue) || 0 : 0;
    });
    const losses = logRatios.filter((logRatio) => logRatio > 0).length;
    const epochs = contest.between(method, method, measure)?.epochs ?? 0;
    return { method, losses, epochs, sum: logRatios.reduce((sum, logRatio) => sum + logRatio) };
  });
  scores.sort((a, b) => a.losses - b.losses || b.epochs - a.epochs || a.sum - b.sum || 0);
  const ranking = scores.map(({ method }) => method);
  const leaders = ranking.filter((method) => compared(contest, method, ranking[0], measure).verdict !== 'worse');
  const unranked = present.filter((method) => !entrants.includes(method));
  return { measure, ranking, leaders, hasIntervals: judged.length > 0, unranked };
}

/** In one file, fixes that decide an RMS raise it by 40% or more. Pooled with others, this much still sways a ranking. */
const SWAYING_FACTOR = 1.05;

/** Whether a few fixes decide the RMS of either of two methods, on the epochs that they share. */
export function fewFixesDecide(contrasts: Contrasts, one: MethodId, other: MethodId): boolean {
  const factorOf = (method: MethodId, against: MethodId): number =>
    contrasts.between(method, against, 'measured_rms_m')?.outlierFactor ?? 1;
  return Math.max(factorOf(one, other), factorOf(other, one)) > SWAYING_FACTOR;
}

/**
 * The measure that a finding speaks of: the DOP where no error is measured, the median on a drive, and otherwise the
 * RMS, unless a few fixes decide that of a leader or of the user's own method. Of several contests, such as a sweep's
 * sizes, it is the median if most call for it.
 */
export function leadingMeasure(contests: readonly Contest[]): Measure {
  const measured = contests.filter((contest) => hasMeasure(contest, 'measured_rms_m'));
  if (measured.length === 0) return 'mean_dop';
  const wild = measured.filter((contest) => {
    if (contest.kind === 'moving') return true;
    const { leaders } = standingBy(contest, 'measured_rms_m');
    const [first = contest.methods[0]] = leaders;
    return [first, ...leaders, ...contest.own].some((method) => fewFixesDecide(contest, method, first));
  });
  return 2 * wild.length > measured.length ? 'horizontal_median_m' : 'measured_rms_m';
}
