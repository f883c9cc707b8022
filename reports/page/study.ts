// A study's report: the results section of a paper.
import type { StudyResult } from '../../src/study/result.js';
import { describeSizes, type Fact } from '../text/describe.js';
import { studyFinding } from '../text/study-finding.js';
import { counted, listed } from '../text/text.js';
import type { Figure } from './draw/model.js';
import { figureFile, figureHtml } from './parts/figure.js';
import { methodsSection } from './parts/glossary.js';
import { methodLabels, methodLooks } from './parts/method-looks.js';
import { badgesOf, cautionsOf, filesSection, modelChoices } from './parts/record.js';
import { pageHtml, paragraph, sideBySide, tableRow } from './parts/shell.js';
import { tableHtml } from './parts/table.js';
import { tableFiles } from './parts/table-files.js';
import { studyFigures } from './study/figures.js';
import { strandsOf } from './study/strands.js';
import { setsTable, strandTables, troubleTables } from './study/tables.js';

const FILES: readonly Fact[] = [
  ['study.csv', 'A row for each set, sky, size and method'],
  ['comparisons.csv', 'Each method against the reference, by set and pooled, with 95% intervals'],
  ['sets.csv', "Each set's status, truth and warnings"],
  ['recipe.json', 'What was run. Give it to gnss-select study to repeat it'],
];

const STATISTICS =
  'Two methods are compared on the epochs that both have. Within a set, the 95% interval comes from leaving out each ' +
  'eighth of those epochs in turn. Over a group, each set counts once, and the interval is Student’s, on the ' +
  'logarithms of the sets’ ratios; it takes three sets. Stations and drives are never pooled. The intervals are ' +
  'for one comparison each, and are not widened for the number of comparisons.';

const NO_TIMES =
  'Run times are not shown, as measured times would keep the study’s files from repeating to the byte. ' +
  'Add --timing to get error against run time.';

/** What any set's results are qualified by, with how many it holds for if that is not all. */
function amongSets(bySet: readonly (readonly string[])[]): string[] {
  return [...new Set(bySet.flat())].map((words) => {
    const count = bySet.filter((list) => list.includes(words)).length;
    return count < bySet.length ? `${words} (${count} of ${bySet.length} sets)` : words;
  });
}

/** A study's `report.html`, print figures and tables. `links` lead from a set's name to its own report. */
export function* studyFiles(
  result: StudyResult,
  links: ReadonlyMap<string, string> = new Map(),
): Generator<[name: string, text: string]> {
  const { sets, failed, groups, subsets } = result;
  const summaries = sets.map(({ summary }) => summary);
  const own = [...new Set(summaries.flatMap(({ ownMethods }) => ownMethods))];
  const methods = methodLabels(result.methods, own);
  const terms = { against: result.against ?? '', objective: summaries[0]?.options.objective ?? 'gdop', methods };
  const [strands, looks] = [strandsOf(result), methodLooks(methods, own)];
  const choices = amongSets(
    summaries.map((summary) => [
      `mask ${summary.options.masksDeg.map((maskDeg) => `${maskDeg}°`).join(', ')}`,
      ...modelChoices(summary),
    ]),
  );
  const setting = [counted(sets.length, 'data set'), ...choices, ...amongSets(summaries.map(cautionsOf))].join('; ');
  const figures = studyFigures(strands, looks, terms);
  const all = Object.values(figures).filter((figure): figure is Figure => figure !== undefined);
  const shown = (figure: Figure | undefined): string =>
    figure ? figureHtml(figure, setting, { isDrawn: figure === figures.pooled }) : '';
  const tables = strands.flatMap((strand) => strandTables(strand, looks, terms));
  const data = sets.length > 0 ? [setsTable(result, links)] : [];
  const warned = sets.filter(({ summary }) => summary.warnings.length > 0).length;
  const finding = [
    sideBySide(...studyFinding(result).map((words) => paragraph(words, 'finding'))),
    shown(figures.pooled),
    warned > 0 ? `<p class="note"><a href="#data">Warnings</a> about the input of ${counted(warned, 'set')}.</p>` : '',
  ];
  const hasResult = sets.length > 0;
  yield [
    'report.html',
    pageHtml({
      title: `Study of ${counted(sets.length + failed.length, 'data set')}`,
      subtitle: hasResult
        ? [
            listed(groups.map(({ name, sets }) => `${sets.length} ${name}`)),
            `N = ${describeSizes(subsets)}`,
            ...choices,
          ].join('; ')
        : '',
      badges: [
        ...amongSets(summaries.map(badgesOf)),
        ...(failed.length > 0 ? [`${counted(failed.length, 'set')} without a result`] : []),
      ],
      setting,
      sections: [
        { id: 'finding', title: 'Finding', html: finding.join('') },
        { id: 'by-set', title: 'By set', html: shown(figures.bySet) },
        {
          id: 'by-size',
          title: 'Against N',
          html: [figures.availability, figures.level, figures.handovers].map(shown).join(''),
        },
        {
          id: 'run-time',
          title: 'Run time',
          html: hasResult ? shown(figures.runTime) || paragraph(NO_TIMES, 'note') : '',
        },
        { id: 'tables', title: 'Tables', html: hasResult ? tableRow(...tables.map(tableHtml)) : '' },
        ...(hasResult ? [methodsSection(result.methods, methods, paragraph(STATISTICS))] : []),
        { id: 'data', title: 'Data', html: [...data, ...troubleTables(result)].map(tableHtml).join('') },
        filesSection(FILES, all),
      ],
    }),
  ];
  for (const figure of all) yield figureFile(figure, setting);
  yield* tableFiles([...tables, ...data], setting);
}
