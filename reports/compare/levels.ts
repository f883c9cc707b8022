import { type NumberTable, readNumberTable } from '../stored/number-table.js';
import { LEVEL_COLUMNS } from '../tables/files.js';
import { compareEpochs } from './epochs.js';
import type { Change, Strictness } from './findings.js';

/** Levels are stored to a millimetre, and the least change may tip their rounding. */
const ROUNDING_M = 1e-3;

/** With a row for each epoch, and a column for each method and level. */
async function readLevels(path: string): Promise<NumberTable> {
  const { keys: times, columns: levels, texts } = await readNumberTable(path, 'time', ['method', 'satellites']);
  const rowOf = new Map([...new Set(times)].map((time, row) => [time, row]));
  const columns = new Map<string, number[]>();
  for (const [i, method] of texts.get('method')?.entries() ?? []) {
    for (const level of LEVEL_COLUMNS) {
      const name = `${method} ${level}`;
      const values = columns.get(name) ?? new Array<number>(rowOf.size).fill(Number.NaN);
      values[rowOf.get(times[i]) ?? 0] = levels.get(level)?.[i] ?? Number.NaN;
      columns.set(name, values);
    }
  }
  return { keys: [...rowOf.keys()], columns, texts: new Map() };
}

/** The protection levels in two `selections.csv` files, epoch by epoch. */
export async function compareLevels(
  baselinePath: string,
  resultPath: string,
  strictness: Strictness,
): Promise<Change[]> {
  const [baseline, result] = [await readLevels(baselinePath), await readLevels(resultPath)];
  return compareEpochs('selections.csv', baseline, result, strictness, ROUNDING_M);
}
