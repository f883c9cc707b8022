import { readFileSync } from 'node:fs';
import type { MethodId } from '../../algorithms/method-table.js';
import { readFailure } from '../../parsers/io/source.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { quantileRank, rounded } from '../../src/results/statistics.js';

const BINS = 65_536;
const MILLIONTHS_PER_BIN = 1000;

/** Finds a percentile exactly in flat memory: one pass counts values by coarse bin, a second looks into two bins. */
class Percentile {
  private readonly binCounts: Float64Array = new Float64Array(BINS);
  private readonly closeCounts: Map<number, number> = new Map();
  private count: number = 0;
  private below: number = 0;
  private firstBin: number = -1;
  private lastBin: number = -1;

  add(millionths: number): void {
    const bin = Math.min(BINS - 1, Math.floor(millionths / MILLIONTHS_PER_BIN));
    if (this.firstBin < 0) this.binCounts[bin]++;
    else if (bin >= this.firstBin && bin <= this.lastBin) {
      this.closeCounts.set(millionths, (this.closeCounts.get(millionths) ?? 0) + 1);
    }
  }

  endFirstPass(): void {
    this.count = this.binCounts.reduce((sum, count) => sum + count);
    const { index } = quantileRank(this.count, 0.95);
    for (let bin = 0, before = 0; bin < BINS && before <= index + 1; before += this.binCounts[bin++]) {
      if (before <= index) [this.firstBin, this.below] = [bin, before];
      this.lastBin = bin;
    }
  }

  p95(): number {
    const { index, share } = quantileRank(this.count, 0.95);
    const sorted = [...this.closeCounts].sort((a, b) => a[0] - b[0]);
    const valueAt = (rank: number): number => {
      let upTo = this.below;
      for (const [millionths, count] of sorted) {
        upTo += count;
        if (upTo > rank) return millionths / 1e6;
      }
      return Number.NaN;
    };
    return valueAt(index) + (share > 0 ? share * (valueAt(index + 1) - valueAt(index)) : 0);
  }
}

/** Feeds each method's column of a `gdop.csv` that this tool wrote, where every value has six decimals. */
function scanGdops(path: string, percentiles: ReadonlyMap<string, Percentile>): void {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw readFailure(error, path);
  }
  const headerEnd = bytes.indexOf(10);
  const columns = bytes
    .toString('latin1', 0, headerEnd)
    .split(',')
    .map((name) => percentiles.get(name));
  for (let at = headerEnd + 1, column = 0, value = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte >= 48) value = value * 10 + byte - 48;
    else if (byte === 44 || byte === 10) {
      if (value > 0) columns[column]?.add(value);
      column = byte === 10 ? 0 : column + 1;
      value = 0;
    }
  }
}

type Measure = (row: MethodSummary) => number | null | undefined;

function poolRows(method: MethodId, allRows: readonly MethodSummary[], p95: number): MethodSummary {
  const rows = allRows.filter(({ epochs }) => epochs > 0);
  const known = (measure: Measure): MethodSummary[] => rows.filter((row) => typeof measure(row) === 'number');
  const sum = (measure: Measure, of: readonly MethodSummary[] = rows): number =>
    of.reduce((total, row) => total + (measure(row) ?? 0), 0);
  const meanOf = (measure: Measure): number =>
    sum((row) => row.epochs * (measure(row) ?? 0)) / sum((row) => row.epochs, known(measure));
  const most = (measure: Measure): number =>
    known(measure).reduce((top, row) => Math.max(top, measure(row) ?? 0), Number.NEGATIVE_INFINITY);
  const epochs = sum((row) => row.epochs);
  const mean = meanOf((row) => row.mean);
  const squares = sum((row) => (row.epochs - 1) * (row.std ?? 0) ** 2 + row.epochs * ((row.mean ?? 0) - mean) ** 2);
  return {
    method,
    epochs,
    min: rounded(-most((row) => -(row.min ?? 0))),
    max: rounded(most((row) => row.max)),
    mean: rounded(mean),
    std: epochs > 1 ? rounded(Math.sqrt(squares / (epochs - 1))) : null,
    p95: rounded(p95),
    mean_excess_pct: rounded(meanOf((row) => row.mean_excess_pct)),
    max_excess_pct: rounded(most((row) => row.max_excess_pct)),
    optimal_pct: rounded(meanOf((row) => row.optimal_pct)),
    switches: epochs > 0 ? sum((row) => row.switches) : null,
    ...(allRows[0].rms_error_m === undefined ? {} : { rms_error_m: rounded(meanOf((row) => row.rms_error_m)) }),
  };
}

/** The statistics of each method over all the epochs of many days. */
export function poolDays(rows: readonly MethodSummary[], gdopPaths: readonly string[]): MethodSummary[] {
  const methods = [...new Set(rows.map(({ method }) => method))];
  const percentiles = new Map(methods.map((method) => [method, new Percentile()]));
  for (const path of gdopPaths) scanGdops(path, percentiles);
  for (const percentile of percentiles.values()) percentile.endFirstPass();
  for (const path of gdopPaths) scanGdops(path, percentiles);
  return [...percentiles].map(([method, percentile]) =>
    poolRows(
      method,
      rows.filter((row) => row.method === method),
      percentile.p95(),
    ),
  );
}
