import { DECIMALS, type MethodSummary } from '../../src/results/statistics.js';

const COLUMNS = [
  'epochs',
  'min',
  'max',
  'mean',
  'std',
  'p95',
  'mean_excess_pct',
  'max_excess_pct',
  'optimal_pct',
  'switches',
] as const;

export type Statistic = Exclude<keyof MethodSummary, 'method'>;

/** The columns of `summary.csv` after `method`. */
export function statisticsOf(rows: readonly MethodSummary[]): Statistic[] {
  return rows.some((row) => row.rms_error_m !== undefined) ? [...COLUMNS, 'rms_error_m'] : [...COLUMNS];
}

export function summaryCells(row: MethodSummary, statistics: readonly Statistic[]): string[] {
  const decimalsOf = (statistic: Statistic): number =>
    statistic === 'epochs' || statistic === 'switches' ? 0 : DECIMALS;
  return [row.method, ...statistics.map((statistic) => row[statistic]?.toFixed(decimalsOf(statistic)) ?? '')];
}

export function summaryCsv(rows: readonly MethodSummary[]): string {
  const statistics = statisticsOf(rows);
  return [['method', ...statistics], ...rows.map((row) => summaryCells(row, statistics))]
    .map((cells) => `${cells.join(',')}\n`)
    .join('');
}
