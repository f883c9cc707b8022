import type { Warning } from '../../parsers/warnings.js';
import type { MethodTiming } from '../../src/pipeline/run.js';
import type { MethodSummary } from '../../src/results/statistics.js';
import type { Summary } from '../../src/results/summary.js';
import { brief, describeRun } from './describe.js';
import { alignColumns, printable, withCommas, wrap } from './text.js';

type Paint = (text: string) => string;

export interface Palette {
  readonly bold: Paint;
  readonly dim: Paint;
  readonly yellow: Paint;
  readonly red: Paint;
}

export const NO_COLOUR: Palette = { bold: String, dim: String, yellow: String, red: String };

const LABEL_WIDTH = 10;

export function labelled(label: string, value: string, palette: Palette): string {
  const lines = wrap(label.padEnd(LABEL_WIDTH) + printable(value), ' '.repeat(LABEL_WIDTH));
  return palette.dim(label) + lines.slice(label.length);
}

function table(headings: readonly string[][], rows: readonly string[][], palette: Palette): string {
  const wide = alignColumns([...headings, ...rows]);
  const lines = wide[0].length <= 80 ? wide : alignColumns([...headings, ...rows], ' ');
  return lines.map((line, i) => (i < headings.length ? palette.bold(line.trimEnd()) : line)).join('\n');
}

/** A row a method, in 80 columns. */
export function formatMethods(methods: readonly MethodSummary[], palette: Palette): string {
  const headings = [
    ['', '', 'GDOP', '', '', '', '', 'excess', 'optimal'],
    ['Method', 'epochs', 'min', 'max', 'mean', 'std', 'p95', 'mean %', '%'],
  ];
  const hasRms = methods[0].rms_error_m !== undefined;
  const rows = methods.map((row) => [
    row.method,
    String(row.epochs),
    ...[row.min, row.max, row.mean, row.std, row.p95].map((value) => brief(value, 3)),
    brief(row.mean_excess_pct, 2),
    brief(row.optimal_pct, 1),
    ...(hasRms ? [brief(row.rms_error_m, 2)] : []),
  ]);
  return table(
    hasRms
      ? [
          [...headings[0], 'RMS'],
          [...headings[1], 'm'],
        ]
      : headings,
    rows,
    palette,
  );
}

export function formatTiming(timing: readonly MethodTiming[], palette: Palette): string {
  const rows = timing.map((row) => [row.method, row.microsecondsPerEpoch.toFixed(1), brief(row.meanExcessPct, 2)]);
  return table([['Method', 'time, µs an epoch', 'mean excess GDOP, %']], rows, palette);
}

export function formatSummary(summary: Summary, palette: Palette): string {
  const facts = describeRun(summary).map(([label, value]) => labelled(label, value, palette));
  return `${facts.join('\n')}\n\n${formatMethods(summary.methods, palette)}`;
}

export function formatWarning({ code, count, first, message }: Warning, palette: Palette): string {
  const where = count === 1 ? `at ${first}` : `${withCommas(count)} times, first at ${first}`;
  const text = `${wrap(printable(`warning: ${code} (${where})`), '  ')}\n${wrap(`  ${printable(message)}`, '  ')}`;
  return text.replace('warning:', palette.yellow);
}
