// The sentences that findings are made of. One names a winner only where an interval shows it.

import type { Objective } from '../../algorithms/core/objective.js';
import { type MethodId, methodOf } from '../../algorithms/method-table.js';
import { type ComparisonRow, compared } from '../../src/results/comparisons.js';
import type { Measure } from '../../src/results/paired.js';
import { type Contest, contenders, fewFixesDecide, isAllInView, standingBy } from '../../src/results/standing.js';
import { fixed, measureWords, signedPct, sizePct } from './figures.js';
import { counted, listed, withCommas } from './text.js';

/** What the sentences of one finding have in common. */
export interface Voice {
  readonly measure: Measure;
  readonly objective: Objective;
  readonly against: MethodId;
  /** Why there may be no interval, as a clause. */
  readonly shortfall: string;
  /** What is pooled, such as `set`. */
  readonly unit?: string;
  /** Whether a search stopped short at some epoch. */
  readonly isUnproven: boolean;
}

export const SHORT_SPAN = 'the span is too short for an interval';

/** More would make a sentence a table. */
export const MOST_NAMED = 3;

export function named(methods: readonly MethodId[]): string {
  const rest = methods.length - MOST_NAMED;
  return listed(rest > 1 ? [...methods.slice(0, MOST_NAMED), `${rest} others`] : methods);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function joined(sentences: readonly string[]): string {
  return sentences.filter(Boolean).join(' ');
}

/** `23% higher`. */
export function relative(changePct: number | null): string {
  return changePct ? `${sizePct(changePct)}% ${changePct > 0 ? 'higher' : 'lower'}` : 'no different';
}

function interval({ low_pct: low, high_pct: high, verdict }: ComparisonRow): string {
  if (low === null || high === null) return '';
  const ends = verdict === 'unclear' ? [low, high].map(signedPct) : (low > 0 ? [low, high] : [high, low]).map(sizePct);
  return ` (95% interval ${ends.join(' to ')}%)`;
}

/** `23% higher (95% interval 10 to 38%)`. */
function change(row: ComparisonRow, than: string = ''): string {
  return relative(row.change_pct) + than + interval(row);
}

function figure(value: number | null, measure: Measure): string {
  return `${fixed(value, 2)}${measure === 'mean_dop' ? '' : ' m'}`;
}

function optimumOf(contest: Contest): MethodId | undefined {
  const isOptimum = (method: MethodId): boolean => methodOf(method)?.role === 'optimum';
  return contest.methods.find((method) => isOptimum(method) && contest.between(method, method, 'mean_dop'));
}

/** `0.87 m, against 0.80 m with all in view`. */
function level(contest: Contest, method: MethodId, measure: Measure): string {
  const floor = contest.methods.find(isAllInView);
  const row = floor === undefined || floor === method ? undefined : compared(contest, method, floor, measure);
  if (!row?.epochs) return figure(compared(contest, method, method, measure).value, measure);
  if (measure === 'mean_dop' && (row.change_pct ?? 0) > 0)
    return `${figure(row.value, measure)}, ${relative(row.change_pct)} than the ${figure(row.against_value, measure)} of all in view`;
  return `${figure(row.value, measure)}, against ${figure(row.against_value, measure)} with all in view`;
}

/** What one of the user's methods is set against: the reference or, if it is that itself, the best of the rest. */
export function rivalOf(contest: Contest, method: MethodId, { against, measure }: Voice): MethodId | undefined {
  if (against !== method && contest.methods.includes(against)) return against;
  const others = contenders(contest).filter((other) => other !== method);
  return standingBy(contest, measure, others).ranking[0] ?? contest.methods.find((other) => other !== method);
}

function unitsOf(contest: Contest, method: MethodId, against: MethodId, measure: Measure): number {
  return contest.between(method, against, measure)?.units ?? 0;
}

function mostUnits(contest: Contest, measure: Measure): number {
  return Math.max(0, ...contest.methods.map((method) => unitsOf(contest, method, method, measure)));
}

/** A finding opens with the count of all that is pooled, which does not hold for these methods. */
export function fewerUnitsSentence(contest: Contest, { measure, unit }: Voice): string {
  if (unit === undefined) return '';
  const most = mostUnits(contest, measure);
  const countOf = (method: MethodId): number => unitsOf(contest, method, method, measure);
  const few = contenders(contest).filter((method) => countOf(method) > 0 && countOf(method) < most);
  if (few.length === 0) return '';
  const counts = few.map(countOf);
  const range = [...new Set([Math.min(...counts), Math.max(...counts)])].join(' to ');
  return `The figures of ${named(few)} rest on only ${range} of the ${counted(most, unit)}.`;
}

/** A clause on one of the user's own methods. */
export function ownClause(contest: Contest, method: MethodId, voice: Voice): string {
  const { measure, objective, unit } = voice;
  const rival = rivalOf(contest, method, voice);
  if (!contest.between(method, method, measure))
    return `${method} gave no ${measure === 'mean_dop' ? 'subset' : 'fix'}`;
  if (rival === undefined) return '';
  const row = compared(contest, method, rival, measure);
  if (row.epochs === 0) return `${method} shares no epoch with ${rival}`;
  const standing = {
    better: `is better than ${rival}`,
    worse: `is worse than ${rival}`,
    unclear: `cannot be told apart from ${rival}`,
  }[row.verdict];
  const shared = unitsOf(contest, method, rival, measure);
  const where = unit && shared < mostUnits(contest, measure) ? ` on the ${counted(shared, unit)} that they share` : '';
  return `${method} ${standing}${where}: its ${measureWords(measure, objective)}, ${figure(row.value, measure)}, is ${change(row)}${row.low_pct === null ? ', with no interval' : ''}`;
}

/** The user's methods, best first. Of many, the rest are left to the tables. */
export function ownMethodsOf(contest: Contest, measure: Measure): MethodId[] {
  const { ranking } = standingBy(contest, measure, contest.own);
  return [...new Set([...ranking, ...contest.own])].slice(0, MOST_NAMED);
}

/** The runner-up to the optimum, and the user's own methods. */
function closeness(contest: Contest, optimum: MethodId, { against }: Voice): string {
  const others = contenders(contest).filter((method) => method !== optimum);
  const { ranking, leaders } = standingBy(contest, 'mean_dop', others);
  const changeOf = (method: MethodId): number | null => compared(contest, method, optimum, 'mean_dop').change_pct;
  const excess = (method: MethodId): string => relative(changeOf(method));
  if (ranking.length === 0) return '';
  const [first, last] = [ranking[0], ranking[ranking.length - 1]];
  if (first === last) return `That of ${first} is ${excess(first)}.`;
  const own = ownMethodsOf(contest, 'mean_dop').filter(
    (id) => id !== first && ranking.includes(id) && against !== optimum,
  );
  const ofOwn = own.map((method) => `; that of ${method} is ${excess(method)}`).join('');
  if (leaders.length === 1) return `Closest to it comes ${first}, whose mean is ${excess(first)}${ofOwn}.`;
  if (leaders.length === ranking.length)
    return `The others' means differ from it by ${[first, last].map((id) => signedPct(changeOf(id) ?? 0)).join(' to ')}%${ofOwn}.`;
  return `Closest to it come ${named(leaders)}, which cannot be told apart. The mean of ${first} is ${excess(first)}${ofOwn}.`;
}

/** The optimum is of exactly N satellites. Fewer can beat it, where leaving out a system saves its clock. */
function belowOptimum(contest: Contest, optimum: MethodId, { isUnproven }: Voice): string {
  const isBelow = (method: MethodId): boolean => (compared(contest, method, optimum, 'mean_dop').change_pct ?? 0) < 0;
  const below = contenders(contest).filter(isBelow);
  if (below.length === 0 || isUnproven) return '';
  return `${optimum} is the best of exactly that many satellites: ${named(below)} chose fewer at some epochs, which can save a system's clock.`;
}

/** Who leads, as a clause that ends a sentence, and then a sentence or two on the rest. */
export function standingClause(contest: Contest, voice: Voice): string {
  const { measure, objective, shortfall, isUnproven } = voice;
  const words = measureWords(measure, objective);
  const optimum = measure === 'mean_dop' ? optimumOf(contest) : undefined;
  // No interval is needed here: the search proves it at every epoch.
  if (optimum !== undefined) {
    const claim = `the best geometry ${isUnproven ? 'found' : 'possible'} (${optimum})`;
    return joined([
      `${claim} has a ${words} of ${level(contest, optimum, measure)}.`,
      closeness(contest, optimum, voice),
      belowOptimum(contest, optimum, voice),
    ]);
  }
  const { ranking, leaders, hasIntervals } = standingBy(contest, measure);
  const [first = contest.methods.find((method) => contest.between(method, method, measure))] = ranking;
  if (first === undefined) return 'no method has a result.';
  const itsLevel = level(contest, first, measure);
  if (ranking.length <= 1) return `${first} has a ${words} of ${itsLevel}.`;
  if (!hasIntervals)
    return `the methods cannot be told apart, as ${shortfall}. Here the lowest ${words} is that of ${first}: ${itsLevel}.`;
  const next = ranking.find((method) => !leaders.includes(method));
  const ofFirst = `The ${words} of ${first} is ${itsLevel}.`;
  const tie = `no method wins: ${named(leaders)} cannot be told apart.`;
  if (next === undefined) return `${tie} ${ofFirst}`;
  const behind = change(compared(contest, next, first, measure), ` than ${first}'s`);
  if (leaders.length > MOST_NAMED)
    return `${tie} ${ofFirst} That of ${next}, the best that is shown worse, is ${behind}.`;
  if (leaders.length > 1)
    return `${named(leaders)} lead, and cannot be told apart. ${ofFirst} That of the next, ${next}, is ${behind}.`;
  const claim = measure === 'mean_dop' ? 'has the best geometry' : 'is the most accurate';
  return `${first} ${claim}: its ${words} is ${itsLevel}. That of the runner-up, ${next}, is ${behind}.`;
}

export function unrankedSentence(contest: Contest, { measure }: Voice): string {
  const { unranked } = standingBy(contest, measure);
  const verb = unranked.length > 1 ? 'are' : 'is';
  return unranked.length > 0 ? `${named(unranked)} ${verb} not ranked, with too few results for an interval.` : '';
}

export function medianSentence({ kind }: Contest, { measure }: Voice): string {
  if (measure !== 'horizontal_median_m') return '';
  return `The median is used because ${kind === 'moving' ? 'on a drive a few fixes can' : 'here a few fixes'} decide the RMS.`;
}

/** Says which methods have fewer epochs than another, as their figures in a table then flatter them. */
export function lostSentence(contest: Contest, { measure, against }: Voice): string {
  const epochsOf = (method: MethodId): number => contest.between(method, method, measure)?.epochs ?? 0;
  const { ranking } = standingBy(contest, measure);
  const most = Math.max(0, ...ranking.map(epochsOf));
  const short = [...new Set([...contest.own, ...ranking, ...contenders(contest)])].filter((id) => epochsOf(id) < most);
  const fullest = [against, ...ranking].find((method) => ranking.includes(method) && epochsOf(method) === most);
  if (short.length === 0 || fullest === undefined) return '';
  const losses = short.map((method) => most - epochsOf(method));
  const [least, worst] = [Math.min(...losses), Math.max(...losses)];
  const count = `${least === worst ? '' : `${withCommas(least)} to `}${withCommas(worst)} of ${counted(most, 'epoch')}`;
  const lost = `${named(short)} lost ${count}`;
  const row = compared(contest, short[0], fullest, measure);
  if (row.epochs === 0) return `${lost}.`;
  const figures = `${short[0]} has ${figure(row.value, measure)} and ${fullest} ${figure(row.against_value, measure)}`;
  return `${lost}; methods are compared on those that they share, where ${figures}.`;
}

/** Two methods by the finding's measure, or by the median if a few fixes decide their RMS. */
function pairBy(contest: Contest, method: MethodId, against: MethodId, measure: Measure): [ComparisonRow, string] {
  const isWild = measure === 'measured_rms_m' && fewFixesDecide(contest, method, against);
  const remark = isWild ? ', by the median, as a few fixes decide the RMS' : '';
  return [compared(contest, method, against, isWild ? 'horizontal_median_m' : measure), remark];
}

/** What choosing by geometry alone costs in accuracy, where the data show a cost. */
export function geometrySentence(contest: Contest, { measure }: Voice): string {
  const optimum = optimumOf(contest);
  const { ranking, leaders } = standingBy(contest, measure);
  const isSaid = optimum === ranking.find((method) => !leaders.includes(method));
  if (measure === 'mean_dop' || optimum === undefined || ranking.length === 0 || isSaid) return '';
  const [row, remark] = pairBy(contest, optimum, ranking[0], measure);
  return row.verdict === 'worse'
    ? `The best geometry (${optimum}) is less accurate than ${ranking[0]}: its error is ${change(row)}${remark}.`
    : '';
}

const WEIGHTED: Readonly<Record<string, string>> = {
  'recursive-el': 'by elevation',
  'recursive-elcnr': 'by elevation and C/N0',
};

/** Whether the paper's weights help its better method. */
export function weightsSentence(contest: Contest, { measure }: Voice, opening: string = 'The'): string {
  if (measure === 'mean_dop') return '';
  const effects = Object.entries(WEIGHTED).flatMap(([method, words]) => {
    const [row, remark] = pairBy(contest, method, 'recursive', measure);
    if (row.low_pct === null) return [];
    return `${row.verdict === 'unclear' ? 'not clearly different' : change(row)} when weighted ${words}${remark}`;
  });
  if (effects.length > 1 && effects.every((effect) => /^not clearly[^,]*$/.test(effect)))
    return `${opening} paper's weights make no clear difference to its recursive method.`;
  return effects.length > 0 ? `${opening} error of the paper's recursive method is ${effects.join(', and ')}.` : '';
}
