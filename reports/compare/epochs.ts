import type { NumberTable } from '../stored/number-table.js';
import { counted } from '../text/text.js';
import { allowance, type Change, describeChange, exceeds, type Strictness } from './findings.js';

function missing(
  from: 'result' | 'baseline',
  times: readonly string[],
  present: ReadonlyMap<string, number>,
): Change[] {
  const lacking = times.filter((time) => !present.has(time));
  const text = `${counted(lacking.length, 'epoch')} missing from the ${from}, first ${lacking[0]}`;
  return lacking.length === 0 ? [] : [{ text, isWorse: from === 'result' }];
}

/** The epochs at which one column moved: how many, first where, and most where. */
class Moves {
  private count: number = 0;
  private first: string = '';
  private largest: { readonly size: number; readonly time: string } = { size: 0, time: '' };

  add(time: string, was: number, is: number): void {
    const [before, after] = [was, is].map((value) => (Number.isNaN(value) ? null : value));
    if (this.count++ === 0) this.first = `first at ${time}: ${describeChange(before, after)}`;
    if (Math.abs(is - was) > this.largest.size) this.largest = { size: Math.abs(is - was), time };
  }

  described(what: string, isWorse: boolean): Change[] {
    const { count, first, largest } = this;
    const most =
      count > 1 && largest.size > 0 ? `; most, by ${Number(largest.size.toPrecision(4))}, at ${largest.time}` : '';
    return count === 0 ? [] : [{ text: `${what} at ${counted(count, 'epoch')}, ${first}${most}`, isWorse }];
  }
}

/** Of a table such as `gdop.csv`, in which lower is better. A change of `rounding` passes at any tolerance but 0. */
export function compareEpochs(
  file: string,
  baseline: NumberTable,
  result: NumberTable,
  { tolerance, noWorse }: Strictness,
  rounding: number = 0,
): Change[] {
  const [baselineRows, resultRows] = [baseline, result].map(
    ({ keys }) => new Map(keys.map((time, row) => [time, row])),
  );
  const changes = [...missing('result', baseline.keys, resultRows), ...missing('baseline', result.keys, baselineRows)];
  if (resultRows.size < result.keys.length)
    changes.push({ text: `the result's ${file} repeats an epoch`, isWorse: true });
  const least = tolerance.size > 0 ? rounding : 0;
  for (const [name, before] of baseline.columns) {
    const after = result.columns.get(name);
    if (!after) {
      changes.push({ text: `column ${name} is missing from the result's ${file}`, isWorse: true });
      continue;
    }
    const [worse, other] = [new Moves(), new Moves()];
    const isJudged = noWorse && name !== 'usable';
    for (const [time, row] of baselineRows) {
      const resultRow = resultRows.get(time);
      if (resultRow === undefined) continue;
      const [was, is] = [before[row], after[resultRow]];
      const isEmptiedOrFilled = Number.isNaN(was) !== Number.isNaN(is);
      if (!isEmptiedOrFilled && !exceeds(is - was, Math.max(least, allowance(tolerance, was)))) continue;
      (isJudged && (is > was || Number.isNaN(is)) ? worse : other).add(time, was, is);
    }
    changes.push(
      ...worse.described(`${name} is worse`, true),
      ...other.described(`${name} ${isJudged ? 'is better' : 'moved'}`, false),
    );
  }
  return changes;
}
