import type { MethodId } from '../../../algorithms/method-table.js';
import type { ColumnName } from '../../../src/results/columns.js';
import type { Fewest, SweepRow, SweepSummary } from '../../../src/results/sweep-summary.js';
import { systemNames } from '../../text/describe.js';
import { type ErrorMeasure, errorMeasure, hasWildFixes, isPartial } from '../parts/comparison.js';

/** A sweep's results for one set of systems and mask. */
export interface SweptSky {
  /** It names the mask only if there are several. */
  readonly label: string;
  readonly rows: readonly SweepRow[];
  readonly fewest: readonly Fewest[];
  readonly usable: SweepSummary['skies'][number]['usable'];
  readonly maskDeg: number;
}

export function sweptSkies({ skies, options, rows, fewest }: SweepSummary): SweptSky[] {
  return skies.map(({ systems, mask_deg: maskDeg, usable }, i) => {
    const isOfSky = (row: Fewest | SweepRow): boolean => row.systems === systems && row.mask_deg === maskDeg;
    const names = systemNames(options.systemSets[Math.floor(i / options.masksDeg.length)], ' + ');
    const label = options.masksDeg.length > 1 ? `${names}, mask ${maskDeg}°` : names;
    return { label, rows: rows.filter(isOfSky), fewest: fewest?.filter(isOfSky) ?? [], usable, maskDeg };
  });
}

export function rowAt({ rows }: SweptSky, method: MethodId, subset: number): SweepRow | undefined {
  return rows.find((row) => row.method === method && row.subset === subset);
}

/** Null for a figure over few of the epochs, which would pass on a curve for one over all of them. */
export function drawnAt(sky: SweptSky, method: MethodId, subset: number, column: ColumnName): number | null {
  const row = rowAt(sky, method, subset);
  return row && !isPartial(row, sky.rows, column) ? (row[column] ?? null) : null;
}

export function measureOf(summary: SweepSummary): ErrorMeasure | undefined {
  return errorMeasure({ rows: summary.rows, hasWildFixes: hasWildFixes(summary) });
}
