export interface Criteria {
  /** The largest change that passes. */
  readonly tolerance: number;
  /** Whether a changed subset is a difference, even at the same DOP. */
  readonly satellites: boolean;
}

export interface Comparison {
  /** What moved by more than the tolerance, or is missing. Empty if the results agree. */
  readonly differences: readonly string[];
  /** Differing options and the like, which may explain a difference but are none. */
  readonly notes: readonly string[];
  /** What was compared, in words. */
  readonly scope: string;
}

/** A comparison's lists, while they grow. */
export interface Findings {
  readonly differences: string[];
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
