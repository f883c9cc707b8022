import { formatGpsTime } from '../../parsers/gnss/time.js';
import { readSelections } from '../../parsers/tables/selections.js';
import { counted } from '../text/text.js';

function without(names: readonly string[], others: readonly string[]): string {
  return names.filter((name) => !others.includes(name)).join(' ') || 'none';
}

/** For each method of both `selections.csv` files: how often its subset changed, and how at first. */
export async function compareSubsets(baselinePath: string, resultPath: string): Promise<string[]> {
  const [baseline, result] = [await readSelections(baselinePath), await readSelections(resultPath)];
  return baseline.flatMap(({ id, parts: [{ subsets }] }) => {
    const now = result.find((method) => method.id === id)?.parts[0].subsets;
    const changed = [...subsets].filter(
      ([timeMs, { satellites }]) => (now?.get(timeMs)?.satellites ?? satellites) !== satellites,
    );
    if (changed.length === 0) return [];
    const [[timeMs]] = changed;
    const [was, is] = [subsets, now].map((table) => table?.get(timeMs)?.satellites.split(' ') ?? []);
    const first = `first at ${formatGpsTime(timeMs / 1000)}: ${without(was, is)} -> ${without(is, was)}`;
    return [`${id} chose other satellites at ${counted(changed.length, 'epoch')}, ${first}`];
  });
}
