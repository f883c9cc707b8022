// What a range of sizes shows, in a few sentences, for the terminal and the page.

import { type MethodId, methodOf } from '../../algorithms/method-table.js';
import { groupBy } from '../../src/base/group-by.js';
import { compared } from '../../src/results/comparisons.js';
import {
  focusSize,
  NEAR_ALL_IN_VIEW_PCT,
  type SizedContest,
  sizeNearAllInView,
  sweptContests,
} from '../../src/results/contests.js';
import { isAllInView, standingBy } from '../../src/results/standing.js';
import { type SweepSummary, sizeFor } from '../../src/results/sweep-summary.js';
import { skyLabels } from './describe.js';
import { measureWords } from './figures.js';
import { contestSentences, receiverSentence, SIMULATED, voiceOf } from './finding.js';
import { channelsFinding } from './integrity.js';
import { joined, MOST_NAMED, named, rivalOf, type Voice } from './sentences.js';
import { listed } from './text.js';

/** `N = 4 to 6 and 9`, or `every size`. */
function sizesOf(some: readonly SizedContest[], all: readonly SizedContest[]): string {
  if (some.length === all.length) return 'every size';
  const stretches: number[][] = [];
  for (const { subset } of some) {
    const last = stretches.at(-1);
    if (last?.at(-1) === subset - 1) last.push(subset);
    else stretches.push([subset]);
  }
  const parts = stretches.flatMap((sizes) => (sizes.length > 2 ? `${sizes[0]} to ${sizes.at(-1)}` : sizes.map(String)));
  return `N = ${listed(parts)}`;
}

function ownCourse(bySize: readonly SizedContest[], focus: SizedContest, method: MethodId, voice: Voice): string {
  const rival = rivalOf(focus, method, voice);
  const hasInterval = (contest: SizedContest): boolean =>
    rival !== undefined && compared(contest, method, rival, voice.measure).low_pct !== null;
  if (rival === undefined || !bySize.some(hasInterval)) return '';
  const byVerdict = groupBy(bySize, (contest) => [compared(contest, method, rival, voice.measure).verdict]);
  const clauses = (['better', 'worse', 'unclear'] as const).flatMap((verdict) => {
    const sizes = byVerdict.get(verdict);
    return sizes ? `${verdict === 'unclear' ? 'not clearly different' : verdict} at ${sizesOf(sizes, bySize)}` : [];
  });
  return `Against ${rival}, ${method} is ${clauses.join('; ')}.`;
}

/** Who wins at which size. Where the measure is the DOP and the optimum runs, there is nothing to say. */
function leadersCourse(bySize: readonly SizedContest[], { measure }: Voice): string {
  const standings = new Map(bySize.map((contest) => [contest, standingBy(contest, measure)]));
  const all = [...standings.values()];
  const hasOptimum = measure === 'mean_dop' && bySize[0].methods.some((id) => methodOf(id)?.role === 'optimum');
  if (hasOptimum || !all.some(({ ranking, hasIntervals }) => hasIntervals && ranking.length > 1)) return '';
  const byWinner = groupBy(bySize, (contest) => {
    const { leaders = [], ranking = [] } = standings.get(contest) ?? {};
    return leaders.length === 1 && ranking.length > 1 ? leaders : [];
  });
  const wins = [...byWinner].map(([method, sizes]) => `${method} at ${sizesOf(sizes, bySize)}`);
  const wonCount = [...byWinner.values()].flat().length;
  const outright = wins.length > 0 ? `The outright winner is ${listed(wins)}` : 'No method wins outright at any size';
  const steady = all[0].leaders.filter((method) => all.every(({ leaders }) => leaders.includes(method)));
  if (steady.length === 0 || steady.length === all[0].ranking.length || wonCount === bySize.length)
    return `${outright}.`;
  return `${outright}; ${named(steady)} ${steady.length > 1 ? 'are' : 'is'} among the leaders at every size.`;
}

function nearSentence(bySize: readonly SizedContest[], focus: SizedContest, { measure, objective }: Voice): string {
  const [method] = standingBy(focus, measure).ranking;
  if (method === undefined || !focus.methods.some(isAllInView)) return '';
  const size = sizeNearAllInView(bySize, method, measure);
  const near = `within ${NEAR_ALL_IN_VIEW_PCT}% of the ${measureWords(measure, objective)} of all in view`;
  if (size === undefined) return `Even at N = ${bySize[bySize.length - 1].subset}, ${method} is not ${near}.`;
  return `${size === bySize[0].subset ? `Already at N = ${size}` : `From N = ${size} on`}, ${method} is ${near}.`;
}

/** The figures at one size, and then how things stand at the others. */
export function courseSentences(
  bySize: readonly SizedContest[],
  voice: Voice,
  scope: readonly string[],
  wanted: number = focusSize(bySize.map(({ subset }) => subset)),
): string[] {
  const focus = bySize.find(({ subset }) => subset === wanted);
  if (!focus) return courseSentences(bySize, voice, scope);
  const atFocus = [...scope, `at N = ${focus.subset}`];
  if (bySize.length === 1) return contestSentences(focus, voice, atFocus);
  return [
    ...contestSentences(focus, voice, atFocus, (method) => ownCourse(bySize, focus, method, voice)),
    leadersCourse(bySize, voice),
    nearSentence(bySize, focus, voice),
  ];
}

/** Of many skies, the first and the last. The tables have the rest. */
export function spokenOf<Sky>(skies: readonly Sky[]): readonly Sky[] {
  return skies.length > MOST_NAMED ? [skies[0], skies[skies.length - 1]] : skies;
}

function targetSentence(
  summary: SweepSummary,
  bySize: readonly SizedContest[],
  place: SweepSummary['skies'][number],
): string {
  const { subsets, objective, targetDop } = summary.options;
  const [method] = standingBy(bySize[0], 'mean_dop').ranking;
  const row = summary.fewest?.find(
    (each) => each.method === method && each.systems === place.systems && each.mask_deg === place.mask_deg,
  );
  if (!row) return '';
  const needed = sizeFor(row, 0.95, summary) ?? `more than ${subsets[subsets.length - 1]}`;
  return `For a ${objective.toUpperCase()} of at most ${targetDop} at 95% of the epochs, ${method} needs ${needed} satellites.`;
}

/** A paragraph for each sky that it speaks of. */
export function sweepParagraphs(summary: SweepSummary): string[] {
  const skies = sweptContests(summary);
  const voice = voiceOf(summary, skies.flat());
  const labels = skyLabels(summary);
  const paragraphs = spokenOf([...skies.entries()]).map(([at, bySize]) => {
    const place = summary.skies[at];
    const scope = [...(summary.isSimulated ? [SIMULATED] : []), ...(skies.length > 1 ? [`with ${labels[at]}`] : [])];
    return joined([
      at === 0 ? receiverSentence(summary, bySize[0], bySize[0].rows, voice) : '',
      ...courseSentences(bySize, voice, scope),
      targetSentence(summary, bySize, place),
    ]);
  });
  const availability = skies.map((bySize, at) => ({ label: labels[at], rows: bySize.flatMap(({ rows }) => rows) }));
  return [...channelsFinding(summary.integrity, availability), ...paragraphs];
}

export function sweepFinding(summary: SweepSummary): string {
  return joined(sweepParagraphs(summary));
}
