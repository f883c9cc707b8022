import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { type DayRow, readDaysTable } from '../network/days-table.js';
import { readNumberTable } from '../stored/number-table.js';
import { counted } from '../text/text.js';
import type { Comparison, Criteria, Findings } from './findings.js';
import { compareRuns, SUMMARIES_ALONE } from './runs.js';
import { compareRow } from './summaries.js';

/** A day's folder. A file that could not be read has no date, and is known by its message. */
function nameOf({ station, date, message }: DayRow): string {
  return date === '' ? message : `${station}/${date}`;
}

/** The rows of `overall.csv`. Where a method has several, for different subset sizes, each is labelled with its own. */
async function readOverall(folder: string): Promise<Map<string, MethodSummary>> {
  const { keys, columns } = await readNumberTable(join(folder, 'overall.csv'), 'method');
  const sizes = new Set(keys).size < keys.length ? columns.get('subset') : undefined;
  return new Map(
    keys.map((method, row) => {
      const cells = [...columns].map(([name, values]) => [name, Number.isNaN(values[row]) ? null : values[row]]);
      return [sizes ? `${method} (N = ${sizes[row]})` : method, { method, ...Object.fromEntries(cells) }];
    }),
  );
}

export async function compareBatches(
  baselinePath: string,
  resultPath: string,
  criteria: Criteria,
): Promise<Comparison> {
  const byDay = async (path: string): Promise<Map<string, DayRow>> =>
    new Map((await readDaysTable(path)).map((row) => [nameOf(row), row]));
  const [baseline, result] = [await byDay(baselinePath), await byDay(resultPath)];
  const { differences, notes }: Findings = { differences: [], notes: [] };
  // They come first, as one changed day's figures may fill a screen.
  const ofWholeDays: string[] = [];
  let [compared, bySummary] = [0, 0];
  for (const day of [...new Set([...baseline.keys(), ...result.keys()])].sort()) {
    const [was, is] = [baseline.get(day), result.get(day)];
    if (!was || !is) ofWholeDays.push(`${day}: the day is missing from the ${was ? 'result' : 'baseline'}`);
    else if (was.status !== is.status)
      ofWholeDays.push(`${day}: ${was.status} -> ${is.status} ${is.message}`.trimEnd());
    else if (was.status !== 'ok') notes.push(`${day}: ${was.status} in both`);
    else {
      const comparison = await compareRuns(join(baselinePath, day), join(resultPath, day), criteria);
      compared++;
      if (!comparison.isByEpoch) bySummary++;
      differences.push(...comparison.differences.map((text) => `${day}: ${text}`));
      notes.push(...comparison.notes.map((text) => `${day}: ${text}`));
    }
  }
  differences.unshift(...ofWholeDays);
  if (compared === 0 && differences.length === 0) {
    throw new InputError('no day of these batches has a result to compare', 'Mend the failures in days.csv', {
      file: resultPath,
    });
  }
  const overallNow = await readOverall(resultPath);
  for (const [label, before] of await readOverall(baselinePath)) {
    const after = overallNow.get(label);
    if (after) differences.push(...compareRow(`overall: ${label}`, before, after, criteria.tolerance));
  }
  return {
    differences,
    notes,
    scope: counted(compared, 'station day') + (bySummary > 0 ? `, ${bySummary} ${SUMMARIES_ALONE}` : ''),
  };
}
