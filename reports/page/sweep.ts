import type { Method } from '../../algorithms/method-table.js';
import type { SweepSummary } from '../../src/results/sweep-summary.js';
import { describeSizes, describeSweep, type Fact, systemNames } from '../text/describe.js';
import type { Figure } from './draw/model.js';
import { figureFile, figureHtml } from './parts/figure.js';
import { methodsSection } from './parts/glossary.js';
import { badgesOf, caveatsHtml, dataSection, filesSection, settingOf, subjectOf } from './parts/record.js';
import { opening, pageHtml, paragraph, sideBySide, tableRow } from './parts/shell.js';
import { tableHtml } from './parts/table.js';
import { tableFiles } from './parts/table-files.js';
import { sweepFigures } from './sweep/figures.js';
import { sweepFinding } from './sweep/finding.js';
import { sweptSkies } from './sweep/skies.js';
import { sweepTables } from './sweep/tables.js';

function csvFiles({ fewest }: SweepSummary): Fact[] {
  const target: Fact[] = fewest ? [['fewest.csv', 'The fewest satellites that meet the target at each epoch']] : [];
  return [['sweep.csv', 'A row for each set of systems, mask, size and method'], ...target];
}

/** A sweep's `report.html`, print figures and tables. `methods` are in the summary's order. */
export function* sweepFiles(
  summary: SweepSummary,
  methods: readonly Method[],
): Generator<[name: string, text: string]> {
  const { subsets, masksDeg, systemSets } = summary.options;
  const skies = sweptSkies(summary);
  const subject = subjectOf(summary);
  const choices = [`N = ${describeSizes(subsets)}`, `mask ${masksDeg.map((maskDeg) => `${maskDeg}°`).join(', ')}`];
  const setting = settingOf(summary, subject, choices);
  const tables = sweepTables(summary, skies, methods);
  const figures = sweepFigures(summary, skies, methods);
  const all = [figures.opening, ...figures.bySky, ...figures.byMethod];
  const shown = (list: readonly Figure[]): string => sideBySide(...list.map((figure) => figureHtml(figure, setting)));
  const finding = paragraph(sweepFinding(summary, skies), 'finding');
  const picture = figureHtml(figures.opening, setting, { isDrawn: true });
  const page = pageHtml({
    title: `Sweep: ${subject}`,
    subtitle: [systemSets.map((set) => systemNames(set, ' + ')).join(' against '), ...choices].join(', '),
    badges: badgesOf(summary),
    setting,
    sections: [
      {
        id: 'finding',
        title: 'Finding',
        html: opening(finding, picture, caveatsHtml(summary, describeSweep(summary))),
      },
      { id: 'tables', title: 'Tables', html: tableRow(...tables.map(tableHtml)) },
      methodsSection(summary.options.methods, methods),
      { id: 'by-systems', title: 'By systems', html: shown(figures.bySky) },
      { id: 'by-method', title: 'By method', html: shown(figures.byMethod) },
      dataSection(summary, describeSweep(summary)),
      filesSection(csvFiles(summary), all),
    ],
  });
  yield ['report.html', page];
  for (const figure of all) yield figureFile(figure, setting);
  yield* tableFiles(tables, setting);
}
