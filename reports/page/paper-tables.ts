import type { MethodId } from '../../algorithms/method-table.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { fixed } from '../text/figures.js';
import { scrollingTable } from './html.js';

const EL = 'W<sub>EL</sub>';
const ELCNR = 'W<sub>ELCNR</sub>';

const TABLE_1: readonly (readonly [MethodId, string])[] = [
  ['recursive', 'Unweighted'],
  ['recursive-el', `With ${EL}`],
  ['recursive-elcnr', `With ${ELCNR}`],
];
const TABLE_2: readonly MethodId[] = ['quasi-el', 'quasi-elcnr', 'recursive-el', 'recursive-elcnr'];
const TABLE_2_ROWS = [
  ['min', 'Minimum'],
  ['max', 'Maximum'],
  ['mean', 'Mean'],
] as const;

/** This run's figures in the layouts of the paper's two tables. A table whose methods did not run is left out. */
export function paperTables(rows: readonly MethodSummary[]): string {
  const rowOf = (id: MethodId): MethodSummary | undefined => rows.find(({ method }) => method === id);
  const cell = (id: MethodId, statistic: 'min' | 'max' | 'mean' | 'std'): string =>
    `<td>${fixed(rowOf(id)?.[statistic], 2)}</td>`;
  const table1 = scrollingTable(
    '<tr><th>Recursive<br>quasi-optimal</th><th>Min.</th><th>Max.</th><th>Mean</th><th>Std.</th></tr>',
    TABLE_1.map(
      ([id, name]) =>
        `<tr><th scope="row">${name}</th>${cell(id, 'min')}${cell(id, 'max')}${cell(id, 'mean')}${cell(id, 'std')}</tr>`,
    ),
    "GDOP, laid out as the paper's Table 1",
  );
  const families = ['Quasi-optimal', 'Recursive'].flatMap((family) =>
    [EL, ELCNR].map((weight) => `<th>${family}<br>${weight}</th>`),
  );
  const table2 = scrollingTable(
    `<tr><th>GDOP</th>${families.join('')}</tr>`,
    TABLE_2_ROWS.map(
      ([statistic, name]) =>
        `<tr><th scope="row">${name}</th>${TABLE_2.map((id) => cell(id, statistic)).join('')}</tr>`,
    ),
    "GDOP, laid out as the paper's Table 2",
  );
  return `<div class="side-by-side">${TABLE_1.some(([id]) => rowOf(id)) ? table1 : ''}${TABLE_2.some(rowOf) ? table2 : ''}</div>`;
}
