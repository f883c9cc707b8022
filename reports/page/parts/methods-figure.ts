import type { ColumnName } from '../../../src/results/columns.js';
import { fixed, measureWords } from '../../text/figures.js';
import { type BarFigure, FEWER_EPOCHS } from '../draw/model.js';
import { colourOf, errorMeasure, type MethodResults, receiverNote, shareBehind } from './comparison.js';

function barText(value: number): string {
  return fixed(value, value < 1000 ? 2 : 1);
}

/** Each method's geometry beside its measured error. It ranks nothing, as each figure is of the method's own epochs. */
export function methodsFigure(comparison: MethodResults): BarFigure {
  const { rows, objective, methods } = comparison;
  const dop = objective.toUpperCase();
  const measure = errorMeasure(comparison);
  const shown: [ColumnName, string][] = [
    ['mean', `Geometry: mean ${dop}`],
    measure ? [measure, `Measured: ${measureWords(measure, objective)}, m`] : ['p95', `95th percentile of ${dop}`],
  ];
  const columns = shown.map(([column, heading]) => {
    const bars = rows.map((row) => {
      const value = row[column] ?? null;
      return {
        value,
        text: value === null ? 'none' : barText(value) + (shareBehind(row, rows, column) < 1 ? '*' : ''),
      };
    });
    return { heading, bars };
  });
  const notes = [
    'Shorter is better.',
    receiverNote(methods),
    rows.some(({ method }) => method === 'all-in-view') && 'all-in-view uses every satellite.',
    columns.some(({ bars }) => bars.some(({ text }) => text.endsWith('*'))) && FEWER_EPOCHS,
  ];
  return {
    kind: 'bars',
    name: 'methods',
    title: measure ? 'Geometry against measured error, by method' : 'Geometry by method',
    note: notes.filter(Boolean).join(' '),
    rows: rows.map(({ method }) => ({ label: method, colour: colourOf(method, methods) })),
    columns,
  };
}
