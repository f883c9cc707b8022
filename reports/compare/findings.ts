export interface Findings {
  /** What moved by more than the tolerance, or is missing. Any of these fails the check. */
  readonly differences: string[];
  /** Differing options and the like, which may explain a difference but are none. */
  readonly notes: string[];
}

/** The stored decimals are not exact in binary, so a change of just the tolerance must not pass it by rounding. */
export function exceeds(change: number, tolerance: number): boolean {
  return Math.abs(change) > tolerance + 1e-12;
}

export function describeChange(before: number | null, after: number | null): string {
  if (before === null || after === null) return `${before ?? 'no value'} -> ${after ?? 'no value'}`;
  return `${before} -> ${after} (${after > before ? '+' : ''}${Number((after - before).toPrecision(4))})`;
}
