export interface Criteria {
  /** The largest change that passes: a number, or a share of the baseline's value, such as `'5%'`. */
  readonly tolerance: number | `${number}%`;
  /** Whether a changed subset is a difference, even at the same DOP. */
  readonly satellites: boolean;
  /** Whether only a rise of a DOP or an error, or a loss of epochs, is a difference. */
  readonly noWorse?: boolean;
}

export const CRITERIA: readonly (keyof Criteria)[] = ['tolerance', 'satellites', 'noWorse'];

export interface Comparison {
  /** What moved by more than the tolerance, or is missing. Empty if the results agree. */
  readonly differences: readonly string[];
  /** Differing options and the like, which may explain a difference but are none. */
  readonly notes: readonly string[];
  /** What was compared, in words. */
  readonly scope: string;
  /** Only with `noWorse`: what would be a difference without it. */
  readonly allowed?: readonly string[];
}

export interface Tolerance {
  /** A fraction, if it is relative. */
  readonly size: number;
  readonly isRelative: boolean;
}

/** Criteria that have been checked. */
export interface Strictness {
  readonly tolerance: Tolerance;
  readonly satellites: boolean;
  readonly noWorse: boolean;
}

/** Something that moved by more than the tolerance, or that one side lacks. */
export interface Change {
  readonly text: string;
  readonly isWorse: boolean;
}

/** A comparison, before `noWorse` has sorted its changes. */
export interface Findings {
  readonly changes: readonly Change[];
  readonly notes: readonly string[];
  readonly scope: string;
}

export function within(place: string, changes: readonly Change[]): Change[] {
  return changes.map(({ text, isWorse }) => ({ text: `${place}: ${text}`, isWorse }));
}

/** The largest change of a value that passes. */
export function allowance({ size, isRelative }: Tolerance, baseline: number): number {
  return isRelative ? size * Math.abs(baseline) : size;
}

/** The stored decimals are not exact in binary, so a change of just the allowance must not pass it by rounding. */
export function exceeds(change: number, allowed: number): boolean {
  return Math.abs(change) > allowed + 1e-12;
}

export function describeChange(before: number | null, after: number | null): string {
  if (before === null || after === null) return `${before ?? 'no value'} -> ${after ?? 'no value'}`;
  return `${before} -> ${after} (${after > before ? '+' : ''}${Number((after - before).toPrecision(4))})`;
}
