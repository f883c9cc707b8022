import type { MethodSummary } from '../../src/results/columns.js';
import { columnsOf } from '../../src/results/columns.js';
import type { Summary } from '../../src/results/summary.js';
import { describeChange, exceeds, type Findings } from './findings.js';

function compareSetting(baseline: Summary, result: Summary, { notes }: Findings): void {
  const factsOf = ({ toolVersion, command, station, inputs, site, options, warnings }: Summary): Map<string, unknown> =>
    new Map<string, unknown>([
      ...Object.entries({ 'tool version': toolVersion, command, station, inputs, site }),
      ...Object.entries(options).map(([name, value]): [string, unknown] => [`option ${name}`, value]),
      ['warnings', warnings.map(({ code, count }) => `${code} x${count}`)],
    ]);
  const after = factsOf(result);
  for (const [name, value] of factsOf(baseline)) {
    const [was, is] = [value, after.get(name)].map((fact) => JSON.stringify(fact ?? null));
    if (was !== is) notes.push(`${name}: ${was} -> ${is}`);
  }
}

export function compareRow(before: MethodSummary, after: MethodSummary, tolerance: number): string[] {
  return columnsOf([before]).flatMap((statistic) => {
    const [was, is] = [before[statistic], after[statistic]];
    if (was === undefined || is === undefined || was === is) return [];
    // Shares count as fractions, so that one tolerance suits every column.
    const unit = statistic.endsWith('_pct') ? 100 : statistic === 'switches' ? before.epochs : 1;
    const hasMoved = was === null || is === null || statistic === 'epochs' || exceeds((is - was) / unit, tolerance);
    return hasMoved ? [`${before.method} ${statistic}: ${describeChange(was, is)}`] : [];
  });
}

export function compareSummaries(baseline: Summary, result: Summary, tolerance: number, findings: Findings): void {
  const { differences, notes } = findings;
  compareSetting(baseline, result, findings);
  const [was, is] = [baseline, result].map(({ span }) => `${span.epochs} epochs, ${span.first} to ${span.last}`);
  if (was !== is) differences.push(`span: ${was} -> ${is}`);
  for (const statistic of ['min', 'max', 'mean'] as const) {
    if (!exceeds(result.usable[statistic] - baseline.usable[statistic], tolerance)) continue;
    differences.push(
      `usable satellites ${statistic}: ${describeChange(baseline.usable[statistic], result.usable[statistic])}`,
    );
  }
  const [unprovenBefore, unprovenNow] = [baseline, result].map(({ search }) => search?.unprovenEpochs ?? 0);
  if (unprovenNow > unprovenBefore) differences.push(`unproven epochs: ${describeChange(unprovenBefore, unprovenNow)}`);

  for (const before of baseline.methods) {
    const after = result.methods.find(({ method }) => method === before.method);
    differences.push(
      ...(after ? compareRow(before, after, tolerance) : [`method ${before.method} is missing from the result`]),
    );
  }
  // A release that brings a new method must not fail the checks that users already have.
  const forNewMethods = baseline.toolVersion === result.toolVersion ? differences : notes;
  for (const { method } of result.methods) {
    if (!baseline.methods.some((row) => row.method === method))
      forNewMethods.push(`method ${method} is missing from the baseline`);
  }
}
