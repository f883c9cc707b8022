// What a study shows, for the terminal and the page.

import { flagOf } from '../../src/options/table.js';
import { sweptContests } from '../../src/results/contests.js';
import { standingBy } from '../../src/results/standing.js';
import {
  availabilityOf,
  leadingContests,
  type StudyGroup,
  type StudyResult,
  type StudySet,
  setsOf,
} from '../../src/study/result.js';
import { pooledSkyLabel } from './describe.js';
import { SIMULATED, tooFewUnits } from './finding.js';
import { channelsFinding } from './integrity.js';
import { joined, named, ownClause, ownMethodsOf, SHORT_SPAN, type Voice, weightsSentence } from './sentences.js';
import { courseSentences, spokenOf } from './sweep-finding.js';
import { counted, listed } from './text.js';

/** Where a group is too small for an interval, each of its sets may still have its own. */
function aloneSentence({ name, summary }: StudySet, subset: number, voice: Voice): string {
  const contest = sweptContests(summary)[0].find((each) => each.subset === subset);
  const { leaders = [], ranking = [], hasIntervals } = contest ? standingBy(contest, voice.measure) : {};
  if (!contest || !hasIntervals || ranking.length < 2) return '';
  const [own] = ownMethodsOf(contest, voice.measure);
  const standing = leaders.length === 1 ? `${leaders[0]} wins` : `${named(leaders)} lead, and cannot be told apart`;
  return `On ${name} alone, at N = ${subset}, ${own === undefined ? standing : ownClause(contest, own, voice)}.`;
}

/** The options that change what a method does, or how its errors come about. */
const SHAPING = ['clock', 'holdPct', 'noise', 'robust', 'ranges'] as const;

function unlikeSentence(sets: readonly StudySet[]): string {
  const flags = SHAPING.filter(
    (name) => new Set(sets.flatMap(({ summary }) => summary.options[name] ?? [])).size > 1,
  ).map(flagOf);
  return flags.length > 0
    ? `These sets differ in ${listed(flags)}, so the figures mix unlike runs; give each kind its own group.`
    : '';
}

function groupParagraphs({ name, measure }: StudyGroup, result: StudyResult): string[] {
  const sets = setsOf(result, name);
  const voice: Voice = {
    measure,
    objective: sets[0].summary.options.objective,
    against: result.against ?? '',
    shortfall: sets.length > 1 ? tooFewUnits('set') : SHORT_SPAN,
    unit: sets.length > 1 ? 'set' : undefined,
    isUnproven: sets.some(({ summary }) => summary.search?.unprovenEpochs),
  };
  const skies = leadingContests(sets);
  return spokenOf(skies).map((bySize) => {
    const focus = bySize.find(({ subset }) => subset === result.focusSubset) ?? bySize[0];
    const count = Math.max(...focus.methods.map((method) => focus.between(method, method, measure)?.units ?? 0));
    const which = count > 0 && count < sets.length ? `${count} of the ${sets.length} sets` : `the ${sets.length} sets`;
    const rows = bySize.flatMap((contest) =>
      contest.methods.map((method) => ({
        method,
        subset: contest.subset,
        available_pct: availabilityOf(contest, method),
      })),
    );
    const scope = [
      sets.length > 1 ? `over ${which} of the group ${name}` : `on ${sets[0].name}, alone in the group ${name}`,
      ...(sets.some(({ summary }) => summary.isSimulated) ? [SIMULATED] : []),
      ...(skies.length > 1 ? [`with ${pooledSkyLabel(focus)}`] : []),
    ];
    return joined([
      ...courseSentences(bySize, voice, scope, result.focusSubset ?? undefined),
      unlikeSentence(sets),
      ...(sets.length === 2 && skies.length === 1 ? sets.map((set) => aloneSentence(set, focus.subset, voice)) : []),
      ...channelsFinding(sets[0].summary.integrity, [{ label: name, rows }]),
      focus.own.length > 0 || focus.subset !== result.focusSubset
        ? ''
        : weightsSentence(focus, voice, `At N = ${focus.subset}, the`),
    ]);
  });
}

/** A paragraph for each group and sky that it speaks of, and one on the sets that have no result. */
export function studyFinding(result: StudyResult): string[] {
  const { groups, failed } = result;
  const lacking = `This leaves out ${counted(failed.length, 'set')} without a result: ${named(failed.map(({ name }) => name))}.`;
  if (groups.length === 0) return ['No set has a result.'];
  return [...groups.flatMap((group) => groupParagraphs(group, result)), ...(failed.length > 0 ? [lacking] : [])];
}
