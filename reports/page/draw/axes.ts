// Scales of values: their ranges and ticks.
import { scaleLinear, scaleLog } from 'd3-scale';

export interface AxisRange {
  readonly least: number;
  readonly most: number;
  readonly isLog?: boolean;
  readonly isWhole?: boolean;
}

export interface AxisScale {
  readonly at: (value: number) => number;
  readonly ticks: readonly (readonly [atPx: number, label: string])[];
}

/** Ever sparser ticks for each power of ten. */
const LOG_DIGITS: readonly (readonly number[])[] = [[1, 1.5, 2, 3, 4, 6], [1, 2, 3, 5], [1, 2, 5], [1, 3], [1]];

function logTicks({ least, most }: AxisRange, count: number): number[] {
  const first = Math.floor(Math.log10(least));
  const powers = Array.from({ length: Math.ceil(Math.log10(most)) - first + 1 }, (_, i) => 10 ** (first + i));
  const choices = LOG_DIGITS.map((digits) =>
    powers
      .flatMap((power) => digits.map((digit) => Number((digit * power).toPrecision(2))))
      .filter((tick) => tick >= least && tick <= most),
  );
  const decades = choices[choices.length - 1];
  const stride = Math.ceil(decades.length / count);
  return choices.find((ticks) => ticks.length <= count) ?? decades.filter((_, i) => i % stride === 0);
}

/** `1200`, `0.05`, `20k`, `1e7`: never more than five signs for a large value. */
export function shortNumber(value: number): string {
  const size = Math.abs(value);
  const shown = size >= 1e6 ? value.toExponential(0) : size >= 1e4 ? `${Math.round(value / 1e3)}k` : String(value);
  return shown.replace('e+', 'e').replace(/^-/, '−');
}

/** Maps a range onto pixels, with ticks at least about `spacingPx` apart. */
export function scaleOf(range: AxisRange, fromPx: number, toPx: number, spacingPx: number): AxisScale {
  const { least, most, isLog, isWhole } = range;
  const count = Math.max(2, Math.floor(Math.abs(toPx - fromPx) / spacingPx));
  const scale = (isLog ? scaleLog<number>() : scaleLinear<number>()).domain([least, most]).range([fromPx, toPx]);
  const linearTicks = (): number[] => {
    const choices = [count, count + 1, count + 2].map((wanted) => scaleLinear().domain([least, most]).ticks(wanted));
    return (choices.find((ticks) => ticks.length > 1) ?? []).filter((tick) => !isWhole || Number.isInteger(tick));
  };
  const logs = isLog ? logTicks(range, count + 1) : [];
  const values = logs.length > 1 ? logs : linearTicks();
  const decimals = isLog ? 0 : Math.max(0, ...values.map((value) => String(value).split('.')[1]?.length ?? 0));
  const label = (value: number): string =>
    decimals > 0 ? value.toFixed(decimals).replace('-', '−') : shortNumber(value);
  return { at: scale, ticks: values.map((value) => [scale(value), label(value)]) };
}

/** With a little room at both ends. */
export function padded(least: number, most: number, isLog: boolean = false): AxisRange {
  if (isLog) return { least: least / 1.12, most: most * 1.12, isLog };
  const margin = 0.06 * (Math.max(most - least, 0.05 * Math.abs(most)) || 1);
  return { least: least - margin, most: most + margin };
}

/** The finite values, ascending. */
export function sortedFinite(values: ArrayLike<number>): Float32Array {
  const finite = new Float32Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (Number.isFinite(values[i])) finite[count++] = values[i];
  return finite.subarray(0, count).sort();
}

/** Where an axis should end: at the greatest value, unless a few lie so far out that they would flatten the rest. */
export function usefulTop(sorted: ArrayLike<number>, usualShare: number, leastTop: number = 0): number {
  const at = (share: number): number => sorted[Math.floor(share * (sorted.length - 1))];
  const usual = Math.max(leastTop / 1.8, Math.min(at(usualShare), 8 * at(0.5) || Number.POSITIVE_INFINITY));
  return at(1) > 2.5 * usual ? 1.8 * usual : Math.max(at(1), leastTop);
}
