import type { ColumnName, MethodSummary } from '../../../src/results/columns.js';
import { fixed } from '../../text/figures.js';
import type { BarFigure } from '../draw/model.js';
import { colourOf, errorMeasure, hasRole, isPartial, type MethodResults, ranked } from './comparison.js';

function barText(value: number): string {
  return fixed(value, value < 1000 ? 2 : 1);
}

/** The opening picture: each method's geometry beside its measured error, best geometry first. */
export function methodsFigure(comparison: MethodResults): BarFigure {
  const { objective, methods } = comparison;
  const dop = objective.toUpperCase();
  const measure = errorMeasure(comparison);
  const rows = comparison.rows.toSorted((a, b) => (a.mean ?? Number.MAX_VALUE) - (b.mean ?? Number.MAX_VALUE));
  const shown: [ColumnName, string][] = [
    ['mean', `Geometry: mean ${dop}`],
    measure ? [measure.column, `Measured: ${measure.words}, m`] : ['p95', `95th percentile of ${dop}`],
  ];
  const isLeftOut = (row: MethodSummary, column: ColumnName): boolean =>
    typeof row[column] === 'number' && isPartial(row, rows, column);
  const columns = shown.map(([column, heading]) => {
    const texts = rows.map((row) => barText(row[column] ?? 0));
    const ranking = ranked(rows, column);
    const bars = rows.map((row, i) => ({
      value: row[column] ?? null,
      text: typeof row[column] === 'number' ? `${texts[i]}${isLeftOut(row, column) ? '*' : ''}` : 'none',
      isBest: ranking.length > 1 && ranking.includes(row) && texts[i] === texts[rows.indexOf(ranking[0])],
    }));
    return { heading, bars };
  });
  const notes = [
    'Shorter is better.',
    columns.some(({ bars }) => bars.some(({ isBest }) => isBest)) && 'The best subset in each column is underlined.',
    rows.some(hasRole('floor')) && 'all-in-view uses every satellite.',
    shown.some(([column]) => rows.some((row) => isLeftOut(row, column))) && '* From fewer epochs, so not ranked.',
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
