import type { Method } from '../../algorithms/method-table.js';
import type { SweepSummary } from '../../src/results/sweep-summary.js';
import type { SweepTiming } from '../../src/results/timing.js';
import { describeSizes, describeSweep, type Fact, systemNames } from '../text/describe.js';
import { sweepParagraphs } from '../text/sweep-finding.js';
import type { Figure } from './draw/model.js';
import { figureFile, figureHtml } from './parts/figure.js';
import { methodsSection } from './parts/glossary.js';
import {
  badgesOf,
  COMPARISONS_FILE,
  caveatsHtml,
  dataSection,
  filesSection,
  modelChoices,
  SUMMARY_FILE,
  settingOf,
  subjectOf,
} from './parts/record.js';
import { opening, pageHtml, paragraph, sideBySide, tableRow } from './parts/shell.js';
import { tableHtml } from './parts/table.js';
import { tableFiles } from './parts/table-files.js';
import { sweepContent } from './sweep/content.js';
import { sweepFigures } from './sweep/figures.js';
import { sweepTables } from './sweep/tables.js';

function csvFiles({ fewest }: SweepSummary): Fact[] {
  const target: Fact[] = fewest ? [['fewest.csv', 'The fewest satellites that meet the target at each epoch']] : [];
  return [
    ['sweep.csv', 'A row for each set of systems, mask, size and method'],
    COMPARISONS_FILE,
    ...target,
    SUMMARY_FILE,
  ];
}

/** A sweep's `report.html`, print figures and tables. `methods` are in the summary's order. */
export function* sweepFiles(
  summary: SweepSummary,
  methods: readonly Method[],
  timing?: readonly SweepTiming[],
): Generator<[name: string, text: string]> {
  const { subsets, masksDeg, systemSets } = summary.options;
  const content = sweepContent(summary, methods, timing);
  const subject = subjectOf(summary);
  const choices = [
    systemSets.map((set) => systemNames(set, ' + ')).join(' against '),
    `N = ${describeSizes(subsets)}`,
    `mask ${masksDeg.map((maskDeg) => `${maskDeg}°`).join(', ')}`,
  ];
  const setting = settingOf(summary, subject, choices);
  const tables = sweepTables(content);
  const figures = sweepFigures(content);
  const all = [figures.opening, ...figures.comparisons, ...figures.bySky, ...figures.byMethod];
  const shown = (list: readonly Figure[]): string => sideBySide(...list.map((figure) => figureHtml(figure, setting)));
  const finding = sweepParagraphs(summary)
    .map((words) => paragraph(words, 'finding'))
    .join('');
  const picture = figureHtml(figures.opening, setting, { isDrawn: true });
  const page = pageHtml({
    title: `Sweep: ${subject}`,
    subtitle: [...choices, ...modelChoices(summary)].join(', '),
    badges: badgesOf(summary),
    setting,
    sections: [
      {
        id: 'finding',
        title: 'Finding',
        html: opening(finding, picture, caveatsHtml(summary, describeSweep(summary))),
      },
      { id: 'comparisons', title: 'Comparisons', html: shown(figures.comparisons) },
      { id: 'tables', title: 'Tables', html: tableRow(...tables.map(tableHtml)) },
      methodsSection(summary.options.methods, methods),
      { id: 'by-size', title: 'Against N', html: shown(figures.bySky) },
      { id: 'by-method', title: 'By method', html: shown(figures.byMethod) },
      dataSection(summary, describeSweep(summary)),
      filesSection(csvFiles(summary), all),
    ],
  });
  yield ['report.html', page];
  for (const figure of all) yield figureFile(figure, setting);
  yield* tableFiles(tables, setting);
}
