export const DECIMALS = 6;

/** Rounds as the outputs do. What is not finite is missing. */
export function rounded(value: number, decimals: number = DECIMALS): number | null {
  return Number.isFinite(value) ? Math.round(value * 10 ** decimals) / 10 ** decimals + 0 : null;
}

/** Of an even number of values, the upper of the middle two. */
export function median(values: ArrayLike<number>): number {
  return new Float64Array(values).sort()[values.length >> 1];
}

/** Where a quantile lies among `count` sorted values: an index, and a share of the way to the next. */
export function quantileRank(count: number, fraction: number): { index: number; share: number } {
  const rank = fraction * (count - 1);
  return { index: Math.floor(rank), share: rank - Math.floor(rank) };
}

/** Interpolates linearly between ranks. NaN if there are no values. */
export function quantile(sorted: ArrayLike<number>, fraction: number): number {
  if (sorted.length === 0) return Number.NaN;
  const { index, share } = quantileRank(sorted.length, fraction);
  return sorted[index] + (share > 0 ? share * (sorted[index + 1] - sorted[index]) : 0);
}
