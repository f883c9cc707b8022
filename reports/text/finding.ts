// What a run or a batch shows, in a few sentences, for the terminal and the page.

import type { Objective } from '../../algorithms/core/objective.js';
import type { IntegritySettings } from '../../algorithms/integrity/levels.js';
import type { MethodId } from '../../algorithms/method-table.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { compared, referenceOf } from '../../src/results/comparisons.js';
import { contestOf } from '../../src/results/contests.js';
import { type Contest, contenders, leadingMeasure } from '../../src/results/standing.js';
import type { Summary } from '../../src/results/summary.js';
import type { NetworkContest } from '../../src/study/network-contest.js';
import { LEAST_UNITS } from '../../src/study/pooling.js';
import { fixed, measureWords, sizePct } from './figures.js';
import { availabilityFinding } from './integrity.js';
import {
  capitalised,
  fewerUnitsSentence,
  geometrySentence,
  joined,
  lostSentence,
  medianSentence,
  ownClause,
  ownMethodsOf,
  SHORT_SPAN,
  standingClause,
  unrankedSentence,
  type Voice,
  weightsSentence,
} from './sentences.js';
import { counted } from './text.js';
import { windowsFinding } from './windows-text.js';

export const SIMULATED = 'on this simulated data';

/**
 * `scope` says what the figures hold for, such as `with 7 satellites`, and opens the first sentence. `moreOn` gives a
 * sentence on one of the user's own methods, which may speak of other sizes.
 */
export function contestSentences(
  contest: Contest,
  voice: Voice,
  scope: readonly string[],
  moreOn?: (method: MethodId) => string,
): string[] {
  const opened = (clause: string, by: readonly string[]): string => capitalised([...by, clause].join(', '));
  const own = ownMethodsOf(contest, voice.measure).flatMap((method) => {
    const clause = ownClause(contest, method, voice);
    return clause === '' ? [] : { method, sentence: `${clause}.` };
  });
  const standing = standingClause(contest, voice);
  const again = moreOn ? scope.slice(-1).map((size) => ` ${size}`) : [];
  return [
    ...own.map(({ sentence }, at) => (at === 0 ? opened(sentence, scope) : sentence)),
    ...own.map(({ method }) => moreOn?.(method) ?? ''),
    opened(standing, own.length > 0 ? [`overall${again}`] : scope),
    medianSentence(contest, voice),
    fewerUnitsSentence(contest, voice),
    lostSentence(contest, voice),
    unrankedSentence(contest, voice),
  ];
}

/** The receiver takes as many satellites as it likes, so it is set against the best of as many. */
export function receiverSentence(
  { isSimulated, warnings, notes }: Pick<Summary, 'isSimulated' | 'warnings' | 'notes'>,
  contest: Contest,
  rows: readonly MethodSummary[],
  { measure, objective }: Voice,
): string {
  const row = rows.find(({ method }) => method === 'receiver' && !contest.own.includes(method));
  if (!row || row.mean === null) return '';
  const excessPct = row.mean_excess_pct;
  const excess = excessPct === null ? '' : `, on average ${sizePct(excessPct)}% above the best of as many satellites`;
  const dop = `the receiver's own choice has a ${measureWords('mean_dop', objective)} of ${fixed(row.mean, 2)}${excess}.`;
  const errorM = measure === 'mean_dop' ? null : compared(contest, row.method, row.method, measure).value;
  const isListShort = [...warnings, ...notes].some(({ code }) =>
    ['receiver-list-short', 'receiver-uses-more'].includes(code),
  );
  return joined([
    capitalised(isSimulated ? `${SIMULATED}, ${dop}` : dop),
    errorM === null ? '' : `Its ${measureWords(measure, objective)} is ${fixed(errorM, 2)} m.`,
    isListShort ? 'But its log does not list all the satellites that it used.' : '',
  ]);
}

function findingOf(contest: Contest, voice: Voice, scope: readonly string[]): string {
  return joined([
    ...contestSentences(contest, voice, scope),
    geometrySentence(contest, voice),
    contest.own.length > 0 ? '' : weightsSentence(contest, voice),
  ]);
}

/** The voice of a single file's finding. */
export function voiceOf(
  {
    options,
    comparisons,
    search,
  }: Pick<Summary, 'comparisons' | 'search'> & {
    readonly options: Pick<Summary['options'], 'methods' | 'objective'>;
  },
  contests: readonly Contest[],
): Voice {
  return {
    measure: leadingMeasure(contests),
    objective: options.objective,
    against: comparisons[0]?.against ?? referenceOf(options.methods),
    shortfall: SHORT_SPAN,
    isUnproven: (search?.unprovenEpochs ?? 0) > 0,
  };
}

/** A plan's begins with its windows, in local time if an offset is given. */
export function runFinding(summary: Summary, utcOffsetS?: number): string {
  const contest = contestOf(summary);
  const voice = voiceOf(summary, [contest]);
  const scope = [
    ...(summary.isSimulated ? [SIMULATED] : []),
    contenders(contest).length > 0 ? `with ${summary.options.subset} satellites` : 'on these epochs',
  ];
  return joined([
    windowsFinding(summary, utcOffsetS),
    ...availabilityFinding(summary.integrity, summary.methods),
    receiverSentence(summary, contest, summary.methods, voice),
    findingOf(contest, voice, scope),
  ]);
}

export interface NetworkFacts {
  /** Those of `overall.csv`. */
  readonly rows: readonly MethodSummary[];
  readonly objective: Objective;
  /** Left out where the days differ in it. */
  readonly subset?: number;
  readonly isUnproven?: boolean;
  readonly isSimulated?: boolean;
  readonly integrity?: IntegritySettings | undefined;
}

export function tooFewUnits(unit: string): string {
  return `an interval takes ${counted(LEAST_UNITS, unit)}`;
}

export function networkFinding(contest: NetworkContest, facts: NetworkFacts, against?: string): string {
  const { unit, unitCount, daysWithoutSums, movingDaysLeftOut } = contest;
  const { rows, objective, subset, isUnproven = false, isSimulated } = facts;
  const lacking =
    daysWithoutSums === 0
      ? ''
      : `${unitCount > 0 ? 'This leaves out' : 'The methods are not compared: there is nothing but'} ${counted(daysWithoutSums, 'day')} that an earlier release stored without the sums for comparisons. Run the batch into a new folder to get them.`;
  if (unitCount === 0) return lacking;
  const voice: Voice = {
    measure: leadingMeasure([contest]),
    objective,
    against: against ?? referenceOf(contest.methods),
    shortfall: tooFewUnits(unit),
    unit,
    isUnproven,
  };
  const scope = [
    ...(isSimulated ? [SIMULATED] : []),
    unitCount > 1 ? `over ${counted(unitCount, unit)}, each counting once` : `on this one ${unit}`,
    ...(subset === undefined ? [] : [`with ${subset} satellites`]),
  ];
  const drives = `This leaves out ${counted(movingDaysLeftOut, 'day')} of moving receivers, which are not pooled with stations.`;
  return joined([
    ...availabilityFinding(facts.integrity, rows),
    findingOf(contest, voice, scope),
    lacking,
    movingDaysLeftOut > 0 ? drives : '',
  ]);
}
