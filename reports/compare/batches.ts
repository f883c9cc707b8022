import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { type DayRow, readDaysTable } from '../network/days-table.js';
import { numbersOf, readNumberTable } from '../stored/number-table.js';
import { counted } from '../text/text.js';
import { type Change, type Findings, type Strictness, within } from './findings.js';
import { compareRuns, SUMMARIES_ALONE } from './runs.js';
import { compareRow } from './summaries.js';

/** A day's folder. A file that could not be read has no date, and is known by its message. */
function nameOf({ station, date, message }: DayRow): string {
  return date === '' ? message : `${station}/${date}`;
}

/** The rows of `overall.csv`. Where a method has several, for different subset sizes, each is labelled with its own. */
async function readOverall(folder: string): Promise<Map<string, MethodSummary>> {
  const table = await readNumberTable(join(folder, 'overall.csv'), 'method');
  const { keys, columns } = table;
  const sizes = new Set(keys).size < keys.length ? columns.get('subset') : undefined;
  return new Map(
    keys.map((method, row) => [
      sizes ? `${method} (N = ${sizes[row]})` : method,
      { method, ...numbersOf(table, row) } as MethodSummary,
    ]),
  );
}

export async function compareBatches(
  baselinePath: string,
  resultPath: string,
  strictness: Strictness,
): Promise<Findings> {
  const byDay = async (path: string): Promise<Map<string, DayRow>> =>
    new Map((await readDaysTable(path)).map((row) => [nameOf(row), row]));
  const [baseline, result] = [await byDay(baselinePath), await byDay(resultPath)];
  const changes: Change[] = [];
  const notes: string[] = [];
  // They come first, as one changed day's figures may fill a screen.
  const ofWholeDays: Change[] = [];
  let [compared, bySummary] = [0, 0];
  for (const day of [...new Set([...baseline.keys(), ...result.keys()])].sort()) {
    const [was, is] = [baseline.get(day), result.get(day)];
    const isWorse = was?.status === 'ok';
    if (!was || !is)
      ofWholeDays.push({ text: `${day}: the day is missing from the ${was ? 'result' : 'baseline'}`, isWorse });
    else if (was.status !== is.status)
      ofWholeDays.push({ text: `${day}: ${was.status} -> ${is.status} ${is.message}`.trimEnd(), isWorse });
    else if (was.status !== 'ok') notes.push(`${day}: ${was.status} in both`);
    else {
      const findings = await compareRuns(join(baselinePath, day), join(resultPath, day), strictness);
      compared++;
      if (!findings.isByEpoch) bySummary++;
      changes.push(...within(day, findings.changes));
      notes.push(...findings.notes.map((text) => `${day}: ${text}`));
    }
  }
  if (compared === 0 && !ofWholeDays.some(({ isWorse }) => isWorse || !strictness.noWorse)) {
    throw new InputError('no day of these batches has a result to compare', 'Mend the failures in days.csv', {
      file: resultPath,
    });
  }
  const overallNow = await readOverall(resultPath);
  for (const [label, before] of await readOverall(baselinePath)) {
    const after = overallNow.get(label);
    const moved = after ? compareRow(`overall: ${label}`, before, after, strictness.tolerance) : [];
    // Figures over other days say nothing of better or worse.
    changes.push(...moved.map(({ text, isWorse }) => ({ text, isWorse: isWorse && ofWholeDays.length === 0 })));
  }
  return {
    changes: [...ofWholeDays, ...changes],
    notes,
    scope: counted(compared, 'station day') + (bySummary > 0 ? `, ${bySummary} ${SUMMARIES_ALONE}` : ''),
  };
}
