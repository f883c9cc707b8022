import type { NumberTable } from '../stored/number-table.js';
import { counted } from '../text/text.js';
import { describeChange, exceeds } from './findings.js';

function describeMissing(from: string, times: readonly string[], present: ReadonlyMap<string, number>): string[] {
  const missing = times.filter((time) => !present.has(time));
  return missing.length === 0
    ? []
    : [`${counted(missing.length, 'epoch')} missing from the ${from}, first ${missing[0]}`];
}

/** For each column of a table such as `gdop.csv` that moved: how often, first where, and most where. */
export function compareEpochs(file: string, baseline: NumberTable, result: NumberTable, tolerance: number): string[] {
  const [baselineRows, resultRows] = [baseline, result].map(
    ({ keys }) => new Map(keys.map((time, row) => [time, row])),
  );
  const differences = [
    ...describeMissing('result', baseline.keys, resultRows),
    ...describeMissing('baseline', result.keys, baselineRows),
  ];
  if (resultRows.size < result.keys.length) differences.push(`the result's ${file} repeats an epoch`);
  for (const [name, before] of baseline.columns) {
    const after = result.columns.get(name);
    if (!after) {
      differences.push(`column ${name} is missing from the result's ${file}`);
      continue;
    }
    let count = 0;
    let first = '';
    let largest = { change: 0, time: '' };
    for (const [time, row] of baselineRows) {
      const resultRow = resultRows.get(time);
      if (resultRow === undefined) continue;
      const [was, is] = [before[row], after[resultRow]].map((value) => (Number.isNaN(value) ? null : value));
      if (was === is || (was !== null && is !== null && !exceeds(is - was, tolerance))) continue;
      if (count++ === 0) first = `first at ${time}: ${describeChange(was, is)}`;
      const change = Math.abs(after[resultRow] - before[row]);
      if (change > largest.change) largest = { change, time };
    }
    const most =
      count > 1 && largest.change > 0 ? `; most, by ${Number(largest.change.toPrecision(4))}, at ${largest.time}` : '';
    if (count > 0) differences.push(`${name} moved at ${counted(count, 'epoch')}, ${first}${most}`);
  }
  return differences;
}
