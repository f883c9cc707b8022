// What the library's callers see of a batch or a study. It is also what `--json` prints.
import type { MethodSummary } from '../../src/results/columns.js';
import type { ComparisonRow } from '../../src/results/comparisons.js';
import type { StudyComparison, StudyRow } from '../../src/study/result.js';

export interface Shard {
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
}

/** What one run did with its days or sets. */
export interface Counts {
  analysed: number;
  skipped: number;
  failed: number;
}

/** A row of `days.csv`. A file that could not be read has no date. */
export interface DayStatus {
  readonly station: string;
  readonly date: string;
  readonly status: 'ok' | 'failed' | 'missing';
  readonly message: string;
  readonly epochs: number | null;
  readonly missing_epochs: number | null;
}

export interface BatchSummary {
  readonly formatVersion: number;
  readonly days: readonly DayStatus[];
  /** The rows of `overall.csv`. */
  readonly overall: readonly MethodSummary[];
  /** The subset sizes of the days: several only with `auto`. */
  readonly subsets: readonly number[];
  /** The method that the others are compared with; null if no day has a result. */
  readonly against: string | null;
  /** The rows of `comparisons.csv`. */
  readonly comparisons: readonly ComparisonRow[];
}

/** A station day and the paths of its files. */
export interface DayFiles {
  readonly station: string;
  readonly date: string;
  readonly observations: readonly string[];
  readonly navigation: readonly string[];
  /** Whether it has more than one set of observations, which are merged. */
  readonly hasOverlap: boolean;
}

/** A row of a study's `sets.csv`. */
export interface SetStatus {
  readonly set: string;
  readonly group: string;
  readonly status: 'ok' | 'failed' | 'missing';
  readonly message: string;
  readonly epochs: number | null;
  /** What its errors are measured against; empty if nothing. */
  readonly truth: string;
  /** Of its sweep, from the study's folder; empty if it has no result. */
  readonly folder: string;
}

export interface StudySummary {
  readonly formatVersion: number;
  readonly sets: readonly SetStatus[];
  /** The method that the others are compared with; null if no set has a result. */
  readonly against: string | null;
  /** The rows of `study.csv`. */
  readonly rows: readonly StudyRow[];
  /** The rows of `comparisons.csv`. */
  readonly comparisons: readonly StudyComparison[];
}
