import type { MethodId } from '../../../algorithms/method-table.js';
import type { MethodSummary } from '../../../src/results/columns.js';
import type { MethodResults } from '../parts/comparison.js';
import { fixed, headed, type Table } from '../parts/table.js';

const TABLE_1: readonly MethodId[] = ['recursive', 'recursive-el', 'recursive-elcnr'];
const TABLE_2: readonly MethodId[] = ['quasi-el', 'quasi-elcnr', 'recursive-el', 'recursive-elcnr'];
const STATISTICS = [
  ['min', 'Min'],
  ['max', 'Max'],
  ['mean', 'Mean'],
  ['std', 'Std'],
] as const;

/** This run's figures in the layouts of the paper's two tables. A table whose methods did not run is left out. */
export function paperTables({ rows, objective }: MethodResults): Table[] {
  const dop = objective.toUpperCase();
  const rowOf = (id: MethodId): MethodSummary | undefined => rows.find(({ method }) => method === id);
  const first: Table = {
    caption: `${dop}, laid out as the paper's Table 1`,
    columns: [...headed('text', 'Method'), ...headed('number', ...STATISTICS.map(([, heading]) => heading))],
    rows: TABLE_1.map((id) => [id, ...STATISTICS.map(([name]) => fixed(rowOf(id)?.[name], 2))]),
  };
  const second: Table = {
    caption: `${dop}, laid out as the paper's Table 2`,
    columns: [...headed('text', dop), ...headed('number', ...TABLE_2)],
    rows: STATISTICS.slice(0, 3).map(([name, heading]) => [
      heading,
      ...TABLE_2.map((id) => fixed(rowOf(id)?.[name], 2)),
    ]),
  };
  return [...(TABLE_1.some(rowOf) ? [first] : []), ...(TABLE_2.some(rowOf) ? [second] : [])];
}
