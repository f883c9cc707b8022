import { COLUMNS, type ColumnName, type MethodSummary } from '../../../src/results/columns.js';
import { shownColumn } from '../../text/figures.js';
import { shownAvailabilityPct } from '../../text/integrity.js';
import { FEWER_EPOCHS } from '../draw/model.js';
import { AVAILABLE_NOTE } from './availability.js';
import {
  colourOf,
  errorMeasure,
  MEASURED_COLUMNS,
  type MethodResults,
  receiverNote,
  shareBehind,
} from './comparison.js';
import { headed, MISSING, type Table } from './table.js';

/** A column of the summary as a table shows it. */
export function cellsOf(rows: readonly MethodSummary[], name: ColumnName): string[] {
  const shown = rows.map((row) =>
    typeof row.available_pct === 'number' ? { ...row, available_pct: shownAvailabilityPct(row.available_pct) } : row,
  );
  return shownColumn(shown, name).map((cell) => (cell === '-' ? MISSING : cell));
}

/** The summary, with what matters most first, then the rest of the geometry and of the positions. */
export function summaryTables(comparison: MethodResults): Table[] {
  const { rows, objective, methods } = comparison;
  const dop = objective.toUpperCase();
  const measure = errorMeasure(comparison);
  const has = (name: ColumnName): boolean => rows.some((row) => typeof row[name] === 'number');
  const table = (caption: string, wanted: ColumnName[], terms: Partial<Record<ColumnName, string>>): Table => {
    const names = wanted.filter(has);
    const isStarred = (row: MethodSummary, name: ColumnName): boolean =>
      MEASURED_COLUMNS.includes(name) && shareBehind(row, rows, name) < 1;
    const cells = names.map((name) =>
      cellsOf(rows, name).map((cell, i) => (isStarred(rows[i], name) ? `*${cell}` : cell)),
    );
    const stars = cells.flat().some((cell) => cell.startsWith('*')) ? [FEWER_EPOCHS] : [];
    const headings = names.map((name) => COLUMNS[name].heading.replace('{DOP}', dop).replace(/, (?=\S$)/, ',\u00a0'));
    return {
      caption,
      columns: [...headed('text', 'Method'), ...headed('number', ...headings)],
      rows: rows.map(({ method }, i) => [
        { text: method, colour: colourOf(method, methods) },
        ...cells.map((column) => column[i]),
      ]),
      note: [...names.flatMap((name) => terms[name] ?? []), ...stars].join(' '),
    };
  };
  const summary = table(
    'Summary',
    [
      'available_pct',
      'vpl_median_m',
      'mean',
      'median',
      ...(measure ? [measure] : []),
      'mean_excess_pct',
      'optimal_pct',
      'handovers',
      'epochs',
    ],
    {
      available_pct: AVAILABLE_NOTE,
      mean: `${dop} measures geometry; lower is better.`,
      mean_excess_pct: `Excess is ${dop} above best-n's at the same epoch. ${receiverNote(methods)}`.trim(),
      handovers: 'A handover is a satellite that enters the subset.',
    },
  );
  const spread = table(
    `Spread of ${dop}`,
    [
      'min',
      'p95',
      'max',
      'std',
      'max_excess_pct',
      'switches',
      'rms_error_m',
      ...(measure ? [] : (['predicted_rms_m'] as const)),
    ],
    {
      predicted_rms_m: 'The predicted error is the noise model’s, not a measurement.',
      switches: 'A switch is an epoch whose subset differs from the one before.',
      rms_error_m: "GDOP × UERE is the paper's estimate of the error, not a measurement.",
    },
  );
  const errors = table(
    'Measured position error',
    ['measured_rms_m', 'predicted_rms_m', 'horizontal_median_m', 'horizontal_p95_m', 'vertical_rms_m', 'fixes'],
    {
      predicted_rms_m: 'The predicted error is what the noise model expects of the same fixes.',
      fixes: "Each fix is from one epoch's pseudoranges of the method's subset, with no filter.",
    },
  );
  return [summary, ...(measure ? [errors] : []), spread];
}
