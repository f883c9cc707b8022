import { COLUMNS, type ColumnName, columnsOf, type MethodSummary } from '../../src/results/columns.js';
import type { Summary } from '../../src/results/summary.js';
import type { AnySummary, SweepRow } from '../../src/results/sweep-summary.js';
import {
  allowance,
  type Change,
  describeChange,
  exceeds,
  type Findings,
  type Strictness,
  type Tolerance,
} from './findings.js';

/** How two runs were made differently. */
export function compareSetting(baseline: AnySummary, result: AnySummary): string[] {
  const factsOf = (summary: AnySummary): Map<string, unknown> => {
    const { toolVersion, command, station, inputs, site, options, warnings, position, integrity } = summary;
    return new Map<string, unknown>([
      ...Object.entries({ 'tool version': toolVersion, command, station, inputs, site }),
      ...Object.entries(options).map(([name, value]): [string, unknown] => [`option ${name}`, value]),
      ['integrity limits', integrity?.limits],
      ['integrity support', integrity?.support],
      ['warnings', warnings.map(({ code, count }) => `${code} x${count}`)],
      ...(position ? Object.entries({ truth: position.truth?.description }) : []),
    ]);
  };
  const after = factsOf(result);
  return [...factsOf(baseline)].flatMap(([name, value]) => {
    const [was, is] = [value, after.get(name)].map((fact) => JSON.stringify(fact ?? null));
    return was === is ? [] : `${name}: ${was} -> ${is}`;
  });
}

function hasMoved(name: ColumnName, was: number, is: number, epochs: number, tolerance: Tolerance): boolean {
  const { unit, decimals } = COLUMNS[name];
  const { size, isRelative } = tolerance;
  if (unit === 'count') return true;
  // As a fraction, a tolerance of 1 would pass the loss of all availability.
  if (name === 'available_pct') return exceeds(is - was, allowance(tolerance, was));
  // Shares count as fractions, so that one tolerance suits every column, and an excess near zero does not fail any.
  if (unit === 'percent') return exceeds((is - was) / (isRelative ? Math.max(100, was) : 100), size);
  if (unit === 'changes' && !isRelative) return exceeds((is - was) / epochs, size);
  if (unit === 'changes') return exceeds(is - was, allowance(tolerance, was));
  // Errors are stored to a millimetre, and the least change may tip their rounding.
  return exceeds(is - was, size > 0 ? Math.max(allowance(tolerance, was), 10 ** -decimals) : 0);
}

function isWorse(name: ColumnName, was: number | null, is: number | null): boolean {
  const { worse } = COLUMNS[name];
  if (worse === undefined || was === null) return false;
  return is === null || (worse === 'higher' ? is > was : is < was);
}

/** A column that either row lacks, being from another release, is not compared. */
export function compareRow(label: string, before: MethodSummary, after: MethodSummary, tolerance: Tolerance): Change[] {
  return columnsOf([before]).flatMap((name) => {
    const [was, is] = [before[name], after[name]];
    if (was === undefined || is === undefined || was === is) return [];
    const differs = was === null || is === null || hasMoved(name, was, is, before.epochs, tolerance);
    return differs ? { text: `${label} ${name}: ${describeChange(was, is)}`, isWorse: isWorse(name, was, is) } : [];
  });
}

export function labelOf({ method, systems, mask_deg, subset }: SweepRow): string {
  return `${method} (${systems}, ${mask_deg}°, N = ${subset})`;
}

/** By what tells each from the others. */
export function labelledRows(summary: AnySummary): Map<string, MethodSummary> {
  if (summary.command !== 'sweep') return new Map(summary.methods.map((row) => [row.method, row]));
  return new Map(summary.rows.map((row) => [labelOf(row), row]));
}

export function compareLabelledRows(
  baseline: ReadonlyMap<string, MethodSummary>,
  result: ReadonlyMap<string, MethodSummary>,
  { tolerance }: Strictness,
  isSameRelease: boolean,
): Omit<Findings, 'scope'> {
  const changes = [...baseline].flatMap(([label, before]) => {
    const after = result.get(label);
    if (after) return compareRow(label, before, after, tolerance);
    return { text: `method ${label} is missing from the result`, isWorse: true };
  });
  const added = [...result.keys()].flatMap((label) =>
    baseline.has(label) ? [] : `method ${label} is missing from the baseline`,
  );
  // A release that brings a new method must not fail the checks that users already have.
  if (!isSameRelease) return { changes, notes: added };
  return { changes: [...changes, ...added.map((text) => ({ text, isWorse: false }))], notes: [] };
}

function usableCounts(summary: AnySummary): Map<string, number> {
  const skies: [string, Summary['usable']][] =
    summary.command === 'sweep'
      ? summary.skies.map(({ systems, mask_deg, usable }) => [` (${systems}, ${mask_deg}°)`, usable])
      : [['', summary.usable]];
  return new Map(
    skies.flatMap(([sky, usable]) =>
      Object.entries(usable).map(([name, count]) => [`usable satellites${sky} ${name}`, count]),
    ),
  );
}

export function compareSummaries(
  baseline: AnySummary,
  result: AnySummary,
  strictness: Strictness,
): Omit<Findings, 'scope'> {
  const changes: Change[] = [];
  const [was, is] = [baseline, result].map(({ span }) => `${span.epochs} epochs, ${span.first} to ${span.last}`);
  const [before, after] = [baseline.span, result.span];
  const hasLost = after.epochs < before.epochs || after.first > before.first || after.last < before.last;
  if (was !== is) changes.push({ text: `span: ${was} -> ${is}`, isWorse: hasLost });
  const countsNow = usableCounts(result);
  for (const [label, count] of usableCounts(baseline)) {
    const now = countsNow.get(label) ?? count;
    if (exceeds(now - count, allowance(strictness.tolerance, count)))
      changes.push({ text: `${label}: ${describeChange(count, now)}`, isWorse: false });
  }
  const [unprovenBefore, unprovenNow] = [baseline, result].map(({ search }) => search?.unprovenEpochs ?? 0);
  if (unprovenNow > unprovenBefore)
    changes.push({ text: `unproven epochs: ${describeChange(unprovenBefore, unprovenNow)}`, isWorse: false });
  const isSameRelease = baseline.toolVersion === result.toolVersion;
  const rows = compareLabelledRows(labelledRows(baseline), labelledRows(result), strictness, isSameRelease);
  return { changes: [...changes, ...rows.changes], notes: [...compareSetting(baseline, result), ...rows.notes] };
}
