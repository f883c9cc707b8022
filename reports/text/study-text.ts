// What `study` prints.

import type { MethodId } from '../../algorithms/method-table.js';
import { groupBy } from '../../src/base/group-by.js';
import { firstFew } from '../../src/base/lists.js';
import { compared } from '../../src/results/comparisons.js';
import type { Measure } from '../../src/results/paired.js';
import {
  availabilityOf,
  leadingContests,
  type PooledContest,
  type StudyGroup,
  type StudyResult,
  setsOf,
} from '../../src/study/result.js';
import { describeRanges, describeSizes, type Fact, pooledSkyLabel } from './describe.js';
import { fixed, measureWords, shownValue, signedPct } from './figures.js';
import { INTEGRITY_CAUTION } from './integrity.js';
import { studyFinding } from './study-finding.js';
import { bySize } from './sweep-text.js';
import { formatFacts, formatFinding, formatLegend, formatWideTable, type Palette } from './terminal.js';
import { counted, printable, wrap } from './text.js';

const LEGEND = [
  "The reference's row has its own figure, as a geometric mean over the sets; the others have their change from it in %, on shared epochs.",
  'Each set counts once. A change in brackets is unclear: its 95% interval includes zero, or there is none.',
];

export function describeStudy({ sets, failed, subsets }: StudyResult): Fact[] {
  const facts: Fact[] = failed.map(({ name, reason }) => ['Failed', `${name}: ${reason}`]);
  if (sets.length === 0) return facts;
  const namesOf = (isOf: (set: (typeof sets)[number]) => boolean): string =>
    firstFew(sets.filter(isOf).map(({ name }) => name));
  const simulated = namesOf(({ summary }) => summary.isSimulated);
  const modelled = namesOf(({ summary }) => summary.cn0Source === 'modelled');
  facts.unshift(['Subset', `at most ${describeSizes(subsets)} satellites; an epoch with fewer uses all that it has`]);
  const byRanges = groupBy(sets, ({ summary }) => (summary.position ? [describeRanges(summary.position)] : []));
  for (const [ranges, some] of byRanges)
    facts.push(['Ranges', some.length < sets.length ? `${ranges}: ${namesOf((set) => some.includes(set))}` : ranges]);
  if (simulated) facts.push(['Simulated', simulated]);
  if (modelled) facts.push(['Modelled', `C/N0 and noise of ${modelled}`]);
  if (sets.some(({ summary }) => summary.integrity)) facts.push(['ARAIM', INTEGRITY_CAUTION]);
  return facts;
}

function changeCell(contest: PooledContest, method: MethodId, against: MethodId, measure: Measure): string {
  const { value, change_pct: changePct, verdict } = compared(contest, method, against, measure);
  if (method === against || changePct === null) return `${fixed(value, 2)} `;
  const text = Math.abs(changePct) < 9.95 ? signedPct(Math.round(10 * changePct) / 10) : signedPct(changePct);
  return verdict === 'unclear' ? `(${text})` : `${text} `;
}

function formatGroup(group: StudyGroup, result: StudyResult, palette: Palette): string[] {
  const { name, measure } = group;
  const sets = setsOf(result, name);
  const skies = leadingContests(sets);
  const words = measureWords(measure, sets[0].summary.options.objective) + (measure === 'mean_dop' ? '' : ', m');
  const tables = skies.flatMap((contests) => {
    const methods = result.methods.filter((method) => contests.some((contest) => contest.methods.includes(method)));
    const against = methods.find((method) => method === result.against) ?? methods[0];
    const ordered = [against, ...methods.filter((method) => method !== against)];
    const table = (title: string, cell: (contest: PooledContest, method: MethodId) => string): string => {
      const cellsAt = (size: number): string[] =>
        contests.filter(({ subset }) => subset === size).flatMap((contest) => ordered.map((id) => cell(contest, id)));
      const rows = bySize(
        title,
        ordered,
        contests.map(({ subset }) => subset),
        cellsAt,
      );
      return formatWideTable(
        rows.map((row, i) => (i === 0 ? row.map((text) => `${text} `) : row)),
        1,
        palette,
      );
    };
    const available = (contest: PooledContest, method: MethodId): string =>
      `${fixed(shownValue('available_pct', availabilityOf(contest, method)), 1)} `;
    return [
      ...(skies.length > 1 ? [printable(pooledSkyLabel(contests[0]))] : []),
      table(words, (contest, method) => changeCell(contest, method, against, measure)),
      ...(sets.some(({ summary }) => summary.integrity) ? [table('Available, %', available)] : []),
    ];
  });
  return [
    palette.bold(wrap(printable(`${name}, ${counted(sets.length, 'set')}: ${firstFew(group.sets)}`), '  ')),
    ...tables,
  ];
}

/** `ending` is what stands between the tables and the finding, such as where the results are. */
export function formatStudy(result: StudyResult, palette: Palette, ending: string = ''): string {
  return [
    formatFacts(describeStudy(result), palette),
    ...result.groups.flatMap((group) => formatGroup(group, result, palette)),
    result.groups.length > 0 ? formatLegend(LEGEND, palette) : '',
    ending,
    formatFinding(studyFinding(result), palette),
  ]
    .filter(Boolean)
    .join('\n\n');
}
