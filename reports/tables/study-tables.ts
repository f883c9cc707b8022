import type { StudyResult } from '../../src/study/result.js';
import { comparisonsCsv, PLACE_COLUMNS, summaryCsv } from './summary-table.js';

const LEADING = ['set', 'group', ...PLACE_COLUMNS] as const;

/** Each file, and its first characters. */
export const STUDY_TABLES: Readonly<Record<string, string>> = {
  'comparisons.csv': `${LEADING.join(',')},method,against,`,
  'study.csv': `${LEADING.join(',')},short_epochs,`,
};

export function studyTables({ rows, comparisons }: StudyResult): [name: string, text: string][] {
  return [
    ['comparisons.csv', comparisonsCsv(comparisons, LEADING)],
    ['study.csv', summaryCsv(rows, [...LEADING, 'short_epochs'])],
  ];
}
