import { COLUMNS, type ColumnName, columnsOf, type MethodSummary } from '../../src/results/columns.js';
import type { Summary } from '../../src/results/summary.js';
import type { SweepSummary } from '../../src/results/sweep-summary.js';
import { describeChange, exceeds, type Findings } from './findings.js';

type AnySummary = Summary | SweepSummary;

function compareSetting(baseline: AnySummary, result: AnySummary, { notes }: Findings): void {
  const factsOf = (summary: AnySummary): Map<string, unknown> => {
    const { toolVersion, command, station, inputs, site, options, warnings, position } = summary;
    return new Map<string, unknown>([
      ...Object.entries({ 'tool version': toolVersion, command, station, inputs, site }),
      ...Object.entries(options).map(([name, value]): [string, unknown] => [`option ${name}`, value]),
      ['warnings', warnings.map(({ code, count }) => `${code} x${count}`)],
      ...(position ? Object.entries({ truth: position.truth?.description }) : []),
    ]);
  };
  const after = factsOf(result);
  for (const [name, value] of factsOf(baseline)) {
    const [was, is] = [value, after.get(name)].map((fact) => JSON.stringify(fact ?? null));
    if (was !== is) notes.push(`${name}: ${was} -> ${is}`);
  }
}

function hasMoved(name: ColumnName, change: number, epochs: number, tolerance: number): boolean {
  const { unit, decimals } = COLUMNS[name];
  if (unit === 'count') return true;
  // Shares count as fractions, so that one tolerance suits every column.
  if (unit === 'percent' || unit === 'changes') return exceeds(change / (unit === 'percent' ? 100 : epochs), tolerance);
  // Errors are stored to a millimetre, and the least change may tip their rounding.
  return exceeds(change, tolerance > 0 ? Math.max(tolerance, 10 ** -decimals) : 0);
}

/** A column that either row lacks, being from another release, is not compared. */
export function compareRow(label: string, before: MethodSummary, after: MethodSummary, tolerance: number): string[] {
  return columnsOf([before]).flatMap((name) => {
    const [was, is] = [before[name], after[name]];
    if (was === undefined || is === undefined || was === is) return [];
    const differs = was === null || is === null || hasMoved(name, is - was, before.epochs, tolerance);
    return differs ? [`${label} ${name}: ${describeChange(was, is)}`] : [];
  });
}

/** By what tells each from the others. */
export function labelledRows(summary: AnySummary): Map<string, MethodSummary> {
  if (summary.command !== 'sweep') return new Map(summary.methods.map((row) => [row.method, row]));
  return new Map(
    summary.rows.map((row) => [`${row.method} (${row.systems}, ${row.mask_deg}°, N = ${row.subset})`, row]),
  );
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
  tolerance: number,
  findings: Findings,
): void {
  const { differences, notes } = findings;
  compareSetting(baseline, result, findings);
  const [was, is] = [baseline, result].map(({ span }) => `${span.epochs} epochs, ${span.first} to ${span.last}`);
  if (was !== is) differences.push(`span: ${was} -> ${is}`);
  const countsNow = usableCounts(result);
  for (const [label, before] of usableCounts(baseline)) {
    const after = countsNow.get(label) ?? before;
    if (exceeds(after - before, tolerance)) differences.push(`${label}: ${describeChange(before, after)}`);
  }
  const [unprovenBefore, unprovenNow] = [baseline, result].map(({ search }) => search?.unprovenEpochs ?? 0);
  if (unprovenNow > unprovenBefore) differences.push(`unproven epochs: ${describeChange(unprovenBefore, unprovenNow)}`);

  const [rowsBefore, rowsNow] = [baseline, result].map(labelledRows);
  for (const [label, before] of rowsBefore) {
    const after = rowsNow.get(label);
    differences.push(
      ...(after ? compareRow(label, before, after, tolerance) : [`method ${label} is missing from the result`]),
    );
  }
  // A release that brings a new method must not fail the checks that users already have.
  const forNewMethods = baseline.toolVersion === result.toolVersion ? differences : notes;
  for (const label of rowsNow.keys()) {
    if (!rowsBefore.has(label)) forNewMethods.push(`method ${label} is missing from the baseline`);
  }
}
