// What a comparison shows, in two or three sentences.
import { methodOf } from '../../../algorithms/method-table.js';
import type { ColumnName, MethodSummary } from '../../../src/results/columns.js';
import { type Comparison, type ErrorMeasure, errorMeasure, hasRole, ranked } from './comparison.js';
import { fixed } from './table.js';

export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}` : items.join('');
}

/** The first of a ranking, with those that no printed figure would tell from it. */
function leaders(ranking: readonly MethodSummary[], column: ColumnName): MethodSummary[] {
  return ranking.filter((row) => fixed(row[column], 2) === fixed(ranking[0][column], 2));
}

function named(rows: readonly MethodSummary[]): string {
  const ids = rows.map(({ method }) => method);
  return listed(ids.length > 3 ? [...ids.slice(0, 2), `${ids.length - 2} others`] : ids);
}

function percent(valuePct: number): string {
  const size = Math.abs(valuePct);
  return size < 0.05 ? 'under 0.1%' : `${size.toFixed(size < 9.95 ? 1 : 0)}%`;
}

/** `2.2 times as much`, `13% less`. */
function relative(value: number, base: number): string {
  const changePct = 100 * (value / base - 1);
  if (!(Math.abs(changePct) >= 0.5)) return 'about the same';
  if (changePct >= 95) return Number.isFinite(changePct) ? `${(value / base).toFixed(1)} times as much` : 'more';
  return `${Math.abs(changePct).toFixed(0)}% ${changePct > 0 ? 'more' : 'less'}`;
}

function lead({ subset, isSimulated }: Comparison): string {
  const size = subset === undefined ? 'a subset of the satellites' : `${subset} satellites`;
  return isSimulated ? `On this simulated data, with ${size}` : `With ${size}`;
}

function bestGeometry({ rows }: Comparison): MethodSummary | undefined {
  const ranking = ranked(rows, 'mean');
  return ranking.find(hasRole('optimum')) ?? ranking[0];
}

function geometrySentence(comparison: Comparison): string {
  const { rows, objective, isUnproven } = comparison;
  const [best, floor] = [bestGeometry(comparison), rows.find(hasRole('floor'))];
  const mean = (row: MethodSummary): string => `a mean ${objective.toUpperCase()} of ${fixed(row.mean, 2)}`;
  if (!best) return floor?.mean ? `All the satellites in view give ${mean(floor)}; lower is better.` : '';
  const against = floor?.mean ? `, against ${fixed(floor.mean, 2)} with all in view` : '';
  if (hasRole('optimum')(best)) {
    return `${lead(comparison)}, the best geometry ${isUnproven ? 'found' : 'possible'} (${best.method}) has ${mean(best)}${against}.`;
  }
  const ranking = ranked(rows, 'mean');
  const claim = ranking.length > 1 ? 'gave the best geometry: ' : 'gave ';
  return `${lead(comparison)}, ${named(leaders(ranking, 'mean'))} ${claim}${mean(best)}${against}.`;
}

function closenessSentence({ rows }: Comparison): string {
  const ranking = ranked(rows, 'mean_excess_pct').filter((row) => !hasRole('optimum')(row));
  if (ranking.length === 0) return '';
  const excess = ({ mean_excess_pct: excessPct }: MethodSummary): string =>
    `${percent(excessPct ?? 0)} ${(excessPct ?? 0) < -0.05 ? 'below' : 'above'}`;
  const [first, last] = [leaders(ranking, 'mean_excess_pct'), ranking[ranking.length - 1]];
  if (first.includes(last)) return `On average, ${named(first)} came ${excess(last)} the optimum's geometry.`;
  return `Closest to the optimum's geometry came ${named(first)}, on average ${excess(first[0])} it; furthest was ${last.method}, ${excess(last)}.`;
}

function accuracySentences(comparison: Comparison, { column, words }: ErrorMeasure): string[] {
  const { rows, objective } = comparison;
  const ranking = ranked(rows, column);
  const metres = (row: MethodSummary): string => `${fixed(row[column], 2)} m`;
  const floor = rows.find((row) => hasRole('floor')(row) && typeof row[column] === 'number');
  if (ranking.length === 0) return [geometrySentence(comparison), floor ? `Their ${words} is ${metres(floor)}.` : ''];
  const winners = leaders(ranking, column);
  const claim = ranking.length > winners.length ? 'gave the most accurate positions: ' : 'gave ';
  const against = floor ? `, against ${metres(floor)} with all in view` : '';
  const first = `${lead(comparison)}, ${named(winners)} ${claim}a ${words} of ${metres(ranking[0])}${against}.`;
  const best = bestGeometry(comparison);
  if (!best || !ranking.includes(best)) return [first];
  const mean = `mean ${objective.toUpperCase()} ${fixed(best.mean, 2)}`;
  if (ranking.length === 1) return [first, `Its geometry has a ${mean}.`];
  if (winners.includes(best))
    return [first, `Here the best geometry (${best.method}, ${mean}) is also the most accurate.`];
  const loss = relative(best[column] ?? 0, ranking[0][column] ?? 0);
  return [first, `The best geometry (${best.method}, ${mean}) gave ${metres(best)}, ${loss}.`];
}

const WEIGHTS: Readonly<Record<string, string>> = { el: 'by elevation', elcnr: 'by elevation and C/N0' };

/** Whether the paper's weights help its better method. */
function weightsSentence({ rows }: Comparison, { column }: ErrorMeasure): string {
  const family = ranked(rows, column).filter(({ method }) => methodOf(method)?.family === 'recursive');
  const withWeighting = (weighting: string): number | null | undefined =>
    family.find(({ method }) => methodOf(method)?.weighting === weighting)?.[column];
  const plainM = withWeighting('none');
  const effects = Object.entries(WEIGHTS).flatMap(([weighting, words]) => {
    const errorM = withWeighting(weighting);
    return plainM && errorM ? `${relative(errorM, plainM)} when weighted ${words}` : [];
  });
  return effects.length > 0 ? `The paper's recursive method erred ${effects.join(', and ')}.` : '';
}

export function findingOf(comparison: Comparison, mostSentences: number = 3): string {
  const measure = errorMeasure(comparison);
  const sentences = measure
    ? [...accuracySentences(comparison, measure), weightsSentence(comparison, measure) || closenessSentence(comparison)]
    : [geometrySentence(comparison), closenessSentence(comparison)];
  return sentences.filter(Boolean).slice(0, mostSentences).join(' ');
}
