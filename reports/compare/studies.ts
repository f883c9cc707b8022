import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import type { SweepRow } from '../../src/results/sweep-summary.js';
import { numbersOf, readNumberTable } from '../stored/number-table.js';
import { readAnySummary } from '../stored/summary.js';
import { setPath } from '../study/sets.js';
import { counted } from '../text/text.js';
import { type Change, type Findings, type Strictness, within } from './findings.js';
import { compareLabelledRows, compareSetting, labelOf } from './summaries.js';

/** A study's folder, or its `study.csv`, gives the path of that table. Any other path gives none. */
export function studyTableAt(path: string): string | undefined {
  return [basename(path) === 'study.csv' ? path : join(path, 'study.csv')].find(existsSync);
}

/** By set, and then by label. */
async function readStudy(path: string): Promise<Map<string, Map<string, SweepRow>>> {
  const table = await readNumberTable(path, 'set', ['group', 'systems', 'method']);
  const sets = new Map<string, Map<string, SweepRow>>();
  for (const [at, set] of table.keys.entries()) {
    const [systems, method] = ['systems', 'method'].map((name) => table.texts.get(name)?.[at]);
    const row = { ...numbersOf(table, at), systems, method } as SweepRow;
    sets.set(set, (sets.get(set) ?? new Map()).set(labelOf(row), row));
  }
  return sets;
}

/** The tables decide. The sets' summaries, where both studies still have them, say what was run differently. */
export async function compareStudies(
  baselineTable: string,
  resultTable: string,
  strictness: Strictness,
): Promise<Findings> {
  if (strictness.satellites)
    throw new InputError('a study keeps no subsets to compare', 'Leave out --satellites', { file: baselineTable });
  const [baseline, result] = [await readStudy(baselineTable), await readStudy(resultTable)];
  const ofWholeSets: Change[] = [];
  const changes: Change[] = [];
  const notes: string[] = [];
  for (const set of new Set([...baseline.keys(), ...result.keys()])) {
    const [was, is] = [baseline.get(set), result.get(set)];
    if (!was || !is) {
      ofWholeSets.push({ text: `${set}: the set is missing from the ${was ? 'result' : 'baseline'}`, isWorse: !is });
      continue;
    }
    const paths = [baselineTable, resultTable].map((table) => join(dirname(table), setPath(set), 'summary.json'));
    const [before, after] = paths.every(existsSync) ? paths.map(readAnySummary) : [];
    const rows = compareLabelledRows(was, is, strictness, before?.toolVersion === after?.toolVersion);
    changes.push(...within(set, rows.changes));
    notes.push(...[...(before ? compareSetting(before, after) : []), ...rows.notes].map((text) => `${set}: ${text}`));
  }
  const rowCount = [...baseline.values()].reduce((sum, { size }) => sum + size, 0);
  return {
    changes: [...ofWholeSets, ...changes],
    notes,
    scope: `${counted(baseline.size, 'set')}, ${counted(rowCount, 'row')}`,
  };
}
