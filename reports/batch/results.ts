// What the library's callers see of a batch. It is also what `--json` prints.
import type { MethodSummary } from '../../src/results/columns.js';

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
}

/** A station day and the paths of its files. */
export interface PairedDay {
  readonly station: string;
  readonly date: string;
  readonly observations: readonly string[];
  readonly navigation: readonly string[];
  /** Whether it has more than one set of observations, which are merged. */
  readonly hasOverlap: boolean;
}
